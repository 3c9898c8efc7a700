import { isNumeric } from '../text/numbers';
import { findEnds } from './column-names';

const SAMPLE_CHARACTERS = 65_536;
const SAMPLE_LINES = 50;
/** A comma comes last, as it also occurs in names and numbers. */
const SEPARATORS = ['\t', ';', '|', ','];

export const COMMENTS = ['#', '%', '//'];
export const COMMENT_LINE = /^(?:#|%|\/\/)/;

/** The first lines that are not blank or comments, with quoted fields and tuples reduced to one plain word. */
export function sampleLines(text: string, most = SAMPLE_LINES): string[] {
  const skipped = /\s+|(?:#(?!\S)|%|\/\/).*/y;
  let start = 0;
  while (skipped.test(text)) start = skipped.lastIndex;
  const lines = text
    .slice(start, start + SAMPLE_CHARACTERS)
    .replace(/(?<![^\s,;|])"(?:[^"]|"")*"(?![^\s,;|])/g, (quoted) => quoted.replace(/[\s",;|#%]+/g, '') || '_')
    .replace(/(?<![^\s,;|])\([^()\r\n]{1,200}\)(?![^\s,;|])/g, (tuple) => tuple.replace(/[\s,]+/g, '_'))
    .split(/[\r\n]/)
    .filter((line) => /[^\s,;|]/.test(line));
  const uncommented = lines.filter((line) => !COMMENTS.some((comment) => line.trimStart().startsWith(comment)));
  return (uncommented.length > 0 ? uncommented : lines).slice(0, most);
}

/** What separates the fields of a table, or undefined if it is white space. */
export function findSeparator(text: string): string | undefined {
  const lines = sampleLines(text);
  for (const line of lines) {
    const named = SEPARATORS.find((separator) => findEnds(line.split(separator))?.certain);
    if (named) return named;
  }
  // Titles come first, so the last lines are the likeliest to be edges.
  const body = lines.slice(Math.floor(lines.length / 2));
  const isUsual = (test: (line: string) => boolean): boolean => 2 * body.filter(test).length >= body.length;
  const separator = SEPARATORS.find((mark) => isUsual((line) => cellsOf(line, mark).length > 1));
  if (separator === undefined || body.length === 0) return undefined;
  if (separator === '\t') return tabsAreSpaces(lines, body) ? undefined : separator;
  return isUsual((line) => hasSpacedEnds(line, separator)) ? undefined : separator;
}

function cellsOf(line: string, separator: string): string[] {
  return line.split(separator).filter((cell) => cell.trim() !== '');
}

/** Whether the separator only turns up in the weight or a comment, as in `a b 1,5` and `a b {'x': 1, 'y': 2}`. */
function hasSpacedEnds(line: string, separator: string): boolean {
  const [u, v = '', third = ''] = line.trim().split(/\s+/);
  const isSeparated = u.endsWith(separator) || v.startsWith(separator) || (u + v).includes(separator);
  return !isSeparated && (isNumeric(third) || /^[{#]/.test(third));
}

/** Whether tabs only line fields up, and do not set apart names that may have spaces in them. */
function tabsAreSpaces(lines: string[], body: string[]): boolean {
  const fieldsOf = (line: string): string[] =>
    line
      .replace(/\s#\s.*/, '')
      .trim()
      .split(/\s+/);
  if (body.every((line) => fieldsOf(line).every(isNumeric) && !line.includes('\t\t'))) return true;
  const rows = lines.map(fieldsOf);
  const { length: width } = rows[0];
  const areEdges = rows.every((row) => row.length === width && (width === 2 || (width === 3 && isNumeric(row[2]))));
  return areEdges && lines.some((line) => line.trimEnd().split('\t').length !== width);
}
