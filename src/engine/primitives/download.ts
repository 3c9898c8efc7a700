/** The ways for rows to leave their table. Each reads it at its padded length, whatever it keeps. */
import { Reader, RowWriter, Span, writerTo, type Cursor } from './blocks';
import { DUMMY, type Row } from './layout';
import { blankRow, loader } from './row-code';
import { blocksFor, type Session } from './session';
import { range, Table, type Rows } from './table';

/** A copy of the rows, dummies too, in a session that is `inClient`. A dry run makes the requests, and copies nothing. */
export async function download<F extends string>(rows: Rows<F>, client: Session): Promise<Table<F>> {
  const { session, layout } = rows;
  const length = session.dryRun ? 0 : rows.length;
  const array = await client.allocate('result', layout, blocksFor(client, length));
  using copy = new RowWriter(client, layout, length, writerTo(client, array));
  await rows.run((pipeline) => pipeline.runAmply((words, count) => copy.append(words, count)));
  return new Table(client, new Span(array, layout, 0, length));
}

export interface FirstRows<F extends string = string> {
  readonly columns: Record<F, Int32Array | Float64Array>;
  readonly length: number;
  /** How many real rows there are in all. */
  readonly total: number;
  rowAt(index: number): Row<F>;
}

/** The first `most` real rows. */
export async function firstRows<F extends string>(rows: Rows<F>, most: number): Promise<FirstRows<F>> {
  const { layout } = rows;
  const { fields, names } = layout;
  const room = rows.session.dryRun ? 0 : Math.min(most, rows.length);
  const lists = fields.map((field) => new (typeof field === 'string' ? Int32Array : Float64Array)(room));
  let total = 0;
  await rows.forEach((row: Row) => {
    if (total < room) for (let i = 0; i < names.length; i++) lists[i][total] = row[names[i]];
    total++;
  });
  const length = Math.min(room, total);
  const columns = Object.fromEntries(names.map((name, i) => [name, lists[i].subarray(0, length)]));
  function rowAt(index: number): Row {
    const row = blankRow(layout);
    for (let i = 0; i < names.length; i++) row[names[i]] = lists[i][index];
    return row;
  }
  return { columns: columns as FirstRows<F>['columns'], length, total, rowAt };
}

/** Some integer fields of all real rows. */
export async function columnsOf<F extends string>(
  rows: Rows<NoInfer<F>>,
  fields: readonly F[],
): Promise<Record<F, Int32Array>> {
  return (await firstRows(rows.map(fields), Infinity)).columns as Record<F, Int32Array>;
}

/** The opposite, for integers that the client has at hand. */
export function rowsFrom<F extends string>(session: Session, columns: Record<F, ArrayLike<number>>): Rows<F> {
  const entries = Object.entries<ArrayLike<number>>(columns);
  return range(session, entries[0][1].length, '#at').map(Object.keys(columns) as F[], (row: Row) => {
    for (const [field, values] of entries) row[field] = values[row['#at']];
  });
}

/**
 * Shows each real row of `table` to `visit`, in order, with the words of its share of the rows of `details`: row `i` has
 * the `i`th of as many equal stretches as there are rows.
 * @param pause is awaited between requests, so that a slow reader of the output holds up the run.
 */
export async function forEachWith(
  table: Table<string>,
  details: Table<string> | undefined,
  visit: (row: Row, details: Int32Array) => void,
  pause: () => Promise<void>,
): Promise<void> {
  const { session, layout, length } = table;
  using rows = new Reader(session, table.span);
  using parts = details && new Reader(session, details.span);
  const perRow = details && length > 0 ? details.length / length : 1;
  const [row, load] = [blankRow(layout), loader(layout)];
  const words = new Int32Array(perRow * (parts?.stride ?? 0));
  let filled = 0;
  const takeOne = (from?: Cursor): void => {
    for (let word = 0; from && word < from.stride; word++) words[filled++] = from.words[from.at++];
    if (filled < words.length) return;
    filled = 0;
    if (rows.words[rows.at] !== DUMMY) {
      load(rows.words, rows.at, row);
      visit(row, words);
    }
    rows.at += rows.stride;
  };
  // The two readers keep in step, and a row's details may lie in several buffers.
  for (let done = 0; done < length * perRow;) {
    if (rows.ready === 0) await pause().then(() => rows.refill());
    if (parts?.ready === 0) await parts.refill();
    const begun = done % perRow;
    const count = Math.min(rows.ready * perRow - begun, parts?.ready ?? Infinity);
    for (let i = 0; i < count && !session.dryRun; i++) takeOne(parts);
    rows.ready -= Math.floor((begun + count) / perRow);
    if (parts) parts.ready -= count;
    done += count;
  }
}
