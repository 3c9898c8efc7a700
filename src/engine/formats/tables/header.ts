import { isWeightName } from '../builder/weight-names';
import { MAX_COLUMNS } from '../limits';
import { isNumeric, wholeNumber } from '../text/numbers';
import type { Row } from '../text/row';
import { Source, STOP, type Reading } from '../text/source';
import { counted, figure, inDoubt, quote, type Way } from '../text/messages';
import { findEnds, isCoordinateName, isIndexName, weakEnds } from './column-names';
import { namedPair } from './ends';
import { formatWith, tableOf, type HeaderChoice, type Table } from './table';

const MOST_TITLE_ROWS = 20;
/** With this many rows, one whose names occur nowhere else is likelier a header than an edge. */
const MANY_ROWS = 20;

/** What stands above a table's data. */
export interface Top {
  /** The names of the columns, if the file has any. */
  readonly names?: readonly string[];
  /** Whether a row gave the names, and not a comment. */
  readonly hasHeaderRow?: boolean;
  /** The offset from which the rows are data. */
  readonly start: number;
}

/** Looks past any title for a row that names the columns. `ends` is the user's choice of two of them. */
export function* findHeader(table: Table, choice: HeaderChoice, ends = ''): Reading<Top> {
  const sample = table.rows.first();
  const widest = sample.find(({ filled }) => filled > MAX_COLUMNS);
  if (widest) {
    throw table.source.error(
      `This line has over ${figure(MAX_COLUMNS)} fields. Each edge needs a line of its own.`,
      widest,
    );
  }
  if (choice === 'no-header' || sample.length === 0) return { start: 0 };
  const hasEnds = (row: Row): boolean => !/^[\d\s,]*$/.test(ends) && namedPair(ends, row.texts(), 0) !== undefined;
  const named = sample.slice(0, MOST_TITLE_ROWS).findIndex(hasEnds);
  const titles = named >= 0 ? named : countTitles(table, sample);
  if (titles > 0) table.source.notice(`Skipped ${counted(titles, 'line')} of title above the edges.`, sample[0]);
  const [first, ...rest] = sample.slice(titles);
  const isHeader = named >= 0 || (choice === 'header' ? !isCounts(first) : yield* detectHeader(table, first, rest));
  if (!isHeader) return { names: namesInComment(table, first), start: first.start };
  table.source.marks?.add('other', first);
  const names = Array.from({ length: first.width }, (_, column) => first.at(column).text);
  // R numbers the rows, and may leave that column out of the header.
  const isShifted = rest.length > 0 && rest.every((row) => row.width === first.width + 1) && countsUp(rest, true);
  return { names: isShifted ? ['', ...names] : names, hasHeaderRow: true, start: first.end + 1 };
}

/** The width that most rows have; the earliest such, if there is a tie. */
export function usualWidth(rows: readonly Row[]): number {
  const tally = new Map<number, number>();
  for (const { filled } of rows) tally.set(filled, (tally.get(filled) ?? 0) + 1);
  return [...tally].reduce((best, next) => (next[1] > best[1] ? next : best), [0, 0])[0];
}

function countTitles(table: Table, sample: Row[]): number {
  const width = usualWidth(sample.slice(Math.floor(sample.length / 2)));
  const candidates = sample.slice(0, MOST_TITLE_ROWS);
  const isLikeData = (row: Row, i: number): boolean => {
    if (row.texts().every(isNumeric) || (isNumeric(row.at(0).text) && isNumeric(row.at(1).text))) return true;
    const below = new Set(sample.slice(i + 1).flatMap((other) => other.texts().slice(0, 2)));
    const words = row.texts().filter((text) => text !== '' && !isNumeric(text));
    return 3 * words.filter((word) => below.has(word)).length >= Math.max(words.length, 1);
  };
  // Split at its spaces, "Roads from Oslo to Rome" has a from and a to, but too many fields.
  const named = candidates.findIndex((row) => isSureHeader(row) && (table.separator || row.filled <= width));
  if (named >= 0 && !candidates.slice(0, named).some((row, i) => row.filled === width && isLikeData(row, i))) {
    return named;
  }
  const isTitle = (row: Row, i: number): boolean => {
    if (i + 1 === sample.length || isLikeData(row, i)) return false;
    if (table.separator) return row.filled === 1;
    const next = sample[i + 1].texts();
    const isAboveHeader = !next.some(isNumeric) && next.some(isWeightName);
    return isAboveHeader || (row.filled !== width && !hasUsualShape(row, sample.slice(i + 1)));
  };
  const titles = candidates.findIndex((row, i) => !isTitle(row, i));
  // A file that is mostly title is prose.
  const edges = sample.length - titles;
  return titles > 0 && width > 1 && edges >= Math.max(titles - 1, table.separator ? 1 : 2) ? titles : 0;
}

function* detectHeader(table: Table, first: Row, rest: Row[]): Reading<boolean> {
  const names = first.texts();
  const ends = findEnds(names);
  if (isSureHeader(first) || isFromPandas(names, rest)) return true;
  if (names.length < 2 || names.some((name) => isNumeric(name) || name.startsWith('{'))) return false;
  if (names.slice(2).some((name) => isWeightName(name) || /^(?:w|wt|count)$/i.test(name))) return true;
  if (rest.length === 0 || (yield* namesRecur(table, first))) return false;

  const headsNumbers = names.some((_, column) => {
    return 2 * rest.filter((row) => isNumeric(row.at(column).text)).length > rest.length;
  });
  if ((ends || names.some(isCoordinateName)) && headsNumbers) return true;
  const isOdd = rest.length > 1 && !hasUsualShape(first, rest);
  const isNamed = names.some((name) => isWeightName(name) || isIndexName(name) || /^(?:name|label)$/i.test(name));
  const isWordy = weakEnds(names).some(({ source }) => names[source].length > 3);
  const isSuggestive = ends !== undefined && !(/\d/.test(names[0]) && hasUsualShape(first, rest));
  const isHeader =
    headsNumbers ||
    isSuggestive ||
    isWordy ||
    (table.separator !== undefined && (isOdd || isNamed || rest.length >= MANY_ROWS));
  if (isHeader || ends || table.separator) {
    const ways: [Way, Way] = [
      ['a header', formatWith('header', table)],
      ['an edge', formatWith('no-header', table)],
    ];
    const [taken, other] = isHeader ? ways : ways.toReversed();
    table.source.notice(inDoubt(quote(names.join(table.separator ?? ' ')), taken, other), first);
  }
  return isHeader;
}

/** `source target 5` is an edge, but `source target weight 2020` is not. */
function isSureHeader(row: Row): boolean {
  const names = row.texts();
  return findEnds(names)?.certain === true && (names.some(isWeightName) || !names.some(isNumeric));
}

/** pandas leaves the name of its index empty, and numbers the columns if they have no names. */
function isFromPandas(names: string[], rest: Row[]): boolean {
  if (rest.length === 0) return false;
  if (names.length > 2 && names[0] === '') return countsUp(rest, false);
  const isNumbered = names.length > 1 && names.every((name, column) => name === String(column));
  return isNumbered && !rest.some((row) => isNumeric(row.at(0).text) || isNumeric(row.at(1).text));
}

/** Whether either of the row's first two fields is a vertex further down, which no column's name would be. */
function* namesRecur({ rows }: Table, first: Row): Reading<boolean> {
  const names = first.texts().slice(0, 2);
  let found = false;
  yield* rows.from(first.end + 1).each((row) => {
    const isRepeatedHeader = row.at(0).is(names[0]) && row.at(1).is(names[1]) && findEnds(names);
    found = !isRepeatedHeader && names.some((name) => row.at(0).is(name) || row.at(1).is(name));
    return found ? STOP : undefined;
  });
  return found;
}

/** Whether the row's first two fields are spelled like vertices of the others: `n1` like `n23`, `Oslo` like `Rome`. */
function hasUsualShape(row: Row, others: Row[]): boolean {
  const shapesOf = (of: Row): string[] => [0, 1].map((column) => shapeOf(of.at(column).text));
  const usual = new Set(others.flatMap(shapesOf));
  return shapesOf(row).every((shape) => usual.has(shape));
}

function shapeOf(name: string): string {
  return name
    .replace(/\p{Lu}/gu, 'A')
    .replace(/\p{Ll}/gu, 'a')
    .replace(/\p{Lo}/gu, 'o')
    .replace(/\d+/g, '0')
    .replace(/(.)\1+/g, '$1+');
}

function isCounts(row: Row): boolean {
  return row.filled <= 2 && row.at(0).text !== '0' && row.texts().every((text) => wholeNumber(text) >= 0);
}

function countsUp(rows: Row[], quoted: boolean): boolean {
  const numbers = rows.map((row) => (quoted && !row.at(0).quoted ? -1 : wholeNumber(row.at(0).text)));
  return numbers.every((number, i) => number >= 0 && (i === 0 || number > numbers[i - 1]));
}

/** SNAP and numpy put the header in the last comment. */
function namesInComment({ source, separator }: Table, first: Row): string[] | undefined {
  const above = source.text.slice(0, first.start).trimEnd();
  const line = above.slice(Math.max(above.lastIndexOf('\n'), above.lastIndexOf('\r')) + 1);
  const comment = /^\s*[#%]+([^"']*)$/.exec(line)?.[1] ?? '';
  const names = tableOf(new Source(comment), separator).rows.first(1)[0]?.texts() ?? [];
  const ends = findEnds(names);
  // "# from Alice to Bob" is a remark, not a header.
  return names.length === first.filled && ends?.source === 0 && ends.target === 1 ? names : undefined;
}
