/**
 * The shortcut behind joins and groups: hold a memory-load of a table and scan all rows past it. With a table a few
 * times the size of M, a few scans cost less than sorting, and they depend on lengths alone just as a sort does.
 */
import type { Cursor } from './blocks';
import { DUMMY, type Layout, type Row } from './layout';
import { blankRow, compile, loader, originOf, storer } from './row-code';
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

type Match = (words: Int32Array, count: number) => void;

/**
 * Calls the matchers on each pair of a row and a chunk row that its key numbers, and keeps the side that `changes`.
 * Like the kernel of a scan, the loop is generated for each place in the code that needs one.
 */
export function matcher(
  { onChanged }: Session,
  layout: Layout,
  chunk: Chunk,
  on: Matchers,
  changes: 'row' | 'match',
): Match {
  const keys = Object.keys(on).map((key) => layout.offsetOf(key));
  const matchers = Object.values(on);
  const pending = layout.names.includes(PENDING) ? `words[at + ${layout.offsetOf(PENDING)}]` : undefined;
  const lookUp = (key: number, k: number): string => `
    index = words[at + ${key}] - first;
    if (index >= 0 && index < heldRows ${pending ? `&& (${pending} & ${1 << k}) !== 0` : ''}) {
      ${pending ? `${pending} &= ~${1 << k};` : ''}
      const matchAt = heldAt + index * stride;
      if (held[matchAt] !== ${DUMMY}) {
        loadRow(words, at, row);
        loadMatch(held, matchAt, match);
        matchers[${k}](row, match);
        ${changes === 'row' ? 'store(row, words, at);' : 'store(match, held, matchAt);'}
      }
    }`;
  const source = (): string => `(chunk, matchers, row, match, loadRow, loadMatch, store) => (words, count) => {
    const { words: held, at: heldAt, stride, first, count: heldRows } = chunk;
    for (let at = 0, index = 0; at < count * ${layout.width}; at += ${layout.width}) {
      if (words[at] === ${DUMMY}) continue;
      ${keys.map(lookUp).join('')}
    }
  }`;
  const key = `match ${matchers.map(originOf).join()} ${keys.join()} ${changes} ${layout.signature} ${chunk.layout.signature}`;
  const store = storer(changes === 'row' ? layout : chunk.layout, undefined, onChanged);
  const make = compile<(...parts: unknown[]) => Match>(key, source);
  return make(chunk, matchers, blankRow(layout), blankRow(chunk.layout), loader(layout), loader(chunk.layout), store);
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
