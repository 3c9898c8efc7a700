import type { Graph } from '../base/graph';
import { NONE } from '../primitives/layout';
import type { Picture } from './answer';
import { byKey } from './by-key';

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

  get layout(): NonNullable<Picture['layout']> {
    const { order, parent, lowerEnd } = this;
    return { name: 'tree', shape: { kind: 'rooted', order, parent, has: (edge) => lowerEnd[edge] !== NONE } };
  }
}
