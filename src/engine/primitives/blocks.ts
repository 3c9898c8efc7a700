/** Buffered reading and writing of rows. Every request here follows from lengths alone. */
import { STORAGE } from '../storage/arrays';
import type { Lease } from '../storage/private-memory';
import { DUMMY, type Layout } from './layout';
import { ARRAYS, blocksFor, bufferRows, type Machine, type Session } from './session';

/** Consecutive rows of an array on the server. */
export class Span {
  constructor(
    readonly array: number,
    readonly layout: Layout,
    readonly start: number,
    readonly length: number,
    /** Above 1, the span can only be scanned whole and forwards: so many blocks at a time were sealed together. */
    readonly stripe = 1,
  ) {}

  get [ARRAYS](): number[] {
    return [this.array];
  }

  /** The same words under a layout of the same width. */
  as(layout: Layout): Span {
    return new Span(this.array, layout, this.start, this.length, this.stripe);
  }

  slice(start: number, end: number): Span {
    if (!(start >= 0 && start <= end && end <= this.length)) {
      throw new RangeError(`Rows ${start} to ${end} are not within a table of ${this.length}.`);
    }
    return new Span(this.array, this.layout, this.start + start, end - start);
  }
}

/** A request gains little from being longer than this many blocks. */
const AMPLE_BLOCKS = 16;

export function ampleRows(machine: Machine): number {
  return Math.max(bufferRows(machine), AMPLE_BLOCKS * machine.block);
}

/** A scan buffer that may take up to `spare` rows more than the least. It grows by whole buffers, as stripes need. */
export function grownBuffer(machine: Machine, spare: number): number {
  const least = bufferRows(machine);
  return least * Math.floor(Math.min(ampleRows(machine), least + Math.max(0, spare)) / least);
}

/** A place in a buffer of rows. `stride` is the distance in words to the next row, and is negative going backwards. */
export interface Cursor {
  readonly words: Int32Array;
  readonly stride: number;
  at: number;
}

/** Reads a span from one end to the other, a buffer at a time. */
export class Reader implements Cursor, Disposable {
  readonly words: Int32Array;
  readonly stride: number;
  at = 0;
  /** Rows in the buffer that the caller has not yet used. */
  ready = 0;
  private readonly lease: Lease;
  private fetched = 0;

  constructor(
    private readonly session: Session,
    private readonly span: Span,
    private readonly backwards = false,
    private readonly capacity = bufferRows(session),
  ) {
    const blocks = blocksFor(session, span.start + span.length) - Math.floor(span.start / session.block);
    this.lease = session.privateMemory.lease(Math.min(capacity, blocks * session.block), span.layout.width);
    this.words = this.lease.words;
    this.stride = backwards ? -span.layout.width : span.layout.width;
  }

  async refill(): Promise<void> {
    const { session, span, backwards, capacity } = this;
    let from = span.start + (backwards ? 0 : this.fetched);
    let to = span.start + span.length - (backwards ? this.fetched : 0);
    if (backwards) from = Math.max(from, blocksFor(session, to) * session.block - capacity);
    const start = Math.floor(from / session.block);
    to = Math.min(to, start * session.block + capacity);
    await session[STORAGE].read(
      [{ array: span.array, start, count: blocksFor(session, to) - start }],
      this.words,
      span.stripe,
    );
    this.at = ((backwards ? to - 1 : from) - start * session.block) * span.layout.width;
    this.ready = to - from;
    this.fetched += this.ready;
  }

  [Symbol.dispose](): void {
    this.lease[Symbol.dispose]();
  }
}

/** Takes `count` rows from the start of `words`, which it may change. */
export type Drain = (words: Int32Array, count: number) => Promise<void> | void;

/** Collects a known number of rows, and hands them on whenever its buffer is full and after the last one. */
export class RowWriter implements Disposable {
  readonly words: Int32Array;
  private readonly lease: Lease;
  private readonly capacity: number;
  private held = 0;

  constructor(
    private readonly session: Session,
    readonly layout: Layout,
    private expected: number,
    private readonly drain: Drain,
    capacity = Math.min(bufferRows(session), blocksFor(session, expected) * session.block),
  ) {
    this.capacity = capacity;
    this.lease = session.privateMemory.lease(capacity, layout.width);
    this.words = this.lease.words;
  }

  /** How many rows may be put at `at` before the next `advance`. */
  get room(): number {
    return Math.min(this.capacity - this.held, this.expected);
  }

  get at(): number {
    return this.held * this.layout.width;
  }

  async advance(count: number): Promise<void> {
    this.held += count;
    this.expected -= count;
    if (this.room > 0) return;
    this.words.fill(DUMMY, this.at);
    await this.drain(this.words, this.held);
    this.held = 0;
  }

  /** Copies rows in. Those beyond the expected number are ignored. */
  async append(words: Int32Array, count: number): Promise<void> {
    const { width } = this.layout;
    for (let done = 0; done < count && this.room > 0;) {
      const rows = Math.min(count - done, this.room);
      if (!this.session.dryRun) this.words.set(words.subarray(done * width, (done + rows) * width), this.at);
      done += rows;
      await this.advance(rows);
    }
  }

  [Symbol.dispose](): void {
    this.lease[Symbol.dispose]();
  }
}

/** Writes what it is given to consecutive blocks, from block `start` of an array. */
export function writerTo(session: Session, array: number, start = 0, stripe = 1): Drain {
  return (words, rows) => {
    const count = blocksFor(session, rows);
    start += count;
    return session[STORAGE].write([{ array, start: start - count, count }], words, stripe);
  };
}
