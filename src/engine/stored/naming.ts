/** Gives the rows of a result their vertices' names, in two sorts. Bob learns neither which names nor how often. */
import type { Listing } from '../catalog/result';
import { forEachWith } from '../primitives/download';
import { float, INFINITE, NONE, type Row } from '../primitives/layout';
import { register } from '../primitives/monoid';
import { Table, type Rows } from '../primitives/table';
import type { Names, Pause } from '../runs/input-graph';
import type { StoredArrays } from './stored-arrays';
import { readName } from './vertex-name';

export function eachNamed(
  stored: StoredArrays,
  { rows, named }: Listing,
  visit: (row: Row, names: Names) => void,
  pause: Pause,
): Promise<void> {
  const { session } = stored;
  const nameWords = stored.pieces * stored.pieceFields.length;
  const namesIn = (row: Row, words: Int32Array): Names =>
    named.map((field, i) => (row[field] === NONE ? undefined : readName(words, nameWords, i)));
  return session.scope(async () => {
    const table = await asTable(rows, rows.layout.names);
    const pieces =
      named.length > 0 ? await session.round('name vertices', () => piecesFor(stored, table, named)) : undefined;
    await session.round('download', () =>
      forEachWith(table, pieces, (row, words) => visit(row, namesIn(row, words)), pause),
    );
  });
}

/** Saves these fields of the rows, unless they are a table already. */
export async function asTable<F extends string>(rows: Rows<F>, fields: readonly F[]): Promise<Table<F>> {
  return rows instanceof Table ? rows : rows.session.round('arrange', () => rows.map(fields).save('result'));
}

/** For each row, dummies too, and each of its named fields in turn, the pieces of that vertex's name. */
function piecesFor(stored: StoredArrays, table: Table<string>, named: readonly string[]): Promise<Table<string>> {
  const { pieces, pieceFields } = stored;
  const perRow = named.length * pieces;
  const length = table.length * perRow;
  const place = length > INFINITE ? float('#place') : '#place';
  const requests = Array.from({ length: perRow }, (_, i) => {
    const [field, piece] = [named[Math.floor(i / pieces)], i % pieces];
    return table.numbered('#at').map(['#key', place], (row) => {
      row['#key'] = row[field] < 0 ? NONE : row[field] * pieces + piece;
      row['#place'] = row['#at'] * perRow + i;
    });
  });
  // A stored piece has no place, and so sorts just before the requests for it.
  const { held, copy } = register(pieceFields);
  return requests
    .reduce<Rows<string>>(
      (all, more) => all.concat(more),
      stored.namePieces('#key').map(['#key', place, ...pieceFields]),
    )
    .sort('#key', '#place')
    .map([place, ...pieceFields], (row) => {
      if (row['#place'] === NONE) copy(row, held);
      else copy(held, row);
      return row['#place'] !== NONE;
    })
    .sort('#place')
    .truncate(length)
    .map(pieceFields)
    .save('names');
}
