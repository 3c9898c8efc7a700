/** The check for leaks. A search can only show that there is one, and the flow analysis only that there is none. */
import type { Graph } from '../base/graph';
import type { Algorithm } from '../catalog/algorithm';
import { freshSeed, Random } from '../random/random';
import type { Run, RunOptions } from '../runs/run';
import { isFileAlgorithm } from '../user-code/load';
import type { Findings } from './findings';
import { prove, type Proof } from './flow/prove';
import { constantsIn } from './game/constants';
import { Probes } from './game/probes';
import { Referee } from './game/referee';
import { Search } from './game/search';
import { witnessOf } from './game/witness';

export interface CheckOptions {
  /** Decides the inputs and the algorithm's coins. */
  readonly seed?: number;
  /** How many ordinary inputs to try if the algorithm is deterministic, and how many runs a side if it is not. */
  readonly runs?: number;
  /** `done` is a fraction of the current step. Throw to cancel. */
  readonly onProgress?: (step: string, done: number) => void;
}

export async function checkForLeaks(
  algorithm: Algorithm,
  graph: Graph,
  options: RunOptions,
  { seed = freshSeed(), runs, onProgress }: CheckOptions = {},
): Promise<Findings> {
  const file = isFileAlgorithm(algorithm) ? algorithm : undefined;
  const proof = file && prove(file.program);
  const suspects = proof?.suspects;
  const unproved = algorithm.nature === 'unknown' && suspects?.length !== 0;
  const probes = file && proof && unproved ? new Probes(file, proof) : undefined;
  const referee = new Referee(algorithm, new Random(seed), onProgress, probes);
  // Even a proved algorithm is searched, for the errors that the proof leaves out.
  const search = new Search(referee, graph, options, {
    runs,
    constants: unproved ? constantsIn(proof?.files ?? []) : undefined,
  });

  let own: Run | undefined;
  const { pair, statistics } = await search.play((run) => {
    own = run;
    // An error on the user's own input is a plain mistake, unless data may decide it.
    if (run.error && !mayDependOnData(run.error, proof)) throw run.error;
  });
  if (own?.error && !pair) throw own.error;
  const found = { seed, inputs: search.inputs, runs: referee.runs, statistics, suspects, notices: own?.notices ?? [] };
  if (!pair) return { ...found, verdict: statistics ? 'randomised' : 'identical' };
  const leak = await witnessOf(referee, pair, options, { randomised: statistics !== undefined, suspects });
  return { ...found, verdict: 'leaks', leak };
}

/** A function has no proof to ask, and then only the errors that nobody throws on purpose are ruled out. */
function mayDependOnData(error: Error, proof?: Proof): boolean {
  if (proof) return proof.findings.some(({ probe }) => probe?.reports === 'throw');
  return !(error instanceof TypeError || error instanceof ReferenceError);
}
