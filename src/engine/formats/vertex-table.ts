/** A second file with a row for each vertex. It declares isolated vertices, fixes the order, and gives attributes. */
import { UserError } from '../base/errors';
import { valuesAt, type Attribute } from '../base/graph';
import { AttributeValues } from './builder/attribute-values';
import { ReadError, type GraphFile, type Notice, type ReadOptions } from './graph-file';
import { MOST_ATTRIBUTES } from './limits';
import { isVertexName } from './tables/column-names';
import { findSeparator } from './tables/separator';
import { tableOf } from './tables/table';
import { MOST_TITLE_ROWS } from './tables/titles';
import { wholeLines } from './text/line-scanner';
import { counted, quote } from './text/messages';
import { DECIMAL_COMMA, DECIMAL_POINT } from './text/numbers';
import type { Row, Rows } from './text/row';
import { Source } from './text/source';

type Given = NonNullable<ReadOptions['vertexTable']>;

/** The graph's vertices in the table's order. */
export interface Listing {
  readonly names: readonly string[];
  readonly labels?: GraphFile['labels'];
  /** By a vertex's number in the graph's file, its number now; and the opposite, with -1 for one that the file lacks. */
  readonly places: Int32Array;
  readonly origins: Int32Array;
  readonly attributes: readonly Attribute[];
  /** They stand among those of the graph's file, so each names the table. */
  readonly notices: readonly Notice[];
}

/** One way to see the table: which column has the names, below which header. */
interface View {
  readonly rows: Rows;
  readonly column: number;
  readonly header?: Row;
  readonly separator?: string;
  /** The first of the lines above the header. */
  readonly title?: Row;
}

/** Gives the first vertex that the table lacks in place of a listing. Names are matched to ids, or else to labels. */
export function listVertices(
  given: Given,
  names: readonly string[],
  labels: GraphFile['labels'],
): Listing | { unlisted: NonNullable<ReadOptions['unlisted']> } {
  const [source, tableName] = [new Source(given.text), given.name ?? given.file];
  try {
    const spellings = [names, ...(labels ? [names.map((name, vertex) => labels[vertex] ?? name)] : [])];
    const known = spellings
      .map((spelled) => new Map(spelled.map((name, vertex) => [name, vertex])))
      .filter(({ size }) => size === names.length);
    const tries = known.flatMap((numbers) =>
      viewsOf(source, numbers).map((view) => ({ view, numbers, found: countKnown(view, numbers) })),
    );
    const { view, numbers } = tries.reduce((best, next) => (next.found > best.found ? next : best));
    if (view.title)
      source.notice(`Skipped what stands above the header, from ${quote(view.title.line)} on.`, view.title);
    const { listed, attributes } = readRows(source, view);

    const places = new Int32Array(names.length).fill(-1);
    const origins = Int32Array.from(listed, (name) => numbers.get(name) ?? -1);
    origins.forEach((vertex, place) => vertex >= 0 && (places[vertex] = place));
    const lacking = places.indexOf(-1);
    if (lacking >= 0)
      return {
        unlisted: {
          name: names[lacking],
          message: `The vertex ${quote(labels?.[lacking] ?? names[lacking])} has no row in ${tableName}.`,
        },
      };
    const ids = new Set(numbers === known[0] ? [] : names);
    const clash = listed.find((name, place) => origins[place] < 0 && ids.has(name));
    if (clash !== undefined)
      throw new UserError(`${tableName} names vertices by their labels, and ${quote(clash)} is an id.`);
    return {
      ...{ places, origins, attributes },
      notices: source.notices.map(({ message, line }) => ({ message: `Line ${line} of ${tableName}: ${message}` })),
      names: listed.map((name, place) => names[origins[place]] ?? name),
      labels: labels && Array.from(origins, (vertex) => labels[vertex]),
    };
  } catch (error) {
    throw error instanceof ReadError ? new UserError(error.fault, { ...error.place, file: given.file }) : error;
  }
}

/** The likeliest first. A line of a bare list may have spaces and commas in it. */
function viewsOf(source: Source, numbers: ReadonlyMap<string, number>): View[] {
  const separator = findSeparator(source.text);
  const cells = tableOf(source, separator, 'names').rows;
  const top = cells.first(MOST_TITLE_ROWS);
  const isTitle = (row: Row): boolean => row.filled === 1 && !numbers.has(row.at(0).text);
  const titled = separator && top.find((row) => !isTitle(row));
  const first = titled && titled.filled > 1 && !numbers.has(titled.line) ? titled : top.at(0);
  const title = first === top[0] ? undefined : top[0];
  if (!first) throw source.error('The table has no vertices.');
  const below = cells.from(first.end + 1);
  const bare = { rows: first.at(0).quoted ? cells : wholeLines(source, /^# /), column: 0 };
  if (first.filled === 1) {
    const isHeader = isVertexName(first.at(0).text) && !numbers.has(first.at(0).text);
    return [isHeader ? { ...bare, rows: bare.rows.from(first.end + 1) } : bare];
  }
  const columns = first.texts().flatMap((name, column) => (isVertexName(name) ? column : []));
  const headed = [...new Set([...columns, 0, 1])].map((column) => ({
    rows: below,
    column,
    header: first,
    separator,
    title,
  }));
  if (numbers.has(first.at(0).text) && columns.length === 0 && !numbers.has(first.line))
    throw source.error(
      'A table of vertices needs a header that names its columns, or else just one name on each line.',
      first,
    );
  return separator ? [...headed, bare] : [bare, ...headed];
}

function countKnown({ rows, column }: View, numbers: ReadonlyMap<string, number>): number {
  let found = 0;
  rows.inView((row) => void (found += Number(numbers.has(row.at(column).text))));
  return found;
}

function readRows(
  source: Source,
  { rows, column, header, separator }: View,
): { listed: string[]; attributes: Attribute[] } {
  const titles = header?.texts() ?? [];
  if (titles.length > MOST_ATTRIBUTES) throw source.error(`The table has over ${MOST_ATTRIBUTES} columns.`, header);
  const notations = separator === ';' ? [DECIMAL_COMMA, DECIMAL_POINT] : [DECIMAL_POINT, DECIMAL_COMMA];
  const columns = titles.flatMap((name, index) =>
    index === column || name === '' ? [] : { index, values: new AttributeValues(source, name, notations) },
  );
  const twice = columns.find(({ index }) => titles.indexOf(titles[index]) < index);
  if (twice) throw source.error(`Two columns are called ${quote(twice.values.name)}.`, header?.at(twice.index));
  const listed = new Set<string>();
  rows.inView((row) => {
    const name = row.at(column);
    if (name.isEmpty) throw source.error('This row has no name for its vertex.', row);
    if (listed.has(name.text)) throw source.error(`The vertex ${quote(name.text)} has a row already.`, name);
    if (titles.length > 1 && (row.filled > titles.length || row.width < titles.length))
      throw source.error(`This row has ${counted(row.filled, 'cell')}, and the header has ${titles.length}.`, row);
    for (const { index, values } of columns) values.set(listed.size, row.at(index));
    listed.add(name.text);
    return undefined;
  });
  const all = Int32Array.from({ length: listed.size }, (_, place) => place);
  const attributes = columns.map(({ values }) => {
    const { fault, ...described } = values.describe('vertex');
    if (fault) throw source.error(fault.replace(/, on line \d+,/, ''), values.faultAt);
    return { ...described, isListed: true, values: values.at(all) };
  });
  return { listed: [...listed], attributes };
}

/** The file's own attributes in the new order, after the table's, which replace any of the same name. */
export function attributesAfter<A extends Omit<Attribute, 'values'> & Partial<Attribute>>(
  own: readonly A[],
  { origins, attributes }: Listing,
): (A | Attribute)[] {
  const isReplaced = ({ of, name }: A): boolean =>
    of === 'vertex' && attributes.some((each) => each.name.toLowerCase() === name.toLowerCase());
  const moved = own
    .filter((each) => !isReplaced(each))
    .map((each) => (each.of === 'vertex' ? { ...each, values: valuesAt(each as Attribute, origins) } : each));
  return [...attributes, ...moved];
}

export function inListedOrder(file: GraphFile, listing: Listing): GraphFile {
  const { graph, vertexSpans, coordinates } = file;
  const { names, labels, places, origins } = listing;
  const spansOf = (offsets: Uint32Array): Uint32Array => Uint32Array.from(origins, (vertex) => offsets[vertex] ?? 0);
  const [sources, targets] = [graph.sources, graph.targets].map((ends) => ends.map((vertex) => places[vertex]));
  return {
    ...{ ...file, labels, notices: [...file.notices, ...listing.notices] },
    graph: { ...graph, names, sources, targets, attributes: attributesAfter(graph.attributes ?? [], listing) },
    vertexSpans: { starts: spansOf(vertexSpans.starts), ends: spansOf(vertexSpans.ends) },
    coordinates: origins.includes(-1)
      ? undefined
      : coordinates?.map((_, i) => coordinates[2 * origins[i >> 1] + (i & 1)]),
  };
}
