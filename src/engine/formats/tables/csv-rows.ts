import Papa from 'papaparse';
import { Row, Rows, type RowVisitor } from '../text/row';
import { STOP, type Source, type Stop } from '../text/source';

const LF = 10;
const CR = 13;
const SPACE = 32;
const DELETE = 127;

/** The rows of a CSV file, without blank ones. Unquoted cells are trimmed. */
export function csvRows(source: Source, separator: string): Rows {
  let known = { text: '', isPlain: true };
  return new Rows(source, (visit) => {
    const { text } = source;
    if (text !== known.text) known = { text, isPlain: !text.includes('"') && !text.includes('(') };
    return known.isPlain ? splitRows(text, separator, visit) : parseRows(source, separator, visit);
  });
}

/** For text in which every separator separates. It makes no strings, and so is ten times as fast as parsing. */
export function splitRows(text: string, separator: string, visit: RowVisitor): Stop {
  const row = new Row(text);
  const mark = separator.charCodeAt(0);
  for (let start = 0, at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : LF;
    if (code !== mark && code !== LF && code !== CR) continue;
    let [first, end] = [start, at];
    while (first < end && isSpace(text, first)) first++;
    while (end > first && isSpace(text, end - 1)) end--;
    if (first < end) row.push(first, end);
    else row.push(start, start);
    start = at + 1;
    if (code === mark) continue;
    if (row.filled > 0 && visit(row) === STOP) return STOP;
    row.clear(start);
  }
  return undefined;
}

function isSpace(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return (code <= SPACE || code > DELETE) && text[at].trim() === '';
}

function parseRows(source: Source, separator: string, visit: RowVisitor): Stop {
  // Papa Parse takes one kind of line end and drops a byte-order mark. Neither change here moves an offset.
  const first = source.text.startsWith('\ufeff') ? 1 : 0;
  const input = source.text.slice(first).replace(/\r(?!\n)|^\ufeff/g, '\n');
  const row = new Row(source.text);
  let start = first;
  let outcome: Stop;
  Papa.parse<string[]>(input, {
    delimiter: separator,
    newline: '\n',
    fastMode: false,
    step({ data, errors: [error], meta }, parser) {
      if (error?.code === 'MissingQuotes' && source.carry(start)) return;
      if (error) throw quoteError(source, first + (error.index ?? 1) - 1);
      locateCells(source, separator, data, start, row);
      start = first + meta.cursor;
      if (row.filled > 0 && (outcome = visit(row)) === STOP) parser.abort();
    },
  });
  return outcome;
}

/** Papa Parse gives cells but not their places, which follow from their lengths. */
function locateCells(source: Source, separator: string, cells: string[], offset: number, row: Row): void {
  const { text } = source;
  row.clear(offset);
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (text[offset] === '"') {
      const end = offset + cell.length + 2 + (cell.includes('"') ? cell.split('"').length - 1 : 0);
      row.push(offset, end, unquote(text.slice(offset, end)), true);
      if (i + 1 < cells.length) offset = text.indexOf(separator, end) + 1;
      continue;
    }
    const start = offset + cell.length - cell.trimStart().length;
    // Papa Parse splits a cell that is quoted after a space, as in `a, "b, c"`, and a name such as (0, 1).
    const isQuoted = text[start] === '"' && cell.trim() !== '' && row.at(2).initial !== '{';
    const last = isQuoted ? closingQuote(cells, i) : text[start] === '(' ? closingBracket(cells, i) : i;
    if (last < 0) throw quoteError(source, start);
    for (; i < last; i++) offset += cells[i].length + 1;
    const raw = text.slice(start, offset + cells[i].length).trimEnd();
    if (isQuoted && !raw.endsWith('"')) throw quoteError(source, start);
    const at = raw === '' ? offset : start;
    row.push(at, at + raw.length, isQuoted ? unquote(raw) : undefined, isQuoted);
    offset += cells[i].length + 1;
  }
}

/** The cell in which the quotes that open in cell `first` close, or -1. */
function closingQuote(cells: string[], first: number): number {
  for (let i = first, quotes = 0; i < cells.length; i++)
    if ((quotes += cells[i].split('"').length - 1) % 2 === 0) return i;
  return -1;
}

const MOST_COORDINATES = 8;

/** The cell that ends a tuple, or `first` if none does. */
function closingBracket(cells: string[], first: number): number {
  for (let i = first, depth = 0; i < Math.min(cells.length, first + MOST_COORDINATES); i++) {
    depth += cells[i].split('(').length - cells[i].split(')').length;
    if (cells[i].includes('"')) break;
    if (depth <= 0) return cells[i].trimEnd().endsWith(')') ? i : first;
  }
  return first;
}

function unquote(quoted: string): string {
  return quoted.slice(1, -1).replaceAll('""', '"');
}

function quoteError(source: Source, start: number): Error {
  const message = 'A quote opens here and is not closed at the end of the cell. Write a quote inside a cell twice.';
  return source.error(message, { start, end: start + 1 });
}
