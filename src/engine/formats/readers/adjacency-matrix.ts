import type { GraphBuilder } from '../builder/graph-builder';
import { addMatrixEntry } from '../builder/matrix-entry';
import type { DocumentFormat } from '../format';
import { afterPrefix, nestedListTable } from '../tables/bracket-rows';
import { withoutFooter } from '../tables/footer';
import { markdownTable } from '../tables/markdown-rows';
import { isNoEdge, matrixLayouts, type MatrixLayout } from '../tables/matrix-layout';
import { COMMENTS, findSeparator } from '../tables/separator';
import { tableOf, type Table } from '../tables/table';
import { lineRows } from '../text/line-scanner';
import { miscount } from '../text/messages';
import { DECIMAL_COMMA, DECIMAL_POINT, isNumeric } from '../text/numbers';
import type { Row } from '../text/row';
import type { Source, Token } from '../text/source';

/** A square table of weights. */
export const adjacencyMatrix: DocumentFormat = {
  name: 'matrix',
  title: 'Adjacency matrix',
  read(builder) {
    const layouts = layoutsOf(builder.source);
    const layout =
      layouts.find(({ isSquare }) => isSquare) ??
      layouts.findLast((each) => each.isPossible && each.height(each.width + 1) === each.width) ??
      likeliest(builder.source, layouts);
    readSquare(builder, layout);
  },
};

/** A table whose rows and columns are different vertices. */
export const twoMode: DocumentFormat = {
  name: 'two-mode',
  title: 'Two-mode matrix',
  read(builder) {
    const { source, vertices } = builder;
    const layouts = layoutsOf(source);
    const layout = layouts.find(({ isTwoMode }) => isTwoMode) ?? likeliest(source, layouts);
    // Numbers on both sides would be taken for the same vertices.
    const isNumbered = layout.top?.some(({ text }) => isNumeric(text)) && layout.left?.some(isNumeric);
    const named = (name: Token, prefix: string): number =>
      vertices.mention({ start: name.start, end: name.end, text: (isNumbered ? prefix : '') + name.text });
    const columns = Array.from({ length: layout.width }, (_, i) =>
      layout.top ? named(layout.top[i], 'c') : vertices.invent(`c${i + 1}`, layout.sample[0].at(i)),
    );
    readEntries(builder, layout, columns, (row, i) =>
      layout.hasLeft ? named(row.at(0), 'r') : vertices.invent(`r${i + 1}`, row),
    );
  },
};

/** For each way to split the text into a table. R prints `[,1]`, which is no sign of commas. */
export function layoutsOf(source: Source): MatrixLayout[] {
  const { text } = source;
  const start = afterPrefix(text);
  if (/^\[\s*(?:\[|[^,\s\]]+[,\s][^\]]*\],?\s*\[)/.test(text.slice(start, start + 100_000)))
    return matrixLayouts(nestedListTable(source));
  const separator = findSeparator(text);
  const words = (): Table => ({
    source,
    separator: undefined,
    rows: withoutFooter(lineRows(source, { comments: COMMENTS, quotes: '"' }), undefined),
  });
  const isSplit = separator !== undefined && !/^\s*\[,1\]/.test(text);
  return matrixLayouts(markdownTable(source) ?? (isSplit ? tableOf(source, separator, 'comments') : words()));
}

/** For a table that is a matrix only on the user's word: names are where the first row and the last have words. */
function likeliest(source: Source, layouts: MatrixLayout[]): MatrixLayout {
  if (layouts.length === 0) throw source.error('A matrix needs at least two rows.');
  const { sample } = layouts[0];
  const isWord = (text: string): boolean => !isNumeric(text) && !isNoEdge(text);
  const hasCorner = sample[0].at(0).isEmpty && !sample[1].at(0).isEmpty && !sample[1].at(1).isEmpty;
  const hasTop = hasCorner || sample[0].texts().slice(1).some(isWord);
  const hasLeft = hasCorner || isWord(sample[sample.length - 1].at(0).text);
  return layouts[(hasTop ? 0 : 2) + (hasLeft ? 0 : 1)];
}

/** @param given the names, where the file has them apart from the matrix */
export function readSquare(builder: GraphBuilder, layout: MatrixLayout, given?: Token[]): void {
  const { source, vertices } = builder;
  const { width: size, sharesNames } = layout;
  const [first] = layout.sample;
  const names = given ?? (layout.isNamedByLeft ? layout.rows.first(size).map((row) => row.at(0)) : layout.top);
  if (!names) vertices.addRange(0, size, first);
  for (const name of names ?? []) {
    if (!vertices.declare(vertices.mention(name), name)) throw source.error('Two vertices have this name.', name);
  }
  const seen = new Set<number>();
  const height = readEntries(builder, layout, [...Array(size).keys()], (row, i) => {
    if (i === size) throw source.error(`A matrix of ${size} columns cannot have more rows than that.`, row);
    const vertex = sharesNames ? vertices.find(row.at(0).text) : i;
    if (vertex === undefined || seen.size === seen.add(vertex).size)
      throw source.expected('the name of a column that has no row yet', row.at(0));
    if (layout.hasLeft) source.marks?.add('vertex', row.at(0));
    return vertex;
  });
  if (height < size) throw source.error(miscount(size, height, 'row'), first);
}

/** Returns the number of rows. */
function readEntries(
  builder: GraphBuilder,
  layout: MatrixLayout,
  columns: number[],
  vertexOf: (row: Row, index: number) => number,
): number {
  const { source, weights } = builder;
  const skipped = layout.hasLeft ? 1 : 0;
  const { isTriangle } = layout;
  weights.notations = layout.table.separator === ';' ? [DECIMAL_COMMA, DECIMAL_POINT] : [DECIMAL_POINT, DECIMAL_COMMA];
  if (source.marks) source.marks.restIsSkipped = true;
  let height = 0;
  layout.rows.inView((row) => {
    const vertex = vertexOf(row, height++);
    const width = isTriangle ? height : columns.length;
    if (row.width < width + skipped || row.filled > width + skipped)
      throw source.error(`This row should have ${width} entries.`, row);
    for (let i = 0; i < width; i++) {
      const value = row.at(i + skipped);
      if (!isNoEdge(value.text)) addMatrixEntry(builder, vertex, columns[i], value);
    }
    return undefined;
  });
  return height;
}
