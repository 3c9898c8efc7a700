import { STORAGE } from '../storage/arrays';
import { Reader, type Span } from './blocks';
import { chunkCount, chunkRows, probed, type Chunk } from './chunks';
import { DUMMY, NONE, type Row } from './layout';
import type { Monoid } from './monoid';
import { blankRow, loader, storer } from './row-code';
import { Pipeline } from './scan';
import { blocksFor, type Machine, type Session } from './session';

/** Block I/Os, for choosing between plans. */
export function followCost(machine: Machine, rows: number): number {
  return machine.shortcuts ? (2 * chunkCount(machine, rows) + 1) * blocksFor(machine, rows) : Infinity;
}

/**
 * Composes each row's function with those of all the rows that its `next` pointers lead through. A walk that enters
 * a cycle goes round it at least once, so the family must not mind a second lap.
 *
 * This is elimination, a memory-load at a time: once a chunk's pointers all lead out of it, one scan makes every row
 * bypass it. It takes ⌈N/M⌉ scans, and so is a shortcut for tables not many times larger than M.
 */
export async function followPaths(session: Session, table: Span, monoid: Monoid<string>): Promise<Span> {
  const bypass = (row: Row, next: Row): void => {
    monoid.compose(row, next);
    row.next = next.next;
  };
  const { layout, length } = table;
  // An unaligned table needs a block more than its rows fill.
  const room = chunkRows(session) - (table.start % session.block ? session.block : 0);
  let current = table;
  for (let first = 0; first < length; first += room) {
    const before = current;
    using reader = new Reader(session, current.slice(first, Math.min(length, first + room)), false, chunkRows(session));
    await reader.refill();
    const chunk = { words: reader.words, at: reader.at, stride: reader.stride, layout, first, count: reader.ready };
    if (!session.dryRun) leadOut(session, chunk, bypass);
    current = await probed(Pipeline.read(session, [current]), chunk, { next: bypass }).save('paths');
    if (before !== table) await session[STORAGE].free(before.array);
  }
  return current;
}

const [UNSEEN, ON_PATH, DONE] = [0, 1, 2];

/** Makes every pointer of the chunk lead out of it, or nowhere. */
function leadOut(session: Session, chunk: Chunk, bypass: (row: Row, next: Row) => void): void {
  const { words, stride, layout, first, count } = chunk;
  const [load, store] = [loader(layout), storer(layout, layout, session.onChanged)];
  const [row, next] = [blankRow(layout), blankRow(layout)];
  const pointer = layout.offsetOf('next');
  const at = (node: number): number => chunk.at + node * stride;
  const successor = (node: number): number => words[at(node) + pointer] - first;
  const inside = (node: number): boolean => node >= 0 && node < count && words[at(node)] !== DUMMY;
  const absorb = (node: number, other: number): void => {
    load(words, at(node), row);
    load(words, at(other), next);
    bypass(row, next);
    store(row, words, at(node));
  };

  // These take the place of the private sort's scratch copy.
  const state = new Uint8Array(count);
  const path = new Int32Array(count);
  for (let start = 0; start < count; start++) {
    let depth = 0;
    let node = start;
    for (; inside(node) && state[node] === UNSEEN; node = successor(node)) {
      state[node] = ON_PATH;
      path[depth++] = node;
    }
    if (inside(node) && state[node] === ON_PATH) {
      while (successor(node) !== node) absorb(node, successor(node));
      words[at(node) + pointer] = NONE;
    }
    while (depth > 0) {
      node = path[--depth];
      if (inside(successor(node))) absorb(node, successor(node));
      state[node] = DONE;
    }
  }
}
