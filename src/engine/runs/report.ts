/** A finished run as JSON and as a saved trace. Scripts rely on the JSON: add to it, and take nothing away. */
import type { SavedTrace } from '../trace/otrace';
import type { Round, Totals } from '../trace/trace';
import type { Run } from './run';
import type { JsonSink } from './sinks';

export interface RoundReport extends Totals {
  name: string;
  /** The number of accesses before it. */
  start: number;
  rounds: RoundReport[];
}

/** Ends the report of `run --json`, which the run has written as far as its `result`. */
export function endReport({ io, trace, notices }: Run, out: JsonSink): Promise<void> {
  const rest = { io, rounds: nest(trace.rounds), digest: trace.digest, ...(notices.length > 0 && { notices }) };
  for (const [key, value] of Object.entries(rest)) out.add(value, key);
  out.close();
  return out.pause();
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

export function savedTraceOf({ algorithm, parameters, trace }: Run): SavedTrace {
  const { settings = {}, ...plain } = parameters;
  const set = Object.entries(settings).map(([name, value]) => [`set ${name}`, value]);
  return { algorithm: algorithm.name, parameters: { ...plain, ...Object.fromEntries(set) }, trace };
}
