/** A multigraph without self-loops. Vertices and edges are numbered from 0. */
export interface Graph {
  /** One name per vertex. Names never leave the client. */
  readonly names: readonly string[];
  /** What people call the vertices, where a file has labels beside its ids. Results and exports go by `names`. */
  readonly labels?: readonly string[];
  /** Edge `i` joins `sources[i]` and `targets[i]`, and weighs `weights[i]`. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
  /** Whether each edge goes from its source to its target only. */
  readonly directed?: boolean;
  readonly attributes?: readonly Attribute[];
}

/** A fact that the vertices, or the edges, have. */
export interface AttributeName {
  readonly of: 'vertex' | 'edge';
  readonly name: string;
  readonly isText: boolean;
  /** Whether it is the weight, under the name that the file has for it, and so needs no values of its own. */
  readonly isWeight?: boolean;
  /** Whether it comes from a table of vertices. */
  readonly isListed?: boolean;
  /** Why it cannot be used, such as a word among its numbers. */
  readonly fault?: string;
}

export interface Attribute extends AttributeName {
  /** By vertex or edge. One that lacks it has NaN, or no text. */
  readonly values: ArrayLike<number> | readonly (string | undefined)[];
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

/** The values of these vertices or edges. One that does not exist lacks its value. */
export function valuesAt({ isText, values }: Attribute, indices: ArrayLike<number>): Attribute['values'] {
  if (isText) return Array.from(indices, (index) => values[index] as string | undefined);
  return Float64Array.from(indices, (index) => (values[index] as number | undefined) ?? NaN);
}

/** The attributes of a part of the graph, or of another graph that has the values of these vertices and edges. */
export function attributesAt(
  { attributes }: Graph,
  vertices: ArrayLike<number>,
  edges: ArrayLike<number>,
): Graph['attributes'] {
  return attributes?.map((each) => ({ ...each, values: valuesAt(each, each.of === 'vertex' ? vertices : edges) }));
}
