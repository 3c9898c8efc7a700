/** What the worker says of finished runs. It keeps the traces and the graphs, and is asked for the parts in view. */
import type { Cell } from '../engine/base/csv-cell';
import type { Revealed } from '../engine/catalog/algorithm';
import type { Role } from '../engine/catalog/chosen-vertices';
import type { Check, Finding } from '../engine/leaks/findings';
import type { LegendEntry } from '../engine/catalog/styles';
import type { Verdict } from '../engine/runs/compare';
import type { Place } from '../engine/base/errors';
import type { Column } from '../engine/trace/column';
import type { Outline } from '../engine/trace/outline';
import type { Interval } from '../engine/trace/interval';
import type { PlotRequest, Plots } from '../engine/trace/side-by-side';
import type { Runs } from '../engine/trace/summaries';
import type { Access, Round, Totals } from '../engine/trace/trace';
import type { DrawingKey, Item, Lettering, PaintedDrawing, Styles } from './drawing';
import type { Reading } from './reading';

export interface RunSummary {
  readonly sides: readonly [SideInfo, ...SideInfo[]];
  /** The accesses of the longer trace. */
  readonly length: number;
  /** The whole run at a usual size, to show until the panel has asked for its own. */
  readonly opening: { readonly detail: Plots; readonly overview: Plots };
  readonly notes: readonly string[];
  /** Whether the runs are of a native program. */
  readonly native: boolean;
  /** The lines that leak, and then the suspects. */
  readonly findings: readonly Finding[];
  readonly comparison?: {
    readonly verdict: Verdict;
    readonly first?: number;
    readonly stretches: number;
    /** Differing accesses, by round of the first side. */
    readonly byRound: readonly number[];
    /** And in the whole of the first side. */
    readonly inAll: number;
    /** The accesses that the second side makes after the first has ended. */
    readonly inTail: number;
  };
  readonly check?: Check;
  /** Whether the check has found a leak that the user has not accepted. */
  readonly hasNewLeak: boolean;
}

export interface SideInfo {
  readonly name: string;
  /** The result in a line, or why there is none. */
  readonly headline: string;
  readonly failed: boolean;
  /** The input, the public parameters, the cost and the client's share of it, in a line each. */
  readonly facts: {
    readonly input?: string;
    readonly parameters: string;
    readonly cost: string;
    readonly method?: string;
    readonly usage?: string;
  };
  readonly shortcuts: boolean;
  /** Whether the graph is a stored one, so that `graph` is only a part of it. */
  readonly stored: boolean;
  /** What narrows or bounds the answer. */
  readonly caveat?: string;
  /** Whether the rounds ran out before the result had settled. */
  readonly unfinished: boolean;
  readonly block: number;
  readonly memory: number;
  readonly totals: Totals;
  readonly digest: string;
  readonly rounds: readonly Round[];
  /** The first values that the run gave away on purpose. */
  readonly revealed: readonly Revealed[];
  /** Absent for a saved trace. */
  readonly graph?: GraphInfo;
}

export interface GraphInfo {
  readonly reading?: Reading;
  /** The vertices that the algorithm was given, by role. */
  readonly roles: Partial<Record<Role, NamedVertex>>;
  readonly vertices: number;
  /** Whether the graph is too large to draw whole. */
  readonly summarised: boolean;
  /** The layout to begin with, and what that of the result is called, if it has one. */
  readonly layout: DrawingKey['layout'];
  readonly resultLayout?: string;
  /** A small graph's picture comes unasked, which saves the panel a round trip. */
  readonly opening?: PaintedDrawing;
  /** The vertex that a failure names. */
  readonly failedAt?: number;
  readonly legend: readonly LegendEntry[];
  readonly stages: number;
  /** The round that each stage shows. Empty if the stages are not rounds. */
  readonly stageRounds: readonly number[];
  readonly columns: readonly string[];
  readonly rows: number;
}

export type { Role };

export interface NamedVertex {
  readonly id: number;
  /** What options take. */
  readonly name: string;
  /** What people see. */
  readonly label: string;
}

export interface ResultRows {
  /** How many rows match. */
  readonly total: number;
  readonly rows: readonly ResultRow[];
}

export interface ResultRow {
  readonly cells: Cell[];
  readonly item?: Item;
  /** The stage of the picture that shows it. */
  readonly stage?: number;
}

export interface WorkedOut {
  readonly summary: string;
  /** From a little before Bob has his first edge until he has his last. Absent if he gets none. */
  readonly span?: Interval;
  /** Whether he tells only blocks apart. */
  readonly byBlock: boolean;
}

export interface Description {
  readonly title: string;
  readonly text: string;
  readonly round?: number;
  /** The vertex's name, or those of the edge's ends. */
  readonly names: readonly string[];
}

export interface Probe {
  readonly access?: Access;
  readonly address: number;
  readonly round: number;
  readonly differs: boolean;
  /** In a native run: what happens, in words, and the innermost line of the user's own source that is behind it. */
  readonly source?: { readonly text: string; readonly within?: string; readonly place?: Place };
  /** The block on both sides of the encryption. Kept for small runs only. */
  readonly contents?: {
    readonly ciphertext: string;
    readonly fields: readonly string[];
    readonly rows: readonly (readonly string[] | null)[];
  };
}

/** How a page copies what plots are made from. An answer is absent if the traces are too large for that. */
export interface Copying {
  /** Some of a side's chunks. It may be asked during the run, and then waits until a message would be full. */
  chunks(side: number, from: number): { chunks: Runs[]; last: boolean } | undefined;
  /** Waits for the run's end. */
  outline(side: number): Outline | undefined;
  /** Some of the differing stretches, or none when there are no more. */
  stretches(from: number): Column | undefined;
}

/** What a webview may ask. `side` is an index into the summary's sides. */
export interface Queries extends Copying {
  plot(request: PlotRequest): Plots;
  probe(side: number, time: number): Probe;
  difference(time: number, direction: 1 | -1): { index: number; time: Interval } | undefined;
  /** A large graph takes seconds to lay out. */
  draw(side: number, key: DrawingKey, stage: number): PaintedDrawing;
  paint(side: number, key: DrawingKey, stage: number): Styles;
  /** For these places in the drawing's lists. */
  letter(side: number, key: DrawingKey, stage: number, vertices: number[], edges: number[]): Lettering;
  workedOut(side: number): WorkedOut;
  /** What the other method would cost, if that is worth saying. */
  otherMethod(side: number): string | undefined;
  describe(side: number, item: Item): Description;
  /** Of the rows that have `filter` in them, best match first. */
  rows(side: number, start: number, count: number, filter: string): ResultRows;
  /** Vertices by name or label, best match first. With `near`, only the neighbours of the vertex of that name. */
  search(side: number, text: string, near?: string): NamedVertex[];
  /** Of the first side, by their names or labels. */
  areNeighbours(first: string, second: string): boolean;
}
