/** The answers of `biconnected`, `ears` and `st-numbering`, as catalog/ gives them for a graph that the client holds. */
import { counted } from '../../base/wording';
import { biconnectedHeadline } from '../../catalog/biconnected';
import { biconnectivity } from '../../graphs/biconnectivity';
import { findEars, lineUpEars, type EarInput } from '../../graphs/ears';
import { stOrder } from '../../graphs/st-numbering';
import { INFINITE, NONE, type Row } from '../../primitives/layout';
import { columnsOf, listOf, mention, rowsOf, type Answering, type StoredInput } from '../answer';
import { classesOf, edgeList, edgeRows, marks, vertexList, withEdges } from './tables';

export const biconnected: Answering = async (graph, { session, stored, realVertices }) => {
  const found = await biconnectivity(graph);
  const { length } = graph.edges;
  let [cuts, bridges] = [0, 0];
  const { vertices, blocks } = await session.round('arrange', async () => {
    const vertices = await found.vertices
      .update((vertex) => {
        if (vertex.vertex >= realVertices) return false;
        if (vertex.cut === 1) cuts++;
        if (vertex.bridge !== NONE) bridges++;
      })
      .sort('vertex')
      .save('cuts and bridges');
    const labels = await found.edges.map(['id', 'block']).sort('id').truncate(length).save('edge labels');
    const edges = (await stored.load())
      .zip(labels.renamed({ id: 'item', block: 'class' }), await marks(vertices, 'bridge', length))
      .map(['u', 'v', 'weight', 'item', 'class', 'marked']);
    return { vertices, blocks: await classesOf<'u' | 'v' | 'weight' | 'marked'>(edges) };
  });
  const edges = blocks.members.renamed({ item: 'id' });
  const block = (edge: Row<'class'>): number => edge.class + 1;
  const bridge = (edge: Row<'marked'>): boolean => edge.marked === 1;
  return {
    headline: biconnectedHeadline(blocks.count, cuts, bridges),
    table: edgeRows<'class' | 'marked'>(
      edges,
      [
        { text: 'a colour and number per component', edge: { stroke: 'bold', group: 0 } },
        { text: 'bridge', edge: { stroke: 'dashed' } },
      ],
      (edge) => (bridge(edge) ? { stroke: 'dashed' } : { stroke: 'bold', group: edge.class, badge: `${block(edge)}` }),
      { component: block, bridge },
    ),
    result: () => ({
      blocks: edgeList<'class'>(edges, 'class'),
      articulationPoints: vertexList<'vertex'>(
        vertices.map(['vertex'], ({ cut }) => cut === 1),
        'vertex',
      ),
      bridges: edgeList(edges.filter(bridge).sort('id').truncate(graph.vertices)),
    }),
    async edgeColumns() {
      const rows = await edges.map(['id', 'class', 'marked']).sort('id').save('edge labels');
      return columnsOf({ rows, named: [], columns: { block, bridge } });
    },
    vertexColumns: async () =>
      columnsOf({ rows: vertices, named: [], columns: { articulationPoint: ({ cut }) => cut === 1 } }),
  };
};

function earInput({ chosen: { ends }, realVertices }: StoredInput): EarInput {
  return { first: ends.edge, sink: ends.sink, realVertices, nameOf: mention };
}

export const ears: Answering = async (graph, input) => {
  const { session, stored, chosen } = input;
  const inOrder = await lineUpEars(await findEars(graph, earInput(input)));
  let [count, s, t] = [0, NONE, NONE];
  const edges = await session.round('arrange', async () => {
    const undirected = await withEdges<'ear'>(inOrder, await stored.load()).save('ears');
    // An ear starts at the end of its first edge that its second edge lacks. Reading backwards shows the second first.
    let [ear, u, v] = [NONE, NONE, NONE];
    const started = await undirected
      .reversed()
      .with(['from'], (edge) => {
        const backwards = edge.ear === ear ? edge.u === u || edge.u === v : edge.v === chosen.ends.source;
        edge.from = backwards ? edge.v : edge.u;
        ({ ear, u, v } = edge);
      })
      .save('ears');
    let reached = NONE;
    return started
      .reversed()
      .with(['to', 'starts'], (edge) => {
        edge.starts = Number(edge.ear >= count);
        if (edge.starts === 0) edge.from = reached;
        edge.to = reached = edge.u + edge.v - edge.from;
        if (count === 0) [s, t] = [edge.from, edge.to];
        count = edge.ear + 1;
      })
      .save('ears');
  });
  const columns = { ear: ({ ear }: Row<'ear'>) => ear };
  const touch = (edge: Row<'ear'>, vertex: Row<'ear'>): number => (vertex.ear = Math.min(vertex.ear, edge.ear));
  return {
    headline: `${counted(count, 'ear')} · s = ${mention(s)} · t = ${mention(t)}`,
    table: edgeRows<'ear'>(
      edges,
      [{ text: 'a colour and number per ear', edge: { stroke: 'bold', group: 0 } }],
      ({ ear }) => ({ stroke: 'bold', group: ear, badge: `${ear}` }),
      columns,
    ),
    result: () => ({
      ears: listOf({
        rows: edges.map(['ear', 'from', 'to', 'starts']),
        named: ['from', 'to'],
        items: ({ starts }, name) => (starts === 1 ? [name('from'), name('to')] : [name('to')]),
        groupBy: 'ear',
      }),
    }),
    async edgeColumns() {
      const rows = await edges.map(['id', 'ear']).sort('id').save('ears by edge');
      return columnsOf({ rows, named: [], columns });
    },
    async vertexColumns() {
      const rows = await edges
        .map(['u', 'v', 'ear'])
        .group({ size: graph.vertices, fields: ['ear'], initial: { ear: INFINITE }, by: { u: touch, v: touch } })
        .save('ears by vertex');
      return columnsOf({ rows, named: [], columns });
    },
  };
};

export const stNumbering: Answering = async (graph, input) => {
  const inOrder = await stOrder(await findEars(graph, earInput(input)));
  let [length, s, t] = [0, NONE, NONE];
  const order = await input.session.round('arrange', () =>
    inOrder
      .map(['vertex', 'number'], (row) => {
        if (length === 0) s = row.vertex;
        t = row.vertex;
        row.number = ++length;
      })
      .save('order'),
  );
  const columns = { number: ({ number }: Row<'number'>) => number };
  const byVertex = (): Promise<typeof order> => order.sort('vertex').truncate(graph.vertices).save('numbers');
  return {
    headline: `${counted(length, 'vertex', 'vertices')} numbered · s = ${mention(s)} · t = ${mention(t)}`,
    table: rowsOf({
      rows: order,
      named: ['vertex'],
      columns: { vertex: (_, name) => name('vertex'), ...columns },
      mark: ({ vertex, number }) => ({ vertex: { id: vertex, style: { badge: `(${number})` } } }),
      legend: [{ text: '(n): st-number' }],
    }),
    result: () => ({ order: vertexList<'vertex'>(order, 'vertex') }),
    async edgeColumns() {
      const rows = await graph.edges
        .map(['u', 'v'])
        .join(await byVertex(), { u: (edge, end) => (edge.u = end.number), v: (edge, end) => (edge.v = end.number) })
        .save('directions');
      return columnsOf({ rows, named: [], columns: { forward: ({ u, v }) => u < v } });
    },
    vertexColumns: async () => columnsOf({ rows: await byVertex(), named: [], columns }),
  };
};
