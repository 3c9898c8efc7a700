import { Row, STOP, type Rows } from './row';
import type { Source } from './source';

const LF = 10;
const CR = 13;
const SPACE = 32;
const SEMICOLON = 59;
const DELETE = 127;
const ARROW = /^(?:--|<?--?>|[→↔—])$/;

export interface LineSyntax {
  /** What starts a comment, at the start of a line or of a field. */
  readonly comments: readonly string[];
  /** The characters that can enclose a field with spaces in it. */
  readonly quotes?: string;
  /** Whether lines are edges as people and Python write them: `a -> b;` has two fields, and `a b {…}` has three. */
  readonly edges?: boolean;
  readonly keepBlankLines?: boolean;
}

/** Splits lines into fields at white space. */
export class LineScanner {
  readonly row = new Row();
  private position = 0;
  /** Marks the ASCII characters that may open something other than a plain field. */
  private readonly openers = new Uint8Array(DELETE + 1);

  constructor(
    private readonly source: Source,
    private readonly syntax: LineSyntax,
  ) {
    for (const opener of [...syntax.comments, ...(syntax.quotes ?? ''), '{']) this.openers[opener.charCodeAt(0)] = 1;
  }

  /** Fills `row` with the next line that is not a comment. Returns false at the end of the file. */
  next(): boolean {
    const { text } = this.source;
    while (this.position < text.length) {
      const hasComment = this.splitLine();
      this.position += text.startsWith('\r\n', this.position) ? 2 : 1;
      if (this.row.width > 0 || (this.syntax.keepBlankLines && !hasComment)) return true;
    }
    return false;
  }

  private splitLine(): boolean {
    const { text } = this.source;
    this.row.clear(this.position);
    while (this.position < text.length) {
      const start = this.position;
      const code = text.charCodeAt(start);
      if (code === LF || code === CR) break;
      if (isBlank(code)) {
        this.position++;
        continue;
      }
      if (code <= DELETE && this.openers[code] === 1) {
        if (this.syntax.comments.some((comment) => text.startsWith(comment, start))) {
          this.position = lineEnd(text, start);
          return true;
        }
        if (this.takeEnclosed(start)) continue;
      }
      let end = start + 1;
      while (end < text.length && !isBlank(text.charCodeAt(end))) end++;
      this.position = end;
      if (this.syntax.edges && text.charCodeAt(end - 1) === SEMICOLON) end--;
      const field = text.slice(start, end);
      const isArrow = this.syntax.edges && this.row.width === 1 && field.length <= 4 && ARROW.test(field);
      if (field !== '' && !isArrow) this.row.push(field, start, end, false);
    }
    return false;
  }

  private takeEnclosed(start: number): boolean {
    const { text } = this.source;
    const opener = text[start];
    if (opener === '{' && this.syntax.edges && this.row.width >= 2) {
      this.position = lineEnd(text, start);
      const dictionary = text.slice(start, this.position).trimEnd();
      this.row.push(dictionary, start, start + dictionary.length, false);
      return true;
    }
    if (!this.syntax.quotes?.includes(opener)) return false;
    // A quote closes the field only before white space, so "O'Neil" and "5" pipe" need no escapes.
    for (let end = start + 1; end < text.length && text[end] !== '\n' && text[end] !== '\r'; end++) {
      if (text[end] !== opener || (end + 1 < text.length && !isBlank(text.charCodeAt(end + 1)))) continue;
      this.position = end + 1;
      const content = text.slice(start + 1, end).replaceAll(`\\${opener}`, opener);
      this.row.push(content.replaceAll(opener + opener, opener), start, this.position, true);
      return true;
    }
    // A name may begin with an apostrophe, as 's-Hertogenbosch does. Past the names, it is a mistake.
    if (opener === "'" && this.row.width < 2) return false;
    throw this.source.error('A quote opens here and is not closed.', { start, end: lineEnd(text, start) });
  }
}

export function lineRows(source: Source, syntax: LineSyntax): Rows {
  return (visit) => {
    const scanner = new LineScanner(source, syntax);
    while (scanner.next() && visit(scanner.row) !== STOP);
  };
}

/** Control characters count, as do a byte-order mark and the no-break space that text pasted from the web has. */
function isBlank(code: number): boolean {
  return code <= SPACE || (code > DELETE && (code === 0xa0 || code === 0xfeff || code === 0x3000));
}

function lineEnd(text: string, from: number): number {
  let end = from;
  while (end < text.length && text.charCodeAt(end) !== LF && text.charCodeAt(end) !== CR) end++;
  return end;
}
