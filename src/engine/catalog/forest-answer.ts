import { edgeAt, type Graph } from '../base/graph';
import { lazy } from '../base/lazy';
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
  const weight = totalWeight(graph, ids);
  const components = graph.names.length - ids.length;
  const roundOf = lazy(() => byKey(graph.sources.length, ids, round));
  const degrees = lazy(() => degreesIn(graph, ids));
  return {
    headline: forestHeadline(weight, ids.length, components),
    result: () => ({ weight, components, edges: Array.from(ids, (edge) => edgeAt(graph, edge)) }),
    table: edgeTable(graph, ids),
    attributes: () => ({ edges: tabulate(graph.sources.length, { inTree: (edge) => roundOf()[edge] !== NONE }) }),
    aboutEdge: (edge) =>
      roundOf()[edge] === NONE
        ? { text: 'Not in the tree: edges no heavier than this one already connect its ends.' }
        : { text: 'In the tree.', round: roundOf()[edge] },
    aboutVertex: (vertex) => ({ text: `On ${counted(degrees()[vertex], 'tree edge')}.` }),
    picture: (history) => forestPicture(graph, roundOf(), history),
  };
}

function totalWeight({ weights }: Graph, ids: Int32Array): number {
  const sum = new PreciseSum();
  for (let i = 0; i < ids.length; i++) sum.add(weights[ids[i]]);
  return sum.value;
}

function degreesIn({ names, sources, targets }: Graph, ids: Int32Array): Int32Array {
  const degrees = new Int32Array(names.length);
  for (const ends of [sources, targets]) for (const edge of ids) degrees[ends[edge]]++;
  return degrees;
}
