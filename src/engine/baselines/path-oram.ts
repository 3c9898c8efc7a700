/**
 * Path ORAM (Stefanov and others), recursive, over an array of integers that all start as NONE.
 *
 * It is tuned to be a fair rival: a bucket fills a whole block, a record packs four entries, a path travels in one
 * request, and the recursion stops as soon as the position map fits in private memory.
 */
import { STORAGE } from '../storage/arrays';
import { UserError } from '../base/errors';
import { writerTo } from '../primitives/blocks';
import { DUMMY, Layout, NONE } from '../primitives/layout';
import { blocksFor, type Machine, type Session } from '../primitives/session';
import { dummies } from '../primitives/table';
import type { Lease } from '../storage/private-memory';

const ITEM = new Layout(['item', 'leaf', 'a', 'b', 'c', 'd']);
const [NUMBER, LEAF, ENTRIES] = ['item', 'leaf', 'a'].map((field) => ITEM.offsetOf(field));
const WIDTH = ITEM.width;
const PACKED = WIDTH - ENTRIES;
const MIN_BUCKET = 4;
/** The chance of an overflow falls exponentially with this. One ends the run in an error. */
const STASH = 48;

export interface Oram extends Disposable {
  /** Replaces an entry by what `change` makes of it, and returns the old value. Bob sees one random path. */
  update(index: number, change: (value: number) => number): Promise<number>;
}

function shapeOf(
  machine: Machine,
  entries: number,
): { items: number; bucketBlocks: number; depth: number; stash: number } {
  const items = Math.ceil(entries / PACKED);
  const bucketBlocks = blocksFor(machine, MIN_BUCKET);
  // With a single bucket there would be no path to hide: it would be the whole array, fetched each time.
  const depth = Math.max(1, Math.ceil(Math.log2(items / (bucketBlocks * machine.block))));
  return { items, bucketBlocks, depth, stash: Math.min(items, STASH) };
}

const pathRows = (machine: Machine, entries: number): number => {
  const { bucketBlocks, depth } = shapeOf(machine, entries);
  return (depth + 1) * bucketBlocks * machine.block;
};

/** The entries of each tree of the recursion, and lastly those of the position map that stays private. */
function levelsFor(machine: Machine, entries: number, room: number): number[] {
  let least = Infinity;
  let fixed = pathRows(machine, entries);
  for (const levels = [entries]; ;) {
    const { items, stash } = shapeOf(machine, levels[levels.length - 1]);
    levels.push(items);
    fixed += stash;
    if (fixed + items <= room) return levels;
    least = Math.min(least, fixed + items);
    if (items > 1) continue;
    const needed = least + machine.memory - room;
    throw new UserError(
      `Path ORAM keeps a path and a stash in private memory, for which M must be at least ${needed} here.`,
    );
  }
}

/** An update reads and writes one path of each tree. */
export function updateCost(
  machine: Machine,
  entries: number,
  spare: number,
): Record<'requests' | 'blocks' | 'pieces', number> {
  const trees = levelsFor(machine, entries, machine.memory - spare).slice(0, -1);
  const rows = trees.reduce((sum, size) => sum + pathRows(machine, size), 0);
  const buckets = trees.reduce((sum, size) => sum + shapeOf(machine, size).depth + 1, 0);
  return { requests: 2 * trees.length, blocks: (2 * rows) / machine.block, pieces: 2 * buckets };
}

/** An ORAM of so many entries, which leaves `spare` records of private memory to its user. */
export async function openOram(session: Session, entries: number, spare: number): Promise<Oram> {
  const levels = levelsFor(session, entries, session.privateMemory.available - spare);
  const arrays: number[] = [];
  for (const [level, size] of levels.slice(0, -1).entries()) {
    const { bucketBlocks, depth } = shapeOf(session, size);
    const blocks = (2 ** (depth + 1) - 1) * bucketBlocks;
    const array = await session.allocate(level === 0 ? 'ORAM tree' : `position map ${level}`, ITEM, blocks, {
      rewritable: true,
    });
    await dummies(session, blocks * session.block, ITEM.fields).run((rows) => rows.run(writerTo(session, array)));
    arrays.push(array);
  }
  const positions = session.privateMemory.lease(levels[arrays.length], 1);
  positions.words.fill(NONE);
  const innermost: Oram = {
    async update(index, change) {
      const old = positions.words[index];
      positions.words[index] = change(old);
      return old;
    },
    [Symbol.dispose]: positions[Symbol.dispose],
  };
  return arrays.reduceRight((inner, array, level) => new Tree(session, array, levels[level], inner), innermost);
}

class Tree implements Oram {
  private readonly shape: ReturnType<typeof shapeOf>;
  private readonly pathRows: number;
  private readonly stash: Lease;
  /** The private sort's scratch copy, in which the items wait while the path is filled anew. */
  private readonly pool: Int32Array;
  private stashed = 0;

  constructor(
    private readonly session: Session,
    private readonly array: number,
    entries: number,
    private readonly positions: Oram,
  ) {
    this.shape = shapeOf(session, entries);
    this.pathRows = pathRows(session, entries);
    this.stash = session.privateMemory.lease(this.shape.stash, WIDTH);
    this.pool = new Int32Array((this.pathRows + this.shape.stash + 1) * WIDTH);
  }

  async update(index: number, change: (value: number) => number): Promise<number> {
    const { session, array, pool } = this;
    const { depth, bucketBlocks } = this.shape;
    const item = Math.floor(index / PACKED);
    const randomLeaf = (): number => session.coins() % 2 ** depth;
    const nextLeaf = randomLeaf();
    const known = await this.positions.update(item, () => nextLeaf);
    const leaf = known === NONE ? randomLeaf() : known;

    const buckets = Array.from({ length: depth + 1 }, (_, level) => ({
      array,
      start: (2 ** level - 1 + (leaf >> (depth - level))) * bucketBlocks,
      count: bucketBlocks,
    }));
    using path = session.privateMemory.lease(this.pathRows, WIDTH);
    await session[STORAGE].read(buckets, path.words);
    let end = this.gather(path.words);
    let at = 0;
    while (at < end && pool[at + NUMBER] !== item) at += WIDTH;
    if (at === end) pool.fill(NONE, at, (end += WIDTH));
    const entry = at + ENTRIES + (index % PACKED);
    const old = pool[entry];
    pool[at + NUMBER] = item;
    pool[at + LEAF] = nextLeaf;
    pool[entry] = change(old);
    this.evict(end, leaf, path.words);
    await session[STORAGE].write(buckets, path.words);
    return old;
  }

  [Symbol.dispose](): void {
    this.stash[Symbol.dispose]();
    this.positions[Symbol.dispose]();
  }

  /** Pools the stash and the path's items, and returns the end of them in words. */
  private gather(path: Int32Array): number {
    let end = this.stashed * WIDTH;
    this.pool.set(this.stash.words.subarray(0, end));
    for (let at = 0; at < path.length; at += WIDTH) {
      if (path[at] !== DUMMY) for (let word = 0; word < WIDTH; word++) this.pool[end++] = path[at + word];
    }
    return end;
  }

  /** Puts each item in the deepest bucket with room that lies on its own path too, or else in the stash. */
  private evict(end: number, leaf: number, path: Int32Array): void {
    const { pool, shape } = this;
    const bucketRows = shape.bucketBlocks * this.session.block;
    const filled = new Array<number>(shape.depth + 1).fill(0);
    path.fill(DUMMY);
    this.stashed = 0;
    for (let at = 0; at < end; at += WIDTH) {
      let level = shape.depth - (32 - Math.clz32(pool[at + LEAF] ^ leaf));
      while (level >= 0 && filled[level] === bucketRows) level--;
      if (level < 0 && this.stashed === shape.stash)
        throw new UserError('The stash of Path ORAM overflowed. Run again.');
      const into = level < 0 ? this.stash.words : path;
      const to = WIDTH * (level < 0 ? this.stashed++ : level * bucketRows + filled[level]++);
      for (let word = 0; word < WIDTH; word++) into[to + word] = pool[at + word];
    }
  }
}
