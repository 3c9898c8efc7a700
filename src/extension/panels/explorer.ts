import * as vscode from 'vscode';
import type { Place } from '../../engine/base/errors';
import type { Use } from '../../engine/catalog/algorithm';
import { FORMATS } from '../../engine/formats/formats';
import type { Check } from '../../engine/leaks/findings';
import { freshSeed } from '../../engine/random/random';
import type { AlgorithmFiles } from '../algorithm-files';
import type { ChosenReadings } from '../chosen-readings';
import { withReadings } from '../decisions/choices';
import { titleOf } from '../decisions/names';
import { watchFiles } from '../documents';
import { EngineProcess } from '../engine-process';
import { inBackground, manageTrust } from '../show-error';
import type { RunSummary, Queries } from '../../protocol/run-summary';
import {
  codeOf,
  filesOf,
  inputsOf,
  isCustom,
  isOnStoredGraph,
  onGraph,
  withSubject,
  withTwin,
  type PanelJob,
} from '../../protocol/job';
import type { Arrangement, ExplorerHost, ExplorerPage, Setup } from '../../protocol/panel';
import { choicesIn } from '../../protocol/reading';
import { OBSOLETE, type Remote } from '../../protocol/rpc';
import { isEnabled } from '../settings';
import {
  chooseGraph,
  chooseKnownFindings,
  chooseSecondFile,
  chooseVertex,
  chooseVertexTable,
  exportAs,
  runBeside,
} from './dialogs';
import type { ExplorerState, Panels } from './explorer-state';
import { openPage } from './page';
import { watchInputs } from './watch-inputs';
import { revealAccess, revealItem, revealProblem } from './reveal';
import { Runner } from './runner';
import { algorithmChoices, taskFor } from './task';

const QUERIES: readonly string[] = [
  'plot',
  'chunks',
  'outline',
  'stretches',
  'probe',
  'difference',
  'draw',
  'paint',
  'letter',
  'workedOut',
  'otherMethod',
  'describe',
  'rows',
  'search',
  'areNeighbours',
] satisfies (keyof Queries)[];
const RERUN_DELAY = 600;

export interface ExplorerOwner extends Panels {
  readonly extension: vscode.Uri;
  readonly algorithmFiles: AlgorithmFiles;
  readonly readings: ChosenReadings;
  readonly arrangement: Arrangement;
  remember(changes: Arrangement): void;
  /** Its status, its stage or its focus changed. */
  changed(explorer: Explorer): void;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** A panel that shows one run or compares two, whether they are made now or were saved. */
export class Explorer implements ExplorerState {
  readonly runner = new Runner();
  readonly page: Remote<ExplorerPage>;
  summary?: RunSummary;
  /** The stage of the picture that the panel shows. */
  stage = Infinity;
  revealed?: vscode.Range;
  private readonly arrangement: Arrangement;
  /** The last leak that a check found, until its algorithm is edited. */
  private leak?: { algorithm: string; files: readonly string[]; check: Check };
  /** A user's algorithm and the files that it imports. */
  private code: { uris: readonly string[]; watcher?: vscode.Disposable } = { uris: [] };
  private serial = 0;
  private workOut?: boolean;
  /** By name. A run that fails or is cancelled may not get as far as asking again. */
  private uses = new Map<string, Use>();
  private inputs?: vscode.Disposable;
  private editedMeanwhile = false;
  /** Since the run began. Which files it imports is known only at its end. */
  private readonly edited = new Set<string>();
  private rerun?: NodeJS.Timeout;

  constructor(
    readonly panel: vscode.WebviewPanel,
    public job: PanelJob,
    private readonly owner: ExplorerOwner,
    /** `waits` leaves the run for the user to start. */
    { waits, workOut }: { waits?: boolean; workOut?: boolean },
  ) {
    const { call, notify } = openPage<ExplorerPage>(panel, owner.extension, 'explorer', this.host());
    this.page = call;
    this.arrangement = owner.arrangement;
    this.runner.onDidChange((status) => {
      inBackground(notify.setStatus(status));
      owner.changed(this);
    });
    panel.onDidChangeViewState(() => owner.changed(this));
    panel.onDidDispose(() => inBackground(this.dispose()));
    if (waits) this.runner.set({ kind: 'waiting' });
    else this.run(job, workOut);
  }

  get uri(): string {
    return filesOf(this.job)[0];
  }

  get codeFiles(): readonly string[] {
    return this.code.uris;
  }

  get problem(): Place | undefined {
    const { status } = this.runner;
    const place = status.kind === 'failed' ? status.place : (this.knownLeak?.leaks ?? this.summary?.findings)?.at(0);
    return place?.line ? { ...place, file: this.uriOf(place.file) } : undefined;
  }

  uriOf(file?: string): string {
    if (file !== undefined && this.reads(file)) return file;
    const { algorithm } = this;
    return file === undefined || (isCustom(algorithm) && file === vscode.Uri.parse(algorithm).fsPath)
      ? algorithm
      : vscode.Uri.file(file).toString();
  }

  /** Or the program. */
  private get algorithm(): string {
    return codeOf(this.job) ?? '';
  }

  private get knownLeak(): Check | undefined {
    return this.leak?.algorithm === this.algorithm ? this.leak.check : undefined;
  }

  isCode(uri = ''): boolean {
    return isCustom(this.algorithm) && (this.algorithm === uri || this.code.uris.includes(uri));
  }

  reads(uri = ''): boolean {
    return this.isCode(uri) || inputsOf(this.job).includes(uri);
  }

  run(job = this.job, workOut?: boolean): void {
    this.start(withReadings(job, this.owner.choices), workOut);
  }

  /** Runs again if one of the job's files is now read in another way. */
  followReadings(): void {
    const job = withReadings(this.job, this.owner.choices);
    const readingsIn = (each: PanelJob): unknown[] =>
      [onGraph(each)?.graph, each.kind === 'compare' && each.other].map(
        (file) => file && file.kind === 'file' && choicesIn(file),
      );
    if (!isSame(readingsIn(job), readingsIn(this.job))) this.start(withSubject(job, job.subject));
  }

  /** The page changes how a file is read for all its panels, and this one is first to run again. */
  private runAsShown(job: PanelJob): void {
    const [graph, before] = [onGraph(job)?.graph, onGraph(this.job)?.graph];
    const isReadAnew =
      graph?.kind === 'file' && before?.kind === 'file' && !isSame(choicesIn(graph), choicesIn(before));
    this.start(job);
    if (isReadAnew) this.owner.readings.set(graph.file, graph);
  }

  private start(job: PanelJob, workOut?: boolean): void {
    clearTimeout(this.rerun);
    if (codeOf(job) !== codeOf(this.job)) this.uses = new Map();
    const used = new Map<string, Use>();
    this.inputs?.dispose();
    this.inputs = watchInputs(inputsOf(job), (uri) => this.markStale(uri));
    [this.job, this.summary, this.stage, this.editedMeanwhile] = [job, undefined, Infinity, false];
    this.serial++;
    this.workOut = workOut;
    this.edited.clear();
    this.panel.title = titleOf(job) ?? this.panel.title;
    this.tellSetup();
    const running = this.runner.start(
      async (engine) => engine.runJob(await taskFor(job)),
      (summary) => {
        this.summary = summary;
        this.uses = used;
        this.tellSetup();
        const { check } = summary;
        if (check?.witness && onGraph(job)) this.leak = { algorithm: this.algorithm, files: this.code.uris, check };
        this.tell((page) => page.show(summary));
        return { kind: this.editedMeanwhile ? 'stale' : 'done' };
      },
      {
        filesRead: (paths) => this.watchCode(paths),
        used: (use) => {
          for (const uses of [used, this.uses]) uses.set('role' in use ? use.role : `=${use.setting}`, use);
          this.tellSetup();
        },
      },
    );
    inBackground(running);
  }

  private watchCode(paths: readonly string[]): void {
    const uris = paths.map((path) => vscode.Uri.file(path));
    this.code.watcher?.dispose();
    this.code = { uris: uris.map(String), watcher: watchFiles(uris, (uri) => this.markStale(uri.toString())) };
    if (uris.some((uri) => this.edited.has(uri.toString()))) this.editedMeanwhile = true;
  }

  /** A file was edited. */
  markStale(uri: string): void {
    if (uri === this.leak?.algorithm || this.leak?.files.includes(uri)) this.leak = undefined;
    this.edited.add(uri);
    if (!this.reads(uri)) return;
    this.editedMeanwhile = true;
    if (this.runner.status.kind === 'done') this.runner.set({ kind: 'stale' });
    clearTimeout(this.rerun);
    if (isEnabled('rerunOnEdit') && !isOnStoredGraph(this.job)) this.rerun = setTimeout(() => this.run(), RERUN_DELAY);
  }

  tell(message: (page: Remote<ExplorerPage>) => Promise<unknown>): void {
    inBackground(message(this.page));
  }

  tellSetup(): void {
    this.tell((page) => page.begin(this.setup()));
  }

  dispose(): Promise<void> {
    clearTimeout(this.rerun);
    this.code.watcher?.dispose();
    this.inputs?.dispose();
    return this.runner.stop();
  }

  private setup(): Setup {
    const { serial, job, workOut, knownLeak, arrangement } = this;
    const formats = FORMATS.map(({ name, title }) => ({ name, title }));
    const algorithms = algorithmChoices([...this.owner.algorithmFiles.uris, onGraph(job)?.algorithm ?? '']);
    return { serial, job, workOut, uses: [...this.uses.values()], formats, algorithms, knownLeak, arrangement };
  }

  /** VS Code keeps what is said while a page loads, but not if that is slow, nor for a page that loads again. */
  private async catchUp(): Promise<void> {
    if (await this.page.begin(this.setup())) return;
    const { summary, runner } = this;
    if (summary) this.tell((page) => page.show(summary));
    this.tell((page) => page.setStatus(runner.status));
  }

  private host(): ExplorerHost {
    const { open } = this.owner;
    return {
      ready: () => inBackground(this.catchUp()),
      rested: () => EngineProcess.prepare(),
      query: (serial, method, args) => {
        if (serial !== this.serial || !QUERIES.includes(method)) throw new Error(OBSOLETE);
        return Reflect.get(this.runner.engine, method)(...args);
      },
      cancel: () => this.runner.cancel(),
      trust: manageTrust,
      remember: (changes) => this.owner.remember(changes),
      run: (job) => this.runAsShown(job),
      compare: (job) =>
        isOnStoredGraph(job) ? inBackground(chooseSecondFile(job, this.owner)) : open(withTwin(job, freshSeed())),
      check: ({ subject }) => open({ kind: 'check', subject, seed: freshSeed() }),
      runBeside: (job) => inBackground(runBeside(this, job, this.owner)),
      workOut: ({ subject }) => open({ kind: 'run', subject }, 'wide', true),
      chooseGraph: (job) => inBackground(chooseGraph(this, job, this.owner)),
      chooseSecondFile: (job) => inBackground(chooseSecondFile(job, this.owner)),
      chooseVertex: (job, role) => inBackground(chooseVertex(this, job, role)),
      chooseVertexTable: (job) => inBackground(chooseVertexTable(job, (chosen) => this.runAsShown(chosen))),
      chooseKnownFindings: (job) => inBackground(chooseKnownFindings(this, job)),
      exportAs: (pictures) => inBackground(exportAs(this, pictures)),
      revealItem: (side, item) => inBackground(revealItem(this, side, item)),
      revealProblem: (finding) => inBackground(revealProblem(this, finding)),
      revealAccess: (side, time) => inBackground(revealAccess(this, side, time)),
      stageChanged: (stage) => {
        this.stage = stage;
        this.owner.changed(this);
      },
    };
  }
}
