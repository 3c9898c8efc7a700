import type { GraphFile } from '../formats/graph-file';
import type { Parameters } from '../catalog/parameters';
import type { Outcome, Run } from './run';
import type { SavedTrace } from '../trace/otrace';
import type { Round, Totals } from '../trace/trace';

export interface RoundReport extends Totals {
  name: string;
  /** The number of accesses before it. */
  start: number;
  rounds: RoundReport[];
}

/** What `run --json` prints, and what the library returns. Scripts rely on it: add to it, and take nothing away. */
export interface Report {
  algorithm: string;
  graph: { vertices: number; edges: number; format: string | null; weightFrom: string | null };
  /** By id, for the vertices that the file gives a label. */
  labels?: Record<string, string>;
  parameters: Parameters;
  result: unknown;
  io: Run['io'];
  rounds: RoundReport[];
  digest: string;
  /** Absent if there are none. */
  notices?: readonly string[];
}

export function reportOf(run: Run, file?: Pick<GraphFile, 'format' | 'weightFrom' | 'labels'>): Report {
  const { algorithm, graph, parameters, answer, io, trace } = run;
  return {
    algorithm: algorithm.name,
    graph: {
      vertices: graph.names.length,
      edges: graph.sources.length,
      format: file?.format ?? null,
      weightFrom: file?.weightFrom ?? null,
    },
    ...(file?.labels && {
      labels: Object.fromEntries(file.labels.flatMap((label, vertex) => (label ? [[graph.names[vertex], label]] : []))),
    }),
    parameters,
    result: answer?.result() ?? null,
    io,
    rounds: nest(trace.rounds),
    digest: trace.digest,
    ...(run.notices.length > 0 && { notices: run.notices }),
  };
}

export function nest(rounds: readonly Round[]): RoundReport[] {
  const top: RoundReport[] = [];
  const all: RoundReport[] = [];
  for (const { name, parent, start, reads, writes, bytes, roundTrips } of rounds) {
    const report = { name, start, reads, writes, bytes, roundTrips, rounds: [] };
    (all[parent]?.rounds ?? top).push(report);
    all.push(report);
  }
  return top;
}

export function savedTraceOf({ algorithm, parameters, trace }: Outcome): SavedTrace {
  const { settings = {}, ...plain } = parameters;
  const set = Object.entries(settings).map(([name, value]) => [`set ${name}`, value]);
  return { algorithm: algorithm.name, parameters: { ...plain, ...Object.fromEntries(set) }, trace };
}
