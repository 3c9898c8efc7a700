import type { GraphBuilder } from '../builder/graph-builder';
import { MATRIX_ENTRY, addMatrixEntry } from '../builder/matrix-entry';
import type { VertexLookup } from '../builder/vertices';
import type { LineFormat } from '../format';
import { IGNORE_WEIGHTS } from '../builder/weights';
import { lineRows } from '../text/line-scanner';
import type { Rows } from '../text/row';
import type { Reading, Source, Span } from '../text/source';
import { advise, miscount } from '../text/messages';

/** The words of the banner, each with the values that the format allows. */
const BANNER = [
  ['matrix'],
  ['coordinate', 'array'],
  ['real', 'double', 'integer', 'unsigned-integer', 'pattern', 'complex'],
  ['general', 'symmetric', 'skew-symmetric', 'hermitian'],
];

/** NIST's Matrix Market exchange format. Each stored entry is an edge from its row to its column. */
export const matrixMarket: LineFormat = {
  name: 'mtx',
  title: 'Matrix Market',
  extensions: ['.mtx', '.mm'],
  readLines(builder) {
    const { source, vertices } = builder;
    const [, storage, field, symmetry = 'general'] = readBanner(source);
    const all = lineRows(source, { comments: ['%'] });
    const [size] = all.first(1);
    if (!size) throw source.cutShort('its header');
    const lines = all.from(size.end + 1);
    source.marks?.add('other', size);
    const height = source.count(size.at(0), 'rows');
    const width = source.count(size.at(1), 'columns');
    if (storage !== 'array') builder.expectEdges(source.count(size.at(2), 'entries'), size);
    if (field === 'complex' && !builder.weights.areIgnored) {
      throw source.error(advise('Complex entries cannot be weights.', IGNORE_WEIGHTS), size);
    }
    if (symmetry !== 'general') [builder.areArcs, builder.isSymmetric] = [false, true];
    const isSquare = height === width;
    if (!isSquare) {
      if (symmetry !== 'general') throw source.error(`A ${symmetry} matrix must be square.`, size);
      vertices.checkCount(height + width, size);
      source.notice(
        'The matrix is not square. Read it as a bipartite graph of rows r1, r2, … and columns c1, c2, …',
        size,
      );
    }
    const row = vertices.addRange(1, height, size, isSquare ? '' : 'r');
    const column = isSquare ? row : vertices.addRange(1, width, size, 'c');
    if (storage === 'array') return readArray(builder, lines, { height, width, symmetry, size });
    return readCoordinates(builder, lines, field, row, column);
  },
};

/** Empty if there is no banner. */
function readBanner(source: Source): string[] {
  const banner = /^(\s*)%%? ?MatrixMarket(.*)/i.exec(source.text);
  if (!banner) return [];
  const words = banner[2].trim().toLowerCase().split(/\s+/).slice(0, BANNER.length);
  const unknown = words.findIndex((word, i) => !BANNER[i].includes(word));
  if (unknown < 0) return words;
  const found = { text: words[unknown], start: banner[1].length, end: banner[0].length };
  throw source.expected(`${BANNER[unknown].join(' or ')} in the banner`, found);
}

function readCoordinates(
  builder: GraphBuilder,
  lines: Rows,
  field: string | undefined,
  rowVertex: VertexLookup,
  columnVertex: VertexLookup,
): Reading {
  let hasValues = field === undefined || field === 'pattern' ? undefined : true;
  // Some collections call a matrix a pattern and give it values all the same.
  if (field === 'pattern') builder.weights.suggestsColumns = true;
  else builder.weights.fallback = { name: MATRIX_ENTRY, when: 'always' };
  return lines.each((row) => {
    builder.addEdge(rowVertex(row.at(0)), columnVertex(row.at(1)), row);
    if (row.width > 3 && field !== 'complex') throw builder.source.expected('the end of the line', row.at(3));
    hasValues ??= row.width > 2;
    if (hasValues || row.width > 2) builder.setAttribute(MATRIX_ENTRY, row.at(2));
    return undefined;
  });
}

interface Shape {
  readonly height: number;
  readonly width: number;
  readonly symmetry: string;
  readonly size: Span;
}

/** One value a line, column by column. A matrix with a symmetry stores only its lower triangle. */
function* readArray(builder: GraphBuilder, lines: Rows, { height, width, symmetry, size }: Shape): Reading {
  const topOf = (column: number): number =>
    symmetry === 'general' ? 0 : column + Number(symmetry === 'skew-symmetric');
  const firstColumnVertex = height === width ? 0 : height;
  const expected = width * height - (width * (topOf(0) + topOf(width - 1))) / 2;
  let [found, column, row] = [0, 0, topOf(0)];
  yield* lines.each((line) => {
    if (found++ < expected) addMatrixEntry(builder, row, firstColumnVertex + column, line.at(0));
    if (++row >= height) row = topOf(++column);
    return undefined;
  });
  if (found !== expected) throw builder.source.error(miscount(expected, found, 'entry', 'entries'), size);
}
