import type { ServerGraph } from '../graphs/edge-table';
import { edgesByWeight, eachEdge, type TakeEdge } from './kruskal';
import { openOram } from './integer-oram';

/**
 * Kruskal's algorithm over Path ORAM: the general method that the paper sets out to beat. Every edge makes as many
 * accesses as the deepest trees could need, so that their number says nothing either. O(E log V) ORAM accesses.
 */
export async function kruskalOverOram({ edges, vertices }: ServerGraph<'weight'>, take: TakeEdge): Promise<void> {
  const { session } = edges;
  const byWeight = await edgesByWeight(edges);
  await session.round('oram union-find', async () => {
    // An entry is a vertex's parent, or minus the size of its set.
    using sets = await openOram(session, vertices, session.block);
    const find = async (root: number): Promise<{ root: number; size: number }> => {
      let entry = 0;
      for (let depth = 0; 2 ** depth <= vertices; depth++) {
        entry = await sets.update(root, (same) => same);
        if (entry >= 0) root = entry;
      }
      return { root, size: -entry };
    };
    await eachEdge(session, byWeight, async (edge) => {
      const [small, large] = [await find(edge?.u ?? 0), await find(edge?.v ?? 0)].sort((a, b) => a.size - b.size);
      const joins = small.root !== large.root;
      await sets.update(small.root, (entry) => (joins ? large.root : entry));
      await sets.update(large.root, (entry) => (joins ? entry - small.size : entry));
      if (edge && joins) take(edge.id, session.currentRound);
    });
  });
}
