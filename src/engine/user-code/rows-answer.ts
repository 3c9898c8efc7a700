/** The rows that a user's algorithm returns, as a table, hovers and a picture. Some field names have a meaning. */
import { labelsOf, type Graph } from '../base/graph';
import { counted } from '../base/wording';
import type { Answer } from '../catalog/answer';
import { NONE, type Row } from '../primitives/layout';

/** With more, a field's values are no classes that colours could tell apart. */
const MOST_CLASSES = 50;

export function rowsAnswer(graph: Graph, fields: readonly string[], rows: readonly Row[]): Answer {
  const by = (key: string): Map<number, Row> => new Map(fields.includes(key) ? rows.map((row) => [row[key], row]) : []);
  const [ofEdge, ofVertex] = [by('id'), by('vertex')];
  const others = fields.filter((field) => field !== 'id' && field !== 'vertex');
  const [shown] = others.filter((field) => field !== 'edge');
  const marked = new Set(ofEdge.size > 0 ? ofEdge.keys() : ofVertex.size > 0 ? by('edge').keys() : []);
  marked.delete(NONE);
  const values = [...new Set(rows.map((row) => row[shown]))].sort((a, b) => a - b);
  const coloured = values.length <= MOST_CLASSES && values.filter(Number.isFinite).every(Number.isInteger);

  const about = (row?: Row): string =>
    row ? `In the result${others.map((field) => `, ${field} ${row[field]}`).join('')}.` : 'Not in the result.';
  const columns = (of: Map<number, Row>, length: number): Record<string, (number | null)[]> =>
    Object.fromEntries(
      (of.size > 0 ? others : []).map((field) => [field, Array.from({ length }, (_, i) => of.get(i)?.[field] ?? null)]),
    );
  const within = (index: number | undefined, length: number): number | undefined =>
    index !== undefined && index >= 0 && index < length ? index : undefined;
  return {
    headline: counted(rows.length, 'row'),
    result: () => ({ rows }),
    table: {
      columns: fields,
      length: rows.length,
      row: (i) => ({
        cells: fields.map((field) => (field === 'vertex' ? (labelsOf(graph)[rows[i].vertex] ?? null) : rows[i][field])),
        edge: within(rows[i].id, graph.sources.length),
        vertex: within(rows[i].vertex, graph.names.length),
      }),
    },
    attributes: () => ({
      edges: columns(ofEdge, graph.sources.length),
      vertices: columns(ofVertex, graph.names.length),
    }),
    aboutEdge: (edge) => ({ text: ofEdge.size === 0 && marked.has(edge) ? 'In the result.' : about(ofEdge.get(edge)) }),
    aboutVertex: (vertex) => ({ text: about(ofVertex.get(vertex)) }),
    picture: () => ({
      legend: [
        ...(marked.size > 0 ? ([{ text: 'in the result', edge: { stroke: 'bold' } }] as const) : []),
        ...(ofVertex.size > 0 && shown ? [{ text: `(n)${coloured ? ' and colour' : ''}: ${shown}` }] : []),
      ],
      layout:
        marked.size > 0 ? { name: 'result', shape: { kind: 'edges', has: (edge) => marked.has(edge) } } : undefined,
      stages: [],
      paint: () => ({
        vertex(vertex) {
          const value = ofVertex.get(vertex)?.[shown];
          if (value === undefined) return ofVertex.has(vertex) ? { group: 0 } : {};
          return { group: coloured ? values.indexOf(value) : 0, badge: `(${brief(value)})` };
        },
        edge: (edge) => ({ stroke: marked.has(edge) ? 'bold' : marked.size > 0 ? 'faint' : 'plain' }),
      }),
    }),
  };
}

export function brief(value: number): string {
  return value === Infinity ? '∞' : String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}
