// The analytics of LDBC Graphalytics, straight from their definitions.
import type { Graph } from '../../src/engine/base/graph';

/** An undirected edge is two. */
export function arcsOf({ sources, targets, directed }: Graph) {
  return [...sources.keys()].flatMap((edge) => {
    const forward = { from: sources[edge], to: targets[edge], edge };
    return directed ? [forward] : [forward, { from: forward.to, to: forward.from, edge }];
  });
}

/** Over the paths of at most so many edges. */
export function plainDistances(graph: Graph, source: number, lengthOf: (edge: number) => number, most = Infinity) {
  const arcs = arcsOf(graph);
  let distances = graph.names.map((_, vertex) => (vertex === source ? 0 : Infinity));
  for (let round = 0; round < most; round++) {
    const next = [...distances];
    for (const { from, to, edge } of arcs) next[to] = Math.min(next[to], distances[from] + lengthOf(edge));
    if (next.every((distance, vertex) => distance === distances[vertex])) break;
    distances = next;
  }
  return distances;
}

export function plainRanks(graph: Graph, rounds = 20, damping = 0.85) {
  const [arcs, { length }] = [arcsOf(graph), graph.names];
  const degrees = graph.names.map(() => 0);
  for (const { from } of arcs) degrees[from]++;
  let ranks = degrees.map(() => 1 / length);
  for (let round = 0; round < rounds; round++) {
    const stranded = ranks.reduce((sum, rank, vertex) => sum + (degrees[vertex] ? 0 : rank), 0);
    const next = ranks.map(() => (1 - damping + damping * stranded) / length);
    for (const { from, to } of arcs) next[to] += (damping * ranks[from]) / degrees[from];
    ranks = next;
  }
  return ranks;
}

/** In and out, once for each edge. */
function neighboursOf({ names, sources, targets }: Graph) {
  const neighbours = names.map((): number[] => []);
  sources.forEach((u, edge) => (neighbours[u].push(targets[edge]), neighbours[targets[edge]].push(u)));
  return neighbours;
}

export function plainCommunities(graph: Graph, rounds = 10) {
  const neighbours = neighboursOf(graph);
  let labels = [...graph.names.keys()];
  for (let round = 0; round < rounds; round++) {
    labels = labels.map((own, vertex, old) => {
      const votes = new Map<number, number>();
      for (const other of neighbours[vertex]) votes.set(old[other], (votes.get(old[other]) ?? 0) + 1);
      return [...votes].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? own;
    });
  }
  return labels;
}

export function plainClustering(graph: Graph) {
  const successors = graph.names.map(() => new Set<number>());
  for (const { from, to } of arcsOf(graph)) successors[from].add(to);
  return neighboursOf(graph).map((all) => {
    const around = [...new Set(all)];
    let [triangles, arcs] = [0, 0];
    for (const a of around) {
      for (const b of around.filter((other) => other > a)) {
        const between = Number(successors[a].has(b)) + Number(successors[b].has(a));
        [triangles, arcs] = [triangles + Math.min(1, between), arcs + between];
      }
    }
    return { triangles, coefficient: arcs && arcs / (around.length * (around.length - 1)) };
  });
}
