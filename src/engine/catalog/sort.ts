import { edgeAt, type Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import { byKey, download, type Algorithm } from './algorithm';
import { edgeTable, tabulate, type Answer } from './answer';

export const sort: Algorithm = {
  name: 'sort',
  title: 'Sort edges',
  summary: 'The edges by weight: the unit in which the other costs are read.',
  nature: 'oblivious',
  needs: [],
  weighted: true,
  async run({ edges }, { graph }) {
    const { id } = await download(await edges.sort('weight', 'id').save('edges by weight'), ['id']);
    return () => answer(graph, id);
  },
};

function answer(graph: Graph, order: Int32Array): Answer {
  const place = byKey(order.length, order);
  const rank = (edge: number): number => place[edge] + 1;
  const stroke = (edge: number): 'bold' | 'plain' | 'faint' =>
    (['bold', 'plain', 'faint'] as const)[Math.floor((3 * place[edge]) / order.length)];
  return {
    headline: `${counted(order.length, 'edge')} by weight`,
    result: () => ({ edges: Array.from(order, (edge) => edgeAt(graph, edge)) }),
    table: edgeTable(graph, order, { rank }),
    attributes: () => ({ edges: tabulate(order.length, { rank }) }),
    aboutEdge: (edge) => ({ text: `Number ${count(rank(edge))} of ${count(order.length)} by weight.` }),
    aboutVertex: () => ({ text: 'Sorting concerns the edges alone.' }),
    picture: () => ({
      legend: [
        { text: 'lightest third', edge: { stroke: 'bold' } },
        { text: 'middle third', edge: { stroke: 'plain' } },
        { text: 'heaviest third', edge: { stroke: 'faint' } },
      ],
      stages: [],
      paint: () => ({ vertex: () => ({}), edge: (edge) => ({ stroke: stroke(edge), badge: `#${rank(edge)}` }) }),
    }),
  };
}
