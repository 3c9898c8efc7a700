import { isNumeric } from '../text/numbers';
import { findEnds } from './column-names';

const SAMPLE_CHARACTERS = 65_536;
const SAMPLE_LINES = 50;
/** A comma comes last, as it also occurs in names and numbers. */
const SEPARATORS = ['\t', ';', '|', ','];

export const COMMENTS = ['#', '%', '//'];
export const COMMENT_LINE = /^(?:#|%|\/\/)/;

/** The first lines that are not blank or comments, with quoted fields and tuples reduced to one plain word. */
export function sampleLines(text: string): string[] {
  // A tab that begins the first line is kept: it ends an empty cell.
  const skipped = /(?!\t[^\s#%/])\s|(?:#(?!\S)|%|\/\/).*/y;
  let start = 0;
  while (skipped.test(text)) start = skipped.lastIndex;
  const lines = text
    .slice(start, start + SAMPLE_CHARACTERS)
    .replace(/(?<![^\s,;|])"(?:[^"]|"")*"(?![^\s,;|])/g, (quoted) => quoted.replace(/[\s",;|#%]+/g, '') || '_')
    .replace(/(?<![^\s,;|])\([^()\r\n]{1,200}\)(?![^\s,;|])/g, (tuple) => tuple.replace(/[\s,]+/g, '_'))
    .split(/[\r\n]/)
    .filter((line) => /[^\s,;|]/.test(line));
  const uncommented = lines.filter((line) => !COMMENTS.some((comment) => line.trimStart().startsWith(comment)));
  return (uncommented.length > 0 ? uncommented : lines).slice(0, SAMPLE_LINES);
}

/** What separates the fields of a table, or undefined if it is white space. */
export function findSeparator(text: string): string | undefined {
  const lines = sampleLines(text);
  for (const line of lines) {
    const named = SEPARATORS.find((separator) => findEnds(line.split(separator))?.certain);
    if (named) return named;
  }
  const body = bodyOf(lines);
  const isUsual = (test: (line: string) => boolean): boolean => 2 * body.filter(test).length >= body.length;
  const separator = SEPARATORS.find((mark) => isUsual((line) => cellsOf(line, mark).length > 1));
  if (separator === undefined || body.length === 0) return undefined;
  if (separator === '\t') return tabsAreSpaces(lines, body) ? undefined : separator;
  return isUsual((line) => hasSpacedEnds(line, separator)) ? undefined : separator;
}

/**
 * From the longest stretch of lines with one number of cells under one separator. It is the later half, since a title
 * may fit by chance.
 */
function bodyOf(lines: string[]): string[] {
  let body: string[] = [];
  for (const separator of [/\s+/, ...SEPARATORS]) {
    const widths = lines.map((line) => cellsOf(line, separator).length);
    for (let start = 0, end = 1; start < lines.length; start = end++) {
      while (widths[end] === widths[start]) end++;
      if (widths[start] > 1 && end - start >= Math.max(2, body.length)) body = lines.slice(start, end);
    }
  }
  const longest = body.length > 0 ? body : lines;
  return longest.slice(Math.floor(longest.length / 2));
}

function cellsOf(line: string, separator: string | RegExp): string[] {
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
  // pandas leaves the name of its index empty.
  const hasUnnamed = lines.some((line) => line[0] === '\t' && !fieldsOf(line).some(isNumeric));
  if (hasUnnamed && !body[0].startsWith('\t')) return false;
  if (body.every((line) => fieldsOf(line).every(isNumeric) && !line.includes('\t\t'))) return true;
  const rows = lines.map(fieldsOf);
  const { length: width } = rows[0];
  const areEdges = rows.every((row) => row.length === width && (width === 2 || (width === 3 && isNumeric(row[2]))));
  return areEdges && lines.some((line) => line.trimEnd().split('\t').length !== width);
}

/** Whether the text is an edge table beyond doubt, whatever its extension promises. */
export function isPlainEdgeTable(text: string): boolean {
  const separator = findSeparator(text) ?? /\s+/;
  const lines = sampleLines(text).map((line) =>
    cellsOf(line.replace(/\s#.*/, ''), separator).map((cell) => cell.trim()),
  );
  if (lines.length > 0 && findEnds(lines[0])?.certain) return true;
  // Up to two lines may be a header.
  const body = lines.slice(lines.findIndex(({ length }) => length > 1) > 0 ? 2 : 1);
  const isShort = (fields: string[]): boolean => fields.length <= 3 || fields[2].startsWith('{');
  return (
    lines.some(isBareEdge) &&
    body.every((fields) => isBareEdge(fields) && isShort(fields) && fields.length === body[0].length)
  );
}

/** Two names, and then nothing, numbers or a dictionary. */
export function isBareEdge([u, v, ...rest]: string[]): boolean {
  return v !== undefined && !/[{}[\]<>=;]/.test(u + v) && (rest[0]?.startsWith('{') || rest.every(isNumeric));
}
