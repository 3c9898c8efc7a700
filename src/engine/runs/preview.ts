/** The first rows of a result as an answer for people, on as much of the graph as the client has. */
import { labelsOf } from '../base/graph';
import { lazy } from '../base/lazy';
import { decimal } from '../base/wording';
import type { Answer, Explanation, Fact, ResultTable } from '../catalog/answer';
import { MENTIONS, type Mark, type MarkedRows } from '../catalog/result';
import type { FirstRows } from '../primitives/download';
import { NONE } from '../primitives/layout';
import type { Part } from './input-graph';
import type { Fetched } from './requests';
import { valueColours } from './value-colours';

const OTHER_EDGES = { text: 'other', edge: { stroke: 'faint' } } as const;

export function withLabels(text: string, part: Part): string {
  return text.replace(MENTIONS, (_, vertex) => labelOf(Number(vertex), part) ?? '');
}

const labelOf = (vertex: number, { graph, vertexAt }: Part): string | null =>
  labelsOf(graph)[vertexAt(vertex) ?? NONE] ?? null;

export async function answerOf({ result, first, part }: Fetched): Promise<Answer> {
  const table = tableOf(result.table, first, part);
  const explanation =
    part.isWhole && result.explain
      ? await result.explain(part.graph, table)
      : explainByMarks(result.table, table, first, part);
  return { headline: withLabels(result.headline, part), table, ...explanation };
}

function tableOf({ columns, mark }: MarkedRows, { length, total, rowAt }: FirstRows, part: Part): ResultTable {
  const makers = Object.values(columns);
  const { sources, targets } = part.graph;
  const ends = (id: number): string | undefined => {
    const edge = part.edgeAt(id);
    return edge === undefined ? edge : [sources, targets].map((end) => labelsOf(part.graph)[end[edge]]).join(' – ');
  };
  return {
    columns: Object.keys(columns),
    length,
    total,
    row(index) {
      const row = rowAt(index);
      const cells = makers.map((cell) => cell(row, (field) => labelOf(row[field], part), ends));
      const { edge, vertex } = mark(row);
      const ofRow = vertex && part.vertexAt(vertex.id);
      return ofRow === undefined ? { cells, edge: edge && part.edgeAt(edge.id) } : { cells, vertex: ofRow };
    },
  };
}

/** Hovers that quote a row, and a picture of what the rows mark. */
function explainByMarks(
  { legend, mark, value }: MarkedRows,
  table: ResultTable,
  { rowAt }: FirstRows,
  part: Part,
): Explanation {
  /** Of several rows about one vertex or edge, the last counts. */
  const rowsBy = lazy(() => {
    const [ofVertex, ofEdge] = [part.graph.names, part.graph.sources].map(({ length }) =>
      new Int32Array(length).fill(NONE),
    );
    for (let i = 0; i < table.length; i++) {
      const marked = mark(rowAt(i));
      const [vertex, edge] = [part.vertexAt(marked.vertex?.id ?? NONE), part.edgeAt(marked.edge?.id ?? NONE)];
      if (vertex !== undefined) ofVertex[vertex] = i;
      if (edge !== undefined) ofEdge[edge] = i;
    }
    return { ofVertex, ofEdge };
  });
  function about(row: number): Fact {
    const where = table.length < table.total ? 'among those that were fetched' : 'in the result';
    if (row === NONE) return { text: `It has no row of its own ${where}.` };
    return { text: `In the result: ${quoted(row)}.` };
  }
  function quoted(row: number): string {
    const cells = table.row(row).cells.map((cell) => (typeof cell === 'number' ? decimal(cell) : (cell ?? 'none')));
    return table.columns.map((column, i) => `${column} ${cells[i]}`).join(', ');
  }
  /** A line of a file is an edge, so that is where a result about vertices is looked for. */
  function aboutEdge(edge: number): Fact {
    const [{ ofVertex, ofEdge }, { sources, targets }] = [rowsBy(), part.graph];
    const ends = [ofVertex[sources[edge]], ofVertex[targets[edge]]].filter((row) => row !== NONE);
    if (ofEdge[edge] !== NONE || ends.length === 0) return about(ofEdge[edge]);
    return { text: `At its ends: ${ends.map(quoted).join('; ')}.` };
  }
  const markOf = (row: number): Mark => (row === NONE ? {} : mark(rowAt(row)));
  return {
    aboutEdge,
    aboutVertex: (vertex) => about(rowsBy().ofVertex[vertex]),
    picture() {
      const { ofVertex, ofEdge } = rowsBy();
      const marksEdges = ofEdge.some((row) => row !== NONE);
      const valueAt = (row: number): number | null => value?.of(rowAt(row)) ?? null;
      const values = value
        ? Array.from(
            ofVertex.filter((row) => row !== NONE),
            valueAt,
          )
        : [];
      const colours = value && values.length > 0 ? valueColours(value.name, values) : undefined;
      const shape = { kind: 'edges', has: (edge: number) => ofEdge[edge] !== NONE } as const;
      return {
        legend: [
          ...(marksEdges ? [...legend, OTHER_EDGES] : legend.filter(({ edge }) => !edge)),
          ...(colours?.legend ?? []),
        ],
        layout: marksEdges && part.isWhole ? { name: 'result', shape } : undefined,
        stages: [],
        paint: () => ({
          vertex(vertex) {
            const row = ofVertex[vertex];
            return colours && row !== NONE ? colours.styleOf(valueAt(row)) : (markOf(row).vertex?.style ?? {});
          },
          edge: (edge) => markOf(ofEdge[edge]).edge?.style ?? { stroke: marksEdges ? 'faint' : 'plain' },
        }),
      };
    },
  };
}
