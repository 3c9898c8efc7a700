/** The rows of a user's algorithm, as user-code/rows-answer.ts gives them for a graph that the client holds. */
import { counted } from '../../base/wording';
import type { Algorithm } from '../../catalog/algorithm';
import { float, NONE, type Row } from '../../primitives/layout';
import { register } from '../../primitives/monoid';
import { dummies, type Table } from '../../primitives/table';
import { brief } from '../../user-code/rows-answer';
import type { Answering, Columns, OfRow } from '../answer';

export const own =
  (withRows: NonNullable<Algorithm['withRows']>): Answering =>
  async (graph, input) => {
    const { session, realVertices } = input;
    let fields: readonly string[] = [];
    let length = 0;
    // A download would see each value as the last callback left it, so each is kept as a double.
    const kept = (field: string): string => `#${fields.indexOf(field)}`;
    const within = (value: number, size: number): number =>
      Number.isInteger(value) && value >= 0 && value < size ? value : NONE;
    const table: Table<string> = await withRows(graph, input, (rows = dummies(session, 0, ['#none'])) => {
      fields = rows.layout.names.filter((field) => field !== '#none');
      const copies = fields.map(kept);
      const [hasId, hasVertex, hasEdge] = ['id', 'vertex', 'edge'].map((field) => fields.includes(field));
      const copied = rows.map(['#row', '#id', '#vertex', '#edge', ...copies.map(float)], (row) => {
        row['#row'] = length++;
        if (hasId) row['#id'] = within(row.id, graph.edges.length);
        if (hasVertex) row['#vertex'] = within(row.vertex, realVertices);
        row['#edge'] = hasId ? row['#id'] : hasVertex && hasEdge ? row.edge : NONE;
        for (let i = 0; i < fields.length; i++) row[copies[i]] = row[fields[i]];
      });
      return session.round('arrange', () => copied.save('result'));
    });

    const others = fields.filter((field) => field !== 'id' && field !== 'vertex');
    const shown = others.find((field) => field !== 'edge');
    const cells = <T>(names: readonly string[], cell: (copy: string) => T): Record<string, T> =>
      Object.fromEntries(names.map((field) => [field, cell(kept(field))]));

    /** Of several rows about one edge or vertex, the last counts. */
    async function columnsBy(key: string, size: number): Promise<Columns> {
      const carried = ['#row', ...others.map(kept).map(float)];
      const { copy } = register(carried);
      const keepLast = (row: Row, last: Row): unknown => row['#row'] > last['#row'] && copy(row, last);
      return {
        rows: await table.group({ size, fields: carried, by: { [key]: keepLast } }).save('columns'),
        named: [],
        columns: cells(length > 0 ? others : [], (copy) => (row: Row) => (row['#row'] === NONE ? null : row[copy])),
      };
    }

    const label: OfRow<string | null> = (_, name) => name('#vertex');
    return {
      headline: counted(length, 'row'),
      table: {
        rows: table,
        named: ['#vertex'],
        columns: {
          ...cells(fields, (copy) => (row: Row) => row[copy]),
          ...(fields.includes('vertex') && { vertex: label }),
        },
        mark: (row) => ({
          edge: { id: row['#edge'], style: { stroke: 'bold' } },
          vertex: { id: row['#vertex'], style: { group: 0, badge: shown && `(${brief(row[kept(shown)])})` } },
        }),
        legend: [
          ...(fields.includes('id') || fields.includes('edge')
            ? ([{ text: 'in the result', edge: { stroke: 'bold' } }] as const)
            : []),
          ...(fields.includes('vertex') && shown ? [{ text: `(n): ${shown}` }] : []),
        ],
      },
      result: () => ({ rows: { rows: table, named: [], items: (row) => [cells(fields, (copy) => row[copy])] } }),
      edgeColumns: fields.includes('id') ? () => columnsBy('#id', graph.edges.length) : undefined,
      vertexColumns: fields.includes('vertex') ? () => columnsBy('#vertex', graph.vertices) : undefined,
    };
  };
