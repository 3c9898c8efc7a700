import { count, counted } from '../base/wording';
import { biconnectivity } from '../graphs/biconnectivity';
import { columnsOf } from '../primitives/download';
import { NONE, type Row } from '../primitives/layout';
import type { Table } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import type { Explanation } from './answer';
import { byKey, tally } from './by-key';
import { columns, type Result } from './result';
import { classesOf, edgeList, edgeRows, marks, vertexList } from './result-tables';
import type { EdgeStyle } from './styles';

const LEGEND = [
  { text: 'a colour and number per component', edge: { stroke: 'bold', group: 0 } },
  { text: 'bridge', edge: { stroke: 'dashed' } },
] as const;

export const biconnected: Algorithm = {
  name: 'biconnected',
  title: 'Biconnected components',
  summary: 'Biconnected components, cut vertices and bridges, after Tarjan and Vishkin.',
  nature: 'oblivious',
  needs: [],
  weighted: false,
  rootsForest: true,
  async run(graph, input) {
    const found = await biconnectivity(graph);
    const labels = await input.take(found.edges, ['id', 'block']);
    const vertices = await input.take(found.vertices, ['vertex', 'cut', 'bridge']);
    return () => result(labels, vertices, input);
  },
};

/** To people these are components, since a panel has blocks of storage in it too. JSON and exports say blocks. */
async function result(
  labels: Table<'id' | 'block'>,
  found: Table<'vertex' | 'cut' | 'bridge'>,
  input: Input,
): Promise<Result> {
  const { parameters, realVertices } = input;
  let [cuts, bridges] = [0, 0];
  const vertices = await found
    .update((vertex) => {
      if (vertex.vertex >= realVertices) return false;
      if (vertex.cut === 1) cuts++;
      if (vertex.bridge !== NONE) bridges++;
    })
    .sort('vertex')
    .save('cuts and bridges');
  const blocks = await input.resultSession.scope(async () => {
    const byEdge = await labels.map(['id', 'block']).sort('id').truncate(parameters.edges).save('edge labels');
    const edges = (await input.edges())
      .zip(byEdge.renamed({ id: 'item', block: 'class' }), await marks(vertices, 'bridge', parameters.edges))
      .map(['u', 'v', 'weight', 'item', 'class', 'marked']);
    return classesOf<'u' | 'v' | 'weight' | 'marked'>(edges);
  });
  const edges = blocks.members.renamed({ item: 'id' });
  const block = (edge: Row<'class'>): number => edge.class + 1;
  const bridge = (edge: Row<'marked'>): boolean => edge.marked === 1;
  const isCut = ({ cut }: Row<'cut'>): boolean => cut === 1;
  return {
    headline: [
      counted(blocks.count, 'biconnected component'),
      counted(cuts, 'cut vertex', 'cut vertices'),
      counted(bridges, 'bridge'),
    ].join(' · '),
    table: edgeRows<'class' | 'marked'>(edges, LEGEND, (edge) => styleOf(edge.class, bridge(edge)), {
      component: block,
      bridge,
    }),
    json: () => ({
      blocks: edgeList<'class'>(edges, 'class'),
      articulationPoints: vertexList<'vertex'>(vertices.map(['vertex'], isCut), 'vertex'),
      bridges: edgeList(edges.filter(bridge).sort('id').truncate(parameters.vertices)),
    }),
    edgeColumns: async () =>
      columns(await edges.map(['id', 'class', 'marked']).sort('id').save('edge labels'), { block, bridge }),
    vertexColumns: async () => columns(vertices, { articulationPoint: isCut }),
    async explain() {
      const { id, class: blockOf, marked } = await columnsOf(edges, ['id', 'class', 'marked']);
      const { cut } = await columnsOf(vertices, ['cut']);
      return explain(byKey(id.length, id, blockOf), tally(blocks.count, blockOf), byKey(id.length, id, marked), cut);
    },
  };
}

function styleOf(block: number, isBridge: boolean): EdgeStyle {
  return isBridge ? { stroke: 'dashed' } : { stroke: 'bold', group: block, badge: `${block + 1}` };
}

function explain(blockOf: Int32Array, sizes: Int32Array, isBridge: Int32Array, isCut: Int32Array): Explanation {
  return {
    aboutEdge(edge) {
      const block = `biconnected component ${count(blockOf[edge] + 1)} of ${count(sizes.length)}`;
      if (isBridge[edge]) return { text: `A bridge, and so all of ${block}.` };
      return { text: `In ${block}, which has ${counted(sizes[blockOf[edge]], 'edge')}.` };
    },
    aboutVertex: (vertex) => ({
      text: isCut[vertex]
        ? 'A cut vertex: without it, some of its neighbours could not reach each other.'
        : 'Not a cut vertex.',
    }),
    picture: () => ({
      legend: [...LEGEND, { text: 'cut vertex', vertex: { shape: 'diamond' } }],
      layout: { name: 'components', shape: { kind: 'blocks', blockOfEdge: blockOf } },
      stages: [],
      paint: () => ({
        vertex: (vertex) => (isCut[vertex] ? { shape: 'diamond' } : {}),
        edge: (edge) => styleOf(blockOf[edge], isBridge[edge] === 1),
      }),
    }),
  };
}
