import { edgeAt, type Graph } from '../base/graph';
import { biconnectivity } from '../graphs/biconnectivity';
import { NONE } from '../primitives/layout';
import { count, counted } from '../base/wording';
import { byKey, classes, download, type Algorithm } from './algorithm';
import { edgeTable, tabulate, type Answer } from './answer';

export const biconnected: Algorithm = {
  name: 'biconnected',
  title: 'Biconnected components',
  summary: 'Biconnected components, cut vertices and bridges, after Tarjan and Vishkin.',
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

export function biconnectedHeadline(blocks: number, cuts: number, bridges: number): string {
  return [
    counted(blocks, 'biconnected component'),
    counted(cuts, 'cut vertex', 'cut vertices'),
    counted(bridges, 'bridge'),
  ].join(' · ');
}

/** To people these are components, since a panel has blocks of storage in it too. JSON and exports say blocks. */
function answer(graph: Graph, labels: Int32Array, isCut: Int32Array, bridges: Int32Array): Answer {
  const { names } = graph;
  const { classOf, members: blocks } = classes(labels);
  const isBridge = new Set(bridges);
  const cuts = names.filter((_, vertex) => isCut[vertex]);
  const columns = { block: (edge: number) => classOf[edge] + 1, bridge: (edge: number) => isBridge.has(edge) };
  return {
    headline: biconnectedHeadline(blocks.length, cuts.length, bridges.length),
    result: () => ({
      blocks: blocks.map((edges) => edges.map((edge) => edgeAt(graph, edge))),
      articulationPoints: cuts,
      bridges: Array.from(bridges, (edge) => edgeAt(graph, edge)),
    }),
    table: edgeTable(graph, blocks.flat(), { component: columns.block, bridge: columns.bridge }),
    attributes: () => ({
      vertices: tabulate(names.length, { articulationPoint: (vertex) => isCut[vertex] === 1 }),
      edges: tabulate(labels.length, columns),
    }),
    aboutEdge(edge) {
      const block = `biconnected component ${count(classOf[edge] + 1)} of ${count(blocks.length)}`;
      if (isBridge.has(edge)) return { text: `A bridge, and so all of ${block}.` };
      return { text: `In ${block}, which has ${counted(blocks[classOf[edge]].length, 'edge')}.` };
    },
    aboutVertex: (vertex) => ({
      text: isCut[vertex]
        ? 'A cut vertex: without it, some of its neighbours could not reach each other.'
        : 'Not a cut vertex.',
    }),
    picture: () => ({
      legend: [
        { text: 'a colour and number per component', edge: { stroke: 'bold', group: 0 } },
        { text: 'bridge', edge: { stroke: 'dashed' } },
        { text: 'cut vertex', vertex: { shape: 'diamond' } },
      ],
      layout: { name: 'components', shape: { kind: 'blocks', blockOfEdge: classOf } },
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
