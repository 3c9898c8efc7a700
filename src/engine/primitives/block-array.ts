import { STORAGE } from '../storage/arrays';
import { Span, writerTo } from './blocks';
import { DUMMY, type Row } from './layout';
import { rowAt, storeAt } from './row-code';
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

  /** The lists that `readBlock` has given to a user's code, which may write into them at secret places. */
  private static readonly lent = new WeakSet<object>();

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

  readBlock(block: number): Promise<Block<F>> {
    const { session, span } = this;
    return session.inTurn(async () => {
      using buffer = session.privateMemory.lease(session.block, span.layout.width);
      await session[STORAGE].read([{ array: span.array, start: block, count: 1 }], buffer.words);
      const rows = Array.from({ length: session.block }, (_, i) =>
        rowAt(span.layout, buffer.words, i * span.layout.width),
      );
      if (session.onChanged) BlockArray.lent.add(rows);
      return rows;
    });
  }

  /** Fewer than B rows are filled up with dummies. */
  async writeBlock(block: number, given: Readonly<Block<F>>): Promise<void> {
    const { session, span } = this;
    const { layout } = span;
    const rows = given ?? [];
    if (rows.length > session.block) {
      const cause = `A block holds ${session.block} rows, not ${rows.length}.`;
      if (!BlockArray.lent.has(rows)) throw new RangeError(cause);
      session.fail(cause);
    }
    // The caller may change the rows while this waits for its turn.
    const words = new Int32Array(session.block * layout.width).fill(DUMMY);
    rows.forEach((row, i) => storeAt(layout, row, words, i * layout.width, session.onChanged));
    await session.inTurn(async () => {
      using buffer = session.privateMemory.lease(session.block, layout.width);
      if (!session.dryRun) buffer.words.set(words);
      await session[STORAGE].write([{ array: span.array, start: block, count: 1 }], buffer.words);
    });
  }

  /** One read. */
  get(index: number): Promise<Row<F> | null> {
    return this.session.inTurn(() => this.visit(index, (words, at) => rowAt(this.span.layout, words, at), false));
  }

  /** One read and one write. */
  set(index: number, row: Row<F> | null): Promise<void> {
    const { session, span } = this;
    return session.inTurn(() =>
      this.visit(index, (words, at) => storeAt(span.layout, row, words, at, session.onChanged), true),
    );
  }

  private async visit<T>(index: number, use: (words: Int32Array, at: number) => T, write: boolean): Promise<T> {
    const { session, span } = this;
    if (!(Number.isInteger(index) && index >= 0 && index < span.length)) {
      throw new RangeError(`Row ${index} is not within an array of ${span.length}.`);
    }
    const extents = [{ array: span.array, start: Math.floor(index / session.block), count: 1 }];
    using buffer = session.privateMemory.lease(session.block, span.layout.width);
    await session[STORAGE].read(extents, buffer.words);
    const result = use(buffer.words, (index % session.block) * span.layout.width);
    if (write) await session[STORAGE].write(extents, buffer.words);
    return result;
  }
}
