/** A graph that is too large to draw, contracted to a few thousand connected groups. */
import { indices } from '../base/lists';
import { Random } from '../random/random';
import type { Incidence, Part } from './topology';
import { wholeGraph } from './visible-part';

/** Each group goes by one of its vertices, and each pair of neighbouring groups by one of the edges between them. */
export interface Summary extends Part {
  /** By group: its number of vertices. */
  readonly members: Int32Array;
  /** The components that are in no group, because there were too many. */
  readonly leftOut: { readonly components: number; readonly vertices: number };
  /** All pairs of neighbouring groups, drawn or not. */
  readonly links: number;
}

const GROUPS = 2000;
const MAX_LINKS = 20_000;

/** Groups grow from random seeds along prominent edges first. So the groups of a spanning tree are subtrees, and form a tree. */
export function summarise(incidence: Incidence, prominent: (edge: number) => boolean, groups = GROUPS): Summary {
  const { size, sources, targets } = incidence.graph;
  const groupOf = new Int32Array(size).fill(-1);
  const seeds: number[] = [];
  const grow = (from: number[]): number => {
    for (const follows of [prominent, () => true]) {
      for (const vertex of from) {
        for (const edge of incidence.at(vertex)) {
          const next = incidence.across(edge, vertex);
          if (groupOf[next] < 0 && follows(edge) && from.push(next)) groupOf[next] = groupOf[vertex];
        }
      }
    }
    return from.length;
  };
  const random = new Random(1);
  for (let tries = 0; tries < groups; tries++) {
    const seed = random.below(size);
    if (groupOf[seed] < 0) groupOf[seed] = seeds.push(seed) - 1;
  }
  grow([...seeds]);

  // A component that got no seed is small, and becomes one group while there is room.
  const leftOut = { components: 0, vertices: 0 };
  const NOWHERE = 2 * groups;
  for (let vertex = 0; vertex < size; vertex++) {
    if (groupOf[vertex] >= 0) continue;
    groupOf[vertex] = seeds.length < NOWHERE ? seeds.push(vertex) - 1 : NOWHERE;
    const reached = grow([vertex]);
    if (groupOf[vertex] < NOWHERE) continue;
    leftOut.components++;
    leftOut.vertices += reached;
  }
  const members = new Int32Array(seeds.length);
  for (const group of groupOf) if (group < NOWHERE) members[group]++;

  const between = new Map<number, number>();
  for (const edge of indices(sources.length)) {
    const [a, b] = [groupOf[sources[edge]], groupOf[targets[edge]]];
    const pair = Math.min(a, b) * NOWHERE + Math.max(a, b);
    if (a !== b && (!between.has(pair) || prominent(edge))) between.set(pair, edge);
  }
  const links = Int32Array.from(between.values());
  const ends = (column: Int32Array): Int32Array => links.map((edge) => groupOf[column[edge]]);
  const contracted = { size: seeds.length, sources: ends(sources), targets: ends(targets) };
  const drawn = wholeGraph(contracted, (link) => prominent(links[link]), MAX_LINKS);
  const edges = drawn.edges.map((link) => links[link]);
  return { ...drawn, vertices: Int32Array.from(seeds), edges, members, leftOut, links: links.length };
}
