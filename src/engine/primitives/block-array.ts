import { STORAGE } from '../storage/arrays';
import { Span, writerTo } from './blocks';
import { DUMMY, type Row } from './layout';
import { blankRow, loader, storer } from './row-code';
import { ARRAYS, blocksFor, type Session } from './session';

import { Table, type Rows } from './table';

/** The rows of one block, with null for a dummy. */
export type Block<F extends string> = (Row<F> | null)[];

/**
 * Rows on the server that can be read and rewritten in any order. Unlike a table it makes no promise: Bob sees which
 * blocks are asked for. It is what ordinary algorithms are made of.
 */
export class BlockArray<F extends string> {
  private constructor(
    private readonly session: Session,
    private readonly span: Span,
  ) {}

  static async from<F extends string>(rows: Rows<F>, name: string): Promise<BlockArray<F>> {
    const { session, layout, length } = rows;
    const array = await session.allocate(name, layout, blocksFor(session, length), { rewritable: true });
    await rows.run((pipeline) => pipeline.run(writerTo(session, array)));
    return new BlockArray(session, new Span(array, layout, 0, length));
  }

  get [ARRAYS](): number[] {
    return [this.span.array];
  }

  get length(): number {
    return this.span.length;
  }

  get blocks(): number {
    return blocksFor(this.session, this.length);
  }

  /** The same rows, for the oblivious primitives. */
  get table(): Table<F> {
    return new Table(this.session, this.span);
  }

  async readBlock(block: number): Promise<Block<F>> {
    const { layout } = this.span;
    using buffer = this.session.privateMemory.lease(this.session.block, layout.width);
    await this.session[STORAGE].read([{ array: this.span.array, start: block, count: 1 }], buffer.words);
    return Array.from({ length: this.session.block }, (_, i) => this.decode(buffer.words, i));
  }

  /** Fewer than B rows are filled up with dummies. */
  async writeBlock(block: number, rows: Readonly<Block<F>>): Promise<void> {
    const { session, span } = this;
    if (rows.length > session.block) throw new RangeError(`A block holds ${session.block} rows, not ${rows.length}.`);
    using buffer = session.privateMemory.lease(session.block, span.layout.width);
    buffer.words.fill(DUMMY);
    rows.forEach(
      (row, i) => row && storer(span.layout, undefined, session.onChanged)(row, buffer.words, i * span.layout.width),
    );
    await session[STORAGE].write([{ array: span.array, start: block, count: 1 }], buffer.words);
  }

  /** One read. */
  get(index: number): Promise<Row<F> | null> {
    return this.visit(index, (words, i) => this.decode(words, i), false);
  }

  /** One read and one write. */
  set(index: number, row: Row<F>): Promise<void> {
    const { layout } = this.span;
    return this.visit(
      index,
      (words, i) => storer(layout, layout, this.session.onChanged)(row, words, i * layout.width),
      true,
    );
  }

  private async visit<T>(index: number, use: (words: Int32Array, i: number) => T, write: boolean): Promise<T> {
    const { session, span } = this;
    if (!(Number.isInteger(index) && index >= 0 && index < span.length)) {
      throw new RangeError(`Row ${index} is not within an array of ${span.length}.`);
    }
    const extents = [{ array: span.array, start: Math.floor(index / session.block), count: 1 }];
    using buffer = session.privateMemory.lease(session.block, span.layout.width);
    await session[STORAGE].read(extents, buffer.words);
    const result = use(buffer.words, index % session.block);
    if (write) await session[STORAGE].write(extents, buffer.words);
    return result;
  }

  private decode(words: Int32Array, i: number): Row<F> | null {
    const { layout } = this.span;
    if (words[i * layout.width] === DUMMY) return null;
    const row = blankRow(layout);
    loader(layout)(words, i * layout.width, row);
    return row;
  }
}
