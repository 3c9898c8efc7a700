import type { Plot } from '../../src/engine/trace/plot';
import { fitted, LETTER_ASPECT, rectangle, type Box, type Surface } from '../base/surface';
import { theme } from '../base/theme';
import { cellCounter, drawAccesses, type Shown } from './draw-accesses';
import type { Projection } from './geometry';

const NAME_SIZE = 10;

/** The arrays lie under the accesses, and their names over them. */
export function drawStorage(surface: Surface, plot: Plot, projection: Projection, shown: Shown): void {
  const { muted } = theme();
  const arrays = plot.arrays.map(({ name, start, end, base, blocks }) => ({
    name,
    box: projection.visible([start, end], [base, base + blocks]),
  }));
  const outlines = arrays.map(({ box }) =>
    rectangle({ ...box, width: box.width - 1, y: box.y + 1, height: box.height - 1 }),
  );
  surface.path(outlines.join(''), { fill: muted, opacity: 0.1 });
  drawAccesses(surface, plot, projection, shown);
  const hidden = cellCounter(plot, projection);
  for (const { name, box } of arrays) {
    const label = box.height > NAME_SIZE && fitted(name, box.width - 4);
    if (!label || label.length <= Math.min(6, name.length - 1)) continue;
    const { x, y } = clearestCorner(box, LETTER_ASPECT * NAME_SIZE * label.length, hidden);
    surface.text(label, x, y + NAME_SIZE / 2, { fill: muted, size: NAME_SIZE, halo: true });
  }
}

/** The place for a name of this width that hides the least, and the top left if there is nothing to choose. */
function clearestCorner(array: Box, width: number, hidden: (place: Box) => number): Box {
  const xs = [array.x + 3, array.x + array.width - width - 3];
  const ys = [array.y + 2, array.y + array.height - NAME_SIZE - 1];
  const places = ys.flatMap((y) => xs.map((x) => ({ x, y, width, height: NAME_SIZE })));
  const costs = places.map(hidden);
  return places[costs.indexOf(Math.min(...costs))];
}
