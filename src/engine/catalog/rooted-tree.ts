import type { Graph } from '../base/graph';
import { NONE } from '../primitives/layout';
import { byKey } from './algorithm';

/** A downloaded spanning forest, by vertex. */
export class RootedTree {
  /** The real vertices in preorder. */
  readonly order: Int32Array;
  readonly preorder: Int32Array;
  readonly parent: Int32Array;
  /** By edge: its lower end if it is in the tree, or else NONE. */
  readonly lowerEnd: Int32Array;

  /** The columns are in preorder, in which the padding comes last. */
  constructor(graph: Graph, nodes: Record<'vertex' | 'parentVertex' | 'edge', Int32Array>) {
    const { length } = graph.names;
    this.order = nodes.vertex.subarray(0, length);
    this.preorder = byKey(length, this.order);
    this.parent = byKey(length, this.order, nodes.parentVertex);
    this.lowerEnd = byKey(graph.sources.length, nodes.edge, nodes.vertex);
  }

  /** Layers by depth, leaves side by side in preorder, and each parent centred over its children. */
  arrange(vertices: readonly number[]): number[] {
    const { order, preorder, parent } = this;
    const depth = new Int32Array(order.length);
    for (const vertex of order) if (parent[vertex] !== NONE) depth[vertex] = depth[parent[vertex]] + 1;
    const shown = vertices.toSorted((a, b) => preorder[a] - preorder[b]);
    const layers = [...new Set(shown.map((vertex) => depth[vertex]))].sort((a, b) => a - b);
    const parents = new Set(shown.map((vertex) => parent[vertex]));

    const spans = new Map<number, [number, number]>();
    shown.filter((vertex) => !parents.has(vertex)).forEach((leaf, x) => spans.set(leaf, [x, x]));
    const width = spans.size;
    const centre = (vertex: number): number => (spans.get(vertex) ?? [0, 0]).reduce((a, b) => a + b) / 2;
    for (const vertex of shown.toReversed()) {
      spans.set(parent[vertex], [centre(vertex), spans.get(parent[vertex])?.[1] ?? centre(vertex)]);
    }
    // Panels are wide, so a deep tree lies on its side. Either way it is stretched to about three by one.
    const sideways = 2 * layers.length > width;
    const [across, down] = sideways ? [layers.length, width] : [width, layers.length];
    return vertices.flatMap((vertex) => {
      const place = [centre(vertex), layers.indexOf(depth[vertex])];
      const [x, y] = sideways ? place.reverse() : place;
      return [(3 * x) / across, y / down];
    });
  }
}
