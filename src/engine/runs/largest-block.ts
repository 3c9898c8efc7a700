/** Cuts a file down to its largest biconnected component, for the algorithms that need such a graph. */
import { attributesAt } from '../base/graph';
import { UserError } from '../base/errors';
import { indices } from '../base/lists';
import { count, counted } from '../base/wording';
import type { Algorithm } from '../catalog/algorithm';
import { biconnected } from '../catalog/biconnected';
import { partOf } from '../drawing/topology';
import type { GraphFile, Spans } from '../formats/graph-file';
import { accessCount } from '../trace/trace';
import type { Run } from './run';

/** The component is found on the server too, by `runOnFile`. Its vertices and edges keep their places in the file. */
export async function largestBlock(
  file: GraphFile,
  runOnFile: (algorithm: Algorithm) => Promise<Run>,
): Promise<{ file: GraphFile; note: string }> {
  const { graph, labels, coordinates, edgeSpans, mirrorSpans, vertexSpans } = file;
  const { answer, failure, io } = await runOnFile(biconnected);
  if (!answer || graph.sources.length === 0) throw new UserError(failure ?? 'The graph has no edges.');
  const blockOf = new Int32Array(graph.sources.length);
  const { table } = answer;
  for (let i = 0, column = table.columns.indexOf('component'); i < table.length; i++) {
    const { edge = 0, cells } = table.row(i);
    blockOf[edge] = Number(cells[column]);
  }
  const sizes = new Int32Array(blockOf.length + 1);
  for (const block of blockOf) sizes[block]++;
  const largest = sizes.reduce((best, size, block) => (size > sizes[best] ? block : best), 0);
  const edges = indices(blockOf.length).filter((edge) => blockOf[edge] === largest);
  const isKept = new Uint8Array(graph.names.length);
  for (const edge of edges) isKept[graph.sources[edge]] = isKept[graph.targets[edge]] = 1;
  const vertices = indices(isKept.length).filter((vertex) => isKept[vertex]);

  const { sources, targets } = partOf({ ...graph, size: isKept.length }, vertices, edges);
  const pick = <T>(list: ArrayLike<T>, ids: Int32Array): T[] => Array.from(ids, (id) => list[id]);
  const spans = ({ starts, ends }: Spans, ids: Int32Array): Spans => ({
    starts: Uint32Array.from(pick(starts, ids)),
    ends: Uint32Array.from(pick(ends, ids)),
  });
  return {
    file: {
      ...file,
      graph: {
        names: pick(graph.names, vertices),
        sources,
        targets,
        weights: Float64Array.from(pick(graph.weights, edges)),
        directed: graph.directed,
        attributes: attributesAt(graph, vertices, edges),
      },
      labels: labels && pick(labels, vertices),
      coordinates: coordinates?.filter((_, i) => isKept[i >> 1]),
      edgeSpans: spans(edgeSpans, edges),
      mirrorSpans: mirrorSpans && spans(mirrorSpans, edges),
      vertexSpans: spans(vertexSpans, vertices),
    },
    note:
      `This is the largest biconnected component: ${count(vertices.length)} of ${counted(isKept.length, 'vertex', 'vertices')}, ` +
      `and ${count(edges.length)} of ${counted(blockOf.length, 'edge')}. Finding it took another ${counted(accessCount(io), 'I/O')}, ` +
      'and unless you pad, Bob learns its size.',
  };
}
