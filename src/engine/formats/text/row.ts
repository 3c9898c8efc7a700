import { STOP, type Reading, type Source, type Span, type Stop, type Token } from './source';

/** One field of a row. Its text is made only when it is asked for, which a large file mostly never needs. */
export class Field implements Token {
  start = 0;
  end = 0;
  quoted = false;
  /** Its text, where that is not simply what stands in the file. */
  spelled: string | undefined = undefined;

  constructor(private readonly file: string) {}

  get text(): string {
    return this.spelled ?? this.file.slice(this.start, this.end);
  }

  get within(): string | undefined {
    return this.spelled === undefined ? this.file : undefined;
  }

  get isEmpty(): boolean {
    return this.spelled === undefined ? this.start === this.end : this.spelled === '';
  }

  /** The first character, or '' if there is none. */
  get initial(): string {
    return this.spelled === undefined ? (this.start < this.end ? this.file[this.start] : '') : this.spelled.charAt(0);
  }

  is(text: string): boolean {
    if (this.spelled !== undefined) return this.spelled === text;
    return this.end - this.start === text.length && this.file.startsWith(text, this.start);
  }
}

/** One line of a file, split into fields. A scanner fills the same row, and the same fields, again for each line. */
export class Row implements Span {
  width = 0;
  start = 0;
  end = 0;
  private readonly fields: Field[] = [];

  constructor(private readonly file: string) {}

  /** Past the last field there are empty ones, which stand for the whole row. */
  at(index: number): Readonly<Field> {
    if (index < this.width) return this.fields[index];
    return Object.assign(new Field(this.file), { spelled: '', start: this.start, end: this.end });
  }

  /** The width without the empty fields that trailing separators leave. */
  get filled(): number {
    let filled = this.width;
    while (filled > 0 && this.fields[filled - 1].isEmpty) filled--;
    return filled;
  }

  /** The row as it is written. */
  get line(): string {
    return this.file.slice(this.start, this.end);
  }

  texts(): string[] {
    return this.fields.slice(0, this.filled).map(({ text }) => text);
  }

  clear(start: number): void {
    this.width = 0;
    this.start = this.end = start;
  }

  push(start: number, end: number, spelled?: string, quoted = false): void {
    if (this.width === 0) this.start = start;
    this.end = end;
    if (this.width === this.fields.length) this.fields.push(new Field(this.file));
    const field = this.fields[this.width++];
    field.start = start;
    field.end = end;
    field.spelled = spelled;
    field.quoted = quoted;
  }

  copy(): Row {
    const copy = new Row(this.file);
    for (const { start, end, spelled, quoted } of this.fields.slice(0, this.width))
      copy.push(start, end, spelled, quoted);
    [copy.start, copy.end] = [this.start, this.end];
    return copy;
  }
}

export type RowVisitor = (row: Row) => Stop;

/** Enough to show what a table is like. */
const SAMPLE_ROWS = 50;

/** The rows of a file, in order. A visit ends early where the visitor returns `STOP`. */
export class Rows {
  constructor(
    readonly source: Source,
    /** Visits the rows of the part in view. */
    readonly inView: (visit: RowVisitor) => Stop,
  ) {}

  each(visit: RowVisitor): Reading {
    return this.source.eachPart(() => this.inView(visit));
  }

  /** Copies, from the first part of the file. */
  first(most = SAMPLE_ROWS): Row[] {
    const first: Row[] = [];
    this.inView((row) => (first.push(row.copy()) >= most ? STOP : undefined));
    return first;
  }

  filter(isKept: (row: Row) => boolean): Rows {
    return new Rows(this.source, (visit) => this.inView((row) => (isKept(row) ? visit(row) : undefined)));
  }

  /** The rows that start at or after an offset in the first part. */
  from(offset: number): Rows {
    return offset === 0 ? this : this.filter((row) => row.start >= offset || !this.source.isAtFirstPart);
  }
}
