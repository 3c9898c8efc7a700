/** The jobs that a panel shows. Their files are URIs. A job is all that a panel saves across a reload. */
import type { AlgorithmOnGraph, FileSource, JobOn, ProgramOnInput, StoredSource, TraceFile } from '../engine/jobs/job';
import type { RunOptions } from '../engine/runs/input-graph';

export type { FileSource };

export interface AlgorithmOnFile extends AlgorithmOnGraph {
  /** A name from the catalog, or the URI of a user's file. */
  readonly algorithm: string;
  readonly graph: FileSource | StoredSource;
}

export type PanelJob = JobOn<AlgorithmOnFile | ProgramOnInput | TraceFile>;

export const isCustom = (algorithm: string): boolean => algorithm.includes(':');

export function onGraph({ subject }: PanelJob): AlgorithmOnFile | undefined {
  return subject.kind === 'algorithm' ? subject : undefined;
}

export const isOnStoredGraph = (job: PanelJob): boolean => onGraph(job)?.graph.kind === 'stored';

export const sideCount = ({ kind }: PanelJob): number => (kind === 'run' ? 1 : 2);

/** The input of each side that has a file. */
export function filesOf(job: PanelJob): [string, ...string[]] {
  const { subject } = job;
  const first =
    subject.kind === 'algorithm' ? subject.graph.file : subject.kind === 'program' ? subject.input : subject.file;
  return job.kind === 'compare' && job.other.kind !== 'twin' ? [first, job.other.file] : [first];
}

/** Those, their tables of vertices, and a program's known findings. */
export function inputsOf(job: PanelJob): string[] {
  if (job.subject.kind === 'program' && job.subject.known) return [...filesOf(job), job.subject.known];
  const sources = [onGraph(job)?.graph, job.kind === 'compare' ? job.other : undefined];
  return [...filesOf(job), ...sources.flatMap((source) => (source?.kind === 'file' && source.vertices) || [])];
}

/** The algorithm or the program. A saved trace has none. */
export function codeOf({ subject }: PanelJob): string | undefined {
  return subject.kind === 'algorithm' ? subject.algorithm : subject.kind === 'program' ? subject.program : undefined;
}

/** Each of these belongs to a file's runs, whatever the algorithm: it changes what a run costs, and never its answer. */
export function optionsOfFile(options: RunOptions): RunOptions {
  const { block, memory, padVertices, padEdges, graphClass, shortcuts, trim } = options;
  return { block, memory, padVertices, padEdges, graphClass, shortcuts, trim };
}

/** All other choices belong to one algorithm on one file, and another algorithm starts without them. */
export function withAlgorithm(subject: AlgorithmOnFile, algorithm: string): AlgorithmOnFile {
  if (algorithm === subject.algorithm) return subject;
  const graph = subject.graph.kind === 'file' ? { ...subject.graph, largestBlock: undefined } : subject.graph;
  return { kind: 'algorithm', algorithm, graph, options: optionsOfFile(subject.options) };
}

/** The same kind of question about another subject. A check takes long, so it is not repeated, and leaves its comparison. */
export function withSubject(job: PanelJob, subject: PanelJob['subject']): PanelJob {
  return job.kind === 'check' && subject.kind === 'algorithm'
    ? withTwin({ ...job, subject }, job.seed)
    : { ...job, subject };
}

export function withTwin({ subject }: PanelJob, seed: number): PanelJob {
  return { kind: 'compare', subject, other: { kind: 'twin', seed } };
}
