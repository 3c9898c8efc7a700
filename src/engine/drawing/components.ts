/** Drawing a graph one connected component at a time, and setting the drawings side by side. */
import { extent } from '../base/lists';
import { UnionFind } from '../base/union-find';
import { blankPositions, partOf, type Part, type Positions, type Topology } from './topology';

/** Panels are about this many times as wide as they are high. */
const ASPECT = 1.8;

/** `draw` must leave about a unit between neighbouring vertices. */
export async function byComponent(
  graph: Topology,
  draw: (component: Part) => Positions | Promise<Positions>,
): Promise<Positions> {
  const drawings = [];
  for (const component of componentsOf(graph)) {
    const at = levelled(component.size === 1 ? blankPositions(1) : await draw(component));
    drawings.push({ ...at, component, width: 1 + extent(at.xs)[1], height: 1 + extent(at.ys)[1] });
  }
  const all = blankPositions(graph.size);
  const area = drawings.reduce((sum, { width, height }) => sum + width * height, 0);
  const shelf = Math.max(drawings[0]?.width ?? 0, Math.sqrt(ASPECT * area));
  // The largest stands at the left. The others fill shelves beside it, and then below.
  const [{ width: indent = 0, height: beside = 0 } = {}] = drawings;
  let [left, top, bottom] = [0, 0, 0];
  for (const [rank, { xs, ys, component, width, height }] of drawings.entries()) {
    if (left >= shelf) {
      const fitsBeside = bottom < beside && indent < shelf;
      [left, top] = fitsBeside ? [indent, bottom] : [0, Math.max(bottom, beside)];
    }
    component.vertices.forEach((vertex, i) => {
      all.xs[vertex] = left + xs[i];
      all.ys[vertex] = top + ys[i];
    });
    left += width;
    if (rank > 0) bottom = Math.max(bottom, top + height);
  }
  return all;
}

/** Largest first. */
function componentsOf(graph: Topology): Part[] {
  const { size, sources, targets } = graph;
  const sets = new UnionFind(size);
  sources.forEach((source, edge) => sets.join(source, targets[edge]));
  const found = new Map<number, { vertices: number[]; edges: number[] }>();
  for (let vertex = 0; vertex < size; vertex++) {
    if (sets.find(vertex) === vertex) found.set(vertex, { vertices: [], edges: [] });
    found.get(sets.find(vertex))?.vertices.push(vertex);
  }
  sources.forEach((source, edge) => found.get(sets.find(source))?.edges.push(edge));
  return [...found.values()]
    .map(({ vertices, edges }) => partOf(graph, vertices, edges))
    .sort((a, b) => b.size - a.size);
}

/** Turned so that the long axis lies across, and moved to the origin. */
function levelled({ xs, ys }: Positions): Positions {
  const mean = (of: (x: number, y: number) => number): number =>
    xs.reduce((sum, x, i) => sum + of(x, ys[i]), 0) / xs.length;
  const [cx, cy] = [mean((x) => x), mean((_, y) => y)];
  const angle =
    Math.atan2(
      2 * mean((x, y) => (x - cx) * (y - cy)),
      mean((x, y) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const fromZero = (axis: Float64Array): Float64Array => {
    const [least] = extent(axis);
    return axis.map((value) => value - least);
  };
  return {
    xs: fromZero(xs.map((x, i) => x * cos + ys[i] * sin)),
    ys: fromZero(ys.map((y, i) => y * cos - xs[i] * sin)),
  };
}
