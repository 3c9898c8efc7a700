/**
 * The scan. A pipeline is a public number of rows on their way from the server, through callbacks, to somewhere else.
 * A callback can change a row or turn it into a dummy, but it cannot change how many rows there are.
 */
import { STORAGE } from '../storage/arrays';
import { grownBuffer, Reader, Span, RowWriter, writerTo, type Cursor, type Drain } from './blocks';
import { Layout } from './layout';
import { copyRows, NO_FIELDS, scanKernel, type KernelInput, type Step } from './scan-kernel';
import { ARRAYS, blocksFor, bufferRows, type Session } from './session';
import { canShareMemory } from './sort-plan';

/** Takes `count` rows from each cursor, and moves the cursors past them. */
export type Emit = (cursors: readonly Cursor[], count: number) => Promise<void>;

export interface Source extends KernelInput {
  readonly length: number;
  /** Set if the source only reads this span from start to end. */
  readonly span?: Span;
  /** The rows of private memory that it needs while it runs. Without a figure it takes all but one scan buffer. */
  readonly room?: number;
  /** Set if the source is the last pass of a sort, and all that it needs until then is this array on the server. */
  readonly waitsIn?: number;
  /** It may take `spare` rows of memory beyond its `room`, to make fewer and longer requests. */
  pump(emit: Emit, spare: number): Promise<void>;
}

export type ReadOptions = Partial<Pick<Source, 'length' | 'dense' | 'index'>> & {
  readonly backwards?: boolean;
  /** Frees the spans' arrays once they are read. */
  readonly once?: boolean;
};

/** What happens to the rows that a step of several passes gives, so that it can ride on the last pass. */
export type Then<T> = (rows: Pipeline) => Promise<T>;

export const TRUNCATED = 'A real row was truncated.';

interface Segment {
  readonly source: Source;
  readonly steps: readonly Step[];
  /** Every field that a source or a step of the segment knows. */
  readonly shape: Layout;
  /** The rows that are left after all cuts. */
  readonly keep: number;
  /** The latest first. */
  readonly cuts: readonly SegmentCut[];
}

/** After so many `steps`, the rows before `end` that are not kept are dropped. If one is real, `overflow` is the failure. */
interface SegmentCut {
  readonly end: number;
  readonly steps: number;
  readonly overflow: string;
}

export class Pipeline {
  private constructor(
    readonly session: Session,
    readonly layout: Layout,
    private readonly segments: readonly Segment[],
  ) {}

  static from(session: Session, source: Source): Pipeline {
    const { layouts, index } = source;
    const alone = layouts.length === 1 && !index;
    const shape = alone
      ? layouts[0]
      : new Layout([...layouts.flatMap(({ fields }) => fields), ...(index ? [index] : [])]);
    return new Pipeline(session, shape, [{ source, steps: [], shape, keep: source.length, cuts: [] }]);
  }

  /** Reads spans of equal length side by side. With none, it makes `length` rows out of nothing. */
  static read(
    session: Session,
    spans: readonly Span[],
    { length = spans[0].length, backwards = false, once = false, dense = spans.length === 0, index }: ReadOptions = {},
  ): Pipeline {
    return Pipeline.from(session, {
      length,
      dense,
      index,
      layouts: spans.map((span) => span.layout),
      span: spans.length === 1 && !backwards ? spans[0] : undefined,
      room: spans.length * bufferRows(session),
      async pump(emit, spare) {
        const capacity = grownBuffer(session, spare / spans.length);
        const readers: Reader[] = [];
        try {
          for (const span of spans) readers.push(new Reader(session, span, backwards, capacity));
          for (let left = length; left > 0;) {
            for (const reader of readers) if (reader.ready === 0) await reader.refill();
            const count = Math.min(left, ...readers.map((reader) => reader.ready));
            await emit(readers, count);
            for (const reader of readers) reader.ready -= count;
            left -= count;
          }
        } finally {
          for (const reader of readers) reader[Symbol.dispose]();
        }
        if (once) for (const span of spans) await session[STORAGE].free(span.array);
      },
    });
  }

  get length(): number {
    return this.segments.reduce((sum, segment) => sum + segment.keep, 0);
  }

  /** The rows of private memory that it needs to run, beside the buffer that takes its output. */
  get room(): number {
    return Math.max(...this.segments.map(({ source }) => source.room ?? Infinity));
  }

  /** Whether the rows are those of a sort's last pass, which can be put off. */
  get waiting(): boolean {
    return this.segments.every(({ source }) => source.waitsIn !== undefined);
  }

  get [ARRAYS](): number[] {
    return this.segments.flatMap(({ source }) => source.waitsIn ?? source.span?.array ?? []);
  }

  /** The span that already holds exactly these rows, if one does. */
  get stored(): Span | undefined {
    const [first] = this.segments;
    return this.segments.length === 1 && this.isCopy(first) ? first.source.span : undefined;
  }

  /** Rows of `layout`. The step also sees the fields that the rows had, and new fields start as NONE. */
  map(layout: Layout, step?: Step): Pipeline {
    const segments = this.segments.map((segment) => ({
      ...segment,
      steps: step ? [...segment.steps, step] : segment.steps,
      shape: segment.shape.plus(layout.fields),
    }));
    return new Pipeline(this.session, layout, segments);
  }

  concat(other: Pipeline): Pipeline {
    const layout = this.layout.plus(other.layout.fields);
    return new Pipeline(this.session, layout, [...this.segments, ...other.segments]).map(layout);
  }

  /** Keeps the first `length` rows, and checks in private that the others are dummies. */
  truncate(length: number, overflow = TRUNCATED): Pipeline {
    const segments = this.segments.map((segment) => {
      const keep = Math.min(segment.keep, length);
      length -= keep;
      const cut = { end: segment.keep, steps: segment.steps.length, overflow };
      return keep < segment.keep ? { ...segment, keep, cuts: [cut, ...segment.cuts] } : segment;
    });
    return new Pipeline(this.session, this.layout, segments);
  }

  /** Runs the pipeline, and hands its rows to `drain` a buffer at a time. */
  async run(drain: Drain, capacity?: number, spare = 0): Promise<void> {
    using writer = new RowWriter(this.session, this.layout, this.length, drain, capacity);
    await this.fill(writer, spare);
  }

  async fill(writer: RowWriter, spare: number): Promise<void> {
    for (const segment of this.segments) await segment.source.pump(this.emitter(segment, writer), spare);
  }

  /** Like `run`, for a drain that needs no memory of its own: the buffers grow into what is free. */
  runAmply(drain: Drain): Promise<void> {
    const { session, room } = this;
    const free = session.privateMemory.available - room - bufferRows(session);
    // A plain scan leaves half of it, since a user's algorithm may start another meanwhile.
    const share = Math.min(room > 0 ? free / 2 : free, session.memory / 4);
    return this.run(
      drain,
      Math.min(grownBuffer(session, share), blocksFor(session, this.length) * session.block),
      share,
    );
  }

  async save(name: string, stripe = 1): Promise<Span> {
    const { session, layout, length } = this;
    const array = await session.allocate(name, layout, blocksFor(session, length));
    await this.runAmply(writerTo(session, array, 0, stripe));
    return new Span(array, layout, 0, length, stripe);
  }

  /** Saves the rows for plain scans only, which is faster, and then frees `old`, the table that they were read from. */
  async saveForScans(name: string, old?: Span): Promise<Span> {
    const { session } = this;
    const saved = await this.save(name, bufferRows(session) / session.block);
    if (old) await session[STORAGE].free(old.array);
    return saved;
  }

  /**
   * The rows in a form that outlasts the step that gives them. If the next step starts with a sort of `nextSort` rows,
   * a last pass is left to run within the first pass of that. Otherwise they are written to the server.
   */
  async handOver(name: string, nextSort?: number): Promise<Pipeline> {
    const { session } = this;
    if (nextSort !== undefined && this.waiting && canShareMemory(session, nextSort, this.room)) return this;
    return Pipeline.read(session, [await this.saveForScans(name)], { once: nextSort !== undefined });
  }

  private emitter(segment: Segment, writer: RowWriter): Emit {
    const { session, layout } = this;
    const { source, steps, shape, keep, cuts } = segment;
    const move = session.dryRun
      ? undefined
      : this.isCopy(segment)
        ? copyRows
        : scanKernel(source, shape, steps, layout, session.onChanged);
    // Only a real row gets as far as the last step.
    const checks = (session.dryRun ? [] : cuts).map(({ end, steps: before, overflow }) => ({
      end,
      scan: scanKernel(source, shape, [...steps.slice(0, before), () => session.fail(overflow)], NO_FIELDS),
    }));
    let done = 0;
    return async (cursors, count) => {
      const end = done + count;
      while (done < Math.min(end, keep)) {
        const rows = Math.min(end - done, keep - done, writer.room);
        move?.(cursors, done, rows, writer.words, writer.at);
        done += rows;
        await writer.advance(rows);
      }
      for (const check of checks) {
        const rows = Math.min(end, check.end) - done;
        if (rows <= 0) continue;
        check.scan(cursors, done, rows, writer.words, 0);
        done += rows;
      }
    };
  }

  private isCopy({ source, steps, keep }: Segment): boolean {
    const [only, ...others] = source.layouts;
    const plain = steps.length === 0 && !source.dense && !source.index && keep === source.length;
    return plain && others.length === 0 && only?.signature === this.layout.signature;
  }
}

/** Passes a buffer of rows on to the rest of a pipeline. */
export function emitting(emit: Emit, { width }: Layout): Drain {
  return (words, count) => emit([{ words, stride: width, at: 0 }], count);
}
