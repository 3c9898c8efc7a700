/** An array of a stored graph, as a run reads it: only ever whole, from its start to its end. */
import type { BlockCipher } from '../storage/block-cipher';
import { STORAGE } from '../storage/arrays';
import type { StoredArray } from '../storage/stored-layout';
import type { Drain } from './blocks';
import { Layout } from './layout';
import { emitting, Pipeline } from './scan';
import { bufferRows, type Session } from './session';
import { Rows } from './table';

export class StoredTable<F extends string> {
  private constructor(
    private readonly session: Session,
    private readonly array: number,
    private readonly stored: StoredArray,
    private readonly layout: Layout,
  ) {}

  /** The arrays must be opened in the order of their numbers, before the session makes any other. */
  static async open<F extends string>(
    session: Session,
    stored: StoredArray,
    cipher: BlockCipher,
    fields: readonly F[],
  ): Promise<StoredTable<F>> {
    const layout = new Layout(fields);
    const shape = { blockWords: stored.plainBytes / 4, cipher };
    const array = await session.allocate(`stored ${stored.name}`, layout, stored.blocks, shape);
    return new StoredTable(session, array, stored, layout);
  }

  /** Every record as a real row, padding too, with its number in the field `index`. */
  numbered<G extends string>(index: G): Rows<F | G> {
    const { session, stored, layout } = this;
    const shape = { length: stored.records, layouts: [layout], dense: true, room: bufferRows(session), index };
    return Rows.of(Pipeline.from(session, { ...shape, pump: (emit) => this.scan(emitting(emit, layout)) }));
  }

  /** Hands the records to `drain` a buffer at a time. The stored blocks need not be as long as those of the run. */
  async scan(drain: Drain): Promise<void> {
    const { session, array } = this;
    const { blocks, block, records } = this.stored;
    const step = Math.min(blocks, Math.floor(bufferRows(session) / block));
    using buffer = session.privateMemory.lease(step * block, this.layout.width);
    for (let start = 0; start < blocks; start += step) {
      const count = Math.min(step, blocks - start);
      await session[STORAGE].read([{ array, start, count }], buffer.words);
      await drain(buffer.words, Math.min(count * block, records - start * block));
    }
  }
}
