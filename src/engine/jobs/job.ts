/** A job is the whole question that a user asks. Files go by whatever their host calls them: paths, or URIs. */
import type { Graph } from '../base/graph';
import type { ReadChoices } from '../formats/graph-file';
import type { RunOptions } from '../runs/input-graph';
import type { UploadOptions } from '../stored/upload';
import type * as Api from '../catalog/context/algorithm-api';

export interface FileSource extends ReadChoices {
  readonly kind: 'file';
  readonly file: string;
  /** Set to keep only the largest biconnected component. */
  readonly largestBlock?: boolean;
}

export interface StoredSource {
  readonly kind: 'stored';
  /** The `.ograph`. */
  readonly file: string;
  /** What the user was shown. If it is set, no other store is contacted. */
  readonly place?: string;
}

export type GraphSource = FileSource | StoredSource | GivenSource;

export interface GivenSource {
  readonly kind: 'given';
  readonly graph: Graph;
  /** Set if its file declares arcs, and the user has not said whether to follow them. */
  readonly asDirected?: Graph;
}

/** A random input of the same size. */
export interface Twin {
  readonly kind: 'twin';
  readonly seed: number;
}

export interface AlgorithmOnGraph {
  readonly kind: 'algorithm';
  /** A name from the catalog, a user's file, or a user's function. */
  readonly algorithm: string | Api.Algorithm;
  readonly graph: GraphSource;
  readonly options: RunOptions;
  /** A table of the pairs, in place of `options.pairs`. */
  readonly pairsFile?: string;
}

/** A function of a compiled program, or for a check several. */
export interface ProgramOnInput {
  readonly kind: 'program';
  readonly program: string;
  readonly function: string | readonly string[];
  readonly args?: readonly string[];
  /** The file of its secret. For a check it may be a folder of them. */
  readonly input: string;
  /** Which of its bytes are no secret, as in `0-15,64-95`. */
  readonly public?: string;
  /** For a check: the file of the findings that have been accepted. */
  readonly known?: string;
  /** In bytes. */
  readonly block?: number;
  /** For each run. */
  readonly seconds?: number;
}

export interface TraceFile {
  readonly kind: 'trace';
  readonly file: string;
}

/** The paths of files to write. Their formats come from their extensions. */
export interface Outputs {
  /** Of the first run. */
  readonly trace?: string;
  readonly export?: string;
  readonly sarif?: string;
  /** A program's known findings, with today's in their place. */
  readonly known?: string;
}

export interface RunJob<Subject> {
  readonly kind: 'run';
  readonly subject: Subject;
  readonly outputs?: Pick<Outputs, 'trace' | 'export'>;
}

export interface CompareJob<Subject> {
  readonly kind: 'compare';
  readonly subject: Subject;
  /** The second graph, input or trace. */
  readonly other: FileSource | StoredSource | Twin;
  readonly outputs?: Pick<Outputs, 'trace'>;
}

export interface CheckJob<Subject> {
  readonly kind: 'check';
  readonly subject: Subject;
  readonly seed: number;
  /** How many inputs to try, or how many runs a side if the subject is randomised. */
  readonly runs?: number;
  readonly outputs?: Pick<Outputs, 'sarif' | 'known'>;
}

export interface UploadJob {
  readonly kind: 'upload';
  readonly graph: FileSource;
  readonly store: string;
  /** The path of the `.ograph`. */
  readonly to: string;
  readonly options: UploadOptions;
}

export type JobOn<Subject> = RunJob<Subject> | CompareJob<Subject> | CheckJob<Subject>;
export type Subject = AlgorithmOnGraph | ProgramOnInput | TraceFile;
export type Job = JobOn<Subject> | UploadJob;
