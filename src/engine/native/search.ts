/** Looks for two inputs on which the traces of a native function differ, or their distributions do. */
import { messageOf, UserError } from '../base/errors';
import { counted } from '../base/wording';
import type { Check } from '../leaks/findings';
import type { Features } from '../leaks/game/features';
import { MIN_SAMPLES } from '../leaks/game/referee';
import type { Statistics } from '../leaks/game/search';
import { compareSamples, differs } from '../leaks/game/statistics';
import type { Site } from '../trace/recording';
import { align, type Alignment, type Parting } from './align';
import { featuresOf, siteOfFeature } from './features';
import type { Input, Inputs } from './inputs';
import { comparable, declareAlike, unlikeDivisions, upTo, type Observation } from './observation';
import { allOf } from './programs';
import { NeverCalled, type Tracer } from './tracer';

/** Before inputs are blamed for a difference, each must give its own trace so many times more. */
const REPEATS = 4;
/** Runs at a time. */
const PARALLEL = 2;
const MOST_PARTINGS = 5000;

export interface SearchOptions {
  readonly block: number;
  /** How many inputs to try, or how many runs a side if the function is randomised. */
  readonly runs?: number;
  readonly onProgress?: (step: string, done: number) => void;
}

export interface Traced extends Observation {
  readonly input: Input;
}

export type Pair = readonly [Traced, Traced];

export interface Outcome extends Pick<Check, 'verdict' | 'statistics' | 'inputs' | 'pairs'> {
  /** Two runs that Bob can tell apart, or else two that were compared to their end. */
  readonly pair?: Pair;
  readonly partings: readonly Parting[];
  /** The instruction at which two samples differ most. */
  readonly strongest?: Site;
}

type Reach = 'whole' | 'start' | 'nothing';

export class NativeSearch {
  threads = false;
  /** Each with the calls that led to it. */
  readonly divisions: Site[][] = [];
  /** Where any run has declared something. */
  readonly declarations = new Map<number, { site: Site; bytes: number }>();

  constructor(
    private readonly tracer: Tracer,
    private readonly inputs: Inputs,
    private readonly own: Traced,
    private readonly options: SearchOptions,
    private readonly notes: string[],
  ) {
    this.learnFrom(own);
  }

  async play(): Promise<Outcome> {
    const { own, inputs, options, notes } = this;
    const unjudged: Outcome = { verdict: 'randomised', inputs: 1, partings: [] };
    const varies = !this.threads && (await this.varies(own, 1));
    if (varies || this.threads) return this.threads ? unjudged : this.sample();
    if (!own.hadInput) return { verdict: 'identical', inputs: 1, partings: [] };

    const wanted = (options.runs ?? 1 + inputs.others.length) - 1;
    const others = Array.from({ length: wanted }, (_, i) => inputs.others[i] ?? inputs.another());
    const partings: Parting[] = [];
    let [tried, pairs, withinBlock] = [1, 0, false];
    let [leaking, alike]: (Pair | undefined)[] = [];
    // The user's input may be the only one that the program accepts, and the others can still be compared.
    let unlike: Traced | undefined;
    for await (const other of this.traced(others, 'Input')) {
      tried++;
      const partner = [own, unlike].find((each) => each && declareAlike(each, other));
      if (partner) [pairs, alike] = [pairs + 1, alike ?? [partner, other]];
      else unlike ??= other;
      for (const first of new Set([own, partner ?? own])) {
        const found = this.compare(first, other);
        withinBlock ||= found.withinBlock;
        if (found.partings.length === 0 || this.threads) continue;
        if (!leaking && (await allOf(this.varies(first, REPEATS), this.varies(other, REPEATS))).includes(true))
          return this.threads ? unjudged : this.sample();
        leaking ??= [first, other];
        partings.push(...found.partings.slice(0, MOST_PARTINGS));
      }
    }
    if (this.threads) return unjudged;
    if (tried === 1)
      throw new UserError(
        `No other input got as far as ${own.recording.function}. Give a folder of inputs that the program accepts.`,
      );
    if (tried <= wanted)
      notes.push(`${counted(wanted + 1 - tried, 'input')} never reached the function, and could not be compared.`);
    if (withinBlock && !leaking)
      notes.push(`Addresses do differ within blocks of ${options.block} bytes. A block size of 1 shows where.`);
    const verdict = leaking ? 'leaks' : 'identical';
    return { verdict, inputs: tried, pairs: pairs < tried - 1 ? pairs : undefined, pair: leaking ?? alike, partings };
  }

  private learnFrom({ recording, declarations }: Observation): void {
    this.threads ||= recording.threads;
    for (const { site, bytes } of declarations) if (site) this.declarations.set(site.address, { site, bytes });
  }

  private compare(first: Observation, second: Observation): Alignment {
    if (!this.threads) this.divisions.push(...unlikeDivisions(first, second));
    return align(...comparable(first, second), this.options.block);
  }

  private async varies(traced: Traced, times: number): Promise<boolean> {
    while (times-- > 0) {
      const again = await this.tracer.observe(traced.input.bytes);
      this.learnFrom(again);
      if (this.compare(traced, again).stretches.length > 0) return true;
    }
    return false;
  }

  /** Those that reach the function. */
  private async *traced(inputs: readonly Input[], step: string): AsyncGenerator<Traced> {
    for (let i = 0; i < inputs.length; i += PARALLEL) {
      this.options.onProgress?.(`${step} ${i + 1} of ${inputs.length}`, i / inputs.length);
      const batch = inputs.slice(i, i + PARALLEL).map(async (input): Promise<Traced[]> => {
        try {
          const observation = await this.tracer.observe(input.bytes);
          this.learnFrom(observation);
          return [{ input, ...observation }];
        } catch (error) {
          if (error instanceof NeverCalled) return [];
          throw new UserError(
            `On ${input.name}: ${messageOf(error)} If that is no valid input, give a folder of inputs that are.`,
          );
        }
      });
      yield* (await allOf(...batch)).flat();
    }
  }

  /** Two fixed inputs, the user's and a very regular one, against ever new ones. */
  private async sample(): Promise<Outcome> {
    const { own, inputs, options } = this;
    const samples = Math.max(MIN_SAMPLES, options.runs ?? 0);
    const kept: Traced[] = [];
    // Samples that declare different values may differ for that reason, and so only what comes before any of those counts.
    const within = own.declarations.findIndex(({ at }) => at > 0);
    let reach = 'whole' as Reach;
    const collect = async (pick: () => Input, step: string): Promise<() => Features[]> => {
      const runs: Record<Reach, Features>[] = [];
      for await (const traced of this.traced(Array.from({ length: samples }, pick), step)) {
        const whole = featuresOf(traced.recording, options.block);
        const start = within < 0 ? whole : featuresOf(upTo(traced, within), options.block);
        if (runs.push({ whole, start, nothing: new Map() }) === 1) kept.push(traced);
        if (reach !== 'nothing' && !declareAlike(own, traced))
          reach = comparable(own, traced)[0].records.length > 0 ? 'start' : 'nothing';
        this.divisions.push(...unlikeDivisions(own, traced));
      }
      return () => runs.map((features) => features[reach]);
    };
    const varied = await collect(inputs.another, 'Sampling other inputs: run');
    if (varied().length < samples)
      throw new UserError(
        `Some inputs never got as far as ${own.recording.function}. Give a folder of inputs that the program accepts.`,
      );
    let statistics: Statistics | undefined;
    for (const input of [own.input, inputs.others[0]]) {
      const fixed = await collect(() => input, `Sampling ${input.name}: run`);
      if (fixed().length < samples || this.threads) continue;
      const evidence = { ...compareSamples(fixed(), varied()), samples };
      if (!statistics || evidence.score > statistics.score) statistics = evidence;
      if (!differs(evidence)) continue;
      const pair = [kept[kept.length - 1], kept[0]] as const;
      return {
        verdict: 'leaks',
        inputs: 2 + samples,
        statistics: evidence,
        pair,
        ...this.blamed(pair, fixed(), varied()),
      };
    }
    return {
      verdict: 'randomised',
      inputs: 2 + samples,
      pairs: reach === 'whole' ? undefined : 0,
      statistics,
      partings: [],
    };
  }

  /** Of the instructions at which the pair parts, those whose features differ beyond chance. */
  private blamed(pair: Pair, fixed: Features[], varied: Features[]): Pick<Outcome, 'partings' | 'strongest'> {
    const { partings } = this.compare(...pair);
    const { threshold, key } = compareSamples(fixed, varied);
    const only = (sample: Features[], address: number): Features[] =>
      sample.map((features) => new Map([...features].filter(([name]) => siteOfFeature(name) === address)));
    const guilty = partings.filter(
      ({ stack: [{ address }] }) => compareSamples(only(fixed, address), only(varied, address)).score > threshold,
    );
    const strongest = pair
      .flatMap(({ recording }) => recording.sites)
      .find(({ address }) => address === siteOfFeature(key));
    const kind = /branch|call/.test(key) ? 'branch' : 'address';
    if (guilty.length > 0 || !strongest) return { partings: guilty, strongest };
    return { partings: [{ kind, granularity: 'byte', stack: [strongest] }], strongest };
  }
}
