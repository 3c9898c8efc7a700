import type { Point, Surface } from '../base/surface';
import { theme } from '../base/theme';
import { pointOf, type Scene, type Some } from './scene';

/** Rings a vertex, or an edge with its ends. */
export function drawSelectionRing(surface: Surface, scene: Scene, { vertices, edges }: Some): void {
  if (vertices.length === 0) return;
  const point = pointOf(scene, vertices[0]);
  const { from, via, to } = scene.curves[scene.near.edges.indexOf(edges[0])] ?? { from: point, via: point, to: point };
  const radius = 5 + 7 * scene.scale;
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const [left, right] = [radius, -radius].map((by) => ([x, y]: Point): Point => [
    x + by * Math.sin(angle),
    y - by * Math.cos(angle),
  ]);
  const turn = `A${radius} ${radius} 0 0 1`;
  const outline = `M${left(from)}Q${left(via)} ${left(to)}${turn} ${right(to)}Q${right(via)} ${right(from)}${turn} ${left(from)}`;
  surface.path(outline, { fill: theme().focus, opacity: 0.25 });
  surface.path(outline, { stroke: theme().text, width: 1.5 });
}
