/** The package as a library. oblivious.d.ts is the contract, and each export here is checked against it. */
import type { Algorithm } from '../engine/catalog/algorithm';
import { algorithmNamed } from '../engine/catalog/catalog';
import { customAlgorithm } from '../engine/user-code/custom-algorithm';
import { UserError } from '../engine/base/errors';
import { readGraph as readGraphFile } from '../engine/formats/read';
import { parseGraphClass } from '../engine/graphs/graph-class';
import { checkForLeaks } from '../engine/leaks/check';
import { checkReportOf } from '../engine/leaks/findings';
import * as layout from '../engine/primitives/layout';
import { preflight } from '../engine/runs/preflight';
import { reportOf } from '../engine/runs/report';
import { run as runOnStore, type RunOptions } from '../engine/runs/run';
import type * as Api from './oblivious';

export const NONE: typeof Api.NONE = layout.NONE;
export const float: typeof Api.float = layout.float;

export const readGraph: typeof Api.readGraph = (text, options) => readGraphFile(text, options).graph;

export const run: typeof Api.run = async (algorithm, graph, options = {}) => {
  const done = await runOnStore(...(await prepare(algorithm, graph, options)));
  if (done.failure !== undefined) throw new UserError(done.failure);
  const { result, io, digest } = reportOf(done);
  return { result, io, digest };
};

export const check: typeof Api.check = async (algorithm, graph, { seed, ...options } = {}) =>
  checkReportOf(await checkForLeaks(...(await prepare(algorithm, graph, options)), { seed }));

/** The arguments in the engine's terms, unless the run cannot fit. */
async function prepare(
  given: Api.Algorithm | string,
  graph: Api.Graph,
  chosen: Api.Options,
): Promise<[Algorithm, Api.Graph, RunOptions]> {
  const algorithm = typeof given === 'string' ? algorithmNamed(given) : customAlgorithm(given.name, () => given);
  const options = runOptions(chosen);
  await preflight(algorithm, { graph, options });
  return [algorithm, graph, options];
}

function runOptions({ class: graphClass = 'any', pairs, ...rest }: Api.Options): RunOptions {
  return { ...rest, graphClass: parseGraphClass(graphClass), pairs: pairs?.map(([u, v]) => ({ u, v })) };
}
