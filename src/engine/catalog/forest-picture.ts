/** A spanning forest as it grows, round by round, with the reason for each new edge. */
import { labelsOf, type Graph } from '../base/graph';
import { indices } from '../base/lists';
import { UnionFind } from '../base/union-find';
import { count, counted, decimal } from '../base/wording';
import { NONE } from '../primitives/layout';
import { pathOf } from '../trace/round-names';
import { firstReasons, type History, type Picture, type Reason } from './answer';
import { classes } from './by-key';

const NOTHING_LEFT =
  'No edge joins two groups any more. Alice does the same work on dummy rows, or Bob would learn that she had finished.';

/** `roundOf` gives the index of the round that took each edge, or NONE. */
export function forestPicture(graph: Graph, roundOf: Int32Array, history: History): Picture {
  const { rounds } = history;
  const stages = [...rounds.keys()].filter((round) => /^(round|sweep) \d+$/.test(rounds[round].name));
  const trimmed = history.noted('trimmed');
  const edgeOfRank = history.noted('ranked').ids;
  const takenBy = (now: number) => (edge: number) => roundOf[edge] !== NONE && roundOf[edge] <= now;
  return {
    legend: [
      { text: 'tree edge', edge: { stroke: 'bold' } },
      ...(stages.length > 0 ? ([{ text: 'new', edge: { stroke: 'fresh' } }] as const) : []),
      ...(trimmed.ids.length > 0 ? ([{ text: 'trimmed', edge: { stroke: 'dotted' } }] as const) : []),
      { text: 'other', edge: { stroke: 'faint' } },
      { text: 'group', vertex: { group: 0 } },
    ],
    layout: { name: 'tree', shape: { kind: 'edges', has: takenBy(Infinity) } },
    stages: stages.map((round) => ({ round, label: pathOf(rounds, round).replace(/^.*?› /, '') })),
    paint(stage) {
      const now = stage < 0 ? NONE : (stages[stage] ?? Infinity);
      const taken = takenBy(now);
      const groups = groupsAlong(graph, taken).classOf;
      // What a phase trims stays out for the rest of the phase.
      const inPhase = (round: number): boolean => round <= now && rounds[round].parent === rounds[now]?.parent;
      const out = new Set(trimmed.ids.filter((_, i) => inPhase(trimmed.rounds[i])).map((rank) => edgeOfRank[rank]));
      return {
        vertex: (vertex) => ({ group: groups[vertex] }),
        edge(edge) {
          if (taken(edge)) return { stroke: roundOf[edge] === now ? 'fresh' : 'bold' };
          return { stroke: out.has(edge) ? 'dotted' : 'faint' };
        },
      };
    },
    explain(stage) {
      const now = stages[stage];
      if (now === undefined) return [];
      const fresh = [...indices(roundOf.length).filter((edge) => roundOf[edge] === now)];
      const isSweep = rounds[now].name.startsWith('sweep');
      if (fresh.length === 0) return [{ text: isSweep ? 'This scan finds no edge to add.' : NOTHING_LEFT }];
      if (!isSweep) return choices(graph, fresh, takenBy(now - 1));
      return [{ text: `One scan, lightest edge first, adds ${counted(fresh.length, 'edge')} between groups.` }];
    },
  };
}

/** In a Borůvka round, each new edge is the lightest that leaves the group at one of its ends. */
function choices(graph: Graph, fresh: number[], takenBefore: (edge: number) => boolean): Reason[] {
  const { sources, targets, weights } = graph;
  const labels = labelsOf(graph);
  const { classOf, members } = groupsAlong(graph, takenBefore);
  const lightest = new Int32Array(members.length).fill(NONE);
  sources.forEach((source, edge) => {
    const ends = [classOf[source], classOf[targets[edge]]];
    for (const group of ends[0] === ends[1] ? [] : ends)
      if (lightest[group] === NONE || weights[edge] < weights[lightest[group]]) lightest[group] = edge;
  });
  return firstReasons(
    fresh.sort((a, b) => weights[a] - weights[b]),
    (edge) => {
      const ends = [sources[edge], targets[edge]];
      const [from, to] = lightest[classOf[ends[0]]] === edge ? ends : ends.reverse();
      const [size, weight] = [members[classOf[from]].length, decimal(weights[edge])];
      const text =
        size === 1
          ? `${labels[from]}’s lightest edge, ${weight}, joins it to ${labels[to]}.`
          : `The lightest edge out of ${labels[from]}’s group of ${count(size)}, ${weight}, joins it to ${labels[to]}.`;
      return { text, edge };
    },
  );
}

/** The groups that the taken edges make, in order of their least vertices. */
function groupsAlong({ names, sources, targets }: Graph, taken: (edge: number) => boolean): ReturnType<typeof classes> {
  const sets = new UnionFind(names.length);
  sources.forEach((source, edge) => taken(edge) && sets.join(source, targets[edge]));
  return classes(indices(names.length).map((vertex) => sets.find(vertex)));
}
