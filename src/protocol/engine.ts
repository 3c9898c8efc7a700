/** Between the extension host and its workers. */
import type { EdgeStyle } from '../engine/catalog/styles';
import type { CostOptions } from '../engine/runs/cost-curves';
import type { CostPoint } from '../engine/runs/cost-table';
import type { Place } from '../engine/base/errors';
import type { ReadOptions } from '../engine/formats/graph-file';
import type { ShownMarks } from '../engine/formats/marks';
import type { ExportFormat } from '../engine/formats/write';
import type { Suspect } from '../engine/leaks/flow/suspects';
import type { Progress } from '../engine/base/progress';
import type { GraphSpec } from '../engine/random/shapes';
import type { Described, FoundFolder, FoundRun } from '../engine/storage/clean';
import type { Upload } from '../engine/stored/upload';
import type { TraceFormat } from '../engine/trace/export';
import type { Item } from './drawing';
import type { RunSummary, Queries } from './run-summary';
import type { ReadReport } from './reading';
import type { Job } from './job';
import type { StoredRun } from './subprocess';

/** A file's name, with the editor's text if it is open. If not, its path on disk, or failing that its bytes. */
export type Content = { readonly name: string } & ({ readonly data: string | Uint8Array } | { readonly path: string });

export interface Code {
  readonly path: string;
  readonly text: string;
  /** By path, the other files that have changes which are not saved. */
  readonly unsaved?: Readonly<Record<string, string>>;
}

/** Files go by their paths. */
export interface CodeAnalysis {
  readonly files: readonly string[];
  readonly suspects: readonly Suspect[];
  readonly secrets: readonly Place[];
}

export interface Task {
  readonly job: Job;
  /** By source. A twin has none. */
  readonly contents: readonly (Content | undefined)[];
  /** A user's algorithm. */
  readonly code?: Code;
  readonly store: string;
  /** For a native program: the paths of it, of its input, and of the folder that it runs in. */
  readonly native?: { readonly program: string; readonly input: string; readonly cwd?: string };
}

/** Lines and columns count from 1. */
export type Position = Required<Pick<Place, 'line' | 'column'>>;
export type TextRange = readonly [Position, Position];

export type UploadTask = Omit<Upload, 'open' | 'bytes'> & { readonly path: string };

export type ListedStore = { runs: Described<FoundRun>[]; graphs: Described<FoundFolder>[] };

export interface EngineApi extends Queries {
  /** Gets the engine's hot loops compiled before anyone is waiting for them. */
  warmUp(): void;
  runJob(task: Task): RunSummary;
  itemAt(position: Position): Item | undefined;
  rangeOf(side: number, item: Item): TextRange | undefined;
  /** Where the edges that stand out at a stage of the picture are written. */
  markedRanges(stage: number): Partial<Record<EdgeStyle['stroke'], TextRange[]>>;
  exportTrace(side: number, format: TraceFormat): Uint8Array;
  writeTrace(side: number, format: TraceFormat, path: string): void;
  exportResult(side: number, format: ExportFormat): Uint8Array;
  /** For a stored graph, so it takes another run. */
  streamResult(side: number, format: ExportFormat, path: string): void;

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
  removeRun(run: StoredRun): void;
  /** These two give what the user should know, in a sentence each. `shown` is the place that the user agreed to. */
  upload(task: UploadTask): string[];
  deleteGraph(path: string, shown: string): readonly string[];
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
  /** The paths of its files, once more of them are known. */
  filesRead(paths: readonly string[]): void;
}
