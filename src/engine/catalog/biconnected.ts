import { edgeAt, type Graph } from '../base/graph';
import { biconnectivity } from '../graphs/biconnectivity';
import { NONE } from '../primitives/layout';
import { count, counted } from '../base/wording';
import { byKey, classes, download, type Algorithm } from './algorithm';
import { edgeTable, tabulate, type Answer } from './answer';

export const biconnected: Algorithm = {
  name: 'biconnected',
  title: 'Biconnected components',
  summary: 'Blocks, articulation points and bridges, after Tarjan and Vishkin.',
  nature: 'oblivious',
  needs: [],
  weighted: false,
  rootsForest: true,
  async run(uploaded, { graph }) {
    const found = await biconnectivity(uploaded);
    const { block } = await download(found.edges, ['block']);
    const { vertex, cut, bridge } = await download(found.vertices, ['vertex', 'cut', 'bridge']);
    return () =>
      answer(graph, block, byKey(graph.names.length, vertex, cut), bridge.filter((edge) => edge !== NONE).sort());
  },
};

function answer(graph: Graph, labels: Int32Array, isCut: Int32Array, bridges: Int32Array): Answer {
  const { names } = graph;
  const { classOf, members: blocks } = classes(labels);
  const isBridge = new Set(bridges);
  const cuts = names.filter((_, vertex) => isCut[vertex]);
  const columns = { block: (edge: number) => classOf[edge] + 1, bridge: (edge: number) => isBridge.has(edge) };
  return {
    headline: [
      counted(blocks.length, 'block'),
      counted(cuts.length, 'articulation point'),
      counted(bridges.length, 'bridge'),
    ].join(' · '),
    result: () => ({
      blocks: blocks.map((edges) => edges.map((edge) => edgeAt(graph, edge))),
      articulationPoints: cuts,
      bridges: Array.from(bridges, (edge) => edgeAt(graph, edge)),
    }),
    table: edgeTable(graph, blocks.flat(), columns),
    attributes: () => ({
      vertices: tabulate(names.length, { articulationPoint: (vertex) => isCut[vertex] === 1 }),
      edges: tabulate(labels.length, columns),
    }),
    aboutEdge(edge) {
      const block = `block ${count(classOf[edge] + 1)} of ${count(blocks.length)}`;
      if (isBridge.has(edge)) return { text: `A bridge, and so all of ${block}.` };
      return { text: `In ${block}, which has ${counted(blocks[classOf[edge]].length, 'edge')}.` };
    },
    aboutVertex: (vertex) => ({
      text: isCut[vertex]
        ? 'An articulation point: without it, its component falls apart.'
        : 'Not an articulation point.',
    }),
    picture: () => ({
      legend: [
        { text: 'a colour and number per block', edge: { stroke: 'bold', group: 0 } },
        { text: 'bridge', edge: { stroke: 'dashed' } },
        { text: 'cut vertex', vertex: { shape: 'diamond' } },
      ],
      stages: [],
      paint: () => ({
        vertex: (vertex) => (isCut[vertex] ? { shape: 'diamond' } : {}),
        edge: (edge) =>
          isBridge.has(edge)
            ? { stroke: 'dashed' }
            : { stroke: 'bold', group: classOf[edge], badge: `${classOf[edge] + 1}` },
      }),
    }),
  };
}
