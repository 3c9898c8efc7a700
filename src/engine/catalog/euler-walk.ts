import { eulerWalk as walk } from '../baselines/euler-walk';
import type { Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import type { Algorithm } from './algorithm';
import { tabulate, vertexTable, type Answer } from './answer';
import { components } from './components';

export const eulerWalk: Algorithm = {
  name: 'euler-walk',
  title: 'Euler walk',
  summary: "The paper's own Euler tour, walked through an obliviously shuffled array.",
  nature: 'randomised',
  needs: [],
  weighted: false,
  roughCost: ({ vertices, edges, shortcuts }) => ({
    like: components,
    edges: edges + (shortcuts ? 6 : 2) * vertices,
    requests: 2 * vertices,
  }),
  async run(uploaded, { graph }) {
    const tours: number[][] = [[]];
    await walk(uploaded, (vertex) =>
      vertex < graph.names.length ? tours[tours.length - 1].push(vertex) : tours.push([]),
    );
    return () =>
      answer(
        graph,
        tours.filter((tour) => tour.length > 0),
      );
  },
};

function answer(graph: Graph, tours: number[][]): Answer {
  const { names, sources, targets } = graph;
  const steps = tours.flat();
  const firstStep = new Int32Array(names.length);
  const cameFrom = new Map<number, number>();
  for (const tour of tours) tour.forEach((vertex, i) => cameFrom.has(vertex) || cameFrom.set(vertex, tour[i - 1]));
  steps.forEach((vertex, step) => (firstStep[vertex] ||= step + 1));
  const walked = (edge: number): boolean =>
    cameFrom.get(sources[edge]) === targets[edge] || cameFrom.get(targets[edge]) === sources[edge];
  const columns = { firstStep: (vertex: number) => firstStep[vertex] };
  return {
    headline: `${counted(tours.length, 'tour')} · ${counted(steps.length - tours.length, 'arc')}`,
    result: () => ({ tours: tours.map((tour) => tour.map((vertex) => names[vertex])) }),
    table: vertexTable(graph, [...cameFrom.keys()], columns),
    attributes: () => ({ vertices: tabulate(names.length, columns) }),
    aboutEdge: (edge) => ({
      text: walked(edge) ? 'The tour passes between its ends, once each way.' : 'Not on the tour.',
    }),
    aboutVertex: (vertex) => ({ text: `First reached at step ${count(firstStep[vertex])} of the walk.` }),
    picture: () => ({
      legend: [{ text: 'walked both ways', edge: { stroke: 'bold' } }, { text: '(n): step of first visit' }],
      layout: { name: 'tree', shape: { kind: 'edges', has: walked } },
      stages: [],
      paint: () => ({
        vertex: (vertex) => ({ badge: `(${firstStep[vertex]})` }),
        edge: (edge) => ({ stroke: walked(edge) ? 'bold' : 'faint' }),
      }),
    }),
  };
}
