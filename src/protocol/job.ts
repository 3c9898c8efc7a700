/** The jobs that a panel shows. Their files are URIs. A job is all that a panel saves across a reload. */
import type { AlgorithmOnGraph, FileSource, JobOn, ProgramOnInput, StoredSource, TraceFile } from '../engine/jobs/job';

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

/** The algorithm or the program. A saved trace has none. */
export function codeOf({ subject }: PanelJob): string | undefined {
  return subject.kind === 'algorithm' ? subject.algorithm : subject.kind === 'program' ? subject.program : undefined;
}

/** The same question with other choices. A check takes long, so it is not repeated, and leaves its comparison. */
export function changed(job: PanelJob, changes: Partial<AlgorithmOnFile>): PanelJob {
  if (job.subject.kind !== 'algorithm') return job;
  const subject = { ...job.subject, ...changes };
  return job.kind === 'check' ? withTwin({ ...job, subject }, job.seed) : { ...job, subject };
}

export function withTwin({ subject }: PanelJob, seed: number): PanelJob {
  return { kind: 'compare', subject, other: { kind: 'twin', seed } };
}
