import { count, counted } from '../base/wording';
import { columnsOf } from '../primitives/download';
import type { Row } from '../primitives/layout';
import type { Table } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import type { Explanation } from './answer';
import { byKey } from './by-key';
import { columns, type Result } from './result';
import { edgeList, edgeRows, WEIGHT } from './result-tables';

export const sort: Algorithm = {
  name: 'sort',
  title: 'Sort edges',
  summary: 'The edges by weight: the unit in which the other costs are read.',
  nature: 'oblivious',
  needs: [],
  weighted: true,
  async run({ edges }, input) {
    const order = await input.take(await edges.sort('weight', 'id').save('edges by weight'), ['id']);
    return () => result(order, input);
  },
};

async function result(order: Table<'id'>, input: Input): Promise<Result> {
  let length = 0;
  const sorted = await (await input.withEdges(order)).with(['rank'], (edge) => (edge.rank = ++length)).save('ranks');
  const cells = { rank: ({ rank }: Row<'rank'>) => rank };
  const legend = [{ text: 'lightest edges', edge: { stroke: 'bold' } }] as const;
  return {
    headline: `${counted(length, 'edge')} by weight`,
    table: edgeRows<'rank' | 'weight'>(sorted, legend, ({ rank }) => ({ stroke: 'bold', badge: `#${rank}` }), {
      ...WEIGHT,
      ...cells,
    }),
    json: () => ({ edges: edgeList(sorted) }),
    edgeColumns: async () => columns(await sorted.map(['id', 'rank']).sort('id').save('ranks'), cells),
    explain: async () => explain((await columnsOf(order, ['id'])).id),
  };
}

function explain(order: Int32Array): Explanation {
  const place = byKey(order.length, order);
  const rank = (edge: number): number => place[edge] + 1;
  const stroke = (edge: number): 'bold' | 'plain' | 'faint' =>
    (['bold', 'plain', 'faint'] as const)[Math.floor((3 * place[edge]) / order.length)];
  return {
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
