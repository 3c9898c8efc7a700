import { edgeAt, type Graph } from '../base/graph';
import { PreciseSum } from '../base/precise-sum';
import { NONE } from '../primitives/layout';
import { counted, decimal } from '../base/wording';
import { byKey } from './algorithm';
import { edgeTable, tabulate, type Answer } from './answer';
import { forestPicture } from './forest-picture';

/** The edges of a spanning forest, and for each the index of the round that took it. */
export interface TakenEdges {
  readonly id: Int32Array;
  readonly round: Int32Array;
}

export function forestHeadline(weight: number, edges: number, components: number): string {
  return `weight ${decimal(weight)} · ${counted(edges, 'edge')} · ${counted(components, 'component')}`;
}

/** The answer of every algorithm that finds a minimum spanning forest. */
export function forestAnswer(graph: Graph, { id: ids, round }: TakenEdges): Answer {
  const roundOf = byKey(graph.sources.length, ids, round);
  const sum = new PreciseSum();
  for (const edge of ids) sum.add(graph.weights[edge]);
  const weight = sum.value;
  const components = graph.names.length - ids.length;
  const degree = new Int32Array(graph.names.length);
  for (const edge of ids) for (const end of [graph.sources, graph.targets]) degree[end[edge]]++;
  return {
    headline: forestHeadline(weight, ids.length, components),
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
