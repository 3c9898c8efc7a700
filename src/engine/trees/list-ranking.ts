import { followCost } from '../primitives/follow-paths';
import { INFINITE, NONE, type Row } from '../primitives/layout';
import { register, type Monoid } from '../primitives/monoid';
import type { Machine } from '../primitives/session';
import { sortCost } from '../primitives/sort-plan';
import type { Rows, Table } from '../primitives/table';

type Stretch = 'least' | 'distance' | 'length';
type Node = 'id' | 'next' | Stretch;

/** A node stands for a stretch of its cycle: its length, its least key, and the distance to where that first occurs. */
const STRETCH: Monoid<Stretch> = {
  fields: ['least', 'distance', 'length'],
  compose(first, second) {
    if (second.least < first.least) {
      first.least = second.least;
      first.distance = first.length + second.distance;
    }
    first.length += second.length;
  },
};
const NODE = ['id', 'next', ...STRETCH.fields] as const;

/**
 * Ranks circular lists. The ids are 0 to N - 1 in any order and `next` permutes them. Row `id` of the result has the
 * least `key` on that node's cycle, and the number of steps forward to the node that has it.
 *
 * O(sort(N)) I/Os: the lists shrink geometrically, by public amounts.
 */
export function rankCycles(links: Rows<'id' | 'next' | 'key'>): Promise<Table<'least' | 'distance'>> {
  const { session, length } = links;
  const begin = (node: Row<'key' | Stretch>): void => {
    node.least = node.key;
    node.distance = 0;
    node.length = 1;
  };
  return session.round('rank list', async () => {
    if (followCost(session, length) < solveCost(session, length)) {
      const byId = await links
        .map(['id', 'next', 'key'])
        .sort('id')
        .map(['next', ...STRETCH.fields], begin)
        .save('list');
      return (await byId.followPaths(STRETCH)).map(['least', 'distance']).save('ranks');
    }
    return (await solve(links.map(NODE, begin))).sort('id').map(['least', 'distance']).save('ranks');
  });
}

/** Block I/Os, for choosing between plans. */
export function rankCost(machine: Machine, length: number): number {
  return sortCost(machine, length) + Math.min(followCost(machine, length), solveCost(machine, length));
}

/**
 * How many of so many nodes can be spliced out except with a chance below 2⁻⁵². A quarter find a mate on average. Their
 * number varies most on cycles of two, where it is a sum of N/2 fair coins, so Hoeffding's bound for those covers all
 * lists. A run has fewer than 2¹² levels.
 */
function quota(length: number): number {
  return Math.floor(length / 4 - Math.sqrt((52 * Math.LN2 * length) / 4));
}

const jumps = (length: number): number => Math.ceil(Math.log2(Math.max(1, length)));
const jumpCost = (machine: Machine, length: number): number => (jumps(length) + 1) * sortCost(machine, 2 * length);

function spliceCost(machine: Machine, length: number): number {
  if (quota(length) <= length / 16) return Infinity;
  return 2 * sortCost(machine, length) + solveCost(machine, length - quota(length));
}

function solveCost(machine: Machine, length: number): number {
  return Math.min(jumpCost(machine, length), spliceCost(machine, length));
}

/** Where two rows meet in a sort: at a node's id, and `second` says which of them comes after the other. */
const meetingAt = (id: number, second: number): number => 2 * id + second;
/** Where the nodes that were spliced out meet, which is after all others. */
const SPLICED = INFINITE;

/** Splices while that pays, jumps on the list that is left, and undoes the splices. The nodes come in any order. */
async function solve(all: Rows<Node>): Promise<Rows<Node>> {
  const { session } = all;
  const spliced: Table<Node>[] = [];
  // One sort serves two levels: it sets aside the nodes that the last one removed, and mates the `length` others.
  let nodes = all.with(['meets']);
  let { length } = all;
  const setAside = (level: Table<Node>): unknown => length < level.length && spliced.push(level.slice(length));
  for (let i = 1; spliceCost(session, length) < jumpCost(session, length); i++) {
    const mated = await session.round(`splice ${i}`, () => mate(nodes, quota(length)));
    setAside(mated);
    nodes = absorbMates(mated.slice(0, length));
    length -= quota(length);
  }
  const rest = await (length < nodes.length ? nodes.sort('meets') : nodes).map(NODE).save('list');
  setAside(rest);

  let solved: Rows<Node> = await session.round('pointer jumping', () => jump(rest.slice(0, length)));
  for (const [i, level] of [...spliced.entries()].reverse()) {
    const nextSort = solved.length + level.length + (spliced[i - 1]?.length ?? 0);
    const whole = unsplice(solved, level);
    solved = await session.round(`unsplice ${i + 1}`, () => whole.saveForSort('list', nextSort));
    await level.free();
  }
  return solved;
}

/**
 * Random mating: a node either asks for its successor or offers itself, and a sort brings each pair together. Exactly
 * `wanted` of the offers that are asked for are marked as spliced.
 */
async function mate(nodes: Rows<Node | 'meets'>, wanted: number): Promise<Table<Node | 'meets'>> {
  const { session } = nodes;
  let askedFor = NONE;
  const mated = await nodes
    .update((node) => {
      if (node.meets !== SPLICED) node.meets = session.coins() & 1 ? meetingAt(node.id, 1) : meetingAt(node.next, 0);
    })
    .sort('meets')
    .update((node) => {
      if (node.meets === SPLICED) return;
      const offers = node.meets & 1;
      if (!offers) askedFor = node.next;
      if (wanted > 0 && (node.next === node.id || (offers && node.id === askedFor))) {
        node.meets = SPLICED;
        wanted--;
      }
    })
    .save('mated nodes');
  if (wanted > 0) session.fail('The coins of list ranking were unlucky, which has a chance below 2⁻⁴⁰. Run again.');
  return mated;
}

/** Going backwards, each node that asked comes right after its mate, and takes over its stretch. */
function absorbMates(mated: Table<Node | 'meets'>): Rows<Node | 'meets'> {
  const { held: taken, copy } = register(NODE);
  return mated.reversed().update((node) => {
    if (node.meets === SPLICED) copy(node, taken);
    else if (node.next === taken.id) {
      STRETCH.compose(node, taken);
      node.next = taken.next;
    }
  });
}

function unsplice(survivors: Rows<Node>, spliced: Table<Node>): Rows<Node> {
  const { held: offer, copy } = register(NODE);
  return offering(survivors)
    .concat(asking(spliced))
    .sort('meets')
    .map(NODE, (node) => {
      if (!asks(node)) copy(node, offer);
      else if (node.next === offer.id) STRETCH.compose(node, offer);
    });
}

/** Each node has two rows, and each sort puts the one that asks right after the one that its successor offers. */
async function jump(nodes: Table<Node>): Promise<Table<Node>> {
  const { held, copy } = register(NODE);
  let rows = offering(nodes).concat(asking(nodes));
  let previous: Table<Node> | undefined;
  for (let i = 0; i < jumps(nodes.length); i++) {
    const pairs = await rows
      .sort('meets')
      .update((node) => {
        if (!asks(node)) return copy(node, held);
        STRETCH.compose(node, held);
        node.next = held.next;
      })
      .save('jumping');
    await previous?.free();
    previous = pairs;
    // The offer has served, so its row becomes the fresh offer of the node that asked for it.
    rows = pairs.reversed().update((node) => {
      if (asks(node)) copy(node, held);
      else copy(held, node);
      node.meets = asks(node) ? meetingAt(node.next, 1) : meetingAt(node.id, 0);
    });
  }
  return rows.filter(asks).sort('id').truncate(nodes.length).map(NODE).save('list');
}

const offering = (nodes: Rows<Node>): Rows<Node | 'meets'> =>
  nodes.with(['meets'], (node) => (node.meets = meetingAt(node.id, 0)));
const asking = (nodes: Rows<Node>): Rows<Node | 'meets'> =>
  nodes.with(['meets'], (node) => (node.meets = meetingAt(node.next, 1)));
const asks = (node: Row<'meets'>): boolean => (node.meets & 1) === 1;
