/**
 * Path ORAM (Stefanov and others), recursive. Each access reads and writes one random path of each tree.
 *
 * It is tuned to be a fair rival: a bucket fills a whole block, a record of the position map packs four entries, a path
 * travels in one request, and the recursion stops as soon as the position map fits in private memory.
 */
import { STORAGE } from '../storage/arrays';
import type { Lease } from '../storage/private-memory';
import { writerTo } from './blocks';
import { DUMMY, Layout, NONE } from './layout';
import { blocksFor, type Machine, type Session } from './session';
import { dummies } from './table';

/** An item that is four integers. */
export const PACKED = new Layout(['a', 'b', 'c', 'd']);
/** The words before an item's own. */
const HEAD = ['item', 'leaf'];
const [NUMBER, LEAF] = [0, 1];
const MIN_BUCKET = 4;
/** The chance of an overflow falls exponentially with this. */
const STASH = 48;

interface TreePlan {
  readonly items: number;
  readonly bucketBlocks: number;
  readonly depth: number;
  readonly stash: number;
  readonly pathRows: number;
}

export interface OramPlan {
  /** That of the items, and then those of the position map. */
  readonly trees: readonly TreePlan[];
  /** The records of private memory that the stashes and the last positions keep, and that an access needs in all. */
  readonly kept: number;
  readonly room: number;
}

/** The plan with the fewest trees that needs at most `room`, or else the one that needs least. */
export function planOram(machine: Machine, items: number, room: number): OramPlan {
  const bucketBlocks = blocksFor(machine, MIN_BUCKET);
  const bucketRows = bucketBlocks * machine.block;
  const plans: OramPlan[] = [];
  for (
    let trees: TreePlan[] = [];
    plans.length === 0 || trees[trees.length - 1].items > 1;
    items = Math.ceil(items / PACKED.width)
  ) {
    // With a single bucket there would be no path to hide: it would be the whole array, fetched each time.
    const depth = Math.max(1, Math.ceil(Math.log2(items / bucketRows)));
    trees = [
      ...trees,
      { items, bucketBlocks, depth, stash: Math.min(items, STASH), pathRows: (depth + 1) * bucketRows },
    ];
    const kept = trees.reduce((sum, { stash }) => sum + stash, items);
    plans.push({ trees, kept, room: kept + trees[0].pathRows });
  }
  return plans.find((plan) => plan.room <= room) ?? plans.reduce((a, b) => (b.room < a.room ? b : a));
}

export function accessCost({ block }: Machine, { trees }: OramPlan): Record<'requests' | 'blocks' | 'pieces', number> {
  const twice = (each: (tree: TreePlan) => number): number => trees.reduce((sum, tree) => sum + 2 * each(tree), 0);
  return {
    requests: twice(() => 1),
    blocks: twice(({ pathRows }) => pathRows / block),
    pieces: twice(({ depth }) => depth + 1),
  };
}

/** Is shown an item's words, from `at` on, and may change them. Those of a new item are NONE. */
export type Visit = (words: Int32Array, at: number) => void;

interface Tree extends TreePlan {
  readonly array: number;
  readonly width: number;
  /** Where its stash lies in the state. */
  readonly start: number;
  /** The private sort's scratch copy, in which the items wait while the path is filled anew. */
  readonly pool: Int32Array;
}

export class PathOram {
  private constructor(
    private readonly session: Session,
    private readonly trees: readonly Tree[],
    /** Where the last positions lie in the state. */
    private readonly positions: number,
    /** Of a record of the state. */
    readonly width: number,
  ) {}

  static async open(session: Session, plan: OramPlan, item: Layout, name: string): Promise<PathOram> {
    const trees: Tree[] = [];
    let start = 0;
    for (const [level, tree] of plan.trees.entries()) {
      const own = (level === 0 ? item : PACKED).renamed((field) => (HEAD.includes(field) ? `#row.${field}` : field));
      const layout = new Layout([...HEAD, ...own.fields]);
      const blocks = (2 ** (tree.depth + 1) - 1) * tree.bucketBlocks;
      const array = await session.allocate(level === 0 ? name : `position map ${level}`, layout, blocks, {
        rewritable: true,
      });
      await dummies(session, blocks * session.block, layout.fields).run((rows) => rows.run(writerTo(session, array)));
      const { width } = layout;
      trees.push({ ...tree, array, width, start, pool: new Int32Array((tree.pathRows + tree.stash + 1) * width) });
      start += tree.stash * width;
    }
    return new PathOram(session, trees, start, Math.max(...trees.map(({ width }) => width)));
  }

  get arrays(): number[] {
    return this.trees.map(({ array }) => array);
  }

  /** The stashes and the last positions as they are at first, in so many records of private memory. */
  newState(records: number): Lease {
    const state = this.session.privateMemory.lease(records, this.width);
    state.words.fill(DUMMY, 0, this.positions).fill(NONE, this.positions);
    return state;
  }

  /** For the item NONE it makes the same requests, and visits nothing. */
  async access(state: Int32Array, item: number, visit: Visit, level = 0): Promise<void> {
    const { session } = this;
    const tree = this.trees[level];
    const { array, depth, bucketBlocks, width, pool } = tree;
    const nextLeaf = session.coins() % 2 ** depth;
    const known = await this.move(state, item, nextLeaf, level);
    const leaf = known === NONE || session.dryRun ? session.coins() % 2 ** depth : known;

    const buckets = Array.from({ length: depth + 1 }, (_, height) => ({
      array,
      start: (2 ** height - 1 + (leaf >> (depth - height))) * bucketBlocks,
      count: bucketBlocks,
    }));
    using path = session.privateMemory.lease(tree.pathRows, width);
    await session[STORAGE].read(buckets, path.words);
    const stash = state.subarray(tree.start, tree.start + tree.stash * width);
    let end = gather(tree, [stash, path.words]);
    if (item !== NONE) {
      let at = 0;
      while (at < end && pool[at + NUMBER] !== item) at += width;
      if (at === end) pool.fill(NONE, at, (end += width));
      [pool[at + NUMBER], pool[at + LEAF]] = [item, nextLeaf];
      visit(pool, at + HEAD.length);
    }
    if (!session.dryRun) this.evict(tree, end, leaf, path.words, stash);
    await session[STORAGE].write(buckets, path.words);
  }

  /** Gives an item a new leaf, and returns its old one. */
  private async move(state: Int32Array, item: number, leaf: number, level: number): Promise<number> {
    let old = NONE;
    const swap: Visit = (words, at) => ([old, words[at]] = [words[at], leaf]);
    if (level + 1 < this.trees.length) {
      const record = item === NONE ? NONE : Math.floor(item / PACKED.width);
      await this.access(state, record, (words, at) => swap(words, at + (item % PACKED.width)), level + 1);
    } else if (item !== NONE) swap(state, this.positions + item);
    return old;
  }

  /** Puts each item in the deepest bucket with room that lies on its own path too, or else in the stash. */
  private evict(
    { pool, depth, bucketBlocks, width }: Tree,
    end: number,
    leaf: number,
    path: Int32Array,
    stash: Int32Array,
  ): void {
    const bucketRows = bucketBlocks * this.session.block;
    const filled = new Array<number>(depth + 1).fill(0);
    path.fill(DUMMY);
    stash.fill(DUMMY);
    for (let at = 0, stashed = 0; at < end; at += width) {
      let height = depth - (32 - Math.clz32(pool[at + LEAF] ^ leaf));
      while (height >= 0 && filled[height] === bucketRows) height--;
      const into = height < 0 ? stash : path;
      const to = width * (height < 0 ? stashed++ : height * bucketRows + filled[height]++);
      if (to === into.length) return this.session.fail('The stash of Path ORAM overflowed. Run again.');
      for (let word = 0; word < width; word++) into[to + word] = pool[at + word];
    }
  }
}

/** Pools the items of these buffers, and returns the end of them in words. */
function gather({ pool, width }: Tree, buffers: readonly Int32Array[]): number {
  let end = 0;
  for (const words of buffers) {
    for (let at = 0; at < words.length; at += width)
      if (words[at] !== DUMMY) for (let word = 0; word < width; word++) pool[end++] = words[at + word];
  }
  return end;
}
