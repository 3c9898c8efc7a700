/** The package as a library. oblivious.d.ts is the contract, and each export here is checked against it. */
import { readFile } from 'node:fs/promises';
import type { Algorithm } from '../engine/catalog/algorithm';
import { algorithmNamed } from '../engine/catalog/catalog';
import { customAlgorithm } from '../engine/user-code/custom-algorithm';
import { UserError } from '../engine/base/errors';
import { readGraph as readGraphFile } from '../engine/formats/read';
import { decodeText } from '../engine/formats/decode';
import { throttled } from '../engine/base/progress';
import { checkForLeaks } from '../engine/leaks/check';
import { checkReportOf } from '../engine/leaks/findings';
import * as layout from '../engine/primitives/layout';
import { preflight } from '../engine/runs/preflight';
import { reportOf } from '../engine/runs/report';
import { run as runOnStore } from '../engine/runs/run';
import { announceRequests } from '../engine/runs/s3-cost';
import { watchRun } from '../engine/runs/watch-run';
import { clean as cleanStore } from '../engine/storage/clean';
import { openStore } from '../engine/storage/open-store';
import { isAlgorithmPath, loadAlgorithm } from '../engine/user-code/load';
import type * as Api from './oblivious';
import { checkOptions, runOptions } from './options';

export const NONE: typeof Api.NONE = layout.NONE;
export const float: typeof Api.float = layout.float;

export const readGraph: typeof Api.readGraph = (text, options) => readGraphFile(text, options).graph;

export const run = (async (
  given: Api.Algorithm | string,
  graph: Api.Graph,
  chosen: Api.Options = {},
): Promise<Api.Report> => {
  const { store: spec = 'memory', signal, onProgress } = chosen;
  const [algorithm, options] = [await algorithmFor(given), runOptions(chosen)];
  const expected = await preflight(algorithm, { graph, options }, spec);
  const requests = announceRequests(expected, "shortcuts: 'always'");
  if (requests) onProgress?.({ message: requests, done: 0 });
  const watch = onProgress && watchRun(expected, onProgress);
  const done = await unlessAborted(signal, async () =>
    runOnStore(algorithm, graph, options, {
      store: await openStore(spec, { signal, onWait: (message) => onProgress?.({ message }) }),
      onRequest: (recorder) => (signal?.throwIfAborted(), watch?.(recorder)),
    }),
  );
  if (done.failure !== undefined) throw new UserError(done.failure);
  const { result, io, digest } = reportOf(done);
  return { result, io, digest, notices: [...done.notices, ...(done.leftover ? [done.leftover] : [])] };
}) as typeof Api.run;

export const check: typeof Api.check = async (given, graph, chosen = {}) => {
  const { seed, signal, onProgress = () => {} } = chosen;
  const [algorithm, options] = [await algorithmFor(given), runOptions(chosen)];
  await preflight(algorithm, { graph, options });
  const offer = throttled(onProgress);
  const tell = (message: string, done: number): void => (signal?.throwIfAborted(), offer(() => ({ message, done })));
  return checkReportOf(
    await unlessAborted(signal, () => checkForLeaks(algorithm, graph, options, { seed, onProgress: tell })),
  );
};

export const clean: typeof Api.clean = async (store, chosen = {}) => {
  checkOptions({ ...chosen, store });
  const { remove, names, signal, onProgress } = chosen;
  const onWait = (message: string): void => onProgress?.({ message });
  return (await unlessAborted(signal, () => cleanStore(store ?? '', { remove, names, signal, onWait }))).runs;
};

async function algorithmFor(given: Api.Algorithm | string): Promise<Algorithm> {
  if (typeof given !== 'string') return customAlgorithm(given.name, () => given);
  return isAlgorithmPath(given) ? loadAlgorithm(given, decodeText(await readFile(given)).text) : algorithmNamed(given);
}

/** The algorithm may have caught the signal's reason, or wrapped it in an error of its own. */
async function unlessAborted<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  signal?.throwIfAborted();
  return work().finally(() => signal?.throwIfAborted());
}
