import type { GraphBuilder } from '../builder/graph-builder';
import type { VertexLookup } from '../builder/vertices';
import { isWeightName } from '../builder/weights';
import { isNumeric } from '../text/numbers';
import { rowsFrom, type Field, type Row } from '../text/row';
import type { Token } from '../text/source';
import { choose, counted } from '../text/messages';
import { assignColumns, type Columns } from './columns';
import { noticeLongerCounts, readCounts } from './counts';
import { unescapeFormula } from '../../base/csv-cell';
import { readDictionary } from './python-dictionary';
import { findHeader } from './header';
import { konectKind, konectSides } from './konect';
import type { HeaderChoice, Table } from './table';

/** Reads a table with an edge in each row: an edge list, or CSV with any separator. */
export function readEdgeTable(builder: GraphBuilder, table: Table, choice: HeaderChoice): void {
  const { source, vertices } = builder;
  const konect = konectKind(source.text);
  const { names, hasHeaderRow, start } = findHeader(table, konect ? 'no-header' : choice);
  const body = { ...table, rows: rowsFrom(table.rows, start) };
  const counts = konect || hasHeaderRow ? undefined : readCounts(builder, body, choice);
  const data = counts ? { ...table, rows: counts.rows } : body;
  const columns = assignColumns(builder, data, names);

  const byName: VertexLookup = (name) => {
    const isEscaped = table.separator !== undefined && name.text[0] === "'";
    return vertices.mention(isEscaped ? { ...name, text: unescapeFormula(name.text) } : name);
  };
  const vertex = counts?.vertex ?? byName;
  const [sourceVertex, targetVertex] = konect === 'bip' ? konectSides(builder) : [vertex, vertex];
  const attributes = columns.attributes.flatMap(({ index, name }) => {
    const attribute = builder.weights.attribute(name);
    return attribute ? { index, attribute } : [];
  });
  const weightColumn = columns.attributes.find(({ name }) => isWeightName(name))?.index;

  data.rows((row) => {
    const u = row.at(columns.source);
    const v = row.at(columns.target);
    if (names && u.text === names[columns.source] && names.every((name, i) => name === row.at(i).text)) {
      source.noticeOnce('Skipped rows that repeat the header.', row);
    } else if (weightColumn !== undefined && isVertexRow(row, columns, weightColumn)) {
      source.noticeOnce('Read each row with no target and no weight as a vertex.', row);
      vertices.declare(byName(u), row);
    } else {
      const dictionary = names ? undefined : dictionaryOf(table, row);
      if (!dictionary || v.text === '') checkShape(builder, table, columns, row);
      const entry = builder.addEdge(sourceVertex(u), targetVertex(v), row);
      if (dictionary) readDictionary(builder, dictionary);
      else for (const { index, attribute } of attributes) attribute.set(entry, row.at(index));
    }
    return undefined;
  });
  counts?.finish?.();
  if (!counts && !hasHeaderRow && choice === 'detect') noticeLongerCounts(builder, body);
}

/** A row that is merely cut short lacks its last separators, and so does not pass for a vertex. */
function isVertexRow(row: Row, { source, target, width }: Columns, weight: number): boolean {
  return row.at(target).text === '' && row.at(weight).text === '' && row.at(source).text !== '' && row.width >= width;
}

function dictionaryOf({ source }: Table, row: Row): Token | undefined {
  if (row.width < 3 || row.at(2).text[0] !== '{') return undefined;
  const { start, quoted } = row.at(2);
  return quoted ? row.at(2) : { text: source.text.slice(start, row.end), start, end: row.end };
}

function checkShape({ source, weights }: GraphBuilder, { separator }: Table, columns: Columns, row: Row): void {
  const u = row.at(columns.source);
  if (u.text === '' || row.at(columns.target).text === '') {
    throw source.error('An edge needs two vertices, and this line lacks one.', row);
  }
  if (splitsBrackets(u, source.text, row)) {
    throw source.error('This line is split inside brackets. Remove them, or quote each name that has them.', row);
  }
  const { filled } = row;
  if (filled <= columns.width) return;
  const hasStrayWeight = columns.width === 2 && filled === 3 && isNumeric(row.at(2).text);
  if (hasStrayWeight && weights.areIgnored) return;
  const remedy = hasStrayWeight
    ? `Give every edge a weight or, to ignore weights, ${choose('weight', 'none')}.`
    : separator
      ? 'A cell with the separator in it needs quotes.'
      : `A name with spaces needs quotes. If each line lists a vertex's neighbours, ${choose('format', 'adjlist')}.`;
  throw source.error(`This line has ${counted(filled, 'field')} where ${columns.width} are expected. ${remedy}`, row);
}

/** As in `(1, 2)`, where the first field would be `(1`. */
function splitsBrackets({ text, quoted, end }: Field, file: string, row: Row): boolean {
  if (quoted || (text[0] !== '(' && text[0] !== '[')) return false;
  return !/[)\]]/.test(text) && /[)\]]/.test(file.slice(end, row.end));
}
