import { labelsOf, type Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import { findEars } from '../graphs/ears';
import { stOrder } from '../graphs/st-numbering';
import { columnsOf } from '../primitives/download';
import { NONE, type Row } from '../primitives/layout';
import type { Table } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import type { Explanation } from './answer';
import { byKey } from './by-key';
import { earInput } from './ears';
import { columns, mention, type Result } from './result';
import { byVertex, vertexList, vertexRows } from './result-tables';

const BADGES = { text: '(n): st-number' };

export const stNumbering: Algorithm = {
  name: 'st-numbering',
  title: 'st-numbering',
  summary: 'An order from s to t in which every other vertex has both an earlier and a later neighbour.',
  nature: 'oblivious',
  needs: ['ends'],
  weighted: false,
  wantsBiconnected: true,
  async run(graph, input) {
    const inOrder = await input.take(await stOrder(await findEars(graph, earInput(input))), ['vertex']);
    return () => result(inOrder, input);
  },
};

async function result(inOrder: Table<'vertex'>, input: Input): Promise<Result> {
  let [length, s, t] = [0, NONE, NONE];
  const order = await inOrder
    .map(['vertex', 'number'], (row) => {
      if (length === 0) s = row.vertex;
      t = row.vertex;
      row.number = ++length;
    })
    .save('order');
  const cells = { number: ({ number }: Row<'number'>) => number };
  const numbers = (): Promise<Table<'number'>> => byVertex<'number'>(order, input.parameters.vertices);
  return {
    headline: `${counted(length, 'vertex', 'vertices')} numbered · s = ${mention(s)} · t = ${mention(t)}`,
    table: vertexRows<'number'>(order, [BADGES], ({ number }) => ({ badge: `(${number})` }), cells),
    json: () => ({ order: vertexList<'vertex'>(order, 'vertex') }),
    async edgeColumns() {
      const rows = await (
        await input.edges()
      )
        .map(['u', 'v'])
        .join(await numbers(), { u: (edge, end) => (edge.u = end.number), v: (edge, end) => (edge.v = end.number) })
        .save('directions');
      return columns(rows, { forward: ({ u, v }) => u < v });
    },
    vertexColumns: async () => columns(await numbers(), cells),
    explain: async (graph) => explain(graph, (await columnsOf(order, ['vertex'])).vertex),
  };
}

function explain(graph: Graph, order: Int32Array): Explanation {
  const { sources, targets } = graph;
  const labels = labelsOf(graph);
  const place = byKey(order.length, order);
  const number = (vertex: number): number => place[vertex] + 1;
  const forward = (edge: number): boolean => place[sources[edge]] < place[targets[edge]];
  const [s, t] = [order[0], order[order.length - 1]];
  const numbered = (vertex: number): string => `${labels[vertex]} (number ${count(number(vertex))})`;
  return {
    aboutEdge(edge) {
      const [from, to] = [sources[edge], targets[edge]].sort((a, b) => place[a] - place[b]);
      return { text: `Directed from ${numbered(from)} to ${numbered(to)}.` };
    },
    aboutVertex: (vertex) => ({ text: `Number ${count(number(vertex))} of ${count(order.length)} from s to t.` }),
    picture: () => ({
      legend: [
        { text: 's and t', vertex: { shape: 'square', group: 0 } },
        { text: 'towards the higher number', edge: { stroke: 'plain', arrow: 'forward' } },
        BADGES,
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
