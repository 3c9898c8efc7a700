/** The rows that a user's algorithm returns, as a result. The fields `id`, `vertex` and `edge` have a meaning. */
import { counted, withInfinity } from '../base/wording';
import type { Input } from '../catalog/algorithm';
import type { Columns, MarkedRows, Result } from '../catalog/result';
import { NONE, type Row } from '../primitives/layout';
import { register } from '../primitives/monoid';
import { dummies, type Rows, type Table } from '../primitives/table';

const IN_RESULT = { text: 'in the result', edge: { stroke: 'bold' } } as const;
/** A row's number, and the edge or vertex that it is about, or NONE. */
const KEYS = ['#row', '#id', '#vertex', '#edge'];

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** A user's field, kept bit for bit in two integers. A table would round it, or lose NaN and -0. */
class KeptField {
  readonly words: readonly [string, string];
  /** Whether -1 is NONE here, as it is among integers of which no other is negative. */
  private hasNone: boolean;

  constructor(
    readonly name: string,
    place: number,
    isInteger: boolean,
  ) {
    this.hasNone = isInteger;
    this.words = [`#low${place}`, `#high${place}`];
  }

  keep(row: Row): void {
    double[0] = row[this.name];
    if (double[0] < NONE) this.hasNone = false;
    row[this.words[0]] = halves[0];
    row[this.words[1]] = halves[1];
  }

  readonly valueIn = (row: Row): number => {
    halves[0] = row[this.words[0]];
    halves[1] = row[this.words[1]];
    return double[0];
  };

  readonly shownIn = (row: Row): number | null => {
    const value = this.valueIn(row);
    return this.hasNone && value === NONE ? null : value;
  };
}

export async function takeRows(rows: Rows<string> | undefined, input: Input): Promise<() => Promise<Result>> {
  const names = rows?.layout.names ?? [];
  const fields = names.map((name, place) => new KeptField(name, place, rows?.layout.fields[place] === name));
  const [hasId, hasVertex, hasEdge] = ['id', 'vertex', 'edge'].map((name) => names.includes(name));
  const within = (value: number, size: number): number =>
    Number.isInteger(value) && value >= 0 && value < size ? value : NONE;
  const isPadding = paddingTest(fields, input);
  const kept = [...KEYS, ...fields.flatMap(({ words }) => words)];
  let [length, padding] = [0, 0];
  const copied = rows?.map(kept, (row) => {
    row['#row'] = length++;
    if (hasId) row['#id'] = within(row.id, input.parameters.edges);
    if (hasVertex) row['#vertex'] = within(row.vertex, input.realVertices);
    row['#edge'] = hasId ? row['#id'] : hasVertex && hasEdge ? within(row.edge, input.parameters.edges) : NONE;
    for (const field of fields) field.keep(row);
    if (isPadding(row)) padding++;
  });
  const table = await (copied ? input.take(copied, kept) : dummies(input.resultSession, 0, kept).save('result'));
  return async () => result(table, fields, { length, padding }, input);
}

/** Whether a row is about a vertex or an edge that is only there to pad the graph. People are not shown those. */
function paddingTest(fields: readonly KeptField[], input: Input): (row: Row) => boolean {
  const [vertex, id] = ['vertex', 'id'].map((name) => fields.find((field) => field.name === name));
  const isAmong = (value: number, from: number, to: number): boolean => value >= from && value < to;
  return (row) =>
    isAmong(vertex?.valueIn(row) ?? NONE, input.realVertices, input.parameters.vertices) ||
    isAmong(id?.valueIn(row) ?? NONE, input.realEdges, input.parameters.edges);
}

function result(
  table: Table<string>,
  fields: readonly KeptField[],
  { length, padding }: Record<'length' | 'padding', number>,
  input: Input,
): Result {
  const { parameters } = input;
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

  const cellOf =
    (field: KeptField): MarkedRows['columns'][string] =>
    (row, name, ends) => {
      const value = field.shownIn(row);
      if (value === null) return null;
      if (field.name === 'vertex') return name('#vertex') ?? `#${value}`;
      if (field.name === 'id') return `#${value} ${ends(row['#id']) ?? ''}`.trim();
      const isEdge = field.name === 'edge' && has('vertex') && !has('id');
      return isEdge ? (ends(row['#edge']) ?? `#${value}`) : withInfinity(value);
    };
  const isPadding = paddingTest(fields, input);
  return {
    headline: counted(length - padding, 'row'),
    table: {
      rows: table.filter((row) => !isPadding(row)),
      named: ['#vertex'],
      columns: each([...fields.filter((field) => !others.includes(field)), ...others], cellOf),
      mark: (row) => ({
        edge: { id: row['#edge'], style: IN_RESULT.edge },
        vertex: { id: row['#vertex'], style: { group: 0 } },
      }),
      legend: [IN_RESULT],
      value: shown && { name: shown.name, of: shown.shownIn },
    },
    numbersVertices: fields.length > 0,
    json: () => ({ rows: { rows: table, named: [], items: (row) => [each(fields, (field) => field.valueIn(row))] } }),
    edgeColumns: has('id') ? () => columnsBy('#id', parameters.edges) : undefined,
    vertexColumns: has('vertex') ? () => columnsBy('#vertex', parameters.vertices) : undefined,
  };
}
