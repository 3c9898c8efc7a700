/** The first rows of a result as an answer for people, on as much of the graph as the client has. */
import { labelsOf } from '../base/graph';
import { lazy } from '../base/lazy';
import type { Answer, Explanation, Fact, ResultTable } from '../catalog/answer';
import { MENTIONS, type Mark, type MarkedRows, type Result } from '../catalog/result';
import { firstRows, type FirstRows } from '../primitives/download';
import { NONE } from '../primitives/layout';
import type { OpenGraph, Part } from './input-graph';

export const mentionsIn = (text: string): number[] =>
  Array.from(text.matchAll(MENTIONS), ([, vertex]) => Number(vertex));

export function withLabels(text: string, part: Part): string {
  return text.replace(MENTIONS, (_, vertex) => labelOf(Number(vertex), part) ?? '');
}

const labelOf = (vertex: number, { graph, vertexAt }: Part): string | null =>
  labelsOf(graph)[vertexAt(vertex) ?? NONE] ?? null;

/**
 * Every scan goes on to its end, however early the rows were found.
 * @param mentioned vertices whose names are needed besides.
 * @param failed whether the tables may hold anything at all, so that no row must be looked at.
 */
export async function preview(
  graph: OpenGraph,
  result: Result,
  mentioned: readonly number[],
  failed: boolean,
): Promise<{ part: Part; answer?: Answer }> {
  const { rows, named, mark } = result.table;
  const first = await graph.resultSession.round('download', () => firstRows(rows, failed ? 0 : graph.previewRows));
  function* shown(): Generator<{ vertices: number[]; edge?: number }> {
    for (let i = 0; i < first.length; i++) {
      const row = first.rowAt(i);
      yield { vertices: named.map((field) => row[field]), edge: mark(row).edge?.id };
    }
  }
  const part = await graph.partFor(shown(), [...mentioned, ...(failed ? [] : mentionsIn(result.headline))]);
  if (failed) return { part };
  const table = tableOf(result.table, first, part);
  const explanation =
    part.isWhole && result.explain
      ? await result.explain(part.graph, table)
      : explainByMarks(result.table, table, (i) => mark(first.rowAt(i)), part);
  return { part, answer: { headline: withLabels(result.headline, part), table, ...explanation } };
}

function tableOf({ columns, mark }: MarkedRows, { length, total, rowAt }: FirstRows, part: Part): ResultTable {
  const makers = Object.values(columns);
  return {
    columns: Object.keys(columns),
    length,
    total,
    row(index) {
      const row = rowAt(index);
      const cells = makers.map((cell) => cell(row, (field) => labelOf(row[field], part)));
      const { edge, vertex } = mark(row);
      const ofRow = vertex && part.vertexAt(vertex.id);
      return ofRow === undefined ? { cells, edge: edge && part.edgeAt(edge.id) } : { cells, vertex: ofRow };
    },
  };
}

/** Hovers that quote a row, and a picture of what the rows mark. */
function explainByMarks(
  { legend }: MarkedRows,
  table: ResultTable,
  markAt: (index: number) => Mark,
  part: Part,
): Explanation {
  const rowsBy = lazy(() => {
    const rows = { vertex: new Map<number, number>(), edge: new Map<number, number>() };
    for (let i = 0; i < table.length; i++) {
      const { vertex, edge } = markAt(i);
      rows.vertex.set(part.vertexAt(vertex?.id ?? NONE) ?? NONE, i).delete(NONE);
      rows.edge.set(part.edgeAt(edge?.id ?? NONE) ?? NONE, i).delete(NONE);
    }
    return rows;
  });
  function about(row?: number): Fact {
    const where = table.length < table.total ? 'among those that were fetched' : 'in the result';
    if (row === undefined) return { text: `It has no row of its own ${where}.` };
    const { cells } = table.row(row);
    return { text: `In the result: ${table.columns.map((column, i) => `${column} ${cells[i] ?? '–'}`).join(', ')}.` };
  }
  const markOf = (row?: number): Mark => (row === undefined ? {} : markAt(row));
  return {
    aboutEdge: (edge) => about(rowsBy().edge.get(edge)),
    aboutVertex: (vertex) => about(rowsBy().vertex.get(vertex)),
    picture() {
      const { vertex: ofVertex, edge: ofEdge } = rowsBy();
      return {
        legend: ofEdge.size > 0 ? [...legend, { text: 'other', edge: { stroke: 'faint' } }] : legend,
        stages: [],
        paint: () => ({
          vertex: (vertex) => markOf(ofVertex.get(vertex)).vertex?.style ?? {},
          edge: (edge) => markOf(ofEdge.get(edge)).edge?.style ?? { stroke: ofEdge.size > 0 ? 'faint' : 'plain' },
        }),
      };
    },
  };
}
