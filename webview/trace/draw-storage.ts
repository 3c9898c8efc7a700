import type { Plot } from '../../src/engine/trace/plot';
import { fitted, rectangle, textWidth, type Box, type Surface } from '../base/surface';
import { theme } from '../base/theme';
import { drawAccesses, hasAccessIn, showsCells, type Shown } from './draw-accesses';
import type { Projection } from './geometry';

const NAME_SIZE = 10;

/** The arrays lie under the accesses, and their names over them. A name that would hide an access's own box is left out. */
export function drawStorage(
  surface: Surface,
  plot: Plot,
  projection: Projection,
  shown: Shown,
  wholeNames = false,
): void {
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
  for (const { name, box } of arrays) {
    const label = box.height > NAME_SIZE && fitted(name, box.width - 4);
    if (!label || (label !== name && (wholeNames || label.length <= 6))) continue;
    const places = placesIn(box, textWidth(label, NAME_SIZE));
    const place = places.find((each) => !hasAccessIn(plot, projection, each)) ?? (!showsCells(projection) && places[0]);
    if (place) surface.text(label, place.x, place.y + NAME_SIZE / 2, { fill: muted, size: NAME_SIZE, halo: true });
  }
}

/** Where a name of this width could stand: along the array's top, and then along its bottom. */
function placesIn(array: Box, width: number): Box[] {
  const slack = Math.max(0, array.width - width - 6);
  return [array.y + 2, array.y + array.height - NAME_SIZE - 1].flatMap((y) =>
    [0, 1, 0.25, 0.5, 0.75].map((part) => ({ x: array.x + 3 + part * slack, y, width, height: NAME_SIZE })),
  );
}
