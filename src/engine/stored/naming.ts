/** Gives the rows of a result their vertices' names, in two sorts. Bob learns neither which names nor how often. */
import { Reader, type Cursor } from '../primitives/blocks';
import { DUMMY, float, INFINITE, NONE, type Row } from '../primitives/layout';
import { register } from '../primitives/monoid';
import { blankRow, loader } from '../primitives/row-code';
import { Table, type Rows } from '../primitives/table';
import type { VertexName } from './layout';
import type { StoredArrays } from './stored-arrays';

/** For each field that holds a vertex, its name. Undefined where the field is NONE. */
export type Names = readonly (VertexName | undefined)[];

/**
 * Shows each real row to `visit`, in order, with the names of the vertices in its fields `named`.
 * @param pause is awaited after each buffer of rows, so that a slow reader of the output holds up the run.
 */
export function eachNamed(
  stored: StoredArrays,
  { rows, named }: { readonly rows: Rows<string>; readonly named: readonly string[] },
  visit: (row: Row, names: Names) => void,
  pause: () => Promise<void>,
): Promise<void> {
  const { session } = stored;
  return session.scope(async () => {
    const table: Table<string> =
      rows instanceof Table ? rows : await session.round('arrange', () => rows.save('result'));
    const pieces =
      named.length > 0 ? await session.round('name vertices', () => piecesFor(stored, table, named)) : undefined;
    await session.round('download', async () => {
      using ofRows = new Reader(session, table.span);
      using ofPieces = pieces && new Reader(session, pieces.span);
      const perRow = Math.max(1, named.length * stored.pieces);
      const take = taker(stored, table, named, visit);
      // The two readers keep in step, and a row's pieces may lie in several buffers.
      for (let done = 0; done < table.length * perRow;) {
        if (ofRows.ready === 0) await pause().then(() => ofRows.refill());
        if (ofPieces?.ready === 0) await ofPieces.refill();
        const begun = done % perRow;
        const count = Math.min(ofRows.ready * perRow - begun, ofPieces?.ready ?? Infinity);
        for (let i = 0; i < count && !session.dryRun; i++) take(ofRows, ofPieces);
        ofRows.ready -= Math.floor((begun + count) / perRow);
        if (ofPieces) ofPieces.ready -= count;
        done += count;
      }
    });
  });
}

/** Takes one piece at a time, and with a row's last piece the row. Without pieces it takes a row at a time. */
function taker(
  stored: StoredArrays,
  { layout }: Table<string>,
  named: readonly string[],
  visit: (row: Row, names: Names) => void,
): (rows: Cursor, pieces?: Cursor) => void {
  const [row, load] = [blankRow(layout), loader(layout)];
  const offsets = named.map((field) => layout.offsetOf(field));
  const names = new Array<VertexName | undefined>(named.length);
  const { words, read } = stored.nameBuffer();
  let [slot, filled] = [0, 0];
  return (rows, pieces) => {
    if (pieces) {
      for (let word = 0; word < pieces.stride; word++) words[filled++] = pieces.words[pieces.at++];
      if (filled < words.length) return;
      filled = 0;
      names[slot] = rows.words[rows.at + offsets[slot]] === NONE ? undefined : read();
      if (++slot < named.length) return;
      slot = 0;
    }
    if (rows.words[rows.at] !== DUMMY) {
      load(rows.words, rows.at, row);
      visit(row, names);
    }
    rows.at += rows.stride;
  };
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
