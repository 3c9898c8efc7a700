/** The result of every algorithm that finds a minimum spanning forest. */
import type { TakeEdge } from '../baselines/kruskal';
import type { Graph } from '../base/graph';
import { lazy } from '../base/lazy';
import { PreciseSum } from '../base/precise-sum';
import { counted, decimal } from '../base/wording';
import type { ServerGraph } from '../graphs/edge-table';
import { columnsOf, rowsFrom } from '../primitives/download';
import { NONE } from '../primitives/layout';
import type { Rows } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import type { Explanation } from './answer';
import { byKey } from './by-key';
import { forestPicture } from './forest-picture';
import type { Result } from './result';
import { edgeList, edgeRows, inTree, WEIGHT } from './result-tables';

/** @param taken the forest's edges, each with the index of the round that took it. */
export async function forestResult(taken: Rows<'id' | 'round'>, input: Input): Promise<Result> {
  const sum = new PreciseSum();
  let edges = 0;
  const forest = await (
    await input.withEdges<'round'>(taken)
  )
    .update((edge) => {
      sum.add(edge.weight);
      edges++;
    })
    .save('forest');
  const [weight, components] = [sum.value, input.realVertices - edges];
  return {
    headline: `weight ${decimal(weight)} · ${counted(edges, 'edge')} · ${counted(components, 'component')}`,
    table: edgeRows<'weight'>(
      forest,
      [{ text: 'tree edge', edge: { stroke: 'bold' } }],
      () => ({ stroke: 'bold' }),
      WEIGHT,
    ),
    figures: { weight, components },
    json: () => ({ edges: edgeList(forest) }),
    edgeColumns: () => inTree(forest, 'id', input.parameters.edges),
    explain: async (graph) => explain(graph, await columnsOf(forest, ['id', 'round'])),
  };
}

/** The `run` of a baseline that hands over the forest's edges as it finds them. */
export function forestBaseline(
  find: (graph: ServerGraph<'weight'>, take: TakeEdge) => Promise<void>,
): Algorithm['run'] {
  return async (graph, input) => {
    const taken = { id: [] as number[], round: [] as number[] };
    await find(graph, (id, round) => {
      taken.id.push(id);
      taken.round.push(round);
    });
    return () => forestResult(rowsFrom(input.resultSession, taken), input);
  };
}

function explain(graph: Graph, { id: ids, round }: Record<'id' | 'round', Int32Array>): Explanation {
  const roundOf = lazy(() => byKey(graph.sources.length, ids, round));
  const degrees = lazy(() => degreesIn(graph, ids));
  return {
    aboutEdge: (edge) =>
      roundOf()[edge] === NONE
        ? { text: 'Not in the tree: edges no heavier than this one already connect its ends.' }
        : { text: 'In the tree.', round: roundOf()[edge] },
    aboutVertex: (vertex) => ({ text: `On ${counted(degrees()[vertex], 'tree edge')}.` }),
    picture: (history) => forestPicture(graph, roundOf(), history),
  };
}

function degreesIn({ names, sources, targets }: Graph, ids: Int32Array): Int32Array {
  const degrees = new Int32Array(names.length);
  for (const ends of [sources, targets]) for (const edge of ids) degrees[ends[edge]]++;
  return degrees;
}
