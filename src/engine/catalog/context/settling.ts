/** Rounds that go on until nothing changes: under a public bound, or for as long as it takes if Bob may learn that. */
import type { Session } from '../../primitives/session';
import { Table, type Rows } from '../../primitives/table';
import type { Input } from '../algorithm';
import type * as Api from './algorithm-api';

const WHETHER_FINISHED = 'whether more rounds are needed, after each power of two';
const MOST_ROUNDS = 1_000_000;

/** Enough for any graph of up to 512 vertices. On a larger one it falls, since each round then costs more. */
export function usualRounds(vertices: number): number {
  return Math.min(vertices - 1, Math.max(32, Math.floor(2 ** 18 / vertices)));
}

export type Step = (current: Table<string>, changed: () => void) => Promise<Rows<string>> | Rows<string>;

export async function settle(
  start: Rows<string>,
  step: Step,
  { session, parameters, usage }: Input,
  { setting, reveal }: Pick<Api.Context, 'setting' | 'reveal'>,
): Promise<Table<string>> {
  // A path has fewer edges than the graph has vertices.
  const enough = parameters.vertices - 1;
  const bound = parameters.untilFinished
    ? enough
    : setting('rounds', usualRounds(parameters.vertices), { least: 0, most: MOST_ROUNDS, whole: true });
  let current = await start.save('start');
  let [rounds, isChanging] = [0, true];
  const advance = (name: Parameters<Session['round']>[0]): Promise<Table<string>> =>
    session.round(name, async () => {
      isChanging = false;
      const next = await step(current, () => (isChanging = true));
      return next instanceof Table && next.span.array > current.span.array ? next : next.save('state');
    });

  while (rounds < Math.min(bound, enough)) {
    const next = await advance(`step ${++rounds}`);
    await current.free();
    current = next;
    // An estimate sees no data, and allows for a usual depth.
    if (session.dryRun) isChanging = rounds < 16;
    const isPowerOfTwo = (rounds & (rounds - 1)) === 0;
    if (parameters.untilFinished && isPowerOfTwo && !reveal(isChanging, WHETHER_FINISHED)) break;
  }
  // With a bound that may be too low, one more round tells whether it was.
  if (bound < enough) await (await advance('last check')).free();
  const finished = (bound >= enough || !isChanging) && usage.settling?.finished !== false;
  usage.settling = { rounds, finished };
  return current;
}
