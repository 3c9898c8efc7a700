import { edgeAt, type Graph } from '../base/graph';
import { NONE } from '../primitives/layout';
import { pathOf } from '../trace/round-names';
import { counted, decimal } from '../base/wording';
import { byKey, classes } from './algorithm';
import { edgeTable, tabulate, type Answer, type History, type Picture } from './answer';

/** The edges of a spanning forest, and for each the index of the round that took it. */
export interface TakenEdges {
  readonly id: Int32Array;
  readonly round: Int32Array;
}

/** The answer of every algorithm that finds a minimum spanning forest. */
export function forestAnswer(graph: Graph, { id: ids, round }: TakenEdges): Answer {
  const roundOf = byKey(graph.sources.length, ids, round);
  const weight = preciseSum(Array.from(ids, (edge) => graph.weights[edge]));
  const components = graph.names.length - ids.length;
  const degree = new Int32Array(graph.names.length);
  for (const edge of ids) for (const end of [graph.sources, graph.targets]) degree[end[edge]]++;
  return {
    headline: `weight ${decimal(weight)} · ${counted(ids.length, 'edge')} · ${counted(components, 'component')}`,
    result: () => ({ weight, components, edges: Array.from(ids, (edge) => edgeAt(graph, edge)) }),
    table: edgeTable(graph, ids),
    attributes: () => ({ edges: tabulate(roundOf.length, { inTree: (edge) => roundOf[edge] !== NONE }) }),
    aboutEdge: (edge) =>
      roundOf[edge] === NONE
        ? { text: 'Not in the tree: edges no heavier than this one already connect its ends.' }
        : { text: 'In the tree.', round: roundOf[edge] },
    aboutVertex: (vertex) => ({ text: `On ${counted(degree[vertex], 'tree edge')}.` }),
    picture: (history) => forestPicture(graph, roundOf, history),
  };
}

/** Neumaier's summation, so that the total does not depend on the order in which the edges were found. */
function preciseSum(values: readonly number[]): number {
  let [sum, lost] = [0, 0];
  for (const value of values) {
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return Number.isFinite(sum) ? sum + lost : sum;
}

function forestPicture(graph: Graph, roundOf: Int32Array, history: History): Picture {
  const { rounds } = history;
  const stages = [...rounds.keys()].filter((round) => /^(round|sweep) \d+$/.test(rounds[round].name));
  const trimmed = history.noted('trimmed');
  const edgeOfRank = history.noted('ranked').ids;
  return {
    legend: [
      { text: 'tree edge', edge: { stroke: 'bold' } },
      ...(stages.length > 0 ? ([{ text: 'new', edge: { stroke: 'fresh' } }] as const) : []),
      ...(trimmed.ids.length > 0 ? ([{ text: 'trimmed', edge: { stroke: 'dotted' } }] as const) : []),
      { text: 'other', edge: { stroke: 'faint' } },
      { text: 'group', vertex: { group: 0 } },
    ],
    stages: stages.map((round) => ({ round, label: pathOf(rounds, round).replace(/^.*?› /, '') })),
    paint(stage) {
      const now = stage < 0 ? NONE : (stages[stage] ?? Infinity);
      const taken = (edge: number): boolean => roundOf[edge] !== NONE && roundOf[edge] <= now;
      const groups = groupsAlong(graph, taken);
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
  };
}

/** Numbers the groups that the taken edges make, in order of their least vertices. */
function groupsAlong({ names, sources, targets }: Graph, taken: (edge: number) => boolean): Int32Array {
  const least = Int32Array.from(names.keys());
  const find = (vertex: number): number => {
    while (least[vertex] !== vertex) vertex = least[vertex] = least[least[vertex]];
    return vertex;
  };
  sources.forEach((source, edge) => {
    if (!taken(edge)) return;
    const [a, b] = [find(source), find(targets[edge])];
    least[Math.max(a, b)] = Math.min(a, b);
  });
  return classes(least.map((_, vertex) => find(vertex))).classOf;
}
