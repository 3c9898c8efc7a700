/** Edges as parallel lists, and ways to rearrange them. */
import type { Graph } from '../../base/graph';

export interface Edges extends Pick<Graph, 'sources' | 'targets' | 'weights'> {
  /** Set if attributes are kept: the number of each edge's entry, among those that were held. */
  readonly entries?: Int32Array;
}

export function pick({ sources, targets, weights, entries }: Edges, places: Int32Array): Edges {
  return {
    sources: gather(sources, places),
    targets: gather(targets, places),
    weights: gatherWeights(weights, places),
    entries: entries && gather(entries, places),
  };
}

/** With its opposite after each of the edges at the places `doubled`, which ascend. `places` says where each came from. */
export function withOpposites(given: Edges, doubled: Int32Array): { edges: Edges; places: Int32Array } {
  const places = new Int32Array(given.sources.length + doubled.length);
  for (let [place, at, next] = [0, 0, 0]; place < given.sources.length; place++) {
    places[at++] = place;
    if (doubled[next] === place) places[at++] = doubled[next++];
  }
  const edges = pick(given, places);
  doubled.forEach((place, i) => {
    edges.sources[place + i + 1] = given.targets[place];
    edges.targets[place + i + 1] = given.sources[place];
  });
  return { edges, places };
}

export function gather(from: Int32Array, at: Int32Array): Int32Array {
  const into = new Int32Array(at.length);
  for (let i = 0; i < at.length; i++) into[i] = from[at[i]];
  return into;
}

function gatherWeights(from: Float64Array, at: Int32Array): Float64Array {
  const into = new Float64Array(at.length);
  for (let i = 0; i < at.length; i++) into[i] = from[at[i]];
  return into;
}
