/** Which of a graph's vertices and edges are drawn. */
import { indices } from '../base/lists';
import { UnionFind } from '../base/union-find';
import { partOf, withEdges, type Incidence, type Part, type Topology } from './topology';

/** A larger graph is drawn as a summary, or a neighbourhood at a time. */
export const MAX_VERTICES = 100_000;
export const MAX_EDGES = 300_000;
const NEIGHBOURHOOD = 150;

type Prominent = (edge: number) => boolean;

/** Every vertex. Of too many edges it keeps enough to connect what is connected, then the prominent ones, then a spread of the rest. */
export function wholeGraph(graph: Topology, prominent: Prominent, most = MAX_EDGES): Part {
  const { size, sources, targets } = graph;
  const edges = indices(sources.length);
  if (edges.length <= most) return withEdges(graph, edges);
  const kept = new Uint8Array(edges.length);
  const ranks = [edges.filter(prominent), edges.filter((edge) => !prominent(edge))];
  const sets = new UnionFind(size);
  let room = most;
  const keep = (edge: number): void => void ((kept[edge] = 1), room--);
  for (const rank of ranks) for (const edge of rank) if (sets.join(sources[edge], targets[edge])) keep(edge);
  for (const rank of ranks) {
    const left = rank.filter((edge) => !kept[edge]);
    const wanted = Math.min(room, left.length);
    for (let i = 0; i < wanted; i++) keep(left[Math.floor((i * left.length) / wanted)]);
  }
  return withEdges(
    graph,
    edges.filter((edge) => kept[edge]),
  );
}

/** The vertices nearest to `focus`, along prominent edges first, and the edges among them. */
export function neighbourhood(incidence: Incidence, focus: readonly number[], prominent: Prominent): Part {
  const { graph } = incidence;
  const chosen = new Set(focus);
  for (const follows of [prominent, () => true]) {
    for (const vertex of chosen) {
      for (const edge of incidence.at(vertex)) {
        if (chosen.size >= NEIGHBOURHOOD) break;
        if (follows(edge)) chosen.add(incidence.across(edge, vertex));
      }
    }
  }
  const within = [...chosen].flatMap((vertex) => [
    ...incidence.at(vertex).filter((edge) => graph.sources[edge] === vertex && chosen.has(graph.targets[edge])),
  ]);
  return partOf(graph, [...chosen], within.slice(0, MAX_EDGES));
}
