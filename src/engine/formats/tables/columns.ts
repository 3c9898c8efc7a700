/** Works out which columns of a table are the ends of the edges, and which could be their weight. */
import type { GraphBuilder } from '../builder/graph-builder';
import { isWeightName } from '../builder/weight-names';
import { DECIMAL_COMMA, DECIMAL_POINT, isNumeric } from '../text/numbers';
import { advise, quote, type Way } from '../text/messages';
import { isIndexName } from './column-names';
import { Column, usualWidth } from './column-values';
import { chosenEnds, detectEnds, type Pair } from './ends';
import { konectKind } from './konect';
import type { Sample, Table } from './table';

const SAMPLE_ROWS = 1000;
const WIDTH_ROWS = 50;

export const AS_NEIGHBOURS: Way = [
  'read it as an adjacency list, with a vertex and its neighbours on each line',
  { format: 'adjlist' },
];

/** What each field of a row means. */
export interface Columns {
  readonly source: number;
  readonly target: number;
  /** The columns that could be the weight. */
  readonly attributes: readonly { readonly index: number; readonly name: string }[];
  /** The one that has a weight's name. */
  readonly weight?: number;
  /** Neo4j lists its nodes in the same table, each with an id and no ends. */
  readonly vertexId?: number;
  /** pgRouting has a cost for each way, which is negative where that way is closed. */
  readonly costs?: Pair;
  /** How many fields a row may have. */
  readonly width: number;
}

export function sampleOf(table: Table, names: readonly string[] | undefined): Sample {
  const rows = table.rows.first(SAMPLE_ROWS);
  if (names) return { table, rows, names: names.length > 1 ? names : [...names, ''], width: Math.max(2, names.length) };
  const top = rows.slice(0, WIDTH_ROWS);
  // An empty last cell is a column too, if some row of the same length fills it.
  const widths = table.separator ? top.filter((row) => row.width === top[0].width).map((row) => row.filled) : [];
  const isRegular = 2 * widths.length > top.length;
  // A dictionary is one field, whatever separators it has in it.
  if (top[0]?.at(2).initial === '{') return { table, rows, width: 3 };
  return { table, rows, width: Math.max(2, usualWidth(top), ...(isRegular ? widths : [])) };
}

/**
 * Assigns the columns, and tells the builder where to look for weights.
 * @param isDeclared whether something above the table, such as a line of counts, has shown that it begins with the ends
 */
export function assignColumns(builder: GraphBuilder, sample: Sample, isDeclared: boolean): Columns {
  const { table, names, width, rows } = sample;
  const { weights, options } = builder;
  const ends: Pair =
    options.ends !== undefined ? chosenEnds(options.ends, sample) : isDeclared ? [0, 1] : detectEnds(sample);
  const attributes = attributesOf(sample, ends);
  builder.columns = { ends, names: Array.from({ length: width }, (_, index) => names?.[index] || columnName(index)) };
  // A semicolon is what a spreadsheet separates with where the comma is the decimal mark.
  weights.notations = table.separator === ';' ? [DECIMAL_COMMA, DECIMAL_POINT] : [DECIMAL_POINT, DECIMAL_COMMA];
  weights.suggestsColumns = true;

  const isUsual =
    ends[0] + ends[1] === 1 || (names !== undefined && options.ends === undefined && attributes.length === 1);
  // Without a header or a separator, a word in third place is as likely to be half of a name, so it is an error.
  const isBare = !names && !table.separator && isUsual && options.ends === undefined;
  const third = rows[0]?.at(2);
  const hasWordThird = isBare && width > 2 && !isNumeric(third.text);
  if (hasWordThird && options.weight === undefined && !/^\{?$/.test(third.initial) && !new Column(rows, 2).isNumeric) {
    const message = `The third field, ${quote(third.text)}, is not a number. A name with spaces needs quotes.`;
    const ways: Way[] = [
      AS_NEIGHBOURS,
      ['take the first and the third as the ends', { ends: '1,3' }],
      ['ignore it', { ends: '1,2' }],
    ];
    throw table.source.error(advise(message, ...ways), third);
  }
  // An id or a relation beside the ends leaves a table of three columns.
  const measures = isUsual ? attributes : attributes.filter(({ index }) => isMeasure(new Column(rows, index), ends));
  if (measures.length === 1 || (measures.length > 1 && (hasWordThird || konectKind(table.source.text)))) {
    weights.fallback = { name: measures[0].name, when: isBare ? 'always' : 'if-any-number' };
  }
  const [cost, reverse] = ['cost', 'reverse_cost'].map((name) => attributes.find((each) => each.name === name));
  return {
    ...{ source: ends[0], target: ends[1], attributes, width },
    weight: attributes.find(({ name }) => isWeightName(name))?.index,
    vertexId: names?.[0] === '_id' ? 0 : undefined,
    costs: cost && reverse && [cost.index, reverse.index],
  };
}

function isMeasure(column: Column, ends: Pair): boolean {
  return column.isNumeric && !(column.index < Math.min(...ends) && column.countsRows);
}

function attributesOf({ table, names, width, rows }: Sample, ends: Pair): Columns['attributes'] {
  const others = Array.from({ length: width }, (_, index) => index).filter((index) => !ends.includes(index));
  if (!names) return others.map((index) => ({ index, name: columnName(index) }));
  const seen = new Set<string>();
  const attributes = others
    .filter((index) => !isIndexName(names[index]))
    .map((index) => {
      const isRepeat = seen.size === seen.add(names[index].toLowerCase()).size;
      if (isRepeat) table.source.noticeOnce('Where two columns have the same name, it stands for the first of them.');
      return { index, name: isRepeat ? columnName(index) : names[index] };
    });
  // A header may name the ends and leave the weights beside them unnamed.
  const hasUnnamedWeight =
    attributes.length === 0 && names[2] === '' && Math.max(...ends) === 1 && rows[0]?.filled === 3;
  return hasUnnamedWeight ? [{ index: 2, name: columnName(2) }] : attributes;
}

function columnName(index: number): string {
  return `column ${index + 1}`;
}
