import { isWeightName } from '../builder/weight-names';
import { MAX_COLUMNS } from '../limits';
import { isNumeric, wholeNumber } from '../text/numbers';
import type { Row } from '../text/row';
import { Source, STOP, type Reading } from '../text/source';
import { counted, figure, inDoubt, quote, type Way } from '../text/messages';
import { sampleOf } from './columns';
import { findEnds, isCoordinateName, isIndexName, isSureHeader, weakEnds } from './column-names';
import { Column, hasRowNumbers, hasUsualShape } from './column-values';
import { namedPair } from './ends';
import { findSeparator } from './separator';
import { formatWith, tableOf, type HeaderChoice, type Sample, type Table } from './table';
import { countTitles, MOST_TITLE_ROWS } from './titles';

/** With this many rows, one whose names occur nowhere else is likelier a header than an edge. */
const MANY_ROWS = 20;

/** A table without what stands above its data. */
export interface Layout {
  readonly body: Table;
  /** The names of the columns, if the file has any. */
  readonly names?: readonly string[];
  /** Whether a row gave the names, and not a comment. */
  readonly hasHeaderRow?: boolean;
}

/** Looks past any title for a row that names the columns. `ends` is the user's choice of two of them. */
export function* findLayout(table: Table, choice: HeaderChoice, ends = ''): Reading<Layout> {
  const from = (offset: number): Table => ({ ...table, rows: table.rows.from(offset) });
  const sample = table.rows.first();
  const widest = sample.find(({ filled }) => filled > MAX_COLUMNS);
  if (widest) {
    throw table.source.error(
      `This line has over ${figure(MAX_COLUMNS)} fields. Each edge needs a line of its own.`,
      widest,
    );
  }
  if (choice === 'no-header' || sample.length === 0) return { body: table };
  const hasEnds = (row: Row): boolean => !/^[\d\s,]*$/.test(ends) && namedPair(ends, row.texts(), 0) !== undefined;
  const named = sample.slice(0, MOST_TITLE_ROWS).findIndex(hasEnds);
  let titles = named >= 0 ? named : countTitles(table, sample);
  // The sample is short, and a first edge may join vertices that only come up again far below.
  const mayBeEdge =
    named < 0 && sample[titles - 1]?.filled === sample[titles].filled && isNumeric(sample[titles].at(0).text);
  if (mayBeEdge && (yield* namesRecur(table, sample[titles - 1]))) titles--;
  if (titles > 0) table.source.notice(`Skipped ${counted(titles, 'line')} of title above the edges.`, sample[0]);
  const [first, ...rest] = sample.slice(titles);
  const isHeader = named >= 0 || (choice === 'header' ? !isCounts(first) : yield* detectHeader(table, first, rest));
  if (!isHeader) return { names: namesInComment(table, first), body: from(first.start) };
  table.source.marks?.add('other', first);
  const names = Array.from({ length: first.width }, (_, column) => first.at(column).text);
  const isShifted = hasRowNumbers(first, rest);
  if (isShifted && !rest[0].at(0).quoted)
    table.source.notice('The header is one name short, so the first column was taken for row names.', first);
  const units = rest.length > 1 && isUnits(rest[0], rest[1]) ? rest[0] : undefined;
  if (units) table.source.notice('Skipped a row of units below the header.', units);
  return { names: isShifted ? ['', ...names] : names, hasHeaderRow: true, body: from((units ?? first).end + 1) };
}

/** The first rows of the text, as its reader would find them. For taking a look before a format is chosen. */
export function firstRows(text: string): Sample {
  const source = new Source(text);
  const { body, names } = source.readWhole(findLayout(tableOf(source, findSeparator(text)), 'detect'));
  return sampleOf(body, names);
}

/** A row such as `,,(km)`, with no ends, and words only above numbers. */
function isUnits(row: Row, next: Row): boolean {
  const isBlank = (text: string): boolean => text === '' || text === '-';
  return row
    .texts()
    .every((text, column) => isBlank(text) || (column > 1 && !isNumeric(text) && isNumeric(next.at(column).text)));
}

function* detectHeader(table: Table, first: Row, rest: Row[]): Reading<boolean> {
  const names = first.texts();
  const ends = findEnds(names);
  if (isSureHeader(names) || isFromPandas(names, rest)) return true;
  if (names.length < 2 || names.some((name) => name.startsWith('{'))) return false;
  const tell = (isHeader: boolean): void => {
    const ways: [Way, Way] = [
      ['a header', formatWith('header', table)],
      ['an edge', formatWith('no-header', table)],
    ];
    const [taken, other] = isHeader ? ways : ways.toReversed();
    table.source.notice(inDoubt(quote(names.join(table.separator ?? ' ')), taken, other), first);
  };
  if (names.some(isNumeric)) {
    // `Road network 2024` has the form of an edge.
    const isWorded = !table.separator && rest.length > 1 && /^\p{Lu}\p{Ll}+ \p{L}{3,} \d+$/u.test(first.line);
    if (isWorded && !hasUsualShape(first, rest) && !(yield* namesRecur(table, first))) tell(false);
    return false;
  }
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
  if (isHeader || ends || table.separator) tell(isHeader);
  return isHeader;
}

/** pandas leaves the name of its index empty, and numbers the columns if they have no names. */
function isFromPandas(names: string[], rest: Row[]): boolean {
  if (rest.length === 0) return false;
  if (names.length > 2 && names[0] === '') return new Column(rest, 0).rises;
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

function isCounts(row: Row): boolean {
  return row.filled <= 2 && row.at(0).text !== '0' && row.texts().every((text) => wholeNumber(text) >= 0);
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
