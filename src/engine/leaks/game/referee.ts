/** Runs the algorithm for the game, keeps count, and sees to it that no odd input runs for ever. */
import { setImmediate } from 'node:timers/promises';
import { UserError } from '../../base/errors';
import { count } from '../../base/wording';
import { revealAlike, type Algorithm } from '../../catalog/algorithm';
import type { SessionOptions } from '../../primitives/session';
import { seededCoins, type Random } from '../../random/random';
import type { RunInput } from '../../runs/compare';
import { run, type Run } from '../../runs/run';
import type { Recorder } from '../../trace/recorder';
import { accessCount } from '../../trace/trace';
import { featuresOf, type Features } from './features';
import type { Probes } from './probes';

/** With fewer runs a side, not even two samples that never overlap could pass the threshold. */
export const MIN_SAMPLES = 32;
const LEAST_FUEL = 2e7;

/** A run that computed for too long. It shows nothing, since timing is outside the model. */
export class Inconclusive extends UserError {}

/** For `onRequest`: ends a run that has touched or allocated more blocks than this. */
export const stopAfter =
  (limit = Infinity) =>
  ({ totals, allocated }: Recorder): void => {
    if (Math.max(accessCount(totals), allocated) > limit)
      throw new UserError(`The check stopped this run, which needs more than ${count(limit)} blocks.`);
  };

/** In accesses. A large block counts as several. */
export const costOf = ({ io }: Run): number => accessCount(io) + io.bytes / 1000;

/** Whether Bob can tell two runs apart by more than they reveal on purpose. */
export const areToldApart = (a: Run, b: Run): boolean =>
  a.trace.digest !== b.trace.digest && revealAlike(a.usage, b.usage);

export class Referee {
  runs = 0;
  /** The cost of all runs. */
  spent = 0;
  /** For `stopAfter`. */
  limit?: number;
  progress: [step: string, done: number] = ['Running your input', 0];
  private fuel?: number;

  constructor(
    readonly algorithm: Algorithm,
    readonly random: Random,
    private readonly onProgress?: (step: string, done: number) => void,
    readonly probes?: Probes,
  ) {}

  /** A user's algorithm that throws has still shown Bob a trace. */
  async run({ graph, options }: RunInput, coinSeed = this.random.word(), hooks: SessionOptions = {}): Promise<Run> {
    const { probes } = this;
    const stop = stopAfter(this.limit);
    if (probes) probes.fuel = this.fuel ?? Number.MAX_SAFE_INTEGER;
    const done = await run(probes?.algorithm ?? this.algorithm, graph, options, {
      ...hooks,
      wanted: { preview: 'nothing' },
      coins: seededCoins(coinSeed),
      tolerant: this.algorithm.nature === 'unknown',
      onRequest: (recorder) => {
        this.onProgress?.(...this.progress);
        hooks.onRequest?.(recorder);
        stop(recorder);
      },
    });
    // A run in memory never waits, and so would keep out the news of a cancellation.
    await setImmediate();
    // If this threw during the run, the error was taken for the algorithm's.
    this.onProgress?.(...this.progress);
    this.runs++;
    this.spent += costOf(done);
    if (probes && probes.fuel < 0) throw new Inconclusive('The algorithm computes for too long.');
    // The first run is on the user's own input, and sets the measure.
    if (probes) this.fuel ??= LEAST_FUEL + 50 * (Number.MAX_SAFE_INTEGER - probes.fuel);
    return done;
  }

  /** Whether other coins give another trace. */
  async varies(input: RunInput, { trace }: Run, tries = 2): Promise<boolean> {
    while (tries-- > 0) if ((await this.run(input)).trace.digest !== trace.digest) return true;
    return false;
  }

  /** A sample of runs from each of two inputs. It is empty unless all of them reveal the same. */
  async samples(...inputs: [RunInput, RunInput]): Promise<Features[][]> {
    const samples: Features[][] = [[], []];
    let first: Run | undefined;
    for (const [side, input] of inputs.entries()) {
      while (samples[side].length < MIN_SAMPLES) {
        const done = await this.run(input);
        if (!revealAlike((first ??= done).usage, done.usage)) return [];
        samples[side].push(featuresOf(done.trace));
      }
    }
    return samples;
  }
}

/** For `catch`: an input that is refused, or that takes too long, shows nothing. */
export function showsNothing(error: unknown): undefined {
  if (error instanceof UserError) return undefined;
  throw error;
}
