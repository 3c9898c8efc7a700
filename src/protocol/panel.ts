/** Between the extension host and its webviews. */
import type { Algorithm, Use } from '../engine/catalog/algorithm';
import type { CostOptions } from '../engine/runs/cost-curves';
import type { CostPoint } from '../engine/runs/cost-table';
import type { Place } from '../engine/base/errors';
import type { Progress } from '../engine/base/progress';
import type { Check } from '../engine/leaks/findings';
import type { Item } from './drawing';
import type { RunSummary, Role } from './run-summary';
import type { PanelJob } from './job';

export type Status =
  | ({ readonly kind: 'running' } & Progress)
  /** `waiting` is for a panel on a stored graph that has come back after a reload. */
  | { readonly kind: 'done' | 'stale' | 'cancelled' | 'waiting' }
  | { readonly kind: 'failed'; readonly message: string; readonly place?: Place; readonly lacksTrust?: boolean };

export type AlgorithmChoice = Pick<Algorithm, 'name' | 'title' | 'summary' | 'nature' | 'needs' | 'wantsBiconnected'>;

export interface Setup {
  /** Counts the panel's runs, so that a question about one is never answered by another. */
  readonly serial: number;
  readonly job: PanelJob;
  /** Set to open or close what Bob can work out. Otherwise that stays as it is. */
  readonly workOut?: boolean;
  /** What the job's algorithm has asked for in this panel, in this run or an earlier one. */
  readonly uses: readonly Use[];
  readonly algorithms: readonly AlgorithmChoice[];
  readonly formats: readonly { readonly name: string; readonly title: string }[];
  /** What an earlier check found in this algorithm. One pair of matching traces does not undo it. */
  readonly knownLeak?: Check;
  /** As it was when the panel opened. */
  readonly arrangement: Arrangement;
}

/** Where the splitters stand and which parts are open. Each new panel begins as the last was left. */
export type Arrangement = Readonly<Record<string, number | boolean>>;

/** `name` tells the user which picture it is. */
export interface PictureChoice {
  readonly name: string;
  readonly id: string;
}

export interface PictureSource {
  renderPicture(id: string, format: 'png' | 'svg'): Uint8Array | Promise<Uint8Array>;
}

export interface ExplorerPage extends PictureSource {
  /** Returns whether the page is showing this run's summary already. */
  begin(setup: Setup): boolean;
  setStatus(status: Status): void;
  show(summary: RunSummary): void;
  zoomToRound(round: number): void;
  /** The cursor is on this item's line. */
  light(item: Item | null): void;
}

export interface ExplorerHost {
  ready(): void;
  /** The run has ended and the view is still, so starting the next run's process would not make it stutter. */
  rested(): void;
  /** Asks one of the `Queries`. */
  query(serial: number, method: string, args: unknown[]): unknown;
  cancel(): void;
  trust(): void;
  remember(changes: Arrangement): void;

  // Each of these gets the job as the page shows it, with what has been typed and not yet run.
  run(job: PanelJob): void;
  compare(job: PanelJob): void;
  check(job: PanelJob): void;
  /** Opens another algorithm on the same file, next to this panel. */
  runBeside(job: PanelJob): void;
  /** Opens the first side's run, at what Bob can work out. */
  workOut(job: PanelJob): void;
  chooseGraph(job: PanelJob): void;
  chooseSecondFile(job: PanelJob): void;
  chooseVertex(job: PanelJob, role: Role): void;
  chooseVertexTable(job: PanelJob): void;
  chooseKnownFindings(job: PanelJob): void;

  exportAs(pictures: readonly PictureChoice[]): void;
  revealItem(side: number, item: Item): void;
  /** Shows the line of the error or of the leak, or of the finding with this index. */
  revealProblem(finding?: number): void;
  /** Shows the line that is behind an access of a native run. */
  revealAccess(side: number, time: number): void;
  stageChanged(stage: number): void;
}

export type CostSettings = Pick<CostOptions, 'block' | 'memory' | 'maxEdges'>;

/** All that a cost plot saves across a reload. */
export interface Measurement {
  readonly algorithms: readonly string[];
  /** The last that were asked for. Each point has the B and the M that it was measured with. */
  readonly settings: CostSettings;
  readonly points: readonly CostPoint[];
  /** Set until the run that gave the points has come to its end. */
  readonly unfinished?: boolean;
}

export interface CostPage extends PictureSource {
  setStatus(status: Status): void;
  show(measurement: Measurement): void;
}

export interface CostHost {
  ready(): void;
  run(settings: CostSettings): void;
  cancel(): void;
  exportAs(): void;
}
