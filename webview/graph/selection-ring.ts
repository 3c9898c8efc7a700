import type { Item } from '../../src/protocol/run-summary';
import type { Point, Surface } from '../base/surface';
import { theme } from '../base/theme';
import { growth, type Scene } from './scene';

/** Rings a vertex, or an edge with its ends, in the scene's pixels times the zoom. */
export function drawSelectionRing(surface: Surface, scene: Scene, { kind, id }: Item, zoom: number): void {
  const point = scene.points.get(id);
  const curve =
    kind === 'edge'
      ? scene.curves[scene.drawing.edges.findIndex((edge) => edge.id === id)]
      : point && { from: point, via: point, to: point };
  if (!curve) return;
  const { from, via, to } = curve;
  const radius = 5 + 7 * scene.scale * growth(scene, zoom);
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const [left, right] = [radius, -radius].map((by) => ([x, y]: Point): Point => [
    x * zoom + by * Math.sin(angle),
    y * zoom - by * Math.cos(angle),
  ]);
  const turn = `A${radius} ${radius} 0 0 1`;
  const outline = `M${left(from)}Q${left(via)} ${left(to)}${turn} ${right(to)}Q${right(via)} ${right(from)}${turn} ${left(from)}`;
  surface.path(outline, { fill: theme().focus, opacity: 0.25 });
  surface.path(outline, { stroke: theme().text, width: 1.5 });
}
