import type { Graph } from '../base/graph';
import { Random } from '../random/random';
import type { Part } from './visible-part';

type Point = [number, number];

const SWEEPS = 15;
const TANGLED_FROM = 100;
/** Panels are about this many times as wide as they are high. */
const ASPECT = 2;

/**
 * x and y of each vertex of a part in turn, such that distances in the plane are near distances in the graph. The
 * result is the same each time, and takes a fixed number of sweeps, so a picture neither drifts nor keeps anyone waiting.
 */
export function layOut({ sources, targets }: Graph, part: Part, prominent: (edge: number) => boolean): number[] {
  const index = new Map(part.vertices.map((vertex, i) => [vertex, i]));
  const hopsAlong = (edges: readonly number[]): Int16Array[] => {
    const neighbours = part.vertices.map((): number[] => []);
    for (const edge of edges) {
      const [u, v] = [sources[edge], targets[edge]].map((vertex) => index.get(vertex) ?? 0);
      neighbours[u].push(v);
      neighbours[v].push(u);
    }
    return neighbours.map((_, from) => hopsFrom(from, neighbours));
  };
  // Where all vertices are close to all others no drawing is faithful, so the result's own edges decide.
  let hops = hopsAlong(part.edges);
  const tangled = hops.length > TANGLED_FROM && hops.every((row) => Math.max(...row) < Math.log2(hops.length));
  if (tangled) hops = hopsAlong(part.edges.filter(prominent));
  const components = hops.flatMap((row, first) =>
    row.findIndex((hop) => hop >= 0) === first ? [[...row.keys()].filter((i) => row[i] >= 0)] : [],
  );
  components.sort((a, b) => b.length - a.length);

  const positions: Point[] = [];
  const packed = pack(components.map((members) => levelled(reduceStress(members, hops))));
  components.forEach((members, c) => members.forEach((member, i) => (positions[member] = packed[c][i])));
  return positions.flat();
}

function hopsFrom(start: number, neighbours: readonly number[][]): Int16Array {
  const hops = new Int16Array(neighbours.length).fill(-1);
  hops[start] = 0;
  const queue = [start];
  for (const at of queue) {
    for (const next of neighbours[at]) if (hops[next] < 0 && queue.push(next)) hops[next] = hops[at] + 1;
  }
  return hops;
}

/** Stochastic gradient descent on the stress, after Zheng, Pawar and Goodman: each pair in turn moves towards its distance. */
function reduceStress(members: readonly number[], hops: readonly Int16Array[]): Point[] {
  const random = new Random(1);
  const size = members.length;
  const [xs, ys] = [0, 1].map(() => Float64Array.from(members, () => random.fraction()));
  const pairs = random.permutation(size * size).filter((pair) => pair % size > pair / size);
  const widest = Math.max(1, ...hops[members[0]]) ** 2;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const rate = widest * (0.05 / widest) ** (sweep / (SWEEPS - 1));
    for (let k = 0; k < pairs.length; k++) {
      const i = pairs[k] % size;
      const j = (pairs[k] - i) / size;
      const wanted = hops[members[i]][members[j]];
      const dx = xs[i] - xs[j];
      const dy = ys[i] - ys[j];
      const actual = Math.sqrt(dx * dx + dy * dy) || 1e-6;
      const pull = (Math.min(1, rate / (wanted * wanted)) * (actual - wanted)) / (2 * actual);
      xs[i] -= pull * dx;
      ys[i] -= pull * dy;
      xs[j] += pull * dx;
      ys[j] += pull * dy;
    }
  }
  return members.map((_, i) => [xs[i], ys[i]]);
}

/** Turned so that the long axis lies across, and moved to the origin. */
function levelled(points: readonly Point[]): Point[] {
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [cx, cy] = [mean(([x]) => x), mean(([, y]) => y)];
  const angle =
    Math.atan2(
      2 * mean(([x, y]) => (x - cx) * (y - cy)),
      mean(([x, y]) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = points.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);
  const [left, top] = [0, 1].map((axis) => Math.min(...turned.map((point) => point[axis])));
  return turned.map(([x, y]) => [x - left, y - top]);
}

/** Sets drawings side by side on shelves, an edge's length apart. */
function pack(drawings: readonly Point[][]): Point[][] {
  const sizes = drawings.map((points) => [0, 1].map((axis) => 1 + Math.max(...points.map((point) => point[axis]))));
  const shelf = Math.sqrt(ASPECT * sizes.reduce((area, [width, height]) => area + width * height, 0));
  let [left, top, bottom] = [0, 0, 0];
  return drawings.map((points, i) => {
    if (left >= shelf) [left, top] = [0, bottom];
    const moved = points.map(([x, y]): Point => [left + x, top + y]);
    left += sizes[i][0];
    bottom = Math.max(bottom, top + sizes[i][1]);
    return moved;
  });
}
