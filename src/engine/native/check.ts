/** The check for leaks in a native function. Traces give witnesses and memcheck gives suspects, and each finds what the other misses. */
import { messageOf, UserError } from '../base/errors';
import { counted } from '../base/wording';
import type { Check, Witness } from '../leaks/findings';
import type { Features } from '../leaks/game/features';
import { MIN_SAMPLES } from '../leaks/game/referee';
import type { Statistics } from '../leaks/game/search';
import { compareSamples, differs } from '../leaks/game/statistics';
import type { Recording } from '../trace/recording';
import { align, type Parting } from './align';
import { featuresOf, siteOfFeature } from './features';
import type { Input, Inputs } from './inputs';
import { leaksAt, suspectsAt, THREADS } from './leaking-lines';
import { taintedPlaces } from './memcheck';
import { AlignedDifferences } from './picture';
import { lookUpLines } from './source-lines';
import { NeverCalled, type Tracer } from './tracer';
import { verdictInWords } from './verdict';

/** Before inputs are blamed for a difference, each must give its own trace so many times more. */
const REPEATS = 4;
/** Runs at a time. */
const PARALLEL = 2;
const MOST_PARTINGS = 5000;

export interface NativeCheckOptions {
  readonly block: number;
  readonly seed: number;
  /** How many inputs to try, or how many runs a side if the function is randomised. */
  readonly runs?: number;
  readonly onProgress?: (step: string, done: number) => void;
}

export interface Traced {
  readonly input: Input;
  readonly recording: Recording;
}

/** Two runs that Bob can tell apart. */
type Pair = readonly [Traced, Traced];
type Outcome = Pick<Check, 'verdict' | 'statistics' | 'inputs'> & { pair?: Pair; partings: Parting[] };

export async function checkNative(
  tracer: Tracer,
  inputs: Inputs,
  options: NativeCheckOptions,
): Promise<Check & { readonly pair?: Pair }> {
  options.onProgress?.('Running your input', 0);
  const own = { input: inputs.own, recording: await tracer.record(inputs.own.bytes) };
  const notes =
    tracer.exitCode === 0 ? [] : [`${tracer.name} exits with code ${tracer.exitCode} on ${inputs.own.name}.`];
  const search = new NativeSearch(tracer, inputs, own, options, notes);
  const [tainted, { partings, ...outcome }] = await allOf(
    taintedPlaces(tracer, inputs.own.bytes, own.recording),
    search.play(),
  );

  const { records, sites } = own.recording;
  const entry = sites[records[2]];
  await lookUpLines([entry, ...partings.flatMap(({ stack }) => stack)]);
  if (!entry.frames?.some(({ file }) => file))
    notes.push(`${tracer.target.function} has no debug information, so lines in it cannot be named. Build it with -g.`);
  if (!tainted)
    notes.push(
      'memcheck could not mark the input, as happens in a static binary, so there was no search for suspects. Link it dynamically.',
    );
  const leaks = leaksAt(partings);
  const suspects = suspectsAt(tainted ?? []).filter(
    (suspect) => !leaks.some(({ file, line }) => line && file === suspect.file && line === suspect.line),
  );
  if (search.threads)
    suspects.push({ ...suspectsAt([{ kind: 'branch', frames: entry.frames ?? [] }])[0], reason: THREADS });
  const [{ block, seed }, { pair }, { threads }] = [options, outcome, search];
  const check = { ...outcome, runs: tracer.runs, seed, proved: false, reveals: [], leaks, suspects, notices: notes };
  const names = pair?.map(({ input }) => input.name);
  const words = verdictInWords(check, {
    name: tracer.target.function,
    block,
    origin: inputs.origin,
    threads,
    pair: names,
  });
  return { ...check, ...words, witness: pair && witnessOf(pair, block) };
}

function witnessOf(pair: Pair, block: number): Witness {
  const [first, second] = pair.map(({ input }) => Buffer.from(input.bytes).toString('base64'));
  const [a, b] = pair.map(({ recording }) => recording);
  return { inputs: [first, second], firstDifference: new AlignedDifferences([a, b], align(a, b, block)).first ?? 0 };
}

/** Like `Promise.all`, but leaves no program running when one fails. */
async function allOf<T extends Promise<unknown>[]>(...work: T): Promise<{ [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(work);
  return Promise.all(work) as never;
}

class NativeSearch {
  threads: boolean;

  constructor(
    private readonly tracer: Tracer,
    private readonly inputs: Inputs,
    private readonly own: Traced,
    private readonly options: NativeCheckOptions,
    private readonly notes: string[],
  ) {
    this.threads = own.recording.threads;
  }

  async play(): Promise<Outcome> {
    const { own, inputs, options, notes } = this;
    const unjudged: Outcome = { verdict: 'randomised', inputs: 1, partings: [] };
    const varies = !this.threads && (await this.varies(own, 1));
    if (varies || this.threads) return this.threads ? unjudged : this.sample();

    const wanted = (options.runs ?? 1 + inputs.others.length) - 1;
    const others = Array.from({ length: wanted }, (_, i) => inputs.others[i] ?? inputs.another());
    const partings: Parting[] = [];
    let [tried, withinBlock] = [1, false];
    let pair: Outcome['pair'];
    for await (const other of this.traced(others, 'Input')) {
      tried++;
      const found = align(own.recording, other.recording, options.block);
      withinBlock ||= found.withinBlock;
      if (found.partings.length === 0 || this.threads) continue;
      if (!pair && (await allOf(this.varies(own, REPEATS), this.varies(other, REPEATS))).includes(true))
        return this.threads ? unjudged : this.sample();
      pair ??= [own, other];
      partings.push(...found.partings.slice(0, MOST_PARTINGS));
    }
    if (this.threads) return unjudged;
    if (tried === 1)
      throw new UserError(
        `No other input got as far as ${own.recording.function}. Give a folder of inputs that the program accepts.`,
      );
    if (tried <= wanted)
      notes.push(`${counted(wanted + 1 - tried, 'input')} never reached the function, and could not be compared.`);
    if (withinBlock && !pair)
      notes.push(`Addresses do differ within blocks of ${options.block} bytes. A block size of 1 shows where.`);
    return { verdict: pair ? 'leaks' : 'identical', inputs: tried, pair, partings };
  }

  private async varies({ input, recording }: Traced, times: number): Promise<boolean> {
    while (times-- > 0) {
      const again = await this.tracer.record(input.bytes);
      this.threads ||= again.threads;
      if (align(recording, again, this.options.block).stretches.length > 0) return true;
    }
    return false;
  }

  /** Those that reach the function. */
  private async *traced(inputs: readonly Input[], step: string): AsyncGenerator<Traced> {
    for (let i = 0; i < inputs.length; i += PARALLEL) {
      this.options.onProgress?.(`${step} ${i + 1} of ${inputs.length}`, i / inputs.length);
      const batch = inputs.slice(i, i + PARALLEL).map(async (input): Promise<Traced[]> => {
        try {
          const recording = await this.tracer.record(input.bytes);
          this.threads ||= recording.threads;
          return [{ input, recording }];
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
    const collect = async (pick: () => Input, step: string): Promise<Features[]> => {
      const features: Features[] = [];
      for await (const traced of this.traced(Array.from({ length: samples }, pick), step))
        if (features.push(featuresOf(traced.recording, options.block)) === 1) kept.push(traced);
      return features;
    };
    const varied = await collect(inputs.another, 'Sampling other inputs: run');
    if (varied.length < samples)
      throw new UserError(
        `Some inputs never got as far as ${own.recording.function}. Give a folder of inputs that the program accepts.`,
      );
    let statistics: Statistics | undefined;
    for (const input of [own.input, inputs.others[0]]) {
      const fixed = await collect(() => input, `Sampling ${input.name}: run`);
      if (fixed.length < samples || this.threads) continue;
      const evidence = { ...compareSamples(fixed, varied), samples };
      if (!statistics || evidence.score > statistics.score) statistics = evidence;
      if (!differs(evidence)) continue;
      const pair = [kept[kept.length - 1], kept[0]] as const;
      return {
        verdict: 'leaks',
        inputs: 2 + samples,
        statistics: evidence,
        pair,
        partings: this.blamed(pair, fixed, varied),
      };
    }
    return { verdict: 'randomised', inputs: 2 + samples, statistics, partings: [] };
  }

  /** Of the instructions at which the pair parts, those whose features differ beyond chance. */
  private blamed(pair: Pair, fixed: Features[], varied: Features[]): Parting[] {
    const { partings } = align(pair[0].recording, pair[1].recording, this.options.block);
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
    return guilty.length > 0 || !strongest ? guilty : [{ kind, granularity: 'byte', stack: [strongest] }];
  }
}
