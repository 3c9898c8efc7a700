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

export function labelsOf({ labels, names }: Graph): readonly string[] {
  return labels ?? names;
}

export interface VertexName {
  readonly name: string;
  /** As the file has it. */
  readonly label?: string;
  /** What people see: the label, with the name after it if other vertices have that label too. Or else the name. */
  readonly shown: string;
}

/** How many vertices and edges a graph has, or may have. */
export interface Size {
  readonly vertices: number;
  readonly edges: number;
}

export const sizeOf = ({ names, sources }: Graph): Size => ({ vertices: names.length, edges: sources.length });
