/** Gives the rows of a result their vertices' names, in two sorts. Bob learns neither which names nor how often. */
import { float, INFINITE, Layout, NONE, type Row } from '../primitives/layout';
import { register } from '../primitives/monoid';
import { blankRow, loader, storer } from '../primitives/row-code';
import { bufferRows } from '../primitives/session';
import type { Rows, Table } from '../primitives/table';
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
    const table = await session.round('arrange', () =>
      rows.with(['#real'], (row) => (row['#real'] = 1)).save('result'),
    );
    const pieces = named.length > 0 && (await session.round('name vertices', () => piecesFor(stored, table, named)));
    await session.round('download', async () => {
      const { layout } = table;
      const step = Math.min(table.length, bufferRows(session));
      using held = session.privateMemory.lease(step, layout.width);
      const [row, load, store] = [blankRow(layout), loader(layout), storer(layout, layout.plus(['#at']))];
      const names = new Array<VertexName | undefined>(named.length);
      const name = stored.nameBuffer();
      const storePiece = storer(new Layout(stored.pieceFields), new Layout([...stored.pieceFields, '#visited']));
      const perRow = named.length * stored.pieces;

      for (let first = 0; first < table.length; first += step) {
        const end = Math.min(table.length, first + step);
        const ofRows = table.slice(first, end).numbered('#at');
        if (!pieces) await ofRows.forEach((each) => each['#real'] === 1 && void visit(each, names));
        else {
          await ofRows.forEach((each) => store(each, held.words, each['#at'] * layout.width));
          let [at, slot, filled] = [0, 0, 0];
          await pieces.slice(first * perRow, end * perRow).forEach((piece) => {
            storePiece(piece, name.words, filled);
            if ((filled += stored.pieceFields.length) < name.words.length) return;
            filled = 0;
            if (slot === 0) load(held.words, at++ * layout.width, row);
            names[slot] = row[named[slot]] === NONE ? undefined : name.read();
            if (++slot < named.length) return;
            slot = 0;
            if (row['#real'] === 1) visit(row, names);
          });
        }
        await pause();
      }
    });
  });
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
