import type { Graph } from '../base/graph';

/** What of a graph is drawn. Both lists are ascending. */
export interface Part {
  readonly vertices: readonly number[];
  readonly edges: readonly number[];
}

/** A graph within both limits is drawn whole. */
export const MAX_VERTICES = 500;
export const MAX_EDGES = 2500;
const NEIGHBOURHOOD = 150;

/** The edges at each vertex. */
export class Incidence {
  private readonly starts: Int32Array;
  private readonly edges: Int32Array;

  constructor(private readonly graph: Graph) {
    const ends = [graph.sources, graph.targets];
    this.starts = new Int32Array(graph.names.length + 1);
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
}

/** The whole graph if it is small enough, or else the vertices nearest to `focus`, along `prominent` edges first. */
export function choosePart(
  graph: Graph,
  incidence: Incidence,
  focus: readonly number[],
  prominent: (edge: number) => boolean,
): Part {
  const chosen = new Set(graph.names.length <= MAX_VERTICES ? graph.names.keys() : focus);
  for (const follows of [prominent, () => true]) {
    for (const vertex of chosen) {
      for (const edge of incidence.at(vertex)) {
        if (chosen.size >= NEIGHBOURHOOD) break;
        if (follows(edge)) chosen.add(incidence.across(edge, vertex));
      }
    }
  }
  const vertices = [...chosen].sort((a, b) => a - b);
  const within = vertices.flatMap((vertex) => [
    ...incidence.at(vertex).filter((edge) => graph.sources[edge] === vertex && chosen.has(graph.targets[edge])),
  ]);
  const importance = (edge: number): number =>
    2 * Number(focus.includes(graph.sources[edge]) && focus.includes(graph.targets[edge])) + Number(prominent(edge));
  const edges =
    within.length > MAX_EDGES ? within.sort((a, b) => importance(b) - importance(a)).slice(0, MAX_EDGES) : within;
  return { vertices, edges: edges.sort((a, b) => a - b) };
}
