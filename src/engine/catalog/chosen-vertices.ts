import { UserError, type Place } from '../base/errors';
import { labelsOf, type Graph } from '../base/graph';

/** A pair of vertex names, and where it was written. */
export interface NamedPair {
  readonly u: string;
  readonly v: string;
  readonly place?: Place;
}

/** The vertices that a user may choose. Like the graph itself, they are private. */
export interface PrivateOptions {
  root?: string;
  source?: string;
  sink?: string;
  pairs?: readonly NamedPair[];
}

export type Role = 'root' | 'source' | 'sink';

/** `ends` are those of an edge. `vertices` is all three roles, for any vertices. */
export type Need = 'root' | 'source' | 'ends' | 'vertices' | 'pairs';

/** The same by number, with defaults. */
export interface ChosenVertices {
  readonly root: number;
  /** `edge` joins `source` and `sink`, where they must be the ends of one. */
  readonly ends: { readonly source: number; readonly sink: number; readonly edge: number };
  /** Absent unless the user gave some. */
  readonly pairs?: Pick<Graph, 'sources' | 'targets'>;
}

/** Looks up the options that the algorithm needs, and ignores the others. */
export function findChosenVertices(graph: Graph, needs: readonly Need[], options: PrivateOptions): ChosenVertices {
  let numbers: Map<string, number> | undefined;
  const { root, source, sink, pairs } = numberChosen(graph.names.length, needs, options, (name, place) => {
    // A name comes later in the list, and so wins over another vertex's label.
    numbers ??= new Map(
      [graph.labels ?? [], graph.names].flatMap((list) => list.map((each, vertex) => [each, vertex] as const)),
    );
    const vertex = numbers.get(name);
    if (vertex === undefined) throw noSuchVertex(name, place);
    return vertex;
  });
  const ends = needs.includes('ends')
    ? firstEdge(graph, source, sink)
    : { source: source ?? 0, sink: sink ?? 0, edge: 0 };
  return { root, ends, pairs };
}

/** The options that the algorithm needs, by the numbers that `find` gives. Ends that are left open stay so. */
export function numberChosen(
  vertices: number,
  needs: readonly Need[],
  options: PrivateOptions,
  find: (name: string, place?: Place) => number,
): { root: number; source?: number; sink?: number; pairs?: ChosenVertices['pairs'] } {
  const optional = (name?: string): number | undefined => (name === undefined ? undefined : find(name));
  if (needs.includes('vertices')) {
    const [root, source] = [optional(options.root), optional(options.source)];
    return { root: root ?? source ?? 0, source: source ?? root ?? 0, sink: optional(options.sink) ?? vertices - 1 };
  }
  // People say either for where a search starts.
  if (needs.includes('source')) return { root: 0, source: optional(options.source ?? options.root) ?? 0 };
  const pairs = needs.includes('pairs') ? options.pairs : undefined;
  return {
    root: needs.includes('root') ? (optional(options.root) ?? 0) : 0,
    ...(needs.includes('ends') && { source: optional(options.source), sink: optional(options.sink) }),
    pairs: pairs && {
      sources: Int32Array.from(pairs, ({ u, place }) => find(u, place)),
      targets: Int32Array.from(pairs, ({ v, place }) => find(v, place)),
    },
  };
}

export function noSuchVertex(name: string, place?: Place): UserError {
  return new UserError(`The graph has no vertex named "${name}".`, place);
}

/** The first edge that has whichever of its ends were chosen. */
function firstEdge(graph: Graph, source?: number, sink?: number): ChosenVertices['ends'] {
  const { sources, targets } = graph;
  for (let edge = 0; edge < sources.length; edge++) {
    const ends = asEnds(edge, sources[edge], targets[edge], source, sink);
    if (ends) return ends;
  }
  throw noSuchEdge((vertex) => labelsOf(graph)[vertex], source, sink);
}

/** The edge between `u` and `v`, if it has whichever of its ends were chosen. */
export function asEnds(
  edge: number,
  u: number,
  v: number,
  source?: number,
  sink?: number,
): ChosenVertices['ends'] | undefined {
  if (u === (source ?? u) && v === (sink ?? v)) return { source: u, sink: v, edge };
  return v === (source ?? v) && u === (sink ?? u) ? { source: v, sink: u, edge } : undefined;
}

export function noSuchEdge(labelOf: (vertex: number) => string, source?: number, sink?: number): UserError {
  const named = [source, sink].flatMap((vertex) => (vertex === undefined ? [] : [`"${labelOf(vertex)}"`]));
  const lack = ['the graph has no edges', `${named[0]} has no edge`, `no edge joins ${named.join(' and ')}`];
  return new UserError(`The source and the sink must be the ends of an edge, and ${lack[named.length]}.`);
}
