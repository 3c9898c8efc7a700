import { treeLabels } from '../graphs/components';
import type { ServerGraph } from '../graphs/edge-table';
import { spanningForest } from '../graphs/spanning-forest';
import { BlockArray } from '../primitives/block-array';
import type { Coins } from '../primitives/coins';
import { NONE } from '../primitives/layout';
import { linkArcs } from '../trees/euler-tour';
import { shuffled } from './shuffle';

/**
 * The paper's Euler tour: shuffle the arcs of a spanning tree, then walk them one by one. Bob sees every arc read
 * once, in an order that is uniformly random, so traces are equal in distribution and hardly ever the same.
 * `visit` gets the vertex that each arc leads to; the trees of a forest hang from a virtual vertex, `graph.vertices`.
 */
export async function eulerWalk(graph: ServerGraph, visit: (vertex: number) => void, coins?: Coins): Promise<void> {
  const { vertices } = graph;
  const { session } = graph.edges;
  const forest = await spanningForest(graph, ['u', 'v']);
  const stems = (await treeLabels(forest, vertices)).numbered('u').map(['u', 'v'], (row) => {
    row.v = vertices;
    return row.component === row.u;
  });
  const tree = await forest.map(['u', 'v']).concat(stems).sort('u', 'v').truncate(vertices).save('tree');

  let slot = NONE;
  const arcs = await session.round('shuffle', async () => {
    const placed = await shuffled(await linkArcs(tree, (vertex) => vertex), coins).save('shuffled arcs');
    const slots = await placed.numbered('slot').sort('id').map(['slot']).save('slots');
    const linked = placed.join(slots, { next: (arc, next) => (arc.next = next.slot) }).map(['to', 'next'], (arc) => {
      if (arc.key === vertices) slot = arc.next;
    });
    return BlockArray.from(linked, 'shuffled arcs');
  });
  await session.round('walk', async () => {
    for (let step = 0; step < arcs.length; step++) {
      // Only a false promise breaks the links, and then the flag is up.
      const arc = await arcs.get(Math.max(0, slot));
      visit(arc?.to ?? vertices);
      slot = arc?.next ?? 0;
    }
  });
}
