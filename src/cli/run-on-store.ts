import type { Algorithm } from '../engine/catalog/algorithm';
import type { RunInput } from '../engine/runs/compare';
import { describeEstimate, roughDuration, type Estimate } from '../engine/runs/estimate';
import { preflight } from '../engine/runs/preflight';
import { run, type Outcome, type Run } from '../engine/runs/run';
import { announceRequests, type Forecast } from '../engine/runs/s3-cost';
import { watchRun } from '../engine/runs/watch-run';
import { parent } from './parent';
import { located, showProgress, warn } from './terminal';

const LONG_MILLISECONDS = 10_000;

/** Says what lies ahead, if so many runs like this one will take long. */
export function announce(expected: Estimate | undefined, runs = 1): void {
  if (!expected || runs * roughDuration(expected) <= LONG_MILLISECONDS) return;
  warn(`${runs === 1 ? 'This run' : `Each of about ${runs} runs`} will take ${describeEstimate(expected)}.`);
}

export function announceRun(expected: Forecast | undefined): void {
  // The time that `announce` gives is that of a store at hand.
  const requests = announceRequests(expected, '--shortcuts always');
  if (requests) warn(requests);
  else announce(expected);
}

export function warnOf({ notices, leftover }: Outcome): void {
  for (const note of [...notices, leftover]) if (note) warn(located(`note: ${note}`));
}

/** One run with progress, on a store that is cleaned up however the run ends. */
export async function runOnStore(algorithm: Algorithm, input: RunInput, spec = 'memory'): Promise<Run> {
  const expected = await preflight(algorithm, input, spec);
  announceRun(expected);
  const store = await parent.openStore(spec);
  const done = await run(algorithm, input.graph, input.options, { store, onRequest: watchRun(expected, showProgress) });
  warnOf(done);
  return done;
}
