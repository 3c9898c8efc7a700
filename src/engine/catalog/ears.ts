import { labelsOf, type Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import { findEars, lineUpEars, type EarInput } from '../graphs/ears';
import { columnsOf } from '../primitives/download';
import { INFINITE, NONE, type Row } from '../primitives/layout';
import type { Table } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import type { Explanation, ResultTable } from './answer';
import { byKey } from './by-key';
import { columns, list, mention, type Result } from './result';
import { edgeRows } from './result-tables';

const EAR_COLOURS = { text: 'a colour and number per ear', edge: { stroke: 'bold', group: 0 } } as const;

export function earInput({ chosen: { ends }, realVertices }: Input): EarInput {
  return { first: ends.edge, sink: ends.sink, realVertices, nameOf: mention };
}

export const ears: Algorithm = {
  name: 'ears',
  title: 'Open ear decomposition',
  summary: 'An open ear decomposition of a biconnected graph, from a chosen edge (s, t).',
  nature: 'oblivious',
  needs: ['ends'],
  weighted: false,
  wantsBiconnected: true,
  async run(graph, input) {
    const inOrder = await input.take(await lineUpEars(await findEars(graph, earInput(input))), ['id', 'ear']);
    return () => result(inOrder, input);
  },
};

/** @param inOrder has the edges ear by ear, and those of an ear in their order along it. */
async function result(inOrder: Table<'id' | 'ear'>, input: Input): Promise<Result> {
  let [length, s, t] = [0, NONE, NONE];
  const edges = await input.resultSession.scope(async () => {
    const undirected = await (await input.withEdges<'ear'>(inOrder)).save('ears');
    // An ear starts at the end of its first edge that its second edge lacks. Reading backwards shows the second first.
    let [ear, u, v] = [NONE, NONE, NONE];
    const started = await undirected
      .reversed()
      .with(['from'], (edge) => {
        const backwards = edge.ear === ear ? edge.u === u || edge.u === v : edge.v === input.chosen.ends.source;
        edge.from = backwards ? edge.v : edge.u;
        ({ ear, u, v } = edge);
      })
      .save('ears');
    let reached = NONE;
    return started
      .reversed()
      .with(['to', 'starts'], (edge) => {
        edge.starts = Number(edge.ear >= length);
        if (edge.starts === 0) edge.from = reached;
        edge.to = reached = edge.u + edge.v - edge.from;
        if (length === 0) [s, t] = [edge.from, edge.to];
        length = edge.ear + 1;
      })
      .save('ears');
  });
  const cells = { ear: ({ ear }: Row<'ear'>) => ear };
  return {
    headline: `${counted(length, 'ear')} · s = ${mention(s)} · t = ${mention(t)}`,
    table: edgeRows<'ear'>(edges, [EAR_COLOURS], ({ ear }) => ({ stroke: 'bold', group: ear, badge: `${ear}` }), cells),
    json: () => ({
      ears: list({
        rows: edges.map(['ear', 'from', 'to', 'starts']),
        named: ['from', 'to'],
        items: ({ starts }, name) => (starts === 1 ? [name('from'), name('to')] : [name('to')]),
        groupBy: 'ear',
      }),
    }),
    edgeColumns: async () => columns(await edges.map(['id', 'ear']).sort('id').save('ears by edge'), cells),
    vertexColumns: async () => columns(await firstEars(edges, input.parameters.vertices), cells),
    explain: async (graph) =>
      explain(
        graph,
        await columnsOf(edges, ['id', 'ear', 'from', 'to']),
        (await columnsOf(await firstEars(edges, input.realVertices), ['ear'])).ear,
      ),
  };
}

/** By vertex, the ear that adds it: the first that touches it. */
function firstEars(edges: Table<'u' | 'v' | 'ear'>, size: number): Promise<Table<'ear'>> {
  const touch = (edge: Row<'ear'>, vertex: Row<'ear'>): number => (vertex.ear = Math.min(vertex.ear, edge.ear));
  return edges
    .map(['u', 'v', 'ear'])
    .group({ size, fields: ['ear'], initial: { ear: INFINITE }, by: { u: touch, v: touch } })
    .save('ears by vertex');
}

function explain(
  graph: Graph,
  { id: ids, ear: numbers, from, to }: Record<'id' | 'ear' | 'from' | 'to', Int32Array>,
  earOfVertex: Int32Array,
): Explanation & { table: ResultTable } {
  // Most ears are a single edge, so a path is made only when it is asked for.
  const lasts = byKey(numbers[numbers.length - 1] + 1, numbers);
  const { length } = lasts;
  const firstOf = (ear: number): number => (ear === 0 ? 0 : lasts[ear - 1] + 1);
  const edgesOf = (ear: number): Int32Array => ids.subarray(firstOf(ear), lasts[ear] + 1);
  const pathOf = (ear: number): number[] => [from[firstOf(ear)], ...to.subarray(firstOf(ear), lasts[ear] + 1)];
  const earOfEdge = byKey(ids.length, ids, numbers);
  const [s] = from;
  const labels = labelsOf(graph);
  const labelled = (ear: number): string[] => pathOf(ear).map((vertex) => labels[vertex]);
  const span = (ear: number): string => `from ${labelled(ear)[0]} to ${labelled(ear).at(-1)}`;
  const why = (ear: number): string => {
    if (ear === 0) return `The first ear is the chosen edge, ${span(ear)}.`;
    const inner = labelled(ear).slice(1, -1);
    const added = inner.length > 6 ? `${count(inner.length)} vertices` : inner.join(', ') || 'no vertex, only an edge';
    return `This ear runs ${span(ear)}, which earlier ears have reached, and adds ${added}.`;
  };
  const addsVertices = (edge: number): boolean => earOfEdge[edge] === 0 || edgesOf(earOfEdge[edge]).length > 1;
  return {
    table: {
      columns: ['ear', 'edges', 'path'],
      length,
      total: length,
      row: (ear) => ({
        stage: ear,
        edge: edgesOf(ear)[0],
        cells: [ear, edgesOf(ear).length, labelled(ear).join(' – ')],
      }),
    },
    aboutEdge(edge) {
      const ear = earOfEdge[edge];
      return { text: `On ear ${count(ear)}, which has ${counted(edgesOf(ear).length, 'edge')} and runs ${span(ear)}.` };
    },
    aboutVertex: (vertex) => ({
      text: `Added by ear ${count(earOfVertex[vertex])}, which runs ${span(earOfVertex[vertex])}.`,
    }),
    picture: () => ({
      legend: [
        EAR_COLOURS,
        { text: 'thickest: newest', edge: { stroke: 'fresh', group: 0 } },
        { text: 's and t', vertex: { shape: 'square', group: 0 } },
      ],
      layout: { name: 'ears', shape: { kind: 'edges', has: addsVertices } },
      explain: (ear) => (ear >= 0 && ear < length ? [{ text: why(ear), edge: edgesOf(ear)[0] }] : []),
      stages: { length, at: (ear) => (ear < length ? { label: `ear ${count(ear)}` } : undefined) },
      paint: (stage) => ({
        vertex(vertex) {
          if (earOfVertex[vertex] === 0) return { shape: 'square', group: 0, badge: vertex === s ? '(s)' : '(t)' };
          return earOfVertex[vertex] > stage ? { faint: true } : { group: earOfVertex[vertex] };
        },
        edge(edge) {
          const ear = earOfEdge[edge];
          if (ear > stage) return { stroke: 'faint' };
          const stroke = ear === stage ? 'fresh' : addsVertices(edge) ? 'bold' : 'plain';
          return { stroke, group: ear, badge: `${ear}` };
        },
      }),
    }),
  };
}
