import type { LegendEntry } from '../../src/engine/catalog/styles';
import { h } from '../base/dom';
import { marker } from '../base/markers';
import { paint, polyline, type Point, type Surface } from '../base/surface';
import { arrowhead } from './scene-figure';
import { edgeInk, vertexInk } from './style';

const [WIDTH, HEIGHT] = [20, 14];

export function legendItem({ text, vertex, edge }: LegendEntry): HTMLElement {
  const draw = (surface: Surface): void => {
    const ends: [Point, Point] = [
      [0, HEIGHT / 2],
      [WIDTH, HEIGHT / 2],
    ];
    if (edge) surface.path(polyline(ends) + (edge.arrow ? arrowhead(...ends, 5) : ''), edgeInk(edge));
    if (!vertex) return;
    const { shape, fill } = vertexInk(vertex);
    surface.path(marker(shape, [WIDTH / 2, HEIGHT / 2], 4.5), { fill });
  };
  const sample = h('canvas', { 'aria-hidden': 'true' });
  paint(sample, { width: WIDTH, height: HEIGHT, draw });
  return h('li', {}, (vertex ?? edge) && sample, text);
}
