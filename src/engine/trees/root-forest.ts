import { INFINITE, NONE } from '../primitives/layout';
import type { Table } from '../primitives/table';
import { eulerTour } from './euler-tour';

/** A rooted forest in which a vertex goes by its preorder number, from 0. */
export interface Forest {
  /**
   * In preorder. `parent` is a preorder number, `vertex` and `parentVertex` are the original numbers, and `edge` is
   * the id of the edge to the parent. At a root, all that concerns the parent is NONE.
   */
  readonly nodes: Table<'vertex' | 'size' | 'edge' | 'parent' | 'parentVertex' | 'parentSize'>;
  /** By original number. */
  readonly places: Table<'pre' | 'size' | 'edge'>;
}

const HAS_CYCLE = 'The graph has a cycle, so it is not in the class "tree".';

/**
 * Roots one tree at `root`, which comes first in preorder, and each other tree at its least vertex.
 * Raises the private flag if the edges are no forest. O(sort(V + N)) I/Os for N edges.
 */
export function rootForest(edges: Table<'u' | 'v' | 'id'>, vertices: number, root = 0): Promise<Forest> {
  return edges.session.round('root forest', async () => {
    const { backwards, places } = await preorder(edges, vertices, root);
    const nodes = await backwards
      .reversed()
      .map(['vertex', 'size', 'edge', 'parent', 'parentVertex', 'parentSize'])
      .join(places, {
        parentVertex(node, parent) {
          node.parent = parent.pre;
          node.parentSize = parent.size;
        },
      })
      .save('nodes');
    return { nodes, places };
  });
}

/** The `places` of `rootForest` alone, which saves a join. */
export function placesInForest(edges: Table<'u' | 'v' | 'id'>, vertices: number, root = 0): Promise<Forest['places']> {
  return edges.session.round('root forest', async () => (await preorder(edges, vertices, root)).places);
}

async function preorder(
  edges: Table<'u' | 'v' | 'id'>,
  vertices: number,
  root: number,
): Promise<{ backwards: Table<'vertex' | 'pre' | 'size' | 'edge' | 'parentVertex'>; places: Forest['places'] }> {
  const { session } = edges;
  const rank = (vertex: number): number => (vertex === root ? NONE : vertex);
  const { forward, backward } = await eulerTour(edges, rank);

  // An edge is walked downwards first, and the arcs between its two walks are those of the subtree below it.
  const children = edges
    .zip(forward, backward.renamed({ least: 'leastBack', distance: 'distanceBack' }))
    .map(['child', 'parentVertex', 'id', 'least', 'distance', 'size'], (edge) => {
      if (edge.least !== edge.leastBack) session.fail(HAS_CYCLE);
      const down = edge.distance > edge.distanceBack;
      edge.child = down ? edge.v : edge.u;
      edge.parentVertex = down ? edge.u : edge.v;
      edge.size = (Math.abs(edge.distance - edge.distanceBack) + 1) / 2;
      edge.distance = Math.max(edge.distance, edge.distanceBack);
    })
    .group({
      size: vertices,
      fields: ['parentVertex', 'edge', 'least', 'distance', 'size'],
      by: {
        child(edge, child) {
          // One tour can cover a graph that has a cycle, but then it has too many edges to give each a child.
          if (child.parentVertex !== NONE || rank(edge.child) === edge.least) session.fail(HAS_CYCLE);
          child.parentVertex = edge.parentVertex;
          child.edge = edge.id;
          child.least = edge.least;
          child.distance = edge.distance;
          child.size = edge.size;
        },
      },
    });

  // Numbering from the far end lets each root count its tree, which comes just before it.
  let pre = vertices;
  let treeEnd = vertices;
  const backwards = await children
    .counted('vertex')
    .with(['tree'], (node) => {
      const isRoot = node.parentVertex === NONE;
      node.tree = -(isRoot ? rank(node.vertex) : node.least);
      if (isRoot) node.distance = INFINITE;
    })
    .sort('tree', 'distance')
    .map(['vertex', 'pre', 'size', 'edge', 'parentVertex'], (node) => {
      node.pre = --pre;
      if (node.parentVertex === NONE) [node.size, treeEnd] = [treeEnd - pre, pre];
    })
    .save('preorder');

  return { backwards, places: await backwards.sort('vertex').map(['pre', 'size', 'edge']).save('places') };
}
