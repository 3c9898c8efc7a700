import { placesInForest } from '../trees/root-forest';
import { withoutParallels, type ServerGraph } from './edge-table';
import { maxEdges, tooDense } from './graph-class';

/**
 * Raises the private flag if a "tree" has a cycle, or if any other graph is denser than its class allows on its true
 * number of vertices. That is no planarity test: the algorithms rely on sparsity alone, and check it as they go.
 */
export async function checkClass({ edges, vertices, graphClass }: ServerGraph, realVertices: number): Promise<void> {
  if (graphClass === 'any') return;
  await edges.session.round('check promise', async () => {
    if (graphClass === 'tree') {
      await placesInForest(edges, vertices);
      return;
    }
    let distinct = 0;
    await withoutParallels(edges.map(['u', 'v', 'id'])).forEach(() => distinct++);
    if (distinct > maxEdges(graphClass, realVertices)) edges.session.fail(tooDense(graphClass));
  });
}
