import { followCost } from '../primitives/follow-paths';
import { NONE, type Row } from '../primitives/layout';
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
 * How many of so many nodes can be spliced out except with a chance below 2⁻⁵². A quarter find a mate on average, and
 * one coin changes their number by at most one, so McDiarmid's inequality applies. A run has fewer than 2¹² levels.
 */
function quota(length: number): number {
  return Math.floor(length / 4 - Math.sqrt((52 * Math.LN2 * length) / 2));
}

const jumps = (length: number): number => Math.ceil(Math.log2(Math.max(1, length)));
const jumpCost = (machine: Machine, length: number): number => (jumps(length) + 1) * sortCost(machine, 2 * length);

function spliceCost(machine: Machine, length: number): number {
  if (quota(length) <= length / 16) return Infinity;
  return 3 * sortCost(machine, length) + solveCost(machine, length - quota(length));
}

function solveCost(machine: Machine, length: number): number {
  return Math.min(jumpCost(machine, length), spliceCost(machine, length));
}

async function solve(nodes: Rows<Node>): Promise<Rows<Node>> {
  const { session } = nodes;
  const removed: Table<Node>[] = [];
  while (spliceCost(session, nodes.length) < jumpCost(session, nodes.length)) {
    const kept = nodes.length - quota(nodes.length);
    const level = await session.round(`splice ${removed.length + 1}`, () => splice(nodes));
    removed.push(level.slice(kept));
    nodes = level.slice(0, kept);
  }
  let solved = await session.round('pointer jumping', () => jump(nodes));
  for (const [level, spliced] of [...removed.entries()].reverse()) {
    const survivors = solved;
    solved = await session.round(`unsplice ${level + 1}`, () => unsplice(survivors, spliced));
    await survivors.free();
    await spliced.free();
  }
  return solved;
}

/**
 * Random mating: a node either asks for its successor or offers itself, and a sort brings each pair together.
 * Returns the nodes with exactly `quota` of them, spliced out, at the end.
 */
async function splice(nodes: Rows<Node>): Promise<Table<Node>> {
  const { session } = nodes;
  let wanted = quota(nodes.length);
  let askedFor = NONE;
  const mated = await nodes
    .with(['meets', 'offers'], (node) => {
      node.offers = session.coins() & 1;
      node.meets = node.offers ? node.id : node.next;
    })
    .sort('meets', 'offers')
    .map([...NODE, 'removed'], (node) => {
      const alone = node.next === node.id;
      node.removed = Number(wanted > 0 && (alone || (node.offers === 1 && node.id === askedFor)));
      wanted -= node.removed;
      if (!node.offers) askedFor = node.next;
    })
    .save('mated nodes');
  if (wanted > 0) session.fail('The coins of list ranking were unlucky, which has a chance below 2⁻⁴⁰. Run again.');

  const { held: mate, copy } = register(NODE);
  return mated
    .reversed()
    .update((node) => {
      if (node.removed) copy(node, mate);
      else if (node.next === mate.id) {
        STRETCH.compose(node, mate);
        node.next = mate.next;
      }
    })
    .sort('removed')
    .map(NODE)
    .save('list');
}

function unsplice(survivors: Table<Node>, spliced: Table<Node>): Promise<Table<Node>> {
  const { held: offer, copy } = register(NODE);
  return offering(survivors)
    .concat(asking(spliced))
    .sort('meets', 'asks')
    .map(NODE, (node) => {
      if (!node.asks) copy(node, offer);
      else if (node.next === offer.id) STRETCH.compose(node, offer);
    })
    .save('list');
}

/** Each node has two rows, and each sort puts the one that asks right after the one that its successor offers. */
async function jump(nodes: Rows<Node>): Promise<Table<Node>> {
  const stored = await nodes.save('list');
  const { held, copy } = register(NODE);
  let rows = offering(stored).concat(asking(stored));
  let previous: Table<Node> = stored;
  for (let i = 0; i < jumps(nodes.length); i++) {
    const pairs = await rows
      .sort('meets', 'asks')
      .update((node) => {
        if (!node.asks) return copy(node, held);
        STRETCH.compose(node, held);
        node.next = held.next;
      })
      .save('jumping');
    await previous.free();
    previous = pairs;
    // The offer has served, so its row becomes the fresh offer of the node that asked for it.
    rows = pairs.reversed().update((node) => {
      if (node.asks) copy(node, held);
      else copy(held, node);
      node.meets = node.asks ? node.next : node.id;
    });
  }
  return rows
    .filter((node) => node.asks === 1)
    .sort('id')
    .truncate(nodes.length)
    .map(NODE)
    .save('list');
}

const offering = (nodes: Table<Node>): Rows<Node | 'meets' | 'asks'> => meeting(nodes, 0);
const asking = (nodes: Table<Node>): Rows<Node | 'meets' | 'asks'> => meeting(nodes, 1);

function meeting(nodes: Table<Node>, asks: number): Rows<Node | 'meets' | 'asks'> {
  return nodes.with(['meets', 'asks'], (node) => {
    node.meets = asks ? node.next : node.id;
    node.asks = asks;
  });
}
