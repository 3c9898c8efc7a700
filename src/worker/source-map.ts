import type { GraphFile, Spans } from '../engine/formats/graph-file';
import { LineIndex } from '../engine/formats/lines';
import type { Position, TextRange } from '../protocol/engine';
import type { Item } from '../protocol/drawing';

/** Between a graph's edges and vertices and their places in its file. */
export class SourceMap {
  private index?: LineIndex;

  constructor(
    private readonly file: GraphFile,
    private readonly text: string,
  ) {}

  private get lines(): LineIndex {
    return (this.index ??= new LineIndex(this.text));
  }

  rangeOf({ kind, id }: Item): TextRange {
    const { starts, ends } = kind === 'edge' ? this.file.edgeSpans : this.file.vertexSpans;
    return [this.lines.placeAt(starts[id]), this.lines.placeAt(ends[id])];
  }

  /** The edge that is written here, or else the vertex; failing both, the only edge on the line. */
  itemAt({ line, column }: Position): Item | undefined {
    const { edgeSpans, mirrorSpans, vertexSpans } = this.file;
    const offset = this.lines.offsetAt(line, column);
    const edges = (from: number, to: number): number[] =>
      [edgeSpans, mirrorSpans].flatMap((spans) => (spans ? overlapping(spans, from, to) : []));

    const [edge] = edges(offset, offset);
    if (edge !== undefined) return { kind: 'edge', id: edge };
    const onLine = edges(this.lines.offsetAt(line), this.lines.offsetAt(line, Infinity));
    if (onLine.length === 1) return { kind: 'edge', id: onLine[0] };
    // A header declares many vertices in one place, and is about none of them.
    const vertices = overlapping(vertexSpans, offset, offset);
    const alone =
      vertices.length === 1 || (vertices.length > 1 && size(vertexSpans, vertices[0]) < size(vertexSpans, vertices[1]));
    return alone ? { kind: 'vertex', id: vertices[0] } : undefined;
  }
}

const size = ({ starts, ends }: Spans, i: number): number => ends[i] - starts[i];

/** Shortest first. */
function overlapping(spans: Spans, from: number, to: number): number[] {
  const { starts, ends } = spans;
  const found: number[] = [];
  for (let i = 0; i < starts.length; i++) if (starts[i] <= to && ends[i] >= from && ends[i] > starts[i]) found.push(i);
  return found.sort((a, b) => size(spans, a) - size(spans, b));
}
