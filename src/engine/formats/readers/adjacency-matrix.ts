import { addMatrixEntry, isZero } from '../builder/matrix-entry';
import type { Format } from '../format';
import { findSeparator } from '../tables/separator';
import { formatWith, tableOf, type Table } from '../tables/table';
import { DECIMAL_COMMA, DECIMAL_POINT, isNumeric, wholeNumber } from '../text/numbers';
import { STOP, firstRows, rowsFrom, type Row, type Rows } from '../text/row';
import type { Source } from '../text/source';
import { choose, miscount } from '../text/messages';

interface Layout {
  readonly table: Table;
  readonly first: Row;
  readonly size: number;
  /** The names in the top row, which the first column repeats. */
  readonly names?: string[];
  readonly rows: Rows;
}

/** A square table of weights. It is recognized chiefly so that it is not mistaken for an edge list. */
export const adjacencyMatrix: Format = {
  name: 'matrix',
  title: 'Adjacency matrix',
  recognizes(source) {
    const layout = layoutOf(source);
    if (!layout || layout.size < (layout.names ? 2 : 3)) return false;
    const { size, names, rows } = layout;
    let count = 0;
    let isBinary = size > 3;
    let isHollow = true;
    let fits = true;
    rows((row) => {
      if (names) {
        fits =
          row.at(0).text === names[count] &&
          row
            .texts()
            .slice(1)
            .every((text) => text === '' || isNumeric(text));
      } else {
        isHollow &&= isZero(row.at(count).text);
        isBinary &&= row.texts().every((text) => text === '0' || text === '1');
        fits = row.filled === size && (isHollow || isBinary) && row.texts().every(isNumeric);
      }
      return fits && ++count <= size ? undefined : STOP;
    });
    return fits && count === size && (size > 3 || names !== undefined || isSymmetric(firstRows(rows, size)));
  },
  read(builder) {
    const { source, vertices } = builder;
    const layout = layoutOf(source);
    if (!layout) return;
    const { table, first, size, names, rows } = layout;
    if (!names) vertices.addRange(0, size, first);
    for (const text of names ?? []) vertices.mention({ text, start: first.start, end: first.end });
    if (vertices.names.length < size) throw source.error('Two columns have the same name.', first);
    const remedy = choose('format', formatWith(names ? 'header' : 'no-header', table));
    source.notice(`Read the table as an adjacency matrix, in which 0 is no edge. If its rows are edges, ${remedy}.`);
    builder.weights.notations = [DECIMAL_POINT, DECIMAL_COMMA];

    const skipped = names ? 1 : 0;
    let count = 0;
    rows((row) => {
      if (count === size) throw source.error(`A matrix of ${size} columns cannot have more rows than that.`, row);
      if (names && row.at(0).text !== names[count]) {
        throw source.expected('the rows in the order of the columns', row.at(0));
      }
      if (row.width < size + skipped || row.filled > size + skipped) {
        throw source.error(`This row should have ${size} entries.`, row);
      }
      for (let column = 0; column < size; column++) {
        const value = row.at(column + skipped);
        if (value.text !== '') addMatrixEntry(builder, count, column, value);
      }
      count++;
      return undefined;
    });
    if (count < size) throw source.error(miscount(size, count, 'row'), first);
  },
};

function layoutOf(source: Source): Layout | undefined {
  const table = tableOf(source, findSeparator(source.text));
  const [first, second] = firstRows(table.rows, 2);
  if (!second) return undefined;
  const below = rowsFrom(table.rows, second.start);
  if (first.filled === 1) return { table, first, size: Math.max(0, wholeNumber(first.at(0).text)), rows: below };
  // The corner above the rows' names may be empty, hold a caption, or be left out.
  const names = first.texts().slice(second.width > first.width ? 0 : 1);
  const isNamed = names[0] === second.at(0).text && (second.width > first.width || !isNumeric(first.at(0).text));
  if (isNamed && !(first.at(0).text !== '' && names.some(isNumeric) && !names.every(isNumeric))) {
    return { table, first, size: names.length, names, rows: below };
  }
  return { table, first, size: first.filled, rows: table.rows };
}

function isSymmetric(rows: Row[]): boolean {
  return rows.every((row, i) => rows.every((other, j) => row.at(j).text === other.at(i).text));
}
