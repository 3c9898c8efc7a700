import { Row, Rows } from './row';
import { STOP, type Source, type Span } from './source';

const LF = 10;
const CR = 13;
const SPACE = 32;
const SEMICOLON = 59;
const DELETE = 127;
const ARROW = /^(?:-{1,3}|<?[-=]{1,3}>|[→↔—–])$/;
/** A name such as `(0, 1)`, as Python writes the vertices of a grid. */
const TUPLE = /\((?:[^()\r\n]|\([^()\r\n]*\)){1,200}\)(?!\S)/y;

export interface LineSyntax {
  /** What starts a comment, at the start of a line or of a field. */
  readonly comments: readonly string[];
  /** Whether a word such as `#rain` is a name, so that a comment needs a space after its mark. */
  readonly hashtags?: boolean;
  /** Told of each line that is skipped as a comment. */
  readonly onComment?: (line: Span) => void;
  /** The characters that can enclose a field with spaces in it. */
  readonly quotes?: string;
  /** Whether lines are edges as people and Python write them: `a -> b;` has two fields, and `a b {…}` has three. */
  readonly edges?: boolean;
  readonly keepBlankLines?: boolean;
}

/** Splits the lines of the part in view into fields at white space. */
export class LineScanner {
  readonly row: Row;
  private readonly text: string;
  private position = 0;
  /** Marks the ASCII characters that may open something other than a plain field. */
  private readonly openers = new Uint8Array(DELETE + 1);

  constructor(
    private readonly source: Source,
    private readonly syntax: LineSyntax,
  ) {
    this.text = source.text;
    this.row = new Row(source.text);
    for (const opener of [...syntax.comments, ...(syntax.quotes ?? ''), ...(syntax.edges ? '{(-<=' : '')])
      this.openers[opener.charCodeAt(0)] = 1;
  }

  /** Fills `row` with the next line that is not a comment. Returns false at the end of the part. */
  next(): boolean {
    const { text } = this;
    while (this.position < text.length) {
      const hasComment = this.splitLine();
      this.position += text.charCodeAt(this.position) === CR && text.charCodeAt(this.position + 1) === LF ? 2 : 1;
      if (this.row.width > 0 || (this.syntax.keepBlankLines && !hasComment)) return true;
    }
    return false;
  }

  private splitLine(): boolean {
    const { text, row, openers } = this;
    const { edges } = this.syntax;
    let at = this.position;
    row.clear(at);
    while (at < text.length) {
      const start = at;
      const code = text.charCodeAt(start);
      if (isBlank(code)) {
        if (code === LF || code === CR) break;
        at++;
        continue;
      }
      const isSpecial = code > DELETE || openers[code] === 1;
      if (isSpecial) {
        if (this.takeComment(start)) return true;
        if ((at = this.takeEnclosed(start)) > start) continue;
      }
      let last = code;
      for (let next; ++at < text.length && !isBlank((next = text.charCodeAt(at)));) last = next;
      const end = edges && last === SEMICOLON ? at - 1 : at;
      if (end > start && !(isSpecial && edges && this.isArrow(start, end))) row.push(start, end);
    }
    this.position = at;
    return false;
  }

  /** With nothing after it, a dash is a name. */
  private isArrow(start: number, end: number): boolean {
    const { text } = this;
    if (this.row.width !== 1 || end - start > 5 || !ARROW.test(text.slice(start, end))) return false;
    return end - start > 1 || /\S/.test(text.slice(end, lineEnd(text, end)));
  }

  private takeComment(start: number): boolean {
    const { text, syntax } = this;
    const mark = syntax.comments.find((comment) => text.startsWith(comment, start));
    if (!mark || (syntax.hashtags && /[\p{L}\p{N}_]/u.test(text.charAt(start + mark.length)))) return false;
    this.position = lineEnd(text, start);
    if (this.row.width === 0) syntax.onComment?.({ start, end: this.position });
    return true;
  }

  /** Returns where the field ends, or `start` if no such field is there. */
  private takeEnclosed(start: number): number {
    const { text, row } = this;
    const opener = text[start];
    if (opener === '{' && row.width >= 2) {
      const end = lineEnd(text, start);
      row.push(start, start + text.slice(start, end).trimEnd().length);
      return end;
    }
    if (opener === '(') {
      TUPLE.lastIndex = start;
      if (!TUPLE.test(text)) return start;
      row.push(start, TUPLE.lastIndex);
      return TUPLE.lastIndex;
    }
    if (!this.syntax.quotes?.includes(opener)) return start;
    // A quote closes the field only before white space, so "O'Neil" and "5" pipe" need no escapes.
    for (let end = start + 1; end < text.length && text[end] !== '\n' && text[end] !== '\r'; end++) {
      if (text[end] !== opener || (end + 1 < text.length && !isBlank(text.charCodeAt(end + 1)))) continue;
      const content = text.slice(start + 1, end).replaceAll(`\\${opener}`, opener);
      row.push(start, end + 1, content.replaceAll(opener + opener, opener), true);
      return end + 1;
    }
    // A name may begin with an apostrophe, as 's-Hertogenbosch does. Past the names, it is a mistake.
    if (opener === "'" && row.width < 2) return start;
    throw this.source.error('A quote opens here and is not closed.', { start, end: lineEnd(text, start) });
  }
}

export function lineRows(source: Source, syntax: LineSyntax): Rows {
  return new Rows(source, (visit) => {
    const scanner = new LineScanner(source, syntax);
    while (scanner.next()) if (visit(scanner.row) === STOP) return STOP;
    return undefined;
  });
}

/** Each line as one field, without the white space around it. Blank lines, and those that `skipped` matches, are left out. */
export function wholeLines(source: Source, skipped?: RegExp): Rows {
  return new Rows(source, (visit) => {
    const row = new Row(source.text);
    for (const { 0: line, index } of source.text.matchAll(/\S[^\r\n]*/g)) {
      if (skipped?.test(line)) continue;
      row.clear(index);
      row.push(index, index + line.trimEnd().length);
      if (visit(row) === STOP) return STOP;
    }
    return undefined;
  });
}

/** Control characters count, as do a byte-order mark and the no-break space that text pasted from the web has. */
export function isBlank(code: number): boolean {
  return code <= SPACE || (code > DELETE && (code === 0xa0 || code === 0xfeff || code === 0x3000));
}

function lineEnd(text: string, from: number): number {
  let end = from;
  while (end < text.length && text.charCodeAt(end) !== LF && text.charCodeAt(end) !== CR) end++;
  return end;
}
