/**
 * The scan. A pipeline is a public number of rows on their way from the server, through callbacks, to somewhere else.
 * A callback can change a row or turn it into a dummy, but it cannot change how many rows there are.
 */
import { Reader, Span, RowWriter, writerTo, type Cursor, type Drain } from './blocks';
import { DUMMY, Layout, type Row } from './layout';
import { blankRow, loader, setter, storer } from './row-code';
import { blocksFor, bufferRows, type Session } from './session';

/** Sees each real row in order. Returning false turns it into a dummy. */
export type Step = (row: Row) => unknown;

/** Takes `count` rows from each cursor, and moves the cursors past them. */
export type Emit = (cursors: readonly Cursor[], count: number) => Promise<void>;

export interface Source {
  readonly length: number;
  /** One per cursor. */
  readonly layouts: readonly Layout[];
  /** Whether every row is real. Otherwise a row is a dummy when its first cursor's is. */
  readonly dense?: boolean;
  /** A field that counts the rows from 0, dummies included. */
  readonly index?: string;
  /** Set if the source only reads this span from start to end. */
  readonly span?: Span;
  pump(emit: Emit): Promise<void>;
}

export type ReadOptions = Partial<Pick<Source, 'length' | 'dense' | 'index'>> & { readonly backwards?: boolean };

/** What happens to the rows that a step of several passes gives, so that it can ride on the last pass. */
export type Then<T> = (rows: Pipeline) => Promise<T>;

interface Segment {
  readonly source: Source;
  readonly steps: readonly Step[];
  /** Every field that a source or a step of the segment knows. */
  readonly shape: Layout;
  /** The rows after the first `keep` are dropped, and `overflow` is the failure if one of them is real. */
  readonly keep: number;
  readonly overflow?: string;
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
    return new Pipeline(session, shape, [{ source, steps: [], shape, keep: source.length }]);
  }

  /** Reads spans of equal length side by side. With none, it makes `length` rows out of nothing. */
  static read(
    session: Session,
    spans: readonly Span[],
    { length = spans[0].length, backwards = false, dense = spans.length === 0, index }: ReadOptions = {},
  ): Pipeline {
    return Pipeline.from(session, {
      length,
      dense,
      index,
      layouts: spans.map((span) => span.layout),
      span: spans.length === 1 && !backwards ? spans[0] : undefined,
      async pump(emit) {
        const readers: Reader[] = [];
        try {
          for (const span of spans) readers.push(new Reader(session, span, backwards));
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
      },
    });
  }

  get length(): number {
    return this.segments.reduce((sum, segment) => sum + segment.keep, 0);
  }

  /** How many scan buffers it needs to run. */
  get readers(): number {
    return Math.max(...this.segments.map((segment) => segment.source.layouts.length));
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
  truncate(length: number, overflow?: string): Pipeline {
    const segments = this.segments.map((segment) => {
      const keep = Math.min(segment.keep, length);
      length -= keep;
      return keep < segment.keep ? { ...segment, keep, overflow } : segment;
    });
    return new Pipeline(this.session, this.layout, segments);
  }

  /** Runs the pipeline, and hands its rows to `drain` a buffer at a time. */
  async run(drain: Drain, capacity?: number): Promise<void> {
    using writer = new RowWriter(this.session, this.layout, this.length, drain, capacity);
    for (const segment of this.segments) await segment.source.pump(this.emitter(segment, writer));
  }

  async save(name: string, stripe = 1): Promise<Span> {
    const { session, layout, length } = this;
    const array = await session.allocate(name, layout, blocksFor(session, length));
    await this.run(writerTo(session, array, 0, stripe));
    return new Span(array, layout, 0, length, stripe);
  }

  /** Saves the rows for plain scans only, which is faster, and then frees `old`, the table that they were read from. */
  async saveForScans(name: string, old?: Span): Promise<Span> {
    const { session } = this;
    const saved = await this.save(name, bufferRows(session) / session.block);
    if (old) await session.arrays.free(old.array);
    return saved;
  }

  private emitter(segment: Segment, writer: RowWriter): Emit {
    const { session } = this;
    const move = session.dryRun ? undefined : this.isCopy(segment) ? copyRows : kernel(session, segment, this.layout);
    const dropped = new Int32Array(this.layout.width);
    let wanted = segment.keep;
    return async (cursors, count) => {
      while (count > 0 && wanted > 0) {
        const rows = Math.min(count, wanted, writer.room);
        move?.(cursors, rows, writer.words, writer.at);
        count -= rows;
        wanted -= rows;
        await writer.advance(rows);
      }
      for (; move && count > 0; count--) {
        move(cursors, 1, dropped, 0);
        if (dropped[0] !== DUMMY) session.fail(segment.overflow ?? 'A real row was truncated.');
      }
    };
  }

  private isCopy({ source, steps, keep }: Segment): boolean {
    const [only, ...others] = source.layouts;
    const plain = steps.length === 0 && !source.dense && !source.index && keep === source.length;
    return plain && others.length === 0 && only?.signature === this.layout.signature;
  }
}

type Kernel = (cursors: readonly Cursor[], count: number, out: Int32Array, at: number) => void;

const copyRows: Kernel = ([cursor], count, out, at) => {
  const { words, stride } = cursor;
  if (stride > 0) out.set(words.subarray(cursor.at, cursor.at + count * stride), at);
  else {
    for (let i = 0, from = cursor.at; i < count; i++, from += stride) {
      for (let word = 0; word < -stride; word++) out[at++] = words[from + word];
    }
  }
  cursor.at += count * stride;
};

const NOTHING: Cursor = { words: Int32Array.of(DUMMY), stride: 0, at: 0 };

function kernel({ onChanged }: Session, { source, steps, shape }: Segment, layout: Layout): Kernel {
  const [loadFirst, ...loadOthers] = [source.layouts[0] ?? new Layout([]), ...source.layouts.slice(1)].map((input, i) =>
    loader(input, shape, i === 0),
  );
  const store = storer(layout, shape, onChanged);
  const row = blankRow(shape);
  const { width } = layout;
  const dense = source.dense === true;
  const setIndex = source.index === undefined ? undefined : setter(source.index, shape);
  let index = 0;
  return (cursors, count, out, at) => {
    const { words, stride, at: first } = cursors[0] ?? NOTHING;
    for (let i = 0; i < count; i++, index++, at += width) {
      let real = dense || words[first + i * stride] !== DUMMY;
      if (real) {
        loadFirst(words, first + i * stride, row);
        for (let k = 0; k < loadOthers.length; k++) {
          const other = cursors[k + 1];
          loadOthers[k](other.words, other.at + i * other.stride, row);
        }
        setIndex?.(row, index);
        for (let k = 0; real && k < steps.length; k++) real = steps[k](row) !== false;
      }
      if (real) store(row, out, at);
      else for (let word = 0; word < width; word++) out[at + word] = DUMMY;
    }
    for (const cursor of cursors) cursor.at += count * cursor.stride;
  };
}

/** Passes a buffer of rows on to the rest of a pipeline. */
export function emitting(emit: Emit, { width }: Layout): Drain {
  return (words, count) => emit([{ words, stride: width, at: 0 }], count);
}
