/** The paper's input-indistinguishability game, with Alice playing both sides: a search for two inputs that Bob can tell apart. */
import type { Graph, Size } from '../../base/graph';
import { revealAlike } from '../../catalog/algorithm';
import { optionsFor, type RunInput } from '../../runs/compare';
import { setUp, type Run, type RunOptions } from '../../runs/run';
import { ofKind } from '../../runs/twin';
import { accessCount } from '../../trace/trace';
import { featuresOf, type Features } from './features';
import { areToldApart, costOf, MIN_SAMPLES, showsNothing, type Referee } from './referee';
import { compareSamples, differs, type Evidence } from './statistics';
import { degenerateInputs, otherSizes, specialWeights, testInput, withWeight } from './test-inputs';

export const DEFAULT_INPUTS = 36;
const MAX_SAMPLES = 200;
/** Roughly the accesses to spend on sampling, on special weights, and on each other size. */
const BUDGETS = { sampling: 1_000_000, weights: 300_000, size: 25_000 };
/** Under a one-time pad all pairs differ, so only a few can be put to the statistics. Those of unequal length get more tries. */
const CONFIRMATIONS = { alike: 4, unequal: 8 };
const CONFIRMATION_BUDGETS = { alike: 30_000, unequal: 1_000_000 };

/** `samples` is the size of each of the two compared. */
export type Statistics = Evidence & { readonly samples: number };

export interface Outcome {
  readonly pair?: readonly [RunInput, RunInput];
  /** Set if the algorithm is randomised. */
  readonly statistics?: Statistics;
  /** Set in their place, if the inputs reveal too different things for samples to be compared. */
  readonly isRandomised?: boolean;
}

export interface Plan {
  /** How many inputs to try if the algorithm is deterministic, and how many runs a side if it is not. */
  readonly runs?: number;
  /** Set to try special weights and other sizes too, for a user's algorithm. */
  readonly constants?: readonly number[];
  /** Whether that is only a cross-check of a proof, and so gets a part of the effort. */
  readonly isProved?: boolean;
}

export class Search {
  /** How many different inputs have been tried. */
  inputs = 1;
  /** How many pairs of them revealed the same, and so were compared. */
  pairs = 0;
  private readonly size: Size;
  private readonly own: RunInput;
  private readonly confirmations = { ...CONFIRMATIONS };
  private randomised = false;

  constructor(
    private readonly referee: Referee,
    graph: Graph,
    private readonly options: RunOptions,
    private readonly plan: Plan,
  ) {
    this.size = setUp(referee.algorithm, graph, options).parameters;
    this.own = { graph, options: this.padded(this.size) };
  }

  /** @param inspect sees the run on the user's own input first, and may throw. */
  async play(inspect: (own: Run) => void): Promise<Outcome> {
    const { referee, own, size } = this;
    const { runs = DEFAULT_INPUTS, constants, isProved } = this.plan;
    const coins = referee.random.word();
    const first = await referee.run(own, coins);
    inspect(first);
    const limit = referee.algorithm.nature === 'unknown' ? limitFor(first) : undefined;
    referee.limit = limit;
    this.randomised = await referee.varies(own, first);

    const ordinary = this.series(size, this.randomised ? DEFAULT_INPUTS - 1 : runs - 1);
    const found =
      (await this.against(own, first, coins, ordinary, 'Ordinary inputs')) ??
      (constants &&
        (await this.against(
          own,
          first,
          coins,
          this.special(own.graph, size, constants),
          'Special weights',
          BUDGETS.weights / (isProved ? 10 : 1),
        ))) ??
      (constants && !isProved ? await this.elsewhere(constants) : undefined);
    if (found) return found;
    referee.limit = limit;
    return this.randomised ? this.fixedAgainstRandom(first) : {};
  }

  /** Runs each with the coins of the baseline, so that a difference is the input's doing. */
  private async against(
    first: RunInput,
    firstRun: Run,
    coins: number,
    graphs: Iterable<Graph>,
    step: string,
    budget = Infinity,
  ): Promise<Outcome | undefined> {
    const { referee } = this;
    const [start, before] = [referee.spent, this.inputs];
    /** One for each thing that was revealed. */
    const baselines = [{ baseline: first, known: firstRun }];
    for (const graph of graphs) {
      if (this.randomised && !this.plan.constants) return undefined;
      if (referee.spent - start > budget && this.inputs - before >= 3) return undefined;
      referee.progress = [`${step}: input ${++this.inputs}`, Math.min(1, (this.inputs - before) / DEFAULT_INPUTS)];
      const other = this.inputFor(graph, first.options);
      const attempt = async (): Promise<Outcome | undefined> => {
        const theirs = await referee.run(other, coins);
        const alike = baselines.find(({ known }) => revealAlike(known.usage, theirs.usage));
        if (!alike) return void baselines.push({ baseline: other, known: theirs });
        const { baseline, known } = alike;
        this.pairs++;
        if (theirs.trace.digest === known.trace.digest) return undefined;
        // On a small graph, coins can give the same trace a few times running.
        this.randomised ||= (await referee.varies(other, theirs, 8)) || (await referee.varies(baseline, known, 8));
        return this.randomised ? this.confirm([baseline, other], known, theirs) : { pair: [baseline, other] };
      };
      const outcome = await attempt().catch(showsNothing);
      if (outcome) return outcome;
    }
    return undefined;
  }

  /** Traces that differ under equal coins may still be alike in distribution. */
  private async confirm(pair: [RunInput, RunInput], ...runs: [Run, Run]): Promise<Outcome | undefined> {
    const kind = runs[0].trace.events.ops.length === runs[1].trace.events.ops.length ? 'alike' : 'unequal';
    const affordable = 2 * MIN_SAMPLES * costOf(runs[0]) <= CONFIRMATION_BUDGETS[kind];
    if (
      !this.plan.constants ||
      (this.plan.isProved && kind === 'alike') ||
      !affordable ||
      this.confirmations[kind]-- <= 0
    )
      return undefined;
    const statistics = await compareInputs(this.referee, ...pair);
    return statistics && differs(statistics) ? { pair, statistics } : undefined;
  }

  /** B = 1 and other sizes, as far as the user has left them open. */
  private async elsewhere(constants: readonly number[]): Promise<Outcome | undefined> {
    const { referee, options, size } = this;
    const sizes = otherSizes(size, constants).map(({ vertices, edges }) => ({
      vertices: options.padVertices ?? vertices,
      edges: options.padEdges ?? edges,
    }));
    const open = options.padVertices === undefined || options.padEdges === undefined;
    const settings = [
      ...(options.block === undefined ? [{ size: size.edges > 200 && open ? sizes[1] : size, block: 1 }] : []),
      ...(open ? sizes.map((each) => ({ size: each, block: options.block })) : []),
    ];
    for (const { size: each, block } of settings) {
      const step = `V = ${each.vertices}, E = ${each.edges}${block === 1 ? ', B = 1' : ''}`;
      referee.progress = [step, 0];
      referee.limit = 2 * BUDGETS.size;
      const [coins, graph] = [referee.random.word(), testInput(0, each, referee.random)];
      const baseline = this.inputFor(graph, { ...this.padded(each), block });
      const known = await referee.run(baseline, coins).catch(showsNothing);
      // The algorithm may refuse such a size, or take too long on it.
      if (!known || known.error) continue;
      referee.limit = limitFor(known);
      this.confirmations.alike = 1;
      const graphs = alternating(this.series(each, 14, 1), this.special(graph, each, constants));
      const outcome = await this.against(baseline, known, coins, graphs, step, BUDGETS.size);
      if (outcome) return outcome;
    }
    return undefined;
  }

  /** Compares a fixed input against fresh random ones: first the user's, and then a path, which is far from random. */
  private async fixedAgainstRandom(own: Run): Promise<Outcome> {
    const { referee, size } = this;
    const affordable = Math.min(MAX_SAMPLES, Math.floor(BUDGETS.sampling / 3 / accessCount(own.io)));
    const samples = Math.max(MIN_SAMPLES, this.plan.runs ?? affordable);
    const fixed = [this.own, this.inputFor(testInput(1, size, referee.random), this.own.options)];
    const others = Array.from(this.series(size, samples, 1), (graph) => this.inputFor(graph, this.own.options));
    const [varied, ...repeated]: Features[][] = [[], [], []];
    let areAlike = true;
    const featuresFor = async (input: RunInput): Promise<Features> => {
      const done = await referee.run(input);
      areAlike &&= revealAlike(own.usage, done.usage);
      return featuresOf(done.trace);
    };
    for (const [i, other] of others.entries()) {
      referee.progress = [`Sample ${i + 1} of ${samples}`, i / samples];
      varied.push(await featuresFor(other));
      for (const [k, input] of fixed.entries()) repeated[k].push(await featuresFor(input));
      // Such samples would differ by what is revealed.
      if (!areAlike) return { isRandomised: true };
    }
    this.inputs += 1 + samples;
    this.pairs += samples;
    const tests = repeated.map((sample) => compareSamples(sample, varied));
    const worst = tests[1].score - tests[1].threshold > tests[0].score - tests[0].threshold ? 1 : 0;
    const statistics = { ...tests[worst], samples };
    if (!differs(statistics)) return { statistics };
    const candidates = byDistance(varied, repeated[worst], statistics).map((i) => others[i]);
    return { statistics, pair: [fixed[worst], await this.mostUnlike(fixed[worst], candidates)] };
  }

  /** One run can lie far out by chance, so the first few candidates are tested in earnest. */
  private async mostUnlike(own: RunInput, candidates: readonly RunInput[]): Promise<RunInput> {
    const { referee } = this;
    referee.progress = ['Looking for a pair of inputs', 1];
    for (const other of candidates.slice(0, 4)) if (await differInDistribution(referee, own, other)) return other;
    const coins = referee.random.word();
    const known = await referee.run(own, coins);
    for (const other of candidates) if (areToldApart(known, await referee.run(other, coins))) return other;
    return candidates[0];
  }

  private *series(size: Size, count: number, first = 0): Generator<Graph> {
    for (let i = 0; i < count; i++) yield testInput(first + i, size, this.referee.random);
  }

  private *special(graph: Graph, size: Size, constants: readonly number[]): Generator<Graph> {
    const { random } = this.referee;
    for (const weight of specialWeights(constants)) yield* withWeight(graph, weight, random);
    yield* degenerateInputs(size, random);
  }

  private padded({ vertices, edges }: Size): RunOptions {
    return { ...this.options, padVertices: vertices, padEdges: edges };
  }

  /** The chosen vertices are private too, so they vary with the graph. */
  private inputFor(graph: Graph, options: RunOptions): RunInput {
    const { algorithm, random } = this.referee;
    const any = (): string => graph.names[random.below(graph.names.length)];
    const chosen = algorithm.needs.some((need) => need === 'vertices' || need === 'source') && {
      root: any(),
      source: any(),
      sink: any(),
    };
    return { graph: ofKind(this.own.graph, graph, random), options: { ...optionsFor(graph, options), ...chosen } };
  }
}

/** Undefined if the two do not always reveal the same. */
async function compareInputs(referee: Referee, ...pair: [RunInput, RunInput]): Promise<Statistics | undefined> {
  const [first, second] = await referee.samples(...pair);
  return first && { ...compareSamples(first, second), samples: MIN_SAMPLES };
}

export async function differInDistribution(referee: Referee, ...pair: [RunInput, RunInput]): Promise<boolean> {
  const statistics = await compareInputs(referee, ...pair);
  return statistics !== undefined && differs(statistics);
}

/** A run that goes far beyond its baseline differs from it already. */
function limitFor({ io, trace }: Run): number {
  return (
    2000 +
    10 *
      Math.max(
        accessCount(io),
        trace.arrays.reduce((sum, { blocks }) => sum + blocks, 0),
      )
  );
}

function* alternating<T>(first: Iterator<T>, second: Iterator<T>): Generator<T> {
  for (
    let taken = [first.next(), second.next()];
    taken.some(({ done }) => !done);
    taken = [first.next(), second.next()]
  )
    for (const { done, value } of taken) if (!done) yield value;
}

/** The varied runs, farthest first from the fixed input's on the feature that told them apart. */
function byDistance(varied: readonly Features[], fixed: readonly Features[], { key }: Evidence): number[] {
  const mean = fixed.reduce((sum, features) => sum + (features.get(key) ?? 0), 0) / fixed.length;
  const distances = varied.map((features) => Math.abs((features.get(key) ?? 0) - mean));
  return [...distances.keys()].sort((a, b) => distances[b] - distances[a]);
}
