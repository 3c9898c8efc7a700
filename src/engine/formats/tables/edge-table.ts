import { unescapeFormula } from '../../base/csv-cell';
import type { GraphBuilder } from '../builder/graph-builder';
import { advise, counted } from '../text/messages';
import { isNumeric } from '../text/numbers';
import type { Field, Row } from '../text/row';
import type { Reading, Token } from '../text/source';
import { IGNORE_WEIGHTS } from '../builder/weights';
import { AS_NEIGHBOURS, assignColumns, sampleOf, type Columns } from './columns';
import { noticeLongerCounts, readCounts } from './counts';
import { findLayout } from './header';
import { konectKind, konectSides } from './konect';
import { readDictionary } from './python-dictionary';
import type { HeaderChoice, Table } from './table';
import { refuseTooManyEdges } from './too-many';

const SNAP_ARCS = /^# Directed graph\b/m;
const CLOSED =
  'As in pgRouting, a negative "cost" closes a road one way. Took "reverse_cost" there, and left out roads that are closed both ways.';

/** Reads a table with an edge in each row. */
export function* readEdgeTable(builder: GraphBuilder, table: Table, choice: HeaderChoice): Reading {
  const { source, vertices, options } = builder;
  const konect = konectKind(source.text);
  if (konect === 'asym' || SNAP_ARCS.test(source.text.slice(0, 200))) builder.areArcs = true;
  const { names, hasHeaderRow, body } = yield* findLayout(table, konect ? 'no-header' : choice, options.ends);
  const counts = konect || hasHeaderRow ? undefined : yield* readCounts(builder, body, choice);
  const data = counts ? { ...table, rows: counts.rows } : body;
  const columns = assignColumns(builder, sampleOf(data, names), !names && (konect ?? counts) !== undefined);

  const byName = (name: Readonly<Field>): number => {
    const isEscaped = name.initial === "'" && table.separator !== undefined;
    return vertices.mention(isEscaped ? { start: name.start, end: name.end, text: unescapeFormula(name.text) } : name);
  };
  const vertex = counts?.vertex ?? byName;
  const [sourceVertex, targetVertex] = konect === 'bip' ? konectSides(builder) : [vertex, vertex];
  const attributes = columns.attributes.flatMap(({ index, name }) => {
    const attribute = builder.weights.attribute(name);
    return attribute ? { index, attribute } : [];
  });
  const { costs } = columns;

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
    const alone = v.isEmpty ? vertexOf(row, columns) : undefined;
    const open = costs?.find((way) => row.at(way).initial !== '-');
    if (costs && open !== costs[0]) source.noticeOnce(CLOSED, row);
    if (isHeader(row)) source.noticeOnce('Skipped rows that repeat the header.', row);
    else if (alone) {
      if (alone === u) source.noticeOnce('Read each row with no target and no weight as a vertex.', row);
      const vertex = byName(alone);
      vertices.declare(vertex, row);
      vertices.describe(vertex, () => columns.attributes.map(({ index, name }) => [name, row.at(index)] as const));
    } else {
      const dictionary = names ? undefined : dictionaryOf(table, row);
      if (!dictionary || v.isEmpty) checkShape(builder, table, columns, row);
      const from = sourceVertex(u);
      const to = targetVertex(v);
      if (costs && open === undefined) return undefined;
      const entry = builder.addEdge(from, to, row);
      if (dictionary) readDictionary(builder, dictionary);
      else
        for (const { index, attribute } of attributes)
          attribute.set(entry, row.at(index === costs?.[0] ? (open ?? index) : index));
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

/** For a row with no target: the vertex that it stands for. One that is merely cut short lacks its last separators. */
function vertexOf(row: Row, { source, width, weight, vertexId }: Columns): Readonly<Field> | undefined {
  const u = row.at(source);
  if (u.isEmpty) return vertexId === undefined || row.at(vertexId).isEmpty ? undefined : row.at(vertexId);
  return weight !== undefined && row.at(weight).isEmpty && row.width >= width ? u : undefined;
}

function dictionaryOf({ source }: Table, row: Row): Token | undefined {
  if (row.width < 3 || row.at(2).initial !== '{') return undefined;
  const { start, quoted } = row.at(2);
  return quoted ? row.at(2) : { text: source.text.slice(start, row.end), start, end: row.end };
}

function checkShape({ source, weights }: GraphBuilder, table: Table, columns: Columns, row: Row): void {
  const u = row.at(columns.source);
  const isWhole = !u.isEmpty && !row.at(columns.target).isEmpty;
  if (isWhole && row.width <= columns.width && !splitsBrackets(u, row)) return;
  const otherwise = (): (typeof AS_NEIGHBOURS)[] =>
    !source.isAtFirstPart || !mayListNeighbours(table) ? [] : [AS_NEIGHBOURS];
  if (!isWhole) throw source.error(advise('An edge needs two vertices, and this line lacks one.', ...otherwise()), row);
  if (splitsBrackets(u, row))
    throw source.error('This line is split inside brackets. Remove them, or quote each name that has them.', row);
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
