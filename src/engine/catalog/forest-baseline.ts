import type { TakeEdge } from '../baselines/kruskal';
import type { ServerGraph } from '../graphs/edge-table';
import type { Algorithm } from './algorithm';
import { forestAnswer } from './forest-answer';

/** The `run` of a baseline that hands over the forest's edges as it finds them. */
export function forestBaseline(
  find: (graph: ServerGraph<'weight'>, take: TakeEdge) => Promise<void>,
): Algorithm['run'] {
  return async (uploaded, { graph }) => {
    const ids: number[] = [];
    const rounds: number[] = [];
    await find(uploaded, (id, round) => {
      ids.push(id);
      rounds.push(round);
    });
    return () => forestAnswer(graph, { id: Int32Array.from(ids), round: Int32Array.from(rounds) });
  };
}
