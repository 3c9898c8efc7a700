import { attributesAt, type Graph } from '../../base/graph';

export type Pair = readonly [Graph, Graph];

/**
 * Makes a pair of inputs smaller for as long as `shows` holds of it, and at most `tries` times over: it cuts the same
 * stretch of edges from both, from halves down to single edges, and lastly replaces the weights by their ranks.
 */
export async function shrinkPair(pair: Pair, shows: (pair: Pair) => Promise<boolean>, tries: number): Promise<Pair> {
  const attempt = async (change: (graph: Graph) => Graph): Promise<boolean> => {
    const candidate = [change(pair[0]), change(pair[1])] as const;
    const kept = tries-- > 0 && (await shows(candidate));
    if (kept) pair = candidate;
    return kept;
  };
  const edges = (): number => Math.max(...pair.map(({ sources }) => sources.length));

  for (let stretch = Math.ceil(edges() / 2); stretch >= 1 && tries > 1; stretch >>= 1) {
    for (let end = edges(); end > 0 && stretch < edges() && tries > 1; end = Math.min(end - stretch, edges())) {
      await attempt((graph) => withoutEdges(graph, end - stretch, end));
    }
  }
  await attempt(withRankedWeights);
  return pair;
}

/** Vertices that are left without an edge go too. */
function withoutEdges(graph: Graph, from: number, to: number): Graph {
  const { names, sources, targets, weights, directed } = graph;
  const kept = (_: number, edge: number): boolean => edge < from || edge >= to;
  const [keptSources, keptTargets] = [sources.filter(kept), targets.filter(kept)];
  const used = [...new Set([...keptSources, ...keptTargets])].sort((a, b) => a - b);
  const numbers = new Map(used.map((vertex, number) => [vertex, number]));
  const renumber = (vertex: number): number => numbers.get(vertex) ?? 0;
  return {
    names: (used.length > 0 ? used : [0]).map((vertex) => names[vertex]),
    sources: keptSources.map(renumber),
    targets: keptTargets.map(renumber),
    weights: weights.filter(kept),
    directed,
    attributes: attributesAt(graph, used.length > 0 ? used : [0], sources.map((_, edge) => edge).filter(kept)),
  };
}

function withRankedWeights(graph: Graph): Graph {
  const ranks = new Map([...new Set(graph.weights.toSorted())].map((weight, rank) => [weight, rank + 1]));
  return { ...graph, weights: graph.weights.map((weight) => ranks.get(weight) ?? 0) };
}
