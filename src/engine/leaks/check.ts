/** The paper's input-indistinguishability game, with Alice playing both sides. */
import type { Algorithm } from '../catalog/algorithm';
import { optionsFor, pairUp, type RunInput } from '../runs/compare';
import { UserError } from '../base/errors';
import type { Graph } from '../base/graph';
import type { SessionOptions } from '../primitives/session';
import { freshSeed, Random, seededCoins } from '../random/random';
import { parametersFor, run, type RunOptions } from '../runs/run';
import { TraceDiff } from '../trace/diff';
import { accessCount, type Trace } from '../trace/trace';
import { blame, LineLog } from './blame';
import { featuresOf, type Features } from './features';
import type { Findings, Leak } from './findings';
import { testInput } from './test-inputs';
import { shrinkPair, type Pair } from './shrink';
import { compareSamples, differs, type Evidence } from './statistics';

export interface CheckOptions {
  /** Decides the inputs and the algorithm's coins. */
  readonly seed?: number;
  /** How many inputs to try if the algorithm is deterministic, and how many runs a side if it is not. */
  readonly runs?: number;
  /** `done` is a fraction of the current step. Throw to cancel. */
  readonly onProgress?: (step: string, done: number) => void;
}

type Differ = (first: RunInput, second: RunInput) => Promise<boolean>;

export const DEFAULT_INPUTS = 36;
/** With fewer runs a side, not even two samples that never overlap could pass the threshold. */
const MIN_SAMPLES = 32;
const MAX_SAMPLES = 200;
/** Roughly the accesses to spend on sampling, and again on shrinking. */
const BUDGET = 1_000_000;

export function checkForLeaks(
  algorithm: Algorithm,
  graph: Graph,
  options: RunOptions,
  check: CheckOptions = {},
): Promise<Findings> {
  return new Game(algorithm, graph, options, check).play();
}

class Game {
  private readonly seed: number;
  private readonly random: Random;
  private readonly size: { vertices: number; edges: number };
  private runs = 0;
  private inputs = 1;
  private spent = 0;
  private progress: [string, number] = ['Running your input', 0];

  constructor(
    private readonly algorithm: Algorithm,
    private readonly graph: Graph,
    private readonly options: RunOptions,
    private readonly check: CheckOptions,
  ) {
    this.seed = check.seed ?? freshSeed();
    this.random = new Random(this.seed);
    this.size = parametersFor(algorithm, graph, options);
  }

  async play(): Promise<Findings> {
    const own = await this.trace(this.inputFor(this.graph));
    const inputs = this.check.runs ?? DEFAULT_INPUTS;
    if (await this.varies(this.graph, own)) return this.playRandomised(own);
    while (this.inputs < inputs) {
      this.progress = [`Input ${this.inputs + 1} of ${inputs}`, this.inputs / inputs];
      const other = this.nextInput();
      const theirs = await this.trace(this.inputFor(other));
      if (theirs.digest === own.digest) continue;
      // On a small graph, coins can give the same trace a few times running.
      if ((await this.varies(other, theirs, 8)) || (await this.varies(this.graph, own, 8)))
        return this.playRandomised(own);
      return this.reportLeak([this.graph, other], 150, async (first, second) => {
        return (await this.trace(first)).digest !== (await this.trace(second)).digest;
      });
    }
    return this.findings('identical');
  }

  /** Compares a fixed input against fresh random ones: first the user's, and then a path, which is far from random. */
  private async playRandomised(own: Trace): Promise<Findings> {
    const affordable = Math.min(MAX_SAMPLES, Math.floor(BUDGET / 3 / accessCount(own.totals)));
    const samples = Math.max(MIN_SAMPLES, this.check.runs ?? affordable);
    const fixed = [this.graph, testInput(1, this.size, this.random)];
    this.inputs++;
    const others: Graph[] = [];
    const [varied, ...repeated]: Features[][] = [[], [], []];
    for (let i = 0; i < samples; i++) {
      this.progress = [`Sample ${i + 1} of ${samples}`, i / samples];
      others.push(this.nextInput());
      varied.push(featuresOf(await this.trace(this.inputFor(others[i]))));
      for (const [k, graph] of fixed.entries()) repeated[k].push(featuresOf(await this.trace(this.inputFor(graph))));
    }
    const tests = repeated.map((sample) => compareSamples(sample, varied));
    const worst = tests[1].score - tests[1].threshold > tests[0].score - tests[0].threshold ? 1 : 0;
    const statistics = { ...tests[worst], samples };
    if (!differs(statistics)) return { ...this.findings('randomised'), statistics };

    const apart = async (first: RunInput, second: RunInput): Promise<boolean> =>
      differs(compareSamples(await this.sample(first), await this.sample(second)));
    const other = await this.mostUnlike(
      fixed[worst],
      byDistance(varied, repeated[worst], statistics).map((i) => others[i]),
      apart,
    );
    return { ...(await this.reportLeak([fixed[worst], other], 12, apart)), statistics };
  }

  /** One run can lie far out by chance, so the first few candidates are tested in earnest. */
  private async mostUnlike(graph: Graph, candidates: readonly Graph[], apart: Differ): Promise<Graph> {
    this.progress = ['Looking for a pair of inputs', 1];
    const own = this.inputFor(graph);
    for (const other of candidates.slice(0, 4)) if (await apart(own, this.inputFor(other))) return other;
    const { digest } = await this.trace(own, this.seed);
    for (const other of candidates)
      if ((await this.trace(this.inputFor(other), this.seed)).digest !== digest) return other;
    return candidates[0];
  }

  private async reportLeak(pair: Pair, tries: number, differ: Differ): Promise<Findings> {
    const findings = this.findings('leaks');
    const limit = this.spent + BUDGET;
    this.progress = ['Shrinking the inputs', 1];
    const unpadded = { ...this.options, padVertices: undefined, padEdges: undefined };
    const pairing = ([first, second]: Pair): Leak['pairing'] =>
      pairUp(this.algorithm, first, second, optionsFor(first, unpadded));
    const shows = (candidate: Pair): Promise<boolean> =>
      this.spent > limit ? Promise.resolve(false) : differ(...pairing(candidate).sides).catch(ignoreUserError);
    const shrunken = await shrinkPair(pair, shows, tries);
    const leak = await this.locate(
      shrunken === pair ? pairUp(this.algorithm, ...pair, this.inputFor(pair[0]).options) : pairing(shrunken),
    );
    return { ...findings, leak };
  }

  /** Runs the pair with equal coins, so that the first difference is the input's doing. */
  private async locate(pairing: Leak['pairing']): Promise<Leak> {
    for (let attempts = 8; ; attempts--) {
      const coinSeed = this.random.word();
      const logs = [new LineLog(this.algorithm), new LineLog(this.algorithm)];
      const traces: Trace[] = [];
      for (const [i, side] of pairing.sides.entries()) traces.push(await this.trace(side, coinSeed, logs[i].hooks));
      const { first, firstEvents } = new TraceDiff(traces[0], traces[1]);
      if (!firstEvents && attempts > 0) continue;
      const [a, b] = [0, 1].map((i) => ({ log: logs[i], trace: traces[i], event: firstEvents?.[i] ?? Infinity }));
      return { pairing, coinSeed, firstDifference: first ?? 0, place: blame([a, b]) };
    }
  }

  private async varies(graph: Graph, known: Trace, tries = 2): Promise<boolean> {
    while (tries-- > 0) if ((await this.trace(this.inputFor(graph))).digest !== known.digest) return true;
    return false;
  }

  private async sample(side: RunInput): Promise<Features[]> {
    const sample: Features[] = [];
    while (sample.length < MIN_SAMPLES) sample.push(featuresOf(await this.trace(side)));
    return sample;
  }

  private nextInput(): Graph {
    return testInput(this.inputs++ - 1, this.size, this.random);
  }

  private inputFor(graph: Graph): RunInput {
    const options = graph === this.graph ? this.options : optionsFor(graph, this.options);
    return { graph, options: { ...options, padVertices: this.size.vertices, padEdges: this.size.edges } };
  }

  private async trace(
    { graph, options }: RunInput,
    coinSeed = this.random.word(),
    hooks?: SessionOptions,
  ): Promise<Trace> {
    const onRequest = (): void => this.check.onProgress?.(...this.progress);
    const { trace } = await run(this.algorithm, graph, options, { coins: seededCoins(coinSeed), onRequest, ...hooks });
    this.runs++;
    this.spent += accessCount(trace.totals);
    return trace;
  }

  private findings(verdict: Findings['verdict']): Findings {
    return { verdict, seed: this.seed, inputs: this.inputs, runs: this.runs };
  }
}

/** The varied runs, farthest first from the fixed input's on the feature that told them apart. */
function byDistance(varied: readonly Features[], fixed: readonly Features[], { key }: Evidence): number[] {
  const mean = fixed.reduce((sum, features) => sum + (features.get(key) ?? 0), 0) / fixed.length;
  const distances = varied.map((features) => Math.abs((features.get(key) ?? 0) - mean));
  return [...distances.keys()].sort((a, b) => distances[b] - distances[a]);
}

/** A shrunken input that the algorithm refuses shows nothing. */
function ignoreUserError(error: unknown): false {
  if (error instanceof UserError) return false;
  throw error;
}
