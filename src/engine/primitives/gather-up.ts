import { Span, writerTo } from './blocks';
import { chunkRows, matcher } from './chunks';
import type { Row } from './layout';
import { blankRow, loader, storer } from './row-code';
import { Pipeline } from './scan';
import { blocksFor, type Session } from './session';

/**
 * For rows that each name an earlier row as their `parent`: lets every row `absorb` all its children, and then be
 * finished, before its own parent absorbs it. It works a memory-load at a time from the end, and each load meets the
 * finished rows after it, so it is a shortcut for tables not many times larger than M.
 */
export async function gatherUp(
  session: Session,
  table: Span,
  absorb: (parent: Row, child: Row) => void,
  finish?: (row: Row) => void,
): Promise<Span> {
  const { layout, length } = table;
  const { width } = layout;
  const room = chunkRows(session);
  const output = new Span(await session.allocate('values', layout, blocksFor(session, length)), layout, 0, length);
  const [load, store, row, parent] = [
    loader(layout),
    storer(layout, layout, session.onChanged),
    blankRow(layout),
    blankRow(layout),
  ];

  const finishChunk = (words: Int32Array, first: number, count: number): void => {
    for (let i = count - 1; i >= 0; i--) {
      load(words, i * width, row);
      finish?.(row);
      store(row, words, i * width);
      const above = row.parent - first;
      if (above < 0 || above >= i) continue;
      load(words, above * width, parent);
      absorb(parent, row);
      store(parent, words, above * width);
    }
  };

  for (let first = Math.floor((length - 1) / room) * room; first >= 0; first -= room) {
    const end = Math.min(length, first + room);
    const work = async (words: Int32Array, count: number): Promise<void> => {
      const chunk = { words, at: 0, stride: width, layout, first, count };
      const meet = matcher(session, layout, chunk, { parent: (child, above) => absorb(above, child) }, 'match');
      await Pipeline.read(session, [output.slice(end, length)]).run(session.dryRun ? () => {} : meet);
      if (!session.dryRun) finishChunk(words, first, count);
      await writerTo(session, output.array, first / session.block)(words, count);
    };
    await Pipeline.read(session, [table.slice(first, end)]).run(work, blocksFor(session, end - first) * session.block);
  }
  return output;
}
