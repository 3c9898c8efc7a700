/** Between the extension host and its workers. */
import type { Use } from '../engine/catalog/algorithm';
import type { EdgeStyle } from '../engine/catalog/styles';
import type { CostOptions } from '../engine/runs/cost-curves';
import type { CostPoint } from '../engine/runs/cost-table';
import type { Place } from '../engine/base/errors';
import type { ReadOptions } from '../engine/formats/graph-file';
import type { ShownMarks } from '../engine/formats/marks';
import type { ExportFormat } from '../engine/formats/write';
import type { UploadJob } from '../engine/jobs/job';
import type { Check, Finding } from '../engine/leaks/findings';
import type { Progress } from '../engine/base/progress';
import type { GraphSpec } from '../engine/random/shapes';
import type { Described, FoundFolder, FoundRun } from '../engine/storage/clean';
import type { Description } from '../engine/stored/ograph';
import type { TraceFormat } from '../engine/trace/export';
import type { Item } from './drawing';
import type { RunSummary, Queries } from './run-summary';
import type { Reading, ReadReport } from './reading';
import type { PanelJob } from './job';
import type { RunData } from './subprocess';

/** A file of a job. `data` is the editor's text if the file is open, or its bytes if it is not on disk. */
export interface Content {
  readonly name: string;
  readonly path: string;
  readonly data?: string | Uint8Array;
}

export interface Code {
  readonly path: string;
  readonly text: string;
  /** By path, the other files that have changes which are not saved. */
  readonly unsaved?: Readonly<Record<string, string>>;
}

/** Files go by their paths. */
export interface CodeAnalysis {
  /** Those that were read, and those that an import looked for in vain. */
  readonly files: readonly string[];
  readonly suspects: readonly Finding[];
  readonly reveals: Check['reveals'];
  readonly secrets: readonly Place[];
}

/** A job, and what the editor knows of its files and its settings. */
export interface Task<Job = PanelJob> {
  readonly job: Job;
  /** By URI. */
  readonly files: Readonly<Record<string, Content>>;
  readonly unsaved?: Code['unsaved'];
  readonly store?: string;
  /** The folder in which a native program runs. */
  readonly cwd?: string;
}

/** Lines and columns count from 1. */
export type Position = Required<Pick<Place, 'line' | 'column'>>;
export type TextRange = readonly [Position, Position];

export interface UploadPlan {
  readonly reading: Reading;
  /** What Bob would learn. */
  readonly parameters: Description['parameters'];
  /** What the user should know, in a sentence each. */
  readonly notes: readonly string[];
}

export type Exported = { readonly trace: TraceFormat } | { readonly result: ExportFormat };

export type ListedStore = { runs: Described<FoundRun>[]; graphs: Described<FoundFolder>[] };

export interface EngineApi extends Queries {
  /** Gets the engine's hot loops compiled before anyone is waiting for them. */
  warmUp(): void;
  runJob(task: Task): RunSummary;
  itemAt(position: Position): Item | undefined;
  /** Whether an edge is written here that the run's part of the graph does not have. */
  isLeftOut(position: Position): boolean;
  rangeOf(side: number, item: Item): TextRange | undefined;
  /** Where the edges that stand out at a stage of the picture are written. */
  markedRanges(stage: number): Partial<Record<EdgeStyle['stroke'], TextRange[]>>;
  /** Writes to the path if there is one, and otherwise gives the bytes. A stored graph's result takes another run. */
  export(side: number, what: Exported, path?: string): Uint8Array | undefined;

  readDocument(uri: string, text: string, options: ReadOptions): ReadReport;
  /** Between two offsets in the text that was last read. */
  marksOf(uri: string, from: number, to: number): ShownMarks | undefined;
  forgetDocument(uri: string): void;
  /** The loads, stores and branches of a source line in the first side's native run, calls into libraries included. */
  countsAt(path: string, line: number): Record<'loads' | 'stores' | 'branches', number> | undefined;
  /** The names that can be traced in a program, its own first. */
  functionsOf(program: string): string[];
  /** Runs none of the code. */
  analyse(code: Code): CodeAnalysis;
  generate(spec: GraphSpec, seed: number): string;
  measure(algorithms: readonly string[], options: Omit<CostOptions, 'onProgress'>): void;
  removeRun(run: RunData): void;
  /** Reads the file, and sends nothing. */
  planUpload(task: Task<UploadJob>): UploadPlan;
  /** Does a job for the sake of what it writes: an upload, or a check that updates its known findings. */
  write(task: Task<UploadJob | PanelJob>): void;
  /** `shown` is the place that the user agreed to. `kept` says why the key was kept, which `force` overrules. */
  deleteGraph(path: string, options: { shown: string; force?: boolean }): { notes: readonly string[]; kept?: string };
  /** The upload takes back what it has sent, and then rejects as obsolete. */
  cancelUpload(): void;
  /** Lists the runs and stored graphs on a store, and removes the runs that are named. */
  clean(store: string, names?: readonly string[]): ListedStore;
}

export interface EngineListener {
  progress(progress: Progress): void;
  measured(point: CostPoint): void;
  /** What a user's algorithm has written to its console. */
  logged(text: string): void;
  /** What it asks for, once each. */
  used(use: Use): void;
  /** The paths of its files, once more of them are known. */
  filesRead(paths: readonly string[]): void;
}
