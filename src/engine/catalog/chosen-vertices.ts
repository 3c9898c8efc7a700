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
export type Need = 'root' | 'ends' | 'vertices' | 'pairs';

/** The same by number, with defaults. */
export interface ChosenVertices {
  readonly root: number;
  /** `edge` joins `source` and `sink`, where they must be the ends of one. */
  readonly ends: { readonly source: number; readonly sink: number; readonly edge: number };
  readonly pairs: Pick<Graph, 'sources' | 'targets'>;
}

/** Looks up the options that the algorithm needs, and ignores the others. */
export function findChosenVertices(graph: Graph, needs: readonly Need[], options: PrivateOptions): ChosenVertices {
  let numbers: Map<string, number> | undefined;
  const find = (name: string, place?: Place): number => {
    // A name comes later in the list, and so wins over another vertex's label.
    numbers ??= new Map(
      [graph.labels ?? [], graph.names].flatMap((list) => list.map((each, vertex) => [each, vertex] as const)),
    );
    const vertex = numbers.get(name);
    if (vertex === undefined) throw new UserError(`The graph has no vertex named "${name}".`, place);
    return vertex;
  };
  const optional = (name?: string): number | undefined => (name === undefined ? undefined : find(name));
  if (needs.includes('vertices')) {
    const [root, source] = [optional(options.root), optional(options.source)];
    const sink = optional(options.sink) ?? graph.names.length - 1;
    return { root: root ?? source ?? 0, ends: { source: source ?? root ?? 0, sink, edge: 0 }, pairs: graph };
  }
  const pairs = needs.includes('pairs') ? options.pairs : undefined;
  return {
    root: needs.includes('root') ? (optional(options.root) ?? 0) : 0,
    ends: needs.includes('ends')
      ? firstEdge(graph, optional(options.source), optional(options.sink))
      : { source: 0, sink: 0, edge: 0 },
    pairs: pairs
      ? {
          sources: Int32Array.from(pairs, ({ u, place }) => find(u, place)),
          targets: Int32Array.from(pairs, ({ v, place }) => find(v, place)),
        }
      : graph,
  };
}

/** The first edge that has whichever of its ends were chosen. */
function firstEdge(graph: Graph, source?: number, sink?: number): ChosenVertices['ends'] {
  const { sources, targets } = graph;
  const fits = (s: number, t: number): boolean => s === (source ?? s) && t === (sink ?? t);
  for (let edge = 0; edge < sources.length; edge++) {
    if (fits(sources[edge], targets[edge])) return { source: sources[edge], sink: targets[edge], edge };
    if (fits(targets[edge], sources[edge])) return { source: targets[edge], sink: sources[edge], edge };
  }
  const named = [source, sink].flatMap((vertex) => (vertex === undefined ? [] : [`"${labelsOf(graph)[vertex]}"`]));
  const lack = ['the graph has no edges', `${named[0]} has no edge`, `no edge joins ${named.join(' and ')}`];
  throw new UserError(`The source and the sink must be the ends of an edge, and ${lack[named.length]}.`);
}

/** Reads two names a line. A name with a space or a comma in it is quoted, or the two are separated by a tab. */
export function parsePairs(text: string, file: string): NamedPair[] {
  return text.split(/\r\n?|\n/).flatMap((raw, i) => {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) return [];
    const place = { file, line: i + 1 };
    const words = line.match(line.includes('\t') ? /[^\t]+/g : /"(?:[^"]|"")*"|[^\s,;]+/g) ?? [];
    const names = words.map((word) =>
      word.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"')),
    );
    if (names.length !== 2) throw new UserError(`Expected two vertex names, and found ${names.length}.`, place);
    return [{ u: names[0], v: names[1], place }];
  });
}
