import type { Graph } from '../base/graph';

/** Where things stand in the text: item `i` is `text.slice(starts[i], ends[i])`. */
export interface Spans {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
}

/** Something that was decided on the user's behalf while reading. */
export interface Notice {
  readonly message: string;
  /** Counted from 1. */
  readonly line?: number;
}

/** A graph together with what its file says about it. */
export interface GraphFile {
  readonly graph: Graph;
  /** The name that `ReadOptions.format` takes. */
  readonly format: string;
  /** The attribute or column that gave the weights, or null if every edge weighs 1. */
  readonly weightFrom: string | null;
  /** What `ReadOptions.weight` can take for this file. */
  readonly weightChoices: readonly string[];
  readonly notices: readonly Notice[];
  /** One span per edge of the graph. */
  readonly edgeSpans: Spans;
  /** Entries that repeat an edge in the opposite direction, by edge, where the file lists each edge both ways. */
  readonly mirrorSpans?: Spans;
  /** One span per vertex: its declaration, or else its first mention. */
  readonly vertexSpans: Spans;
  /** Display names by vertex, where the file has any. */
  readonly labels?: readonly (string | undefined)[];
  /** x and y of each vertex in turn, y growing downwards, where the file places every vertex. */
  readonly coordinates?: Float64Array;
}

export interface ReadOptions {
  /** Its extension settles what the content leaves open. */
  readonly fileName?: string;
  readonly format?: string;
  readonly weight?: string;
}
