import type { LegendEntry } from '../../src/engine/catalog/styles';
import { KEY_SIZE, type Key } from '../base/caption';
import { h } from '../base/dom';
import { marker } from '../base/markers';
import { paint, polyline, type Point, type Surface } from '../base/surface';
import { explainTerm } from '../base/terms';
import { arrowhead } from './curves';
import { edgeInk, vertexInk } from './style';

export function keyOf({ text, vertex, edge }: LegendEntry): Key {
  const draw = (surface: Surface, [x, y]: Point): void => {
    const ends: [Point, Point] = [
      [x - KEY_SIZE.width / 2, y],
      [x + KEY_SIZE.width / 2, y],
    ];
    if (edge) surface.path(polyline(ends) + (edge.arrow ? arrowhead(...ends, 5) : ''), edgeInk(edge));
    if (!vertex) return;
    const { shape, fill, opacity } = vertexInk(vertex);
    surface.path(marker(shape, [x, y], 4.5), { fill, opacity });
  };
  return { text, draw: (vertex ?? edge) && draw };
}

export function legendItem(entry: LegendEntry): HTMLElement {
  const { text, draw } = keyOf(entry);
  const sample = h('canvas', { 'aria-hidden': 'true' });
  paint(sample, { ...KEY_SIZE, draw: (surface) => draw?.(surface, [KEY_SIZE.width / 2, KEY_SIZE.height / 2]) });
  return h('li', { title: explainTerm(text) }, draw && sample, text);
}
