/** Leaves out what stands below a table: a closing fence, a total, a count of rows, or a note that is set apart. */
import { quote } from '../text/messages';
import { isNumeric } from '../text/numbers';
import { Rows } from '../text/row';
import { STOP, type Token } from '../text/source';
import { COMMENT_LINE } from './separator';

const TAIL_CHARACTERS = 700;
const FENCE = /^(?:```+|~~~+)$/;
/** As the shells of databases and pandas end their output. */
const ROW_COUNT = /^(?:[([]\d+ rows?\b[^,;\t]*[)\]]|\d+ rows? (?:in set|selected)\b.*)$/;
const TOTAL = /^[\s,;|]*"?(?:grand )?(?:totals?|sum):?"?(?=[\s,;|])/i;
const NOTE = /^"?\p{L}[\p{L} ]*: +\p{L}|(?:\p{L}{2,},? ){3}\p{L}/u;

export function withoutFooter(rows: Rows, separator: string | undefined): Rows {
  const { source } = rows;
  return new Rows(source, (visit) => {
    const footer = source.isAtLastPart ? footerOf(source.text, separator) : undefined;
    if (!footer) return rows.inView(visit);
    return rows.inView((row) => {
      if (row.start < footer.start) return visit(row);
      source.noticeOnce(`Skipped the footer below the table, from ${quote(footer.text)} on.`, footer);
      return STOP;
    });
  });
}

/** Its first line. A last row that is merely cut short is no footer, and stays an error. */
function footerOf(text: string, separator: string | undefined): Token | undefined {
  const offset = Math.max(0, text.length - TAIL_CHARACTERS);
  const lines = Array.from(text.slice(offset).matchAll(/^.*\S.*/gm), ({ 0: line, index }) => ({
    text: line.trim(),
    cells: cellsOf(line, separator),
    start: offset + index,
    end: offset + index + line.length,
  })).filter((line) => !COMMENT_LINE.test(line.text));
  const shapeOf = (cells: string[]): string => String(cells.map((cell) => cell && isNumeric(cell)));

  for (let first = Math.max(1, lines.length - 12); first < lines.length; first++) {
    const row = lines[first - 1];
    let isApart = false;
    const isFooter = lines.slice(first).every((line, i) => {
      const above = lines[first + i - 1];
      isApart ||= FENCE.test(above.text) || /^(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(above.end, line.start));
      if (FENCE.test(line.text) || ROW_COUNT.test(line.text)) return true;
      if (TOTAL.test(line.text)) return addsUp(line.cells, row.cells, separator !== undefined);
      return isApart && NOTE.test(line.text) && shapeOf(line.cells) !== shapeOf(row.cells);
    });
    if (isFooter && row.cells.length > 1) return lines[first];
  }
  return undefined;
}

function cellsOf(line: string, separator: string | undefined): string[] {
  const plain = line.replace(/"([^"]*)"/g, (_, inner: string) => inner.replace(/[\s,;|#]/g, '')).replace(/\s#.*/, '');
  return (separator ? plain.split(separator) : plain.trim().split(/\s+/)).map((cell) => cell.trim());
}

/** A vertex may be called `total`. A true total has fewer cells than the row above, and only numbers below its cells. */
function addsUp(cells: string[], above: string[], isAligned: boolean): boolean {
  const filled = cells.filter(Boolean);
  const label = cells.findIndex((cell) => /(?:totals?|sum):?$/i.test(cell));
  const sums = cells.flatMap((cell, column) => (cell && column > label ? column : []));
  const isSum = (column: number): boolean => isNumeric(cells[column]) && (!isAligned || Boolean(above[column]));
  return sums.length > 0 && sums.every(isSum) && filled.length < above.filter(Boolean).length;
}
