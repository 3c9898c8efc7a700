/** The answers of `sort`, `mst` and `components`, as catalog/ gives them for a graph that the client holds. */
import { PreciseSum } from '../../base/precise-sum';
import { counted } from '../../base/wording';
import { componentsHeadline } from '../../catalog/components';
import { forestHeadline } from '../../catalog/forest-answer';
import { componentLabels } from '../../graphs/components';
import type { Row } from '../../primitives/layout';
import type { Table } from '../../primitives/table';
import { graphTools } from '../../user-code/graph-tools';
import { columnsOf, rowsOf, type Answering } from '../answer';
import type { StoredEdge } from '../stored-arrays';
import { classesOf, edgeList, edgeRows, inTree, vertexList } from './tables';

export const sort: Answering = async ({ edges }) => {
  let length = 0;
  const sorted = await edges
    .sort('weight', 'id')
    .with(['rank'], (edge) => (edge.rank = ++length))
    .save('edges by weight');
  const columns = { rank: ({ rank }: Row<'rank'>) => rank };
  const legend = [{ text: 'lightest edges', edge: { stroke: 'bold' } }] as const;
  return {
    headline: `${counted(length, 'edge')} by weight`,
    table: edgeRows<'rank'>(sorted, legend, ({ rank }) => ({ stroke: 'bold', badge: `#${rank}` }), columns),
    result: () => ({ edges: edgeList(sorted) }),
    edgeColumns: async () =>
      columnsOf({ rows: await sorted.map(['id', 'rank']).sort('id').save('ranks'), named: [], columns }),
  };
};

export const mst: Answering = async (graph, { session, realVertices }) => {
  // This one keeps the weights with the edges, which saves joining the forest with all edges a second time.
  const taken =
    graph.graphClass === 'tree' ? graph.edges : ((await graphTools(graph).spanningForest()) as Table<StoredEdge>);
  const weight = new PreciseSum();
  let edges = 0;
  const forest = await session.round('arrange', () =>
    taken
      .update((edge) => {
        weight.add(edge.weight);
        edges++;
      })
      .save('forest'),
  );
  const components = realVertices - edges;
  return {
    headline: forestHeadline(weight.value, edges, components),
    table: edgeRows(forest, [{ text: 'tree edge', edge: { stroke: 'bold' } }], () => ({ stroke: 'bold' })),
    result: () => ({ weight: weight.value, components, edges: edgeList(forest) }),
    edgeColumns: () => inTree(forest, 'id', graph.edges.length),
  };
};

export const components: Answering = async (graph, { session, realVertices }) => {
  const labels = await componentLabels(graph);
  const { members, count, largest } = await session.round('arrange', () =>
    classesOf(
      labels.counted('item').map(['item', 'class'], (vertex) => {
        vertex.class = vertex.component;
        return vertex.item < realVertices;
      }),
    ),
  );
  const columns = { component: (vertex: Row<'class'>) => vertex.class + 1 };
  return {
    headline: componentsHeadline(count, largest),
    table: rowsOf<'item' | 'class'>({
      rows: members,
      named: ['item'],
      columns: { vertex: (_, name) => name('item'), ...columns },
      mark: (vertex) => ({ vertex: { id: vertex.item, style: { group: vertex.class } } }),
      legend: [{ text: 'a colour per component', vertex: { group: 0 } }],
    }),
    result: () => ({ components: vertexList<'item' | 'class'>(members, 'item', 'class') }),
    vertexColumns: async () => columnsOf({ rows: await members.sort('item').save('components'), named: [], columns }),
  };
};
