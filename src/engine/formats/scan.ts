/** Reads a file for an upload: once to learn its names and its size, and again to hand over its edges. */
import { buffer } from 'node:stream/consumers';
import type { Graph } from '../base/graph';
import { decodeText } from './decode';
import type { GraphFile, ReadOptions } from './graph-file';
import { labelledGraph } from './labels';
import { readGraph } from './read';

export type EdgeBatch = Pick<Graph, 'sources' | 'targets' | 'weights'>;

/** The graph that `readGraph` gives, with the same numbers for its vertices and edges, but with no edge held. */
export interface ScannedGraph extends Pick<GraphFile, 'format' | 'weightFrom' | 'notices'> {
  readonly vertices: number;
  readonly edges: number;
  nameOf(vertex: number): string;
  /** As the file has them, which is how they are exported. */
  readonly labels?: GraphFile['labels'];
  /** As they are shown and looked up: one for each vertex, and no two alike. */
  readonly shownLabels?: Graph['labels'];
  /** The edges in order. A batch is valid until the next is asked for. Throws if the file has changed. */
  batches(): AsyncIterable<EdgeBatch>;
}

/** `open` gives the file's bytes from its start, each time that it is called. */
export async function scanGraph(open: () => AsyncIterable<Uint8Array>, options: ReadOptions): Promise<ScannedGraph> {
  const { text, notices } = decodeText(await buffer(open()));
  const file = readGraph(text, options);
  const { graph, format, weightFrom, labels } = file;
  return {
    format,
    weightFrom,
    notices: [...notices, ...file.notices],
    vertices: graph.names.length,
    edges: graph.sources.length,
    nameOf: (vertex) => graph.names[vertex],
    labels,
    shownLabels: labelledGraph(file).labels,
    async *batches() {
      yield graph;
    },
  };
}
