/**
 * A drawing as one camera sees it, in pixels. What is near is drawn in full by vis-network, and may be lettered. All
 * the rest is far: plain dots and lines. Vertices and edges go by their places in the drawing's lists.
 */
import { indices } from '../../src/engine/base/lists';
import { CLOSE_VIEW, fitsCloseView, type PaintedDrawing, type Palette } from '../../src/protocol/drawing';
import type { Point, Size } from '../base/surface';
import { NAME_SPACING, project, spacingOf, type Camera, type Points } from './camera';
import { curvesOf, type Curve } from './curves';

export interface Some {
  readonly vertices: readonly number[];
  readonly edges: readonly number[];
}

export interface Scene extends PaintedDrawing, Points, Size {
  readonly near: Some;
  /** In the order of the near edges. */
  readonly curves: readonly Curve[];
  /** What there is room to name, and to give a weight. */
  readonly lettered: Some;
  /** Whether all vertices in view are near. If not, the few that are lie on top of their far selves. */
  readonly close: boolean;
  /** Whether only landmarks are named. */
  readonly crowded: boolean;
  /** 1 while there is room for everything at full size, and less as it gets crowded. */
  readonly scale: number;
  /** 1 while the edges are few, and less as they would add up to a fog. */
  readonly haze: number;
}

/** Among more, nobody could tell whose weight is whose. */
const MAX_WEIGHTS = 300;
const PIXELS_PER_WEIGHT = 3000;
const MAX_LANDMARKS = 12;
/** A hub has so many times the mean degree. */
const HUB = 4;

export const styleAt = <Style>({ styles, of }: Palette<Style>, place: number): Style => styles[of[place]];
export const pointOf = ({ xs, ys }: Points, vertex: number): Point => [xs[vertex], ys[vertex]];

/** @param lit is near and named, however crowded the view. */
export function arrange(painted: PaintedDrawing, size: Size, camera: Camera, lit: Some): Scene {
  const { drawing, styles } = painted;
  const { sources, targets } = drawing;
  const { width, height } = size;
  const points = project(drawing, size, camera);
  const { xs, ys } = points;
  const isInView = (vertex: number): boolean =>
    xs[vertex] >= 0 && xs[vertex] <= width && ys[vertex] >= 0 && ys[vertex] <= height;
  const strokeOf = (edge: number): string => styleAt(styles.edges, edge).stroke;

  const vertices = indices(xs.length).filter(isInView);
  const shown = indices(sources.length).filter((edge) => strokeOf(edge) !== 'hidden');
  const edges = shown.filter((edge) => isInView(sources[edge]) || isInView(targets[edge]));
  const spacing = spacingOf(vertices.length, size);
  const close = vertices.length <= CLOSE_VIEW.vertices;
  const crowded = !close || spacing < NAME_SPACING;
  const named = union(lit.vertices, crowded ? landmarks(painted, vertices) : vertices);

  const isFew = ({ length }: Int32Array): boolean => length <= CLOSE_VIEW.edges;
  const inFull = close ? [edges, edges.filter((edge) => strokeOf(edge) !== 'faint')].find(isFew) : undefined;
  const whole = fitsCloseView(drawing);
  const nearEdges = union(whole ? shown : (inFull ?? []), lit.edges);
  const ends = nearEdges.flatMap((edge) => [sources[edge], targets[edge]]);
  const roomForWeights = Math.min(MAX_WEIGHTS, (width * height) / PIXELS_PER_WEIGHT);
  const weighed = [edges, inFull?.filter((edge) => strokeOf(edge) !== 'faint')].find(
    (some) => !crowded && some && some.length <= roomForWeights,
  );

  let ink = 0;
  for (const edge of edges)
    ink += Math.min(width, Math.hypot(xs[sources[edge]] - xs[targets[edge]], ys[sources[edge]] - ys[targets[edge]]));
  return {
    ...{ ...painted, ...points, width, height, close, crowded },
    near: { vertices: union(whole ? xs.keys() : close ? vertices : [], named, ends), edges: nearEdges },
    curves: curvesOf(drawing, points, nearEdges),
    lettered: { vertices: named, edges: union(lit.edges, weighed ?? []) },
    // In steps, so that a small move does not resize everything.
    scale: inSteps((spacing / 55) ** 0.8),
    haze: inSteps(((0.15 * width * height) / ink) ** 0.7),
  };
}

const inSteps = (fraction: number): number => Math.min(1, 2 ** (Math.round(6 * Math.log2(fraction)) / 6));
const union = (...lists: Iterable<number>[]): number[] => [...new Set(lists.flatMap((list) => [...list]))];

/** Those with a marker of their own if they are few, such as s and t, and then the hubs. */
function landmarks({ drawing, styles }: PaintedDrawing, vertices: Int32Array): number[] {
  const degrees = new Int32Array(drawing.vertices.length);
  for (const ends of [drawing.sources, drawing.targets]) for (const vertex of ends) degrees[vertex]++;
  const least = (HUB * 2 * drawing.edges.length) / degrees.length;
  const hubs = vertices.filter((vertex) => degrees[vertex] > least).sort((a, b) => degrees[b] - degrees[a]);
  const marked = vertices.filter((vertex) => styleAt(styles.vertices, vertex).shape);
  return union(marked.length <= MAX_LANDMARKS ? marked : [], hubs.subarray(0, MAX_LANDMARKS));
}
