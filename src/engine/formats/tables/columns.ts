import type { GraphBuilder } from '../builder/graph-builder';
import { isWeightName } from '../builder/weights';
import { DECIMAL_COMMA, DECIMAL_POINT, isNumeric } from '../text/numbers';
import { firstRows } from '../text/row';
import { quote } from '../text/messages';
import { findEnds, isIndexName } from './column-names';
import { usualWidth } from './header';
import { konectKind } from './konect';
import type { Table } from './table';

/** What each field of a row means. */
export interface Columns {
  readonly source: number;
  readonly target: number;
  /** The columns that could be the weight. */
  readonly attributes: readonly { readonly index: number; readonly name: string }[];
  /** How many fields a row may have. */
  readonly width: number;
}

/** Assigns the columns, by the header's names if there is one, and tells the builder where to look for weights. */
export function assignColumns(builder: GraphBuilder, table: Table, names: readonly string[] | undefined): Columns {
  const columns = names ? namedColumns(table, names) : unnamedColumns(table);
  const { attributes } = columns;
  const { weights } = builder;
  // A semicolon is what a spreadsheet separates with where the comma is the decimal mark.
  weights.notations = table.separator === ';' ? [DECIMAL_COMMA, DECIMAL_POINT] : [DECIMAL_POINT, DECIMAL_COMMA];
  weights.suggestsColumns = true;
  // Without a header or a separator, a word in third place is as likely to be half of a name, so it is an error.
  const isBare = !names && !table.separator;
  const hasWordThird = isBare && firstRows(table.rows, 1).some((row) => !isNumeric(row.at(2).text));
  if (attributes.length === 1 || (attributes.length > 1 && (hasWordThird || konectKind(table.source.text)))) {
    weights.fallback = { name: attributes[0].name, when: isBare ? 'always' : 'if-any-number' };
  }
  return columns;
}

function namedColumns({ source: file, rows }: Table, names: readonly string[]): Columns {
  const indices = [...names.keys()];
  const ends = findEnds(names);
  const plain = indices.filter((index) => !isWeightName(names[index]));
  const unindexed = plain.filter((index) => !isIndexName(names[index]));
  const [source, target] = ends
    ? [ends.source, ends.target]
    : ([unindexed, plain].find((of) => of.length > 1) ?? [0, 1]);
  const others = indices.filter((index) => index !== source && index !== target && !isIndexName(names[index]));
  if (!ends?.certain && others.some((index) => !isWeightName(names[index])) && (others.length > 1 || source > 0)) {
    const taken = `Took ${quote(names[source])} and ${quote(names[target])} as the ends of each edge.`;
    file.notice(`${taken} To use other columns, name them source and target.`);
  }
  const seen = new Set<string>();
  const attributes = others.map((index) => {
    const isRepeat = seen.size === seen.add(names[index].toLowerCase()).size;
    if (isRepeat) file.noticeOnce('Where two columns have the same name, it stands for the first of them.');
    return { index, name: isRepeat ? columnName(index) : names[index] };
  });
  // A header may name the ends and leave the weights beside them unnamed.
  if (names.length > 2 && attributes.length === 0 && names[2] === '' && Math.max(source, target) === 1) {
    if (firstRows(rows, 1)[0]?.filled === 3) attributes.push({ index: 2, name: columnName(2) });
  }
  return { source, target, attributes, width: names.length };
}

function unnamedColumns({ rows, separator }: Table): Columns {
  const sample = firstRows(rows);
  const usual = usualWidth(sample);
  // An empty last cell is a column too, if some row of the same length fills it.
  const widths = separator ? sample.filter((row) => row.width === sample[0].width).map((row) => row.filled) : [];
  const isRegular = 2 * widths.length > sample.length;
  const width = Math.max(2, usual, ...(isRegular ? widths : []));
  const attributes = Array.from({ length: width - 2 }, (_, i) => ({ index: i + 2, name: columnName(i + 2) }));
  return { source: 0, target: 1, attributes, width };
}

function columnName(index: number): string {
  return `column ${index + 1}`;
}
