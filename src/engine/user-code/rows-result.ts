/** The rows that a user's algorithm returns, as a result. The fields `id`, `vertex` and `edge` have a meaning. */
import type { Graph } from '../base/graph';
import { counted } from '../base/wording';
import type { Input } from '../catalog/algorithm';
import type { Explanation } from '../catalog/answer';
import { byKey } from '../catalog/by-key';
import type { Columns, OfRow, Result } from '../catalog/result';
import { firstRows } from '../primitives/download';
import { NONE, type Row } from '../primitives/layout';
import { register } from '../primitives/monoid';
import { dummies, type Rows, type Table } from '../primitives/table';

/** With more, a field's values are no classes that colours could tell apart. */
const MOST_CLASSES = 50;
const IN_RESULT = { text: 'in the result', edge: { stroke: 'bold' } } as const;
/** A row's number, and the edge or vertex that it is about, or NONE. */
const KEYS = ['#row', '#id', '#vertex', '#edge'];

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** A user's field, kept bit for bit in two integers. A table would round it, or lose NaN and -0. */
class KeptField {
  readonly words: readonly [string, string];

  constructor(
    readonly name: string,
    place: number,
  ) {
    this.words = [`#low${place}`, `#high${place}`];
  }

  keep(row: Row): void {
    double[0] = row[this.name];
    row[this.words[0]] = halves[0];
    row[this.words[1]] = halves[1];
  }

  readonly valueIn = (row: Row): number => {
    halves[0] = row[this.words[0]];
    halves[1] = row[this.words[1]];
    return double[0];
  };
}

export async function takeRows(rows: Rows<string> | undefined, input: Input): Promise<() => Promise<Result>> {
  const names = rows?.layout.names ?? [];
  const fields = names.map((name, place) => new KeptField(name, place));
  const [hasId, hasVertex, hasEdge] = ['id', 'vertex', 'edge'].map((name) => names.includes(name));
  const within = (value: number, size: number): number =>
    Number.isInteger(value) && value >= 0 && value < size ? value : NONE;
  const kept = [...KEYS, ...fields.flatMap(({ words }) => words)];
  let length = 0;
  const copied = rows?.map(kept, (row) => {
    row['#row'] = length++;
    if (hasId) row['#id'] = within(row.id, input.parameters.edges);
    if (hasVertex) row['#vertex'] = within(row.vertex, input.realVertices);
    row['#edge'] = hasId ? row['#id'] : hasVertex && hasEdge ? within(row.edge, input.parameters.edges) : NONE;
    for (const field of fields) field.keep(row);
  });
  const table = await (copied ? input.take(copied, kept) : dummies(input.resultSession, 0, kept).save('result'));
  return async () => result(table, fields, length, input);
}

function result(table: Table<string>, fields: readonly KeptField[], length: number, { parameters }: Input): Result {
  const has = (wanted: string): boolean => fields.some(({ name }) => name === wanted);
  const others = fields.filter(({ name }) => name !== 'id' && name !== 'vertex');
  const shown = others.find(({ name }) => name !== 'edge');
  const each = <T>(some: readonly KeptField[], make: (field: KeptField) => T): Record<string, T> =>
    Object.fromEntries(some.map((field) => [field.name, make(field)]));

  /** Of several rows about one edge or vertex, the last counts. */
  async function columnsBy(key: string, size: number): Promise<Columns> {
    const carried = ['#row', ...others.flatMap(({ words }) => words)];
    const { copy } = register(carried);
    const keepLast = (row: Row, last: Row): unknown => row['#row'] > last['#row'] && copy(row, last);
    return {
      rows: await table.group({ size, fields: carried, by: { [key]: keepLast } }).save('columns'),
      named: [],
      columns: each(
        length > 0 ? others : [],
        (field) => (row: Row) => (row['#row'] === NONE ? null : field.valueIn(row)),
      ),
    };
  }

  const label: OfRow<string | null> = (_, name) => name('#vertex');
  return {
    headline: counted(length, 'row'),
    table: {
      rows: table,
      named: ['#vertex'],
      columns: each(fields, (field) => (field.name === 'vertex' ? label : field.valueIn)),
      mark: (row) => ({
        edge: { id: row['#edge'], style: IN_RESULT.edge },
        vertex: { id: row['#vertex'], style: { group: 0, badge: shown && badgeOf(shown.valueIn(row)) } },
      }),
      legend: [
        ...(has('id') || has('edge') ? [IN_RESULT] : []),
        ...(has('vertex') && shown ? [{ text: `(n): ${shown.name}` }] : []),
      ],
    },
    json: () => ({ rows: { rows: table, named: [], items: (row) => [each(fields, (field) => field.valueIn(row))] } }),
    edgeColumns: has('id') ? () => columnsBy('#id', parameters.edges) : undefined,
    vertexColumns: has('vertex') ? () => columnsBy('#vertex', parameters.vertices) : undefined,
    explain: (graph) => explain(graph, table, others, shown),
  };
}

async function explain(
  graph: Graph,
  table: Table<string>,
  others: readonly KeptField[],
  shown: KeptField | undefined,
): Promise<Explanation> {
  const { columns, length, rowAt } = await firstRows(table, Infinity);
  const rowsBy = (key: string, size: number): Int32Array => byKey(size, columns[key] as Int32Array);
  const [ofEdge, marking] = [rowsBy('#id', graph.sources.length), rowsBy('#edge', graph.sources.length)];
  const ofVertex = rowsBy('#vertex', graph.names.length);
  const [marksEdges, marksVertices] = [marking, ofVertex].map((rows) => rows.some((row) => row !== NONE));
  const isMarked = (edge: number): boolean => marking[edge] !== NONE;
  const distinct = new Set<number>();
  for (let i = 0; shown && i < length && distinct.size <= MOST_CLASSES; i++) distinct.add(shown.valueIn(rowAt(i)));
  const values = [...distinct].sort((a, b) => a - b);
  const coloured = values.length <= MOST_CLASSES && values.filter(Number.isFinite).every(Number.isInteger);

  const about = (row: number): string =>
    row === NONE
      ? 'Not in the result.'
      : `In the result${others.map(({ name, valueIn }) => `, ${name} ${valueIn(rowAt(row))}`).join('')}.`;
  return {
    aboutEdge: (edge) => ({ text: ofEdge[edge] === NONE && isMarked(edge) ? 'In the result.' : about(ofEdge[edge]) }),
    aboutVertex: (vertex) => ({ text: about(ofVertex[vertex]) }),
    picture: () => ({
      legend: [
        ...(marksEdges ? [IN_RESULT] : []),
        ...(marksVertices && shown ? [{ text: `(n)${coloured ? ' and colour' : ''}: ${shown.name}` }] : []),
      ],
      layout: marksEdges ? { name: 'result', shape: { kind: 'edges', has: isMarked } } : undefined,
      stages: [],
      paint: () => ({
        vertex(vertex) {
          if (ofVertex[vertex] === NONE) return {};
          if (!shown) return { group: 0 };
          const value = shown.valueIn(rowAt(ofVertex[vertex]));
          return { group: coloured ? values.indexOf(value) : 0, badge: badgeOf(value) };
        },
        edge: (edge) => ({ stroke: isMarked(edge) ? 'bold' : marksEdges ? 'faint' : 'plain' }),
      }),
    }),
  };
}

function badgeOf(value: number): string {
  return `(${value === Infinity ? '∞' : Number.isInteger(value) ? value : Number(value.toPrecision(4))})`;
}
