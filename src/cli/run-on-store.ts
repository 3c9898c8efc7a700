import type { Algorithm } from '../engine/catalog/algorithm';
import type { RunInput } from '../engine/runs/compare';
import { UserError } from '../engine/base/errors';
import { describeEstimate, roughDuration, watchRun } from '../engine/runs/watch-run';
import { dryRun, run, type Run } from '../engine/runs/run';
import { openStore } from '../engine/storage/open-store';
import { located, showProgress, warn } from './terminal';

/** Milliseconds. */
const LONG_RUN = 10_000;
/** Edges. */
const LARGE_GRAPH = 50_000;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** One run with progress, on a store that is cleaned up however the run ends, Ctrl-C included. */
export async function runOnStore(algorithm: Algorithm, { graph, options }: RunInput, spec = 'memory'): Promise<Run> {
  const mayBeLong = Math.max(options.padEdges ?? 0, graph.sources.length) >= LARGE_GRAPH;
  const expected = process.stderr.isTTY || mayBeLong ? await dryRun(algorithm, graph, options) : undefined;
  if (expected && roughDuration(expected) > LONG_RUN) warn(`This run will take ${describeEstimate(expected)}.`);

  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort(new UserError('Interrupted.'));
  // A run in memory never yields to a handler, and leaves nothing behind: the signal may simply end the process.
  if (spec !== 'memory') for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    const store = await openStore(spec, { signal: interruption.signal });
    const done = await run(algorithm, graph, options, { store, onRequest: watchRun(expected, showProgress) });
    if (done.leftover) warn(located(`note: ${done.leftover}`));
    return done;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
