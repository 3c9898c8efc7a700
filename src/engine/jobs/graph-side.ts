/** One run on a graph, from its forecast to its side of the report. */
import { UserError } from '../base/errors';
import type { Algorithm } from '../catalog/algorithm';
import { stopAfter } from '../leaks/game/referee';
import type { Leak } from '../leaks/game/witness';
import { seededCoins } from '../random/random';
import { describeParameters, describeReading, describeTotals, describeUsage } from '../runs/describe';
import type { RunOptions, RunSetup, Wanted } from '../runs/input-graph';
import { preflight } from '../runs/preflight';
import { savedTraceOf } from '../runs/report';
import { run, setUp, type Run, type RunHooks } from '../runs/run';
import type { Forecast } from '../runs/s3-cost';
import { watchRun } from '../runs/watch-run';
import { openStore } from '../storage/open-store';
import { describePart } from '../stored/part';
import { StoredGraph } from '../stored/stored-graph';
import type { Host } from './host';
import type { Loaded } from './load';
import type { GraphSide, Side } from './report';

export interface PlannedSide extends Loaded {
  readonly options: RunOptions;
  /** Set for an input of a leak's pair, which runs as it did in the check. */
  readonly leak?: Pick<Leak, 'coinSeed' | 'limit'>;
}

const storeOf = ({ input }: RunSetup, { store }: Host): string => store ?? input.stored?.store ?? 'memory';

/** A run with its forecast and its progress, on a store that is left clean however it ends. */
export async function runOnStore(
  setup: RunSetup,
  host: Host,
  hooksFor: (expected?: Forecast) => RunHooks = () => ({}),
): Promise<Run> {
  const { algorithm, input, options, wanted } = setup;
  const { signal, supervisor, onWait, onProgress } = host;
  const spec = storeOf(setup, host);
  const expected = await preflight(setup, spec);
  if (expected) host.onForecast?.(expected, 1);
  const [hooks, watch] = [hooksFor(expected), onProgress && watchRun(expected, onProgress, algorithm)];
  const store = await input.openStore(
    () => supervisor?.openStore(spec) ?? openStore(spec, { signal, onWait }),
    host,
    setup.parameters,
  );
  const done = await run(algorithm, input, options, {
    ...{ ...hooks, store, wanted, onUse: host.onUse },
    onRequest(recorder) {
      signal?.throwIfAborted();
      hooks.onRequest?.(recorder);
      watch?.(recorder);
    },
  });
  // Only the inputs that a check made up are run tolerantly, and the user chose nothing about those.
  const notices = hooks.tolerant ? [] : done.notices;
  for (const message of [...notices, done.leftover]) if (message) host.onNotice?.({ message });
  return done;
}

export async function runSide(
  algorithm: Algorithm,
  { name, input, options, parsed, leak }: PlannedSide,
  side: number,
  wanted: Wanted,
  host: Host,
): Promise<Side> {
  const setup = setUp(algorithm, input, options, wanted);
  const done = await runOnStore(setup, host, (expected) => {
    const [{ observer, onRequest } = {}, stop] = [host.watch?.(side, expected), stopAfter(leak?.limit)];
    return {
      // An observer keeps things for each edge, and a stored graph may be larger than the client's memory.
      observer: input.stored ? undefined : observer,
      coins: leak && seededCoins(leak.coinSeed),
      tolerant: leak !== undefined,
      onRequest: (recorder) => (onRequest?.(recorder), stop(recorder)),
    };
  });
  const part = input instanceof StoredGraph && wanted.preview === 'picture' && describePart(done, input.place);
  if (part) host.onNotice?.({ message: `${name}: ${part}` });

  const exportResult: GraphSide['export'] = async (format, sink) => {
    const exported = { export: { format, sink } };
    if (done.write) return done.write(exported);
    const again = setUp(algorithm, input, options, { ...exported, preview: 'summary' });
    const { failure } = await runOnStore(again, { ...host, onProgress: undefined, onForecast: undefined });
    if (failure !== undefined) throw new UserError(failure);
  };
  return {
    name,
    saved: savedTraceOf(done),
    facts: {
      input: describeReading(input.reading),
      parameters: describeParameters(done.parameters),
      cost: describeTotals(done.io),
      usage: describeUsage(done.io, storeOf(setup, host)),
    },
    onGraph: { run: done, parsed, export: exportResult },
  };
}
