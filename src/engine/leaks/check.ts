/** The check for leaks. A search can only show that there is one, and the flow analysis only that there is none. */
import type { Graph } from '../base/graph';
import type { Algorithm } from '../catalog/algorithm';
import { asEdgeList } from '../formats/write';
import { freshSeed, Random } from '../random/random';
import type { Run, RunOptions } from '../runs/run';
import { isFileAlgorithm } from '../user-code/load';
import type { Check, Finding } from './findings';
import { prove, type Proof } from './flow/prove';
import { constantsIn } from './game/constants';
import { Probes } from './game/probes';
import { Referee } from './game/referee';
import { Search } from './game/search';
import { witnessOf, type Leak } from './game/witness';
import { verdictInWords } from './verdict';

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
): Promise<Check & { readonly leak?: Leak }> {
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
  const counts = { inputs: search.inputs, runs: referee.runs, statistics, proved: suspects?.length === 0 && !pair };
  const leak = pair && (await witnessOf(referee, pair, options, { randomised: statistics !== undefined, suspects }));
  const words = verdictInWords(counts, suspects, leak);
  const found = {
    ...{ ...counts, ...words, seed },
    suspects: (suspects ?? []).map((suspect): Finding => ({ ...suspect, level: 'suspect' })),
    notices: own?.notices ?? [],
  };
  if (!leak) return { ...found, verdict: statistics ? 'randomised' : 'identical', leaks: [] };

  const { cause, pairing, firstDifference, place, parameters, chosen } = leak;
  const { file: name = '', line = 0, path = [] } = cause ?? {};
  const reason = cause ? (cause.reason ?? 'This line decided the difference.') : words.title;
  const [first, second] = pairing.sides.map((side) => asEdgeList(side.graph));
  return {
    ...{ ...found, verdict: 'leaks', leak },
    leaks: [{ ...cause, level: 'leak', file: name, line, reason, path }],
    witness: { inputs: [first, second], firstDifference, place, parameters, chosen },
  };
}

/** A function has no proof to ask, and then only the errors that nobody throws on purpose are ruled out. */
function mayDependOnData(error: Error, proof?: Proof): boolean {
  if (proof) return proof.candidates.some(({ probe }) => probe?.reports === 'throw');
  return !(error instanceof TypeError || error instanceof ReferenceError);
}
