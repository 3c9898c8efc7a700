import { unescapeFormula } from '../../base/csv-cell';
import type { GraphBuilder } from '../builder/graph-builder';
import type { VertexLookup } from '../builder/vertices';
import { isWeightName } from '../builder/weight-names';
import { advise, counted } from '../text/messages';
import { isNumeric } from '../text/numbers';
import type { Field, Row } from '../text/row';
import type { Reading, Token } from '../text/source';
import { IGNORE_WEIGHTS } from '../builder/weights';
import { AS_NEIGHBOURS, assignColumns, sampleOf, type Columns } from './columns';
import { noticeLongerCounts, readCounts } from './counts';
import { findHeader } from './header';
import { konectKind, konectSides } from './konect';
import { readDictionary } from './python-dictionary';
import type { HeaderChoice, Table } from './table';
import { refuseTooManyEdges } from './too-many';

const CLOSED =
  'As in pgRouting, a negative "cost" closes a road one way. Took "reverse_cost" there, and left out roads that are closed both ways.';
const isClosed = (row: Row, column?: number): boolean => column !== undefined && row.at(column).initial === '-';

/** Reads a table with an edge in each row. */
export function* readEdgeTable(builder: GraphBuilder, table: Table, choice: HeaderChoice): Reading {
  const { source, vertices, options } = builder;
  const konect = konectKind(source.text);
  const { names, hasHeaderRow, start } = yield* findHeader(table, konect ? 'no-header' : choice, options.ends);
  const body = { ...table, rows: table.rows.from(start) };
  const counts = konect || hasHeaderRow ? undefined : yield* readCounts(builder, body, choice);
  const data = counts ? { ...table, rows: counts.rows } : body;
  const columns = assignColumns(builder, sampleOf(data, names), !names && (konect ?? counts) !== undefined);

  const byName = (name: Readonly<Field>): number => {
    const isEscaped = name.initial === "'" && table.separator !== undefined;
    return vertices.mention(isEscaped ? { start: name.start, end: name.end, text: unescapeFormula(name.text) } : name);
  };
  const vertex: VertexLookup | typeof byName = counts?.vertex ?? byName;
  const [sourceVertex, targetVertex] = konect === 'bip' ? konectSides(builder) : [vertex, vertex];
  const attributes = columns.attributes.flatMap(({ index, name }) => {
    const attribute = builder.weights.attribute(name);
    const reverse = name === 'cost' ? columns.attributes.find((other) => other.name === 'reverse_cost') : undefined;
    return attribute ? { index, attribute, reverse: reverse?.index } : [];
  });
  const costs = attributes.find(({ reverse }) => reverse !== undefined);
  // Neo4j lists its nodes in the same table, each with an id and no ends.
  const hasNodes = names?.[0] === '_id';
  const weightColumn = columns.attributes.find(({ name }) => isWeightName(name))?.index;

  const isHeader = (row: Row): boolean =>
    names !== undefined &&
    row.at(columns.source).is(names[columns.source]) &&
    names.every((name, i) => row.at(i).is(name));
  if (!counts)
    refuseTooManyEdges(
      builder,
      data.rows.filter((row) => !isHeader(row)),
      columns,
    );

  yield* data.rows.each((row) => {
    const u = row.at(columns.source);
    const v = row.at(columns.target);
    if (isHeader(row)) {
      source.noticeOnce('Skipped rows that repeat the header.', row);
    } else if (weightColumn !== undefined && v.isEmpty && isVertexRow(row, columns, weightColumn)) {
      source.noticeOnce('Read each row with no target and no weight as a vertex.', row);
      vertices.declare(byName(u), row);
    } else if (hasNodes && u.isEmpty && v.isEmpty && !row.at(0).isEmpty) {
      vertices.declare(byName(row.at(0)), row);
    } else if (costs && isClosed(row, costs.index) && isClosed(row, costs.reverse)) {
      source.noticeOnce(CLOSED, row);
      checkShape(builder, table, columns, row);
      for (const end of [u, v]) vertex(end);
    } else {
      const dictionary = names ? undefined : dictionaryOf(table, row);
      if (!dictionary || v.isEmpty) checkShape(builder, table, columns, row);
      const entry = builder.addEdge(sourceVertex(u), targetVertex(v), row);
      if (dictionary) readDictionary(builder, dictionary);
      else
        for (const { index, attribute, reverse } of attributes) {
          const isOneWay = reverse !== undefined && isClosed(row, index);
          if (isOneWay) source.noticeOnce(CLOSED, row);
          attribute.set(entry, row.at(isOneWay ? reverse : index));
        }
    }
    return undefined;
  });
  counts?.finish?.();
  if (!counts && !hasHeaderRow && choice === 'detect') noticeLongerCounts(builder, body);
  if (!names && !counts && mayListNeighbours(data)) builder.weights.otherReading = AS_NEIGHBOURS;
}

/** Whether rows of several lengths each begin with a name of their own. */
function mayListNeighbours({ rows }: Table): boolean {
  const sample = rows.first();
  const isRagged = sample.some(({ filled }) => filled !== sample[0].filled);
  return isRagged && new Set(sample.map((row) => row.at(0).text)).size === sample.length;
}

/** A row that is merely cut short lacks its last separators, and so does not pass for a vertex. */
function isVertexRow(row: Row, { source, width }: Columns, weight: number): boolean {
  return row.at(weight).isEmpty && !row.at(source).isEmpty && row.width >= width;
}

function dictionaryOf({ source }: Table, row: Row): Token | undefined {
  if (row.width < 3 || row.at(2).initial !== '{') return undefined;
  const { start, quoted } = row.at(2);
  return quoted ? row.at(2) : { text: source.text.slice(start, row.end), start, end: row.end };
}

function checkShape(builder: GraphBuilder, table: Table, columns: Columns, row: Row): void {
  const u = row.at(columns.source);
  const isWhole = !u.isEmpty && !row.at(columns.target).isEmpty && !splitsBrackets(u, row);
  if (!isWhole || row.width > columns.width) explainShape(builder, table, columns, row);
}

function explainShape({ source, weights }: GraphBuilder, table: Table, columns: Columns, row: Row): void {
  const u = row.at(columns.source);
  const otherwise = (): (typeof AS_NEIGHBOURS)[] =>
    !source.isAtFirstPart || !mayListNeighbours(table) ? [] : [AS_NEIGHBOURS];
  if (u.isEmpty || row.at(columns.target).isEmpty) {
    throw source.error(advise('An edge needs two vertices, and this line lacks one.', ...otherwise()), row);
  }
  if (splitsBrackets(u, row)) {
    throw source.error('This line is split inside brackets. Remove them, or quote each name that has them.', row);
  }
  const { filled } = row;
  if (filled <= columns.width) return;
  const hasStrayWeight = columns.width === 2 && filled === 3 && isNumeric(row.at(2).text);
  if (hasStrayWeight && weights.areIgnored) return;
  const cause = hasStrayWeight
    ? 'Give every edge a weight, or none.'
    : `${table.separator ? 'A cell with the separator in it' : 'A name with spaces'} needs quotes.`;
  const message = `This line has ${counted(filled, 'field')} where ${columns.width} are expected. ${cause}`;
  throw source.error(advise(message, ...(hasStrayWeight ? [IGNORE_WEIGHTS] : []), ...otherwise()), row);
}

/** As in `[1, 2]`, where the first field would be `[1`. */
function splitsBrackets(first: Readonly<Field>, row: Row): boolean {
  const { initial } = first;
  if ((initial !== '(' && initial !== '[') || first.quoted) return false;
  return !/[)\]]/.test(first.text) && /[)\]]/.test(row.line.slice(first.end - row.start));
}
