import * as vscode from 'vscode';
import { CATALOG } from '../../engine/catalog/catalog';
import type { Place } from '../../engine/base/errors';
import { FORMATS } from '../../engine/formats/formats';
import { freshSeed } from '../../engine/random/random';
import type { AlgorithmFiles } from '../algorithm-files';
import type { ChosenReadings } from '../chosen-readings';
import { baseName, watchFiles } from '../documents';
import { EngineProcess } from '../engine-process';
import { inBackground } from '../show-error';
import type { CheckResult, RunSummary, Queries } from '../../protocol/run-summary';
import { isCustom, isOnStoredGraph, type Job } from '../../protocol/job';
import type { Arrangement, ExplorerHost, ExplorerPage, Setup } from '../../protocol/panel';
import { OBSOLETE, type Remote } from '../../protocol/rpc';
import { isEnabled } from '../settings';
import type { Room } from './columns';
import { chooseSecondFile, chooseVertex, exportAs, runBeside } from './dialogs';
import { openPage } from './page';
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
] satisfies (keyof Queries)[];
const RERUN_DELAY = 600;

export interface ExplorerOwner {
  readonly extension: vscode.Uri;
  readonly algorithmFiles: AlgorithmFiles;
  readonly readings: ChosenReadings;
  readonly arrangement: Arrangement;
  remember(changes: Arrangement): void;
  open(job: Job, room?: Room): void;
  /** Its status, its stage or its focus changed. */
  changed(explorer: Explorer): void;
}

/** A panel that shows one run or compares two, whether they are made now or were saved. */
export class Explorer {
  readonly runner = new Runner();
  readonly page: Remote<ExplorerPage>;
  summary?: RunSummary;
  /** The stage of the picture that the panel shows. */
  stage = Infinity;
  /** What the last click in the picture selected in the editor. */
  revealed?: vscode.Range;
  private readonly arrangement: Arrangement;
  /** The last leak that a check found, until its algorithm is edited. */
  private leak?: { algorithm: string; files: readonly string[]; findings: CheckResult };
  /** A user's algorithm and the files that it imports. */
  private code: { uris: readonly string[]; watcher?: vscode.Disposable } = { uris: [] };
  private serial = 0;
  private editedMeanwhile = false;
  /** Since the run began. Which files it imports is known only at its end. */
  private readonly edited = new Set<string>();
  private rerun?: NodeJS.Timeout;

  constructor(
    readonly panel: vscode.WebviewPanel,
    public job: Job,
    private readonly owner: ExplorerOwner,
    /** Whether to leave the run for the user to start. */
    waits: boolean,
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
    else this.run(job);
  }

  /** The file of the first side. */
  get uri(): string {
    return 'uri' in this.job.sources[0] ? this.job.sources[0].uri : '';
  }

  /** Where the error or the leak is, with `file` as a URI. */
  get problem(): Place | undefined {
    const { status } = this.runner;
    const place =
      status.kind === 'failed' ? status.place : (this.knownLeak?.leak?.cause ?? this.summary?.findings?.suspects?.[0]);
    return place && { ...place, file: this.uriOf(place.file) };
  }

  /** The engine knows a user's code by its paths. */
  uriOf(file?: string): string {
    if (file !== undefined && this.reads(file)) return file;
    const { algorithm } = this.job;
    return file === undefined || (isCustom(algorithm) && file === vscode.Uri.parse(algorithm).fsPath)
      ? algorithm
      : vscode.Uri.file(file).toString();
  }

  private get knownLeak(): CheckResult | undefined {
    return this.leak?.algorithm === this.job.algorithm ? this.leak.findings : undefined;
  }

  isCode(uri = ''): boolean {
    return this.job.algorithm === uri || (isCustom(this.job.algorithm) && this.code.uris.includes(uri));
  }

  reads(uri?: string): boolean {
    return this.isCode(uri) || this.job.sources.some((source) => 'uri' in source && source.uri === uri);
  }

  run(job = this.job): void {
    clearTimeout(this.rerun);
    [this.job, this.summary, this.stage, this.editedMeanwhile] = [job, undefined, Infinity, false];
    this.serial++;
    this.edited.clear();
    if (job.sources.length > 1 || job.sources[0].kind !== 'trace') this.panel.title = titleOf(job);
    this.tellSetup();
    const running = this.runner.start(
      async (engine) => engine.runJob(await taskFor(job)),
      (summary) => {
        this.summary = summary;
        const { findings } = summary;
        if (findings?.leak && !job.native) this.leak = { algorithm: job.algorithm, files: this.code.uris, findings };
        this.tell((page) => page.show(summary));
        return { kind: this.editedMeanwhile ? 'stale' : 'done' };
      },
      { filesRead: (paths) => this.watchCode(paths) },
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
    return this.runner.stop();
  }

  private setup(): Setup {
    const { serial, job, knownLeak, arrangement } = this;
    const formats = FORMATS.map(({ name, title }) => ({ name, title }));
    const algorithms = algorithmChoices([...this.owner.algorithmFiles.uris, job.algorithm]);
    return { serial, job, formats, algorithms, knownLeak, arrangement };
  }

  /** VS Code keeps what is said while a page loads, but not if that is slow, nor for a page that loads again. */
  private async catchUp(): Promise<void> {
    if (await this.page.begin(this.setup())) return;
    const { summary, runner } = this;
    if (summary) this.tell((page) => page.show(summary));
    this.tell((page) => page.setStatus(runner.status));
  }

  private host(): ExplorerHost {
    const withTwin = (): Job => ({ ...this.job, sources: [this.job.sources[0], { kind: 'twin', seed: freshSeed() }] });
    return {
      ready: () => inBackground(this.catchUp()),
      rested: () => EngineProcess.prepare(),
      query: (serial, method, args) => {
        if (serial !== this.serial || !QUERIES.includes(method)) throw new Error(OBSOLETE);
        return Reflect.get(this.runner.engine, method)(...args);
      },
      run: (job) => {
        const [source] = job.sources;
        if (source.kind === 'graph') this.owner.readings.set(source.uri, source);
        this.run(job);
      },
      cancel: () => this.runner.cancel(),
      compare: () =>
        isOnStoredGraph(this.job)
          ? inBackground(chooseSecondFile(this, this.owner))
          : this.owner.open({ ...withTwin(), checkSeed: undefined }),
      check: () => this.owner.open({ ...withTwin(), checkSeed: freshSeed() }),
      runBeside: () => inBackground(runBeside(this, this.owner)),
      workOut: () =>
        this.owner.open({ ...this.job, sources: [this.job.sources[0]], checkSeed: undefined, workOut: true }, 'wide'),
      remember: (changes) => this.owner.remember(changes),
      chooseSecondFile: () => inBackground(chooseSecondFile(this, this.owner)),
      chooseVertex: (role) => inBackground(chooseVertex(this, role)),
      exportAs: (pictures) => inBackground(exportAs(this, pictures)),
      revealItem: (side, item) => inBackground(revealItem(this, side, item)),
      revealProblem: (suspect) => inBackground(revealProblem(this, suspect)),
      revealAccess: (side, time) => inBackground(revealAccess(this, side, time)),
      stageChanged: (stage) => {
        this.stage = stage;
        this.owner.changed(this);
      },
    };
  }
}

function titleOf({ algorithm, sources, checkSeed, native }: Job): string {
  if (native) return `Leak check · ${native.function}`;
  const [first, second] = sources.map((source) => ('uri' in source ? baseName(source.uri) : 'twin'));
  if (second) return `${checkSeed === undefined ? 'Trace diff' : 'Leak check'} · ${first}`;
  const name = CATALOG.find((each) => each.name === algorithm)?.name.replace(/^(mst|lca|dfs)$/, (short) =>
    short.toUpperCase(),
  );
  return `${name ?? baseName(algorithm)} · ${first}`;
}
