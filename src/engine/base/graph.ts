/** An undirected multigraph without self-loops. Vertices and edges are numbered from 0. */
export interface Graph {
  /** One name per vertex. Names never leave the client. */
  readonly names: readonly string[];
  /** What people call the vertices, where a file has labels beside its ids. Results and exports go by `names`. */
  readonly labels?: readonly string[];
  /** Edge `i` joins `sources[i]` and `targets[i]`, and weighs `weights[i]`. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** An edge as results report it. */
export interface Edge {
  source: string;
  target: string;
  weight: number;
}

export function edgeAt(graph: Graph, id: number): Edge {
  return { source: graph.names[graph.sources[id]], target: graph.names[graph.targets[id]], weight: graph.weights[id] };
}

export function labelsOf({ labels, names }: Graph): readonly string[] {
  return labels ?? names;
}
