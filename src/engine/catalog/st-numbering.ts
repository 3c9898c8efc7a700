import { labelsOf, type Graph } from '../base/graph';
import { findEars } from '../graphs/ears';
import { stOrder } from '../graphs/st-numbering';
import { count, counted } from '../base/wording';
import { byKey, download, type Algorithm } from './algorithm';
import { tabulate, vertexTable, type Answer } from './answer';
import { earInput } from './ears';

export const stNumbering: Algorithm = {
  name: 'st-numbering',
  title: 'st-numbering',
  summary: 'An order from s to t in which every other vertex has both an earlier and a later neighbour.',
  nature: 'oblivious',
  needs: ['ends'],
  weighted: false,
  wantsBiconnected: true,
  async run(uploaded, input) {
    const { vertex } = await download(await stOrder(await findEars(uploaded, earInput(input))), ['vertex']);
    return () => answer(input.graph, vertex);
  },
};

function answer(graph: Graph, order: Int32Array): Answer {
  const { names, sources, targets } = graph;
  const labels = labelsOf(graph);
  const place = byKey(order.length, order);
  const number = (vertex: number): number => place[vertex] + 1;
  const forward = (edge: number): boolean => place[sources[edge]] < place[targets[edge]];
  const [s, t] = [order[0], order[order.length - 1]];
  const numbered = (vertex: number): string => `${labels[vertex]} (number ${count(number(vertex))})`;
  return {
    headline: `${counted(order.length, 'vertex', 'vertices')} numbered · s = ${labels[s]} · t = ${labels[t]}`,
    result: () => ({ order: Array.from(order, (vertex) => names[vertex]) }),
    table: vertexTable(graph, order, { number }),
    attributes: () => ({ vertices: tabulate(order.length, { number }), edges: tabulate(sources.length, { forward }) }),
    aboutEdge(edge) {
      const [from, to] = [sources[edge], targets[edge]].sort((a, b) => place[a] - place[b]);
      return { text: `Directed from ${numbered(from)} to ${numbered(to)}.` };
    },
    aboutVertex: (vertex) => ({ text: `Number ${count(number(vertex))} of ${count(order.length)} from s to t.` }),
    picture: () => ({
      legend: [
        { text: 's and t', vertex: { shape: 'square', group: 0 } },
        { text: 'towards the higher number', edge: { stroke: 'plain', arrow: 'forward' } },
        { text: '(n): st-number' },
      ],
      layout: { name: 's to t', shape: { kind: 'ordered', place }, preferred: true },
      stages: [],
      paint: () => ({
        vertex: (vertex) => ({
          badge: `(${number(vertex)})`,
          ...((vertex === s || vertex === t) && { shape: 'square', group: 0 }),
        }),
        edge: (edge) => ({ stroke: 'plain', arrow: forward(edge) ? 'forward' : 'backward' }),
      }),
    }),
  };
}
