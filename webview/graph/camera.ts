/** Which part of a drawing is in view, and so where each vertex is on the screen. */
import type { Drawing } from '../../src/protocol/drawing';
import type { Point, Size } from '../base/surface';

export interface Camera {
  /** At 1 the whole drawing fits. */
  readonly zoom: number;
  /** What is in the middle of the view, as fractions of the fitted picture. So it outlasts a resize. */
  readonly centre: Point;
}

/** In pixels, by place in the drawing's list of vertices. */
export interface Points {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

export const FITTED: Camera = { zoom: 1, centre: [0.5, 0.5] };
export const MIN_ZOOM = 0.5;
/** Vertices have room for their names when they are about so many pixels apart. */
export const NAME_SPACING = 42;
/** Across and down. Names are wide, so they gain more from the first. */
const MAX_STRETCH = [2.6, 1.5];

export const maxZoom = ({ vertices }: Drawing): number => 10 * Math.sqrt(vertices.length);

export const spacingOf = (vertices: number, { width, height }: Size): number =>
  Math.sqrt((width * height) / Math.max(1, vertices));

export function project(drawing: Drawing, size: Size, { zoom, centre }: Camera): Points {
  const sides = [size.width, size.height];
  const named = spacingOf(drawing.vertices.length, size) >= NAME_SPACING;
  const margins = named ? [Math.min(48, size.width / 7), Math.min(24, size.height / 6)] : [10, 10];
  const axes = [drawing.xs, drawing.ys].map((values, axis) => {
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
    return { values, middle: (least + most) / 2, fit: (sides[axis] - 2 * margins[axis]) / (most - least) };
  });
  const uniform = Math.min(axes[0].fit, axes[1].fit);
  const [xs, ys] = axes.map(({ values, middle, fit }, axis) => {
    const factor = Number.isFinite(uniform) ? Math.min(fit, uniform * (drawing.elastic ? MAX_STRETCH[axis] : 1)) : 0;
    const origin = sides[axis] * (0.5 + zoom * (0.5 - centre[axis]));
    return new Float64Array(values).map((value) => origin + (value - middle) * factor * zoom);
  });
  return { xs, ys };
}

/** After a gesture has brought the pixel `to` into the middle of the view, and magnified it by `factor`. */
export function moved({ zoom, centre }: Camera, { width, height }: Size, to: Point, factor: number): Camera {
  return {
    zoom: zoom * factor,
    centre: [centre[0] + (to[0] / width - 0.5) / zoom, centre[1] + (to[1] / height - 0.5) / zoom],
  };
}

/** Close enough to some vertices that they and those around them have room for names. */
export function closeTo(drawing: Drawing, size: Size, vertices: readonly number[]): Camera {
  const { width, height } = size;
  if (spacingOf(drawing.vertices.length, size) >= NAME_SPACING) return FITTED;
  const { xs, ys } = project(drawing, size, FITTED);
  const [x, y] = [xs, ys].map((axis) => vertices.reduce((sum, vertex) => sum + axis[vertex], 0) / vertices.length);
  const distances = xs.map((_, i) => Math.max(Math.abs(xs[i] - x) / width, Math.abs(ys[i] - y) / height));
  const own = Math.max(...vertices.map((vertex) => distances[vertex]));
  const inView = Math.floor((width * height) / (2 * NAME_SPACING) ** 2);
  const reach = Math.max(1.3 * own, distances.sort()[inView]);
  return { zoom: Math.max(1, Math.min(maxZoom(drawing), 0.5 / reach)), centre: [x / width, y / height] };
}
