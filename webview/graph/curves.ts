import type { Drawing } from '../../src/protocol/drawing';
import { polyline, type Point } from '../base/surface';
import type { Points } from './camera';

/** A quadratic Bézier curve. Parallel edges bow out, so that each can be seen. */
export interface Curve {
  readonly from: Point;
  readonly via: Point;
  readonly to: Point;
  /** In right angles to the left, as the curve leaves `from`. */
  readonly bend: number;
}

export function curvesOf({ sources, targets }: Drawing, { xs, ys }: Points, edges: readonly number[]): Curve[] {
  const copies = new Map<string, number>();
  return edges.map((edge) => {
    const ends = [sources[edge], targets[edge]];
    const pair = ends.toSorted().join();
    const earlier = copies.get(pair) ?? 0;
    copies.set(pair, earlier + 1);
    const [from, to] = ends.map((vertex): Point => [xs[vertex], ys[vertex]]);
    // A long edge bends less, or it would leave the picture.
    const step = Math.min(0.2, 36 / Math.hypot(to[0] - from[0], to[1] - from[1]));
    const bend = Math.min(1, step * Math.ceil(earlier / 2)) * (ends[0] < ends[1] === (earlier % 2 === 0) ? 1 : -1);
    // Where vis-network puts the control point.
    const [dx, dy] = [0, 1].map((axis) => ((to[axis] - from[axis]) * (1 + Math.abs(bend))) / 2);
    const [cos, sin] = [Math.cos((bend * Math.PI) / 2), Math.sin((bend * Math.PI) / 2)];
    return { from, to, bend, via: [from[0] + dx * cos + dy * sin, from[1] + dy * cos - dx * sin] };
  });
}

/** The point that is a fraction `t` of the way along. */
export function along({ from, via, to }: Curve, t: number): Point {
  const at = (axis: number): number => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * via[axis] + t ** 2 * to[axis];
  return [at(0), at(1)];
}

export function arrowhead(tail: Point, head: Point, size: number): string {
  const angle = Math.atan2(tail[1] - head[1], tail[0] - head[0]);
  const step = ([x, y]: Point, turn: number): Point => [
    x + size * Math.cos(angle + turn),
    y + size * Math.sin(angle + turn),
  ];
  const tip = step(head, 0);
  return polyline([step(tip, 0.45), tip, step(tip, -0.45)]);
}
