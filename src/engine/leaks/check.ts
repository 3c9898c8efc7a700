/** The check for leaks. A search can only show that there is one, and the flow analysis only that there is none. */
import type { Graph } from '../base/graph';
import type { Algorithm } from '../catalog/algorithm';
import { isProvedBuiltIn } from '../catalog/proofs';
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
  const probes = file && proof && new Probes(file, proof);
  const referee = new Referee(algorithm, new Random(seed), onProgress, probes);
  // Even a proved algorithm is searched: for the errors that the proof leaves out, and as a check on the analysis.
  const isProved = suspects?.length === 0 || isProvedBuiltIn(algorithm);
  const constants = algorithm.nature === 'unknown' ? constantsIn(proof?.files ?? []) : undefined;
  const search = new Search(referee, graph, options, { runs, constants, isProved });

  let own: Run | undefined;
  const {
    pair,
    statistics,
    isRandomised = statistics !== undefined,
  } = await search.play((run) => {
    own = run;
    // An error on the user's own input is a plain mistake, unless data may decide it.
    if (run.error && !mayDependOnData(run.error, proof)) throw run.error;
  });
  if (own?.error && !pair) throw own.error;
  const reveals = withRevealed(proof?.reveals ?? [], own);
  const counts = { inputs: search.inputs, runs: referee.runs, statistics, proved: isProved && !pair, reveals };
  const leak = pair && (await witnessOf(referee, pair, options, { randomised: statistics !== undefined, suspects }));
  const words = verdictInWords({
    ...counts,
    pairs: search.pairs,
    isRandomised,
    isProved,
    suspects,
    leak,
    isBuiltIn: algorithm.nature !== 'unknown',
  });
  const found = {
    ...{ ...counts, ...words, seed, pairs: reveals.length > 0 ? search.pairs : undefined },
    suspects: (suspects ?? []).map((suspect): Finding => ({ ...suspect, level: 'suspect' })),
    notices: own?.notices ?? [],
  };
  if (!leak) return { ...found, verdict: isRandomised ? 'randomised' : 'identical', leaks: [] };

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

/** Only a run shows what a function reveals, which has no source, or what the engine does on the user's word. */
function withRevealed(declared: Check['reveals'], run?: Run): Check['reveals'] {
  const others = [...new Set(run?.usage.revealed.map(({ what }) => what))].filter(
    (what) => !declared.some((each) => each.what === what),
  );
  return [...declared, ...others.map((what) => ({ file: '', line: 0, what }))];
}

/** A function has no proof to ask, and then only the errors that nobody throws on purpose are ruled out. */
function mayDependOnData(error: Error, proof?: Proof): boolean {
  if (proof) return proof.candidates.some(({ cutsShort }) => cutsShort);
  return !(error instanceof TypeError || error instanceof ReferenceError);
}
