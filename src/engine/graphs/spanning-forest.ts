/**
 * The paper's spanning forest: order the edges, and then trim, select, contract and clean up until no edge joins two
 * nodes. boruvka.ts has each step, forest-plan.ts says how many rounds there are, and sweeps.ts is the fastest method.
 */
import { NONE, type Row } from '../primitives/layout';
import { register } from '../primitives/monoid';
import { dummies, type Rows, type Table } from '../primitives/table';
import { byNode, cleanArcs, cleanup, composed, contract, select, trim } from './boruvka';
import type { Contracted, Picked } from './boruvka';
import { bothWays, withoutParallels, type EdgeField, type ServerGraph } from './edge-table';
import { phasesOf, type Phase } from './forest-plan';
import { sweepAll, sweptForest } from './sweeps';

/** `order` says which of two edges is preferred: the one of lesser id, or the lighter. Ties in weight go by id. */
export type ForestInput =
  | (ServerGraph & { readonly order?: 'id' })
  | (Omit<ServerGraph, 'edges'> & { readonly order: 'weight'; readonly edges: Rows<EdgeField | 'weight'> });

type Carried = 'u' | 'v' | 'weight';

/**
 * The minimum spanning forest: each edge's id, the round that took it, and its `fields`. The preferred edges come first,
 * but a graph of the class "tree" is its own forest, and keeps its order.
 *
 * O(sort(E) · log log V) I/Os, and O(sort(E)) for a dense graph or a minor-closed class. Every step works on the public
 * bounds of a plan, so a forest that is complete early goes through the remaining rounds on dummies.
 */
export async function spanningForest<F extends Carried = never>(
  graph: ForestInput,
  fields: readonly F[],
): Promise<Table<F | 'id' | 'round'>> {
  const { session } = graph.edges;
  if (graph.graphClass === 'tree') return session.round('spanning forest', () => allOf(graph.edges, fields));
  const { phases, swept } = phasesOf(graph);
  if (graph.order === 'weight' && swept && phases.length === 0 && fields.length === 0)
    return sweptForest(graph) as Promise<Table<F | 'id' | 'round'>>;

  const ordered = graph.order === 'weight' ? await orderEdges(graph.edges, fields) : graph.edges;
  return session.round('spanning forest', async () => {
    const picked: Picked[] = [];
    let edges: Table<EdgeField> = ordered;
    for (const phase of phases) {
      const done = await session.round(phase.name, () => runPhase(edges, phase));
      picked.push(...done.picked);
      if (edges !== ordered) await edges.free();
      edges = done.edges ?? edges;
    }
    if (swept) picked.push(...(await session.round('finish', () => sweepAll(edges, swept.nodes))));
    return session.round('collect', () => collect(picked, ordered, fields, graph));
  });
}

/**
 * Borůvka rounds, each of which halves the bound on the unfinished nodes. A trimmed phase runs several on the α lightest
 * arcs of each node. A node that runs out of those rests, but by then it holds more than α of the phase's nodes.
 */
async function runPhase(
  edges: Table<EdgeField>,
  { before, after, alpha, rounds, overflow }: Phase,
): Promise<{ picked: Picked[]; edges?: Table<EdgeField> }> {
  const { session } = edges;
  const merges: Contracted[] = [];
  let arcs = bothWays(alpha && !before.simple ? await simpleEdges(edges) : edges);
  for (const { name, nodes } of rounds) {
    const round = async (): Promise<Contracted & { trimmed?: Table<EdgeField> }> => {
      const trimmed = alpha ? await trim(arcs, nodes, alpha) : undefined;
      const choices = await select(trimmed ?? byNode(arcs), nodes);
      return { trimmed, ...(await contract(choices, nodes)) };
    };
    const { trimmed, ...merge } = await (name ? session.round(name, round) : round());
    if (trimmed) arcs = cleanArcs(trimmed, merge.labels);
    merges.push(merge);
  }
  const labels = await composed(merges);
  return {
    picked: merges.map(({ picked }) => picked),
    edges: after && (await cleanup(edges, labels, after, overflow)),
  };
}

/** From here on `id` is an edge's rank by weight, and `edge` has its own id. */
function orderEdges(edges: Rows<EdgeField | 'weight'>, fields: readonly Carried[]): Promise<Table<EdgeField>> {
  const { session } = edges;
  let rank = 0;
  return session.round('order edges', () =>
    edges
      .sort('weight', 'id')
      .map([...new Set(['u', 'v', 'id', 'edge', ...fields] as const)], (row) => {
        session.observer?.note?.('ranked', row.id, session.currentRound);
        row.edge = row.id;
        row.id = rank++;
      })
      .save('edges by weight'),
  );
}

function simpleEdges(edges: Table<EdgeField>): Promise<Table<EdgeField>> {
  return edges.session.round('cleanup', () => withoutParallels(edges.map(['u', 'v', 'id'])).save('edges'));
}

function allOf<F extends string>(edges: Rows<'id'>, fields: readonly F[]): Promise<Table<F | 'id' | 'round'>> {
  const { currentRound } = edges.session;
  return edges.map([...fields, 'id', 'round'], (edge: Row<'round'>) => (edge.round = currentRound)).save('forest');
}

/** The picked edges in one table, with their `fields` and their own ids. */
function collect<F extends string>(
  picked: readonly Picked[],
  edges: Table<EdgeField>,
  fields: readonly F[],
  { vertices, order }: ForestInput,
): Promise<Table<F | 'id' | 'round'>> {
  const carried = edges.layout.select(order === 'weight' ? [...fields, 'edge'] : fields).fields;
  const { copy } = register(carried);
  return picked
    .reduce<Rows<'id' | 'round'>>(
      (all, more) => all.concat(more.map(['id', 'round'], ({ id }) => id !== NONE)),
      dummies(edges.session, 0, ['id', 'round']),
    )
    .sort('id')
    .truncate(Math.min(vertices - 1, edges.length))
    .with(carried)
    .join(edges, { id: (row, edge) => copy(edge, row) })
    .map([...fields, 'id', 'round'], (row: Row) => void (order === 'weight' && (row.id = row.edge)))
    .save('forest');
}
