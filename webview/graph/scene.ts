import type { Drawing, Styles } from '../../src/protocol/run-summary';
import type { Point } from '../base/surface';

/** A drawing, placed in a box of pixels and painted. */
export interface Scene {
  readonly drawing: Drawing;
  readonly styles: Styles;
  readonly width: number;
  readonly height: number;
  /** By vertex id. */
  readonly points: ReadonlyMap<number, Point>;
  /** In the order of the drawing's edges. */
  readonly curves: readonly Curve[];
  /** 1 while there is room for everything at full size, and less as it gets crowded. */
  readonly scale: number;
  /** 1 while the edges are few, and less as they would add up to a fog. */
  readonly haze: number;
  /** The zoom from which there is room for the vertices' names, and for the edges' weights. */
  readonly namesFrom: number;
  readonly weightsFrom: number;
}

/** A quadratic Bézier curve. Parallel edges bow out, so that each can be seen. */
export interface Curve {
  readonly from: Point;
  readonly via: Point;
  readonly to: Point;
  /** In right angles to the left, as the curve leaves `from`. */
  readonly bend: number;
}

const MAX_STRETCH = 2.6;
/** Among more, nobody could tell whose weight is whose. */
const MAX_WEIGHTS = 300;

export function arrange(drawing: Drawing, styles: Styles, width: number, height: number): Scene {
  const { vertices, edges, elastic } = drawing;
  const spacing = Math.sqrt((width * height) / vertices.length);
  const namesFrom = 42 / spacing;
  const margins = namesFrom <= 1 ? [Math.min(48, width / 7), 24] : [10, 10];
  const axes = (['x', 'y'] as const).map((axis, i) => {
    const values = vertices.map((vertex) => vertex[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { centre: (least + most) / 2, fit: ([width, height][i] - 2 * margins[i]) / (most - least) };
  });
  const uniform = Math.min(axes[0].fit, axes[1].fit);
  const [across, down] = axes.map(({ fit }) =>
    Number.isFinite(uniform) ? Math.min(fit, uniform * (elastic ? MAX_STRETCH : 1)) : 0,
  );
  const points = new Map<number, Point>(
    vertices.map(({ id, x, y }) => [
      id,
      [width / 2 + (x - axes[0].centre) * across, height / 2 + (y - axes[1].centre) * down],
    ]),
  );
  const roomPerEdge = (width * height) / edges.length;
  return {
    ...{ drawing, styles, width, height, points, namesFrom },
    curves: curvesOf(drawing, points),
    scale: Math.max(0.35, Math.min(1, spacing / 55)),
    haze: Math.min(1, Math.sqrt(roomPerEdge / 700)),
    weightsFrom: edges.length > MAX_WEIGHTS ? Infinity : Math.sqrt(3000 / roomPerEdge),
  };
}

function curvesOf({ edges }: Drawing, points: Scene['points']): Curve[] {
  const copies = new Map<string, number>();
  return edges.map((edge) => {
    const pair = [edge.from, edge.to].sort().join();
    const earlier = copies.get(pair) ?? 0;
    copies.set(pair, earlier + 1);
    const [from, to] = [edge.from, edge.to].map((vertex): Point => points.get(vertex) ?? [0, 0]);
    // A long edge bends less, or it would leave the picture.
    const step = Math.min(0.2, 36 / Math.hypot(to[0] - from[0], to[1] - from[1]));
    const bend = Math.min(1, step * Math.ceil(earlier / 2)) * (edge.from < edge.to === (earlier % 2 === 0) ? 1 : -1);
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

/** How much dots and lines grow at a zoom. If they kept pace with it, a tangle would never come apart. */
export function growth({ scale }: Scene, zoom: number): number {
  return Math.min(zoom, 1.2 / scale);
}
