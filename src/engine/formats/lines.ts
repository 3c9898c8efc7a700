/** Positions in a text, as offsets and as lines and columns. */
import type { Place } from '../base/errors';

/** The text from offset `start` up to, but not including, `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** Turns offsets into lines and columns, and back. A line ends at LF, CRLF or a bare CR, as in an editor. */
export class LineIndex {
  private readonly starts = [0];
  private readonly length: number;

  constructor(text: string) {
    this.length = text.length;
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  /** Lines and columns count from 1, and columns count UTF-16 units. */
  placeAt(offset: number): Place & { column: number } {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.starts[low] + 1 };
  }

  /** The inverse of `placeAt`. A place past the end of its line, or of the text, stops there. */
  offsetAt(line: number, column = 1): number {
    if (line > this.starts.length) return this.length;
    const last = line < this.starts.length ? this.starts[line] - 1 : this.length;
    return Math.min(this.starts[line - 1] + column - 1, last);
  }
}

/** For a single look-up, which need not index the text. */
export function placeOf(text: string, offset: number): Place & { column: number } {
  // The CR of a CRLF does not end a line by itself.
  const before = text.slice(0, text.startsWith('\r\n', offset - 1) && offset > 0 ? offset - 1 : offset);
  const lineStart = Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
  return { line: countLineEnds(before) + 1, column: offset - lineStart + 1 };
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0;) count++;
  for (let at = -1; (at = text.indexOf('\r', at + 1)) >= 0;) if (text[at + 1] !== '\n') count++;
  return count;
}
