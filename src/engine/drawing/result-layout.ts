/** Layouts in which a result looks like what it is. */
import { extent, indices } from '../base/lists';
import { ringsOfBlocks } from './block-rings';
import { layOut } from './layout';
import { blankPositions, withEdges, type Part, type Positions } from './topology';

/** All lists are by the graph's own numbers. */
export type ResultShape =
  /** Only these edges shape the picture. */
  | { readonly kind: 'edges'; has(edge: number): boolean }
  /** `order` is a preorder, and a root's parent is negative. */
  | { readonly kind: 'rooted'; readonly order: Int32Array; readonly parent: Int32Array; has(edge: number): boolean }
  | { readonly kind: 'blocks'; readonly blockOfEdge: Int32Array }
  /** From left to right by `place`, which counts from 0. */
  | { readonly kind: 'ordered'; readonly place: Int32Array };

/** `whole` has every vertex, and `usual` gives its ordinary layout. */
export async function layOutResult(
  shape: ResultShape,
  whole: Part,
  usual: () => Promise<Positions>,
): Promise<Positions> {
  switch (shape.kind) {
    case 'edges':
      return layOut(
        withEdges(
          whole,
          indices(whole.edges.length).filter((i) => shape.has(whole.edges[i])),
        ),
      );
    case 'rooted':
      return inLayers(shape.order, shape.parent);
    case 'blocks':
      return ringsOfBlocks(whole, (i) => shape.blockOfEdge[whole.edges[i]], await usual());
    case 'ordered':
      return leftToRight(shape.place, await usual());
  }
}

/** Layers by depth, leaves side by side in preorder, and each parent centred over its children. */
function inLayers(order: Int32Array, parent: Int32Array): Positions {
  const { xs: place, ys: depth } = blankPositions(order.length);
  let leaves = 0;
  order.forEach((vertex, i) => {
    if (parent[vertex] >= 0) depth[vertex] = depth[parent[vertex]] + 1;
    if (parent[order[i + 1]] !== vertex) place[vertex] = leaves++;
  });
  const lastChild = new Map<number, number>();
  for (let i = order.length - 1; i >= 0; i--) {
    const vertex = order[i];
    const last = lastChild.get(vertex);
    if (last !== undefined) place[vertex] = (place[order[i + 1]] + place[last]) / 2;
    if (!lastChild.has(parent[vertex])) lastChild.set(parent[vertex], vertex);
  }
  // Panels are wide, so a deep tree lies on its side. Either way it is stretched to about two by one.
  const layers = extent(depth)[1] + 1;
  const [across, down] = 2 * layers > leaves ? [depth, place] : [place, depth];
  const scaled = (axis: Float64Array, length: number): Float64Array => {
    const steps = extent(axis)[1] + 1;
    return axis.map((value) => (length * value) / steps);
  };
  return { xs: scaled(across, 2), ys: scaled(down, 1) };
}

/** Up and down, it is the usual layout as seen along the direction in which places grow, which keeps edges short. */
function leftToRight(place: Int32Array, usual: Positions): Positions {
  const along = Float64Array.from(place, (number) => number / (place.length - 1) - 0.5);
  const [dx, dy] = [usual.xs, usual.ys].map((axis) => along.reduce((sum, x, vertex) => sum + x * axis[vertex], 0));
  const heights = usual.ys.map((y, vertex) => y * dx - usual.xs[vertex] * dy);
  const [top, bottom] = extent(heights);
  return {
    xs: along.map((x) => 2 * x),
    // The first and the last stand at the two ends, half way up.
    ys: heights.map((y, vertex) => (Math.abs(along[vertex]) === 0.5 ? 0.5 : (y - top) / (bottom - top || 1))),
  };
}
