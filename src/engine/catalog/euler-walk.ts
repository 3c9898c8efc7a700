import { eulerWalk as walk } from '../baselines/euler-walk';
import type { Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import { rowsFrom } from '../primitives/download';
import type { Row } from '../primitives/layout';
import type { Algorithm, Input } from './algorithm';
import type { Explanation } from './answer';
import { components } from './components';
import { columns, type Result } from './result';
import { byVertex, vertexList, vertexRows } from './result-tables';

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
  async run(graph, input) {
    const steps: Steps = { vertex: [], tour: [] };
    let tour = 0;
    await walk(graph, (vertex) => {
      if (vertex >= input.realVertices) return void tour++;
      steps.vertex.push(vertex);
      steps.tour.push(tour);
    });
    return () => result(steps, input);
  },
};

type Steps = Record<'vertex' | 'tour', number[]>;

async function result(steps: Steps, { resultSession, realVertices, parameters }: Input): Promise<Result> {
  const firstStep = new Int32Array(realVertices);
  steps.vertex.forEach((vertex, step) => (firstStep[vertex] ||= step + 1));
  const walked = await rowsFrom(resultSession, steps).counted('step').save('walk');
  const reached = await walked.filter(({ vertex, step }) => firstStep[vertex] === step + 1).save('first steps');
  const tours = new Set(steps.tour).size;
  const cells = { firstStep: ({ step }: Row<'step'>) => step + 1 };
  return {
    headline: `${counted(tours, 'tour')} · ${counted(walked.length - tours, 'arc')}`,
    table: vertexRows<'step'>(reached, [], () => ({}), cells),
    json: () => ({ tours: vertexList<'vertex' | 'tour'>(walked, 'vertex', 'tour') }),
    vertexColumns: async () => columns(await byVertex<'step'>(reached, parameters.vertices), cells),
    explain: async (graph) => explain(graph, steps, firstStep),
  };
}

function explain({ sources, targets }: Graph, steps: Steps, firstStep: Int32Array): Explanation {
  const cameFrom = firstStep.map((step) =>
    steps.tour[step - 2] === steps.tour[step - 1] ? steps.vertex[step - 2] : -1,
  );
  const walked = (edge: number): boolean =>
    cameFrom[sources[edge]] === targets[edge] || cameFrom[targets[edge]] === sources[edge];
  return {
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
