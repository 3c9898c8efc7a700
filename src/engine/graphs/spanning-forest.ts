import { NONE, type Field, type Row } from '../primitives/layout';
import { register } from '../primitives/monoid';
import type { Session } from '../primitives/session';
import { dummies, type Rows, type Table } from '../primitives/table';
import type { RoundName } from '../trace/round-names';
import { byNode, cleanArcs, cleanup, contract, select, trim, type Bounds, type Picked } from './boruvka';
import { bothWays, withoutParallels, type EdgeField, type ServerGraph } from './edge-table';
import { onlySweeps, planForest, type ForestStep } from './forest-plan';
import { tooDense } from './graph-class';
import { sweepAll } from './sweeps';

interface Advanced {
  readonly picked: readonly Picked[];
  readonly rest?: Table<EdgeField>;
}

interface Merged {
  readonly picked: readonly Picked[];
  readonly labels: Table<'label'>;
}

/**
 * The minimum spanning forest, with ties broken by id. O(sort(E) · log log V) I/Os, and O(sort(E)) for a dense graph or
 * a minor-closed class.
 */
export async function minimumSpanningForest(graph: ServerGraph<'weight'>): Promise<Table<EdgeField | 'round'>> {
  const { session } = graph.edges;
  if (graph.graphClass === 'tree') return spanningForest(graph);
  let rank = 0;
  const edges = await session.round('order edges', () =>
    graph.edges
      .sort('weight', 'id')
      .map(['u', 'v', 'id', 'edge'], (row) => {
        session.observer?.note?.('ranked', row.id, session.currentRound);
        row.edge = row.id;
        row.id = rank++;
      })
      .save('edges by weight'),
  );
  return (await spanningForest({ ...graph, edges })).renamed({ id: 'rank', edge: 'id' });
}

/**
 * The ids alone of `minimumSpanningForest`, in the same order. If sweeps do all the work they can carry the ids, since
 * they go by the order of the rows. That spares looking the edges up again.
 */
export async function minimumForestIds(graph: ServerGraph<'weight'>): Promise<Table<'id' | 'round'>> {
  const { edges, vertices } = graph;
  const { session } = edges;
  if (graph.graphClass === 'tree' || !onlySweeps(graph)) return minimumSpanningForest(graph);
  const byWeight = await session.round('order edges', () =>
    edges.sort('weight', 'id').map(['u', 'v', 'id']).save('edges by weight'),
  );
  return session.round('spanning forest', async () => {
    const swept = await session.round('finish', () => sweepAll(byWeight, vertices));
    const picked = together(session, swept, ['id', 'row', 'round']).sort('row').truncate(mostTreeEdges(graph));
    return session.round('collect', () => picked.map(['id', 'round']).save('forest'));
  });
}

/**
 * The spanning forest that prefers lesser ids, in order of id. Every step works on the public bounds of a plan, so
 * a forest that is complete early goes through the remaining rounds on dummies.
 */
export function spanningForest<F extends string>(graph: ServerGraph<F>): Promise<Table<EdgeField | F | 'round'>> {
  const { session } = graph.edges;
  return session.round('spanning forest', async () => {
    if (graph.graphClass === 'tree') {
      const { currentRound } = session;
      return graph.edges.with(['round'], (edge: Row<'round'>) => (edge.round = currentRound)).save('forest');
    }

    const picked: Picked[] = [];
    let edges: Table<EdgeField> = graph.edges;
    let phases = 0;
    /** Merges nodes, and brings the edge table up to date if a step is still to come. */
    const advance = (name: RoundName, { after }: ForestStep, mergeNodes: () => Promise<Merged>): Promise<Advanced> =>
      session.round(name, async () => {
        const { picked, labels } = await mergeNodes();
        return {
          picked,
          rest: after && (await cleanup(edges, labels, after, tooDense(graph.graphClass))),
        };
      });

    for (const step of planForest(session, { nodes: graph.vertices, edges: edges.length }, graph)) {
      const { nodes } = step.before;
      if (step.kind === 'finish') {
        picked.push(...(await session.round('finish', () => sweepAll(edges, nodes))));
        break;
      }
      const done = await (step.kind === 'phase'
        ? advance(`phase ${++phases}`, step, () => trimmedPhase(edges, step.before, step.rounds, picked.length))
        : advance(`round ${picked.length + 1}`, step, () => merge(byNode(bothWays(edges)), nodes)));
      picked.push(...done.picked);
      if (edges !== graph.edges) await edges.free();
      edges = done.rest ?? edges;
    }
    return session.round('collect', () => collect(picked, graph));
  });
}

/** The heart of a Borůvka round: every unfinished node merges with at least one other. */
async function merge(arcs: Rows<EdgeField>, nodes: number): Promise<Merged> {
  const { labels, picked } = await contract(await select(arcs, nodes), nodes);
  return { labels, picked: [picked] };
}

/**
 * So many rounds on the α = 2^rounds - 1 lightest arcs of each node. A node that runs out of arcs below its threshold
 * rests, but by then it holds more than α of the phase's nodes. So each round still halves the bound.
 */
async function trimmedPhase(
  edges: Table<EdgeField>,
  { nodes, simple }: Bounds,
  rounds: number,
  earlier: number,
): Promise<Merged> {
  const { session } = edges;
  const merges: Merged[] = [];
  const distinct = (): Promise<Table<EdgeField>> => withoutParallels(edges.map(['u', 'v', 'id'])).save('edges');
  let arcs = bothWays(simple ? edges : await session.round('cleanup', distinct));
  for (let i = 0; i < rounds; i++) {
    const round = await session.round(`round ${earlier + i + 1}`, async () => {
      const trimmed = await trim(arcs, nodes >> i, 2 ** rounds - 1);
      return { trimmed, ...(await merge(trimmed, nodes >> i)) };
    });
    merges.push(round);
    arcs = cleanArcs(round.trimmed, round.labels);
  }
  let [{ labels }] = merges.slice(-1);
  for (const earlierMerge of merges.slice(0, -1).reverse()) {
    labels = await earlierMerge.labels
      .map(['label'])
      .join(labels, { label: (node, later) => (node.label = later.label) })
      .save('labels');
  }
  return { labels, picked: merges.flatMap((merged) => merged.picked) };
}

function collect<F extends string>(picked: Picked[], graph: ServerGraph<F>): Promise<Table<EdgeField | F | 'round'>> {
  const { session, layout } = graph.edges;
  const fields = layout.fields as Field<F>[];
  const { copy } = register(fields);
  return together(session, picked, ['id', 'round'])
    .sort('id')
    .truncate(mostTreeEdges(graph))
    .with<EdgeField | F>(fields)
    .join(graph.edges, { id: (row, edge) => copy(edge, row) })
    .save('forest');
}

/** The rows that name an edge, from all the tables. */
function together<F extends string>(
  session: Session,
  tables: readonly Table<F | 'id'>[],
  fields: (F | 'id')[],
): Rows<F | 'id'> {
  return tables.reduce<Rows<F | 'id'>>(
    (rows, more) => rows.concat(more.map(fields, ({ id }) => id !== NONE)),
    dummies(session, 0, fields),
  );
}

const mostTreeEdges = ({ vertices, edges }: ServerGraph): number => Math.min(vertices - 1, edges.length);
