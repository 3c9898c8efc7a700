/**
 * The fastest method for the spanning forest: Kruskal's algorithm, on a memory-load of nodes at a time.
 *
 * A sweep scans the edges, lightest first, with a private union-find for the lowest nodes, and treats all higher nodes
 * as one. Every edge that it takes is the lightest across some cut, and so is in the forest. Afterwards each low node
 * is finished or has merged into a higher one, and the edges that were written back name higher nodes only.
 */
import { NONE, type Row } from '../primitives/layout';
import { privateTable, privateTableRows } from '../primitives/private-table';
import { blocksFor, type Machine } from '../primitives/session';
import { range, type Rows, type Table } from '../primitives/table';
import type { EdgeField } from './edge-table';

/**
 * By node: the edge that merged it into the node `next`, that edge's row in the table, and the round that took it.
 * All NONE if it never merged.
 */
export type Swept = Table<'id' | 'row' | 'round' | 'next'>;

/** Block I/Os, for choosing between plans. */
export function sweepsCost(machine: Machine, nodes: number, edges: number): number {
  if (!machine.shortcuts) return Infinity;
  return (2 * Math.ceil(nodes / privateTableRows(machine)) - 1) * blocksFor(machine, edges) + blocksFor(machine, nodes);
}

/**
 * The minimum spanning forest by sweeps alone, lightest edge first. Sweeps go by the order of the rows, so the edges can
 * keep their own ids, and need not be looked up again at the end.
 */
export async function sweptForest(graph: {
  readonly edges: Rows<EdgeField | 'weight'>;
  readonly vertices: number;
}): Promise<Table<'id' | 'round'>> {
  const { edges, vertices } = graph;
  const { session } = edges;
  const ordered = await session.round('order edges', () =>
    edges.sort('weight', 'id').map(['u', 'v', 'id']).save('edges by weight'),
  );
  return session.round('spanning forest', async () => {
    const picked = (await session.round('finish', () => sweepAll(ordered, vertices)))
      .map((swept) => swept.map(['id', 'row', 'round'], ({ id }) => id !== NONE))
      .reduce((all, more) => all.concat(more))
      .sort('row')
      .truncate(Math.min(vertices - 1, edges.length));
    return session.round('collect', () => picked.map(['id', 'round']).save('forest'));
  });
}

/** One table per sweep, which together have a row for each node. */
export async function sweepAll(edges: Table<EdgeField>, nodes: number): Promise<Swept[]> {
  const { session } = edges;
  const room = privateTableRows(session);
  const done: Swept[] = [];
  for (let first = 0, current = edges; first < nodes; first += room) {
    const end = Math.min(nodes, first + room);
    const { swept, rest } = await session.round(`sweep ${done.length + 1}`, () =>
      sweep(current, first, end, end < nodes),
    );
    if (current !== edges) await current.free();
    current = rest ?? edges;
    done.push(swept);
  }
  return done;
}

async function sweep(
  edges: Table<EdgeField>,
  first: number,
  end: number,
  more: boolean,
): Promise<{ swept: Swept; rest?: Table<EdgeField> }> {
  const { session } = edges;
  const { currentRound } = session;
  using sets = privateTable(session, end - first, ['next', 'id', 'row']);
  const { next, id, row } = sets;
  next.fill(NONE);
  const keep = (edge: Row<EdgeField | 'row'>): boolean => {
    if (edge.u === edge.v) return false;
    const u = (edge.u = find(next, first, edge.u));
    const v = (edge.v = find(next, first, edge.v));
    const lower = Math.min(u, v) - first;
    if (u === v || lower >= next.length) return u !== v;
    next[lower] = Math.max(u, v);
    id[lower] = edge.id;
    row[lower] = edge.row;
    return false;
  };

  const numbered = edges.numbered('row');
  const rest = more ? await numbered.map(['u', 'v', 'id'], keep).save('edges') : void (await numbered.forEach(keep));
  const swept = await range(session, end - first, 'node')
    .map(['id', 'row', 'round', 'next'], (merge) => {
      if (next[merge.node] === NONE) return;
      merge.id = id[merge.node];
      merge.row = row[merge.node];
      merge.round = currentRound;
      merge.next = next[merge.node];
    })
    .save('picked edges');
  return { swept, rest };
}

/** The node that `node` has merged into so far. `next` is about the nodes from `first` on. */
function find(next: Int32Array, first: number, node: number): number {
  for (let at = node - first; at < next.length && next[at] !== NONE; at = node - first) {
    const up = (node = next[at]) - first;
    if (up >= next.length || next[up] === NONE) break;
    node = next[at] = next[up];
  }
  return node;
}
