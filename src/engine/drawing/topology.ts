/** A graph as a layout sees it, without names or weights. */
import { indices } from '../base/lists';

export interface Topology {
  /** The number of vertices. */
  readonly size: number;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/** Some of a graph, numbered afresh. `vertices` and `edges` give the graph's own numbers. */
export interface Part extends Topology {
  readonly vertices: Int32Array;
  readonly edges: Int32Array;
}

/** Where each vertex lies. y grows downwards. */
export interface Positions {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

export const blankPositions = (size: number): Positions => ({ xs: new Float64Array(size), ys: new Float64Array(size) });

/** The edges at each vertex. */
export class Incidence {
  private readonly starts: Int32Array;
  private readonly edges: Int32Array;

  constructor(readonly graph: Topology) {
    const ends = [graph.sources, graph.targets];
    this.starts = new Int32Array(graph.size + 1);
    for (const end of ends) for (const vertex of end) this.starts[vertex]++;
    for (let vertex = 1; vertex < this.starts.length; vertex++) this.starts[vertex] += this.starts[vertex - 1];
    this.edges = new Int32Array(2 * graph.sources.length);
    for (const end of ends)
      for (let edge = end.length - 1; edge >= 0; edge--) this.edges[--this.starts[end[edge]]] = edge;
  }

  at(vertex: number): Int32Array {
    return this.edges.subarray(this.starts[vertex], this.starts[vertex + 1]);
  }

  across(edge: number, from: number): number {
    return this.graph.sources[edge] + this.graph.targets[edge] - from;
  }

  /** The number of edges from `start` to each vertex, or -1. */
  hopsFrom(start: number): Int32Array {
    const { starts, edges } = this;
    const hops = new Int32Array(this.graph.size).fill(-1);
    hops[start] = 0;
    const queue = [start];
    for (const at of queue) {
      for (let i = starts[at]; i < starts[at + 1]; i++) {
        const next = this.across(edges[i], at);
        if (hops[next] < 0 && queue.push(next)) hops[next] = hops[at] + 1;
      }
    }
    return hops;
  }
}

/** Every vertex, and these of the edges. */
export function withEdges({ size, sources, targets }: Topology, edges: Int32Array): Part {
  const ends = (column: Int32Array): Int32Array => edges.map((edge) => column[edge]);
  return { size, vertices: indices(size), edges, sources: ends(sources), targets: ends(targets) };
}

/** These vertices, and these edges among them. */
export function partOf({ sources, targets }: Topology, vertices: ArrayLike<number>, edges: ArrayLike<number>): Part {
  const kept = { vertices: Int32Array.from(vertices), edges: Int32Array.from(edges) };
  const index = new Map<number, number>();
  kept.vertices.forEach((vertex, i) => index.set(vertex, i));
  const ends = (column: Int32Array): Int32Array => kept.edges.map((edge) => index.get(column[edge]) ?? 0);
  return { ...kept, size: vertices.length, sources: ends(sources), targets: ends(targets) };
}
