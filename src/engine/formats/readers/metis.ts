import { MirrorBalance } from '../builder/mirrors';
import type { LineFormat } from '../format';
import { lineRows, LineScanner } from '../text/line-scanner';
import { wholeNumber } from '../text/numbers';
import type { Row } from '../text/row';
import type { Source } from '../text/source';
import { counted } from '../text/messages';

const SYNTAX = { comments: ['%'], keepBlankLines: true };

/** What the header `n m [fmt [ncon]]` says. */
interface Header {
  readonly vertices: number;
  readonly edges: number;
  /** How many sizes and weights of the vertex stand before its neighbours. */
  readonly skipped: number;
  /** 2 if a weight follows each neighbour, else 1. */
  readonly stride: number;
}

/** METIS and Chaco: line i after the header lists the neighbours of vertex i, and is blank if there are none. */
export const metis: LineFormat = {
  name: 'metis',
  title: 'METIS',
  extensions: ['.graph', '.metis', '.mgraph', '.chaco'],
  readLines(builder) {
    const { source } = builder;
    const first = linesOf(source).row;
    const header = headerOf(first);
    if (!header) {
      throw source.error('Expected a METIS header: vertices, edges and, optionally, a code such as 011.', first);
    }
    const { vertices, edges, skipped, stride } = header;
    builder.expectEdges(edges, first);
    builder.unpairedEntry = 'A neighbour does not list the edge back with the same weight. The file may be cut short.';
    const neighbour = builder.vertices.addRange(1, vertices, first);

    let vertex = -1;
    return lineRows(source, SYNTAX)
      .from(first.end + 1)
      .each((row) => {
        if (++vertex >= vertices && row.width === 0) return undefined;
        if (vertex >= vertices) {
          throw source.error(
            `The header declares ${counted(vertices, 'vertex', 'vertices')}, and this line is one more.`,
            row,
          );
        }
        if (row.width < skipped) throw source.error("This line lacks the vertex's own size or weights.", row);
        builder.vertices.declare(vertex, row.width > 0 ? row : first);
        for (let i = skipped; i < row.width; i += stride) {
          const { start } = row.at(i);
          builder.addEdge(vertex, neighbour(row.at(i)), { start, end: row.at(i + stride - 1).end });
          if (stride === 2) builder.setAttribute('weight', row.at(i + 1));
        }
        return undefined;
      });
  },
};

/**
 * METIS has no signature, and its header looks like an edge. What gives it away is that every neighbour lists the
 * edge back. Given only the first part of a file, that is checked among the vertices whose lines it has.
 */
export function isMetis(source: Source): boolean {
  const lines = linesOf(source);
  const { row } = lines;
  const header = headerOf(row);
  if (!header) return false;
  const { vertices, edges, skipped, stride } = header;
  let linesGiven = source.isWhole ? Infinity : -1;
  for (const all = new LineScanner(source, SYNTAX); !source.isWhole && all.next();)
    if (all.row.start >= row.start) linesGiven++;
  const balance = new MirrorBalance();
  for (let vertex = 1; vertex <= linesGiven && lines.next(); vertex++) {
    if (row.width > 0 && (vertex > vertices || (row.width - skipped) % stride !== 0)) return false;
    for (let i = skipped; i < row.width; i += stride) {
      const neighbour = wholeNumber(row.at(i).text);
      if (neighbour < 1 || neighbour > vertices || neighbour === vertex) return false;
      if (neighbour <= linesGiven) balance.add(vertex, neighbour);
    }
  }
  // With the header's count wrong it is still METIS, once there are too many pairs for chance.
  return balance.isEven && (balance.entries === 2 * edges || balance.entries > 4);
}

/** A scanner that stands on the header. */
function linesOf(source: Source): LineScanner {
  const lines = new LineScanner(source, SYNTAX);
  while (lines.next() && lines.row.width === 0);
  return lines;
}

function headerOf(row: Row): Header | undefined {
  if (row.width < 2 || row.width > 4) return undefined;
  const [vertices, edges, code = 0, constraints = 1] = row.texts().map(wholeNumber);
  if (Math.min(vertices, edges, constraints) < 0 || !/^[01]{1,3}$/.test(String(code))) return undefined;
  const [hasSizes, hasVertexWeights, hasEdgeWeights] = [...String(code).padStart(3, '0')].map(Number);
  return {
    vertices,
    edges,
    skipped: hasSizes + hasVertexWeights * Math.max(1, constraints),
    stride: 1 + hasEdgeWeights,
  };
}
