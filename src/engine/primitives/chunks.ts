/**
 * The shortcut behind joins and groups: hold a memory-load of a table and scan all rows past it. With a table a few
 * times the size of M, a few scans cost less than sorting, and they depend on lengths alone just as a sort does.
 */
import type { Cursor } from './blocks';
import { DUMMY, type Layout, type Row } from './layout';
import { blankRow, loader, storer } from './row-code';
import { emitting, Pipeline } from './scan';
import { bufferRows, roomBeside, type Machine, type Session } from './session';

/** Rows of a table held at once, beside a scan whose input needs `inputRoom` rows, and two more buffers. */
export function chunkRows(machine: Machine, inputRoom = bufferRows(machine)): number {
  return roomBeside(machine, inputRoom / bufferRows(machine) + 2);
}

export function chunkCount(machine: Machine, tableRows: number): number {
  return Math.ceil(tableRows / chunkRows(machine));
}

/** Rows `first` to `first + count` of a table, in private memory. */
export interface Chunk extends Cursor {
  readonly layout: Layout;
  readonly first: number;
  readonly count: number;
}

/** For each key field, what to do with a row and the table row that the key numbers. */
export type Matchers = Readonly<Record<string, (row: Row, match: Row) => unknown>>;

/** A bit per key that has not been looked up yet, so that a key which a matcher rewrote is not looked up again. */
export const PENDING = '#pending';

/** Calls the matchers on each pair of a row and a chunk row that its key numbers, and keeps the side that `changes`. */
export function matcher(
  { onChanged }: Session,
  layout: Layout,
  chunk: Chunk,
  on: Matchers,
  changes: 'row' | 'match',
): (words: Int32Array, count: number) => void {
  const keys = Object.keys(on).map((key) => layout.offsetOf(key));
  const matchers = Object.values(on);
  const pending = layout.names.includes(PENDING) ? layout.offsetOf(PENDING) : -1;
  const [row, match] = [blankRow(layout), blankRow(chunk.layout)];
  const [loadRow, loadMatch] = [loader(layout), loader(chunk.layout)];
  const store = storer(changes === 'row' ? layout : chunk.layout, undefined, onChanged);
  const { words: held, at: heldAt, stride, first, count: heldRows } = chunk;
  const { width } = layout;
  return (words, count) => {
    for (let at = 0; at < count * width; at += width) {
      if (words[at] === DUMMY) continue;
      for (let k = 0; k < keys.length; k++) {
        const index = words[at + keys[k]] - first;
        if (index < 0 || index >= heldRows) continue;
        const matchAt = heldAt + index * stride;
        if (pending >= 0) {
          if ((words[at + pending] & (1 << k)) === 0) continue;
          words[at + pending] &= ~(1 << k);
        }
        if (held[matchAt] === DUMMY) continue;
        loadRow(words, at, row);
        loadMatch(held, matchAt, match);
        matchers[k](row, match);
        if (changes === 'row') store(row, words, at);
        else store(match, held, matchAt);
      }
    }
  };
}

/** The rows, after each has met its matches in the chunk. */
export function probed(rows: Pipeline, chunk: Chunk, on: Matchers): Pipeline {
  const { session, layout, length } = rows;
  return Pipeline.from(session, {
    length,
    layouts: [layout],
    pump(emit) {
      const probe = matcher(session, layout, chunk, on, 'row');
      const output = emitting(emit, layout);
      return rows.run((words, count) => {
        if (!session.dryRun) probe(words, count);
        return output(words, count);
      });
    },
  });
}
