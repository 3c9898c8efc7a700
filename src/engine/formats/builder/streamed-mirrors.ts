/** Finds out whether a file lists each edge both ways, where its edges cannot all be held. */
import { randomInt } from 'node:crypto';
import { HELD_LIMITS } from '../limits';
import { pick, type Edges } from './edge-lists';
import { hashEdge, MirrorBalance, pairMirrors } from './mirrors';
import { NumberList } from './number-list';

/** About so many entries are paired at a time. */
const SHARE = 2 ** 21;

/** With random seeds, since a large file gets no second look. */
export async function balanceOf(batches: AsyncIterable<Edges>): Promise<MirrorBalance> {
  const balance = new MirrorBalance(randomInt(2 ** 32) | 0, randomInt(2 ** 32) | 0);
  for await (const { sources, targets, weights } of batches)
    for (let i = 0; i < sources.length; i++) balance.add(sources[i], targets[i], weights[i]);
  return balance;
}

/** Says which entry of each pair is left out. */
export class Repeats {
  constructor(private readonly isRepeat: (entry: number, u: number, v: number) => boolean) {}

  async *without(batches: AsyncIterable<Edges>): AsyncGenerator<Edges> {
    let first = 0;
    for await (const batch of batches) {
      const { sources, targets } = batch;
      yield pick(
        batch,
        sources.map((_, i) => i).filter((i) => !this.isRepeat(first + i, sources[i], targets[i])),
      );
      first += sources.length;
    }
  }
}

/**
 * Undefined unless the entries pair off. `readGraph` keeps the earlier of each pair, and that order breaks ties, so
 * the same is done here, with a pass over the file for each share of the entries. A file that is too large for
 * `readGraph` has no order to match, and keeps the entry that starts at the earlier vertex.
 */
export async function findRepeats(
  listed: () => AsyncIterable<Edges>,
  entries: number,
  share = SHARE,
): Promise<Repeats | undefined> {
  if (!(await balanceOf(listed())).isEven) return undefined;
  if (entries > 2 * HELD_LIMITS.edges) return new Repeats((_, u, v) => u > v);
  const isRepeat = new Uint8Array(entries);
  const shares = Math.ceil(entries / share);
  const [numbers, sources, targets] = [0, 1, 2].map(() => new NumberList(Int32Array));
  const weights = new NumberList(Float64Array);
  for (let k = 0; k < shares; k++) {
    let entry = 0;
    for (const list of [numbers, sources, targets, weights]) list.length = 0;
    for await (const batch of listed()) {
      for (let i = 0; i < batch.sources.length; i++, entry++) {
        if ((hashEdge(batch.sources[i], batch.targets[i], batch.weights[i], 1) >>> 1) % shares !== k) continue;
        numbers.push(entry);
        sources.push(batch.sources[i]);
        targets.push(batch.targets[i]);
        weights.push(batch.weights[i]);
      }
    }
    const partners = pairMirrors({ sources: sources.view(), targets: targets.view(), weights: weights.view() });
    if (partners.includes(-1)) return undefined;
    partners.forEach((partner, i) => (isRepeat[numbers.get(i)] = partner < i ? 1 : 0));
  }
  return new Repeats((entry) => isRepeat[entry] === 1);
}
