/** Makes a pair of inputs that Bob can tell apart small, and finds the lines that are to blame. */
import type { Place } from '../../base/errors';
import type { Parameters } from '../../catalog/parameters';
import { pairUp, type Pairing, type RunInput } from '../../runs/compare';
import type { Run, RunOptions } from '../../runs/run';
import { TraceDiff } from '../../trace/diff';
import type { Suspect } from '../flow/suspects';
import { blame, LineLog } from './blame';
import { decidingSuspect, type Report } from './probes';
import { areToldApart, showsNothing, type Referee } from './referee';
import { differInDistribution } from './search';
import { shrinkPair, type Pair } from './shrink';

/** Roughly the accesses to spend on shrinking. */
const BUDGET = 300_000;
/** Each try takes many runs. */
const RANDOMISED_BUDGET = 60_000;

export interface Leak {
  /** Shrunken, and with equal public parameters. */
  readonly pairing: Pairing;
  readonly parameters: Parameters;
  /** By side, the vertex that has each role which the algorithm uses. */
  readonly chosen: readonly Record<string, number>[];
  /** The first run of the pair takes its coins from this seed, and so does the second. */
  readonly coinSeed: number;
  /** For `stopAfter`, since a run of the pair may never end. */
  readonly limit?: number;
  readonly firstDifference: number;
  /** The line of a user's algorithm that made the first differing access. */
  readonly place?: Place;
  /** The branch, index, length or `throw` that decided it. */
  readonly cause?: Place & Partial<Pick<Suspect, 'reason' | 'path'>>;
  /** What a run of the pair ends in, if it ends early. */
  readonly error?: string;
}

/** @param options the user's own, which the witness keeps to if it can. */
export async function witnessOf(
  referee: Referee,
  pair: readonly [RunInput, RunInput],
  options: RunOptions,
  { randomised = false, suspects = [] as readonly Suspect[] },
): Promise<Leak> {
  const limit = referee.spent + (randomised ? RANDOMISED_BUDGET : BUDGET);
  referee.progress = ['Shrinking the inputs', 1];
  const differ = async (first: RunInput, second: RunInput): Promise<boolean> =>
    randomised
      ? differInDistribution(referee, first, second)
      : areToldApart(await referee.run(first), await referee.run(second));
  const shows = async ({ sides }: Pairing): Promise<boolean> =>
    referee.spent <= limit && ((await differ(...sides).catch(showsNothing)) ?? false);

  /** Each side keeps its own chosen vertices, as long as it has them. */
  const pairing = (graphs: Pair, changes: RunOptions): Pairing => {
    const { sides, notes } = pairUp(referee.algorithm, ...graphs, { ...pair[0].options, ...changes });
    const [first, second] = sides.map(({ graph, options: common }, i) => {
      const own = pair[i].options;
      const kept = (name?: string): string | undefined =>
        graph.names.includes(name ?? '') || graph.labels?.includes(name ?? '') ? name : undefined;
      const pairs = own.pairs?.map(({ u, v }) => ({ u: kept(u) ?? graph.names[0], v: kept(v) ?? graph.names[0] }));
      const ends = referee.algorithm.needs.includes('vertices') || graph === pair[i].graph;
      const [source, sink] = [own.source, own.sink].map((name) => (ends ? kept(name) : undefined));
      return { graph, options: { ...common, root: kept(own.root), source, sink, pairs } };
    });
    return { sides: [first, second], notes: notes.filter((note) => !note.includes('same graph')) };
  };
  const whole: Pair = [pair[0].graph, pair[1].graph];
  const unpadded = { padVertices: undefined, padEdges: undefined };
  const shrunken = await shrinkPair(whole, (graphs) => shows(pairing(graphs, unpadded)), randomised ? 12 : 150);
  const padding = shrunken === whole ? {} : unpadded;
  const usual = pairing(shrunken, { ...padding, block: options.block });
  const needsOwnBlock = pair[0].options.block !== options.block && !(await shows(usual));
  return locate(referee, needsOwnBlock ? pairing(shrunken, padding) : usual, suspects);
}

/** Runs the pair with equal coins, so that the first difference is the input's doing. */
async function locate(referee: Referee, pairing: Pairing, suspects: readonly Suspect[]): Promise<Leak> {
  for (let attempts = 8; ; attempts--) {
    const coinSeed = referee.random.word();
    const watched = [
      await watch(referee, pairing.sides[0], coinSeed),
      await watch(referee, pairing.sides[1], coinSeed),
    ];
    const { first, firstEvents } = new TraceDiff(watched[0].trace, watched[1].trace);
    if (!firstEvents && attempts > 0) continue;
    const [a, b] = watched.map((each, i) => ({ ...each, event: firstEvents?.[i] ?? Infinity }));
    const place = blame([a, b]);
    // An error is the cause only if the traces match until it.
    const ended = [a, b].find(({ error, trace, event }) => error && event >= trace.events.ops.length)?.error;
    const near = suspects.find(({ file, line }) => file === place?.file && line === place.line);
    const { suspect, chosenAt, probe } = decidingSuspect([a, b]) ?? {};
    const decided = suspect && { ...suspect, ...(chosenAt && { length: undefined, ...chosenAt }) };
    const thrown =
      ended?.place &&
      (suspects.find(({ file, line }) => file === ended.place?.file && line === ended.place.line) ?? ended.place);
    return {
      ...{ pairing, coinSeed, place },
      parameters: a.parameters,
      chosen: watched.map(({ roles, usage }) =>
        Object.fromEntries([...usage.roles].map((role) => [role, roles[role] ?? 0])),
      ),
      limit: referee.limit,
      firstDifference: first ?? 0,
      cause:
        (probe?.reports === 'throw' ? decided : thrown) ??
        decided ??
        near ??
        suspects.find(({ path }) => path.length > 0) ??
        place,
      error: (a.error ?? b.error)?.message,
    };
  }
}

async function watch(
  referee: Referee,
  input: RunInput,
  coinSeed: number,
): Promise<Run & { log: LineLog; reports: Report[] }> {
  const [log, reports]: [LineLog, Report[]] = [new LineLog(referee.algorithm), []];
  const { probes } = referee;
  if (probes) probes.listener = (candidate, value) => reports.push({ candidate, value, event: log.events });
  const done = await referee.run(input, coinSeed, log.hooks);
  if (probes) probes.listener = undefined;
  return { ...done, log, reports };
}
