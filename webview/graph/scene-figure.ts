import { marker } from '../base/markers';
import { polyline, type Figure, type Point, type Surface } from '../base/surface';
import { drawLabels, labelsOf } from './labels';
import type { Scene } from './scene';
import { edgeInk, vertexInk } from './style';

/** The scene as a file shows it: whole, whatever the zoom on screen. */
export function sceneFigure(scene: Scene): Figure {
  const { styles, points, curves, scale, width, height } = scene;
  const draw = (surface: Surface): void => {
    curves.forEach(({ from, via, to, bend }, i) => {
      const style = styles.edges[i];
      const line = bend ? `M${from}Q${via} ${to}` : polyline([from, to]);
      const arrow = style.arrow ? arrowhead(via, style.arrow === 'forward' ? to : from, 7 * scale) : '';
      surface.path(line + arrow, edgeInk(style, scene));
    });
    [...points.values()].forEach((point, i) => {
      const { shape, radius, ...ink } = vertexInk(styles.vertices[i], scale);
      surface.path(marker(shape, point, radius), ink);
    });
    drawLabels(surface, labelsOf(scene, 1));
  };
  return { width, height, draw };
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
