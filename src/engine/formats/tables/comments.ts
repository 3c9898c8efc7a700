/** Leaves comments out of a table, and tells them from names that begin like one, as `#rain` does. */
import { lineRows } from '../text/line-scanner';
import { inDoubt, type Way } from '../text/messages';
import { isNumeric } from '../text/numbers';
import type { Row, Rows } from '../text/row';
import type { Source, Span } from '../text/source';
import { findEnds } from './column-names';
import { csvRows } from './csv-rows';
import { COMMENTS, sampleLines } from './separator';

const AS_NAMES: Way = ['an edge', { hashtags: 'names' }];
const AS_COMMENTS: Way = ['a comment', { hashtags: 'comments' }];
export const SKIPPED = inDoubt('this line, and each like it,', AS_COMMENTS, AS_NAMES);
export const TAG = /^(?:#|%|\/\/)[\p{L}\p{N}_]/u;

/** `#node1 node2` is a header, and `#n1 n2 3` may be an edge. */
const isHeader = (fields: string[]): boolean => findEnds(fields) !== undefined && !fields.some(isNumeric);

/** Fields at white space. */
export function wordsWithoutComments(source: Source, choice: string | undefined): Rows {
  const syntax = { comments: COMMENTS, quotes: `"'`, edges: true };
  if (choice) return lineRows(source, { ...syntax, hashtags: choice === 'names' });
  const lines = sampleLines(source.text).map((line) => line.trim().split(/\s+/));
  // As a comment, it would leave an edge with one end. A count may have a comment, as in `5 #vertices`.
  const tagged = lines.filter(([, v = '']) => v[0] === '#' && TAG.test(v));
  if (tagged.length > 2 || tagged.some(([u]) => !isNumeric(u))) {
    source.noticeOnce(inDoubt('each word that begins with #', ['a name', AS_NAMES[1]], AS_COMMENTS));
    return lineRows(source, { ...syntax, hashtags: true });
  }
  const edge = (lines.at(-1) ?? []).join(' ').replace(/ #.*/, '').split(' ');
  const names = new Set(lines.flatMap((fields) => fields.slice(0, 2)));
  const onComment = (line: Span): void => {
    const text = source.text.slice(line.start, line.end).trim();
    const fields = TAG.test(text) ? text.split(/\s+/) : [];
    const isAlike =
      fields.length === edge.length && edge.every((field, i) => i === 0 || isNumeric(field) === isNumeric(fields[i]));
    // Two words above the edges are likelier a title.
    const isTitle = edge.length === 2 && !names.has(fields[1]) && !/\S/.test(source.text.slice(0, line.start));
    if (isAlike && edge.length > 1 && !isTitle && !isHeader(fields)) source.noticeOnce(SKIPPED, line);
  };
  return lineRows(source, { ...syntax, onComment });
}

/** Cells between separators. */
export function cellsWithoutComments(source: Source, separator: string, choice: string | undefined): Rows {
  const all = csvRows(source, separator);
  const sample = all.first().filter(({ filled }) => filled > 1);
  const isTag = (row: Row, column: number): boolean => /^#[^\s#]/.test(row.at(column).text);
  const hasHashtags = choice
    ? choice === 'names'
    : sample.some((row) => isTag(row, 1)) || 2 * sample.filter((row) => isTag(row, 0)).length > sample.length;
  return all.filter((row) => {
    const first = row.at(0);
    const { initial } = first;
    if (first.quoted || (initial !== '#' && initial !== '%' && !(initial === '/' && first.text[1] === '/')))
      return true;
    if (row.filled < 2 || /^\S{1,2}\s/.test(first.text)) return false;
    if (!hasHashtags && !choice && !isHeader(row.texts())) source.noticeOnce(SKIPPED, row);
    return hasHashtags;
  });
}
