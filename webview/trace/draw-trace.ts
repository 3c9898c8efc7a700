import type { Revealed } from '../../src/engine/catalog/algorithm';
import type { Interval } from '../../src/engine/trace/interval';
import type { Plot } from '../../src/engine/trace/plot';
import type { Round } from '../../src/engine/trace/trace';
import { fitted, polyline, rectangle, type Box, type Surface } from '../base/surface';
import { groupColour, theme } from '../base/theme';
import { tickLabel, ticks } from '../base/ticks';
import type { View } from '../explorer/model';
import { drawAccesses } from './draw-accesses';
import { drawStorage } from './draw-storage';
import { flamesIn, Projection, type Regions } from './geometry';

/** A plot, and for each of its columns whether the other side differs there. */
export interface Sheet {
  readonly plot: Plot;
  readonly differing?: Uint8Array;
}

export interface TracePicture {
  readonly regions: Regions;
  readonly view: View;
  readonly rounds: readonly Round[];
  readonly revealed: readonly Revealed[];
  readonly detail: Sheet;
  readonly overview: Sheet;
  /** The selected access's address on this side. */
  readonly address?: number;
  /** A box that is being dragged out. */
  readonly marquee?: Box;
  /** A file has no hover to complete a name that is cut short, so there a name is whole or left out. */
  readonly wholeNames?: boolean;
}

export function projectionOf({ regions, view, detail }: TracePicture): Projection {
  return new Projection(regions.plot, view.time, view.addresses ?? detail.plot.window.addresses);
}

export function drawTrace(surface: Surface, picture: TracePicture): void {
  const { regions, view, rounds, detail, marquee } = picture;
  const { focus, muted } = theme();
  const projection = projectionOf(picture);
  const selected = view.round === undefined ? undefined : rounds[view.round];

  drawFlames(surface, picture);
  surface.clipped(regions.strip, () => drawDifferences(surface, detail, new Projection(regions.strip, view.time), 1));
  surface.clipped(regions.plot, () => {
    if (selected && selected.end - selected.start < 0.95 * (view.time[1] - view.time[0]))
      surface.path(rectangle(projection.visible([selected.start, selected.end])), { fill: focus, opacity: 0.13 });
    drawDifferences(surface, detail, projection, 0.14);
    drawStorage(surface, detail.plot, projection, view, picture.wholeNames);
    drawRevealed(surface, picture.revealed, projection);
    drawSelectedAccess(surface, picture, projection);
    drawPlayhead(surface, view, projection);
    if (marquee) surface.path(rectangle(marquee), { stroke: focus, dash: [4, 3] });
  });
  surface.path(rectangle(regions.plot), { stroke: muted, opacity: 0.5 });
  drawAxes(surface, projection);
  drawMinimap(surface, picture);
}

/** Rounds of one kind share a colour, so that the repeating pattern shows. */
function colourOf(name: string): string {
  return groupColour(
    [...name.replace(/ \d+$/, '')].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0),
  );
}

function drawFlames(surface: Surface, { regions, view, rounds, wholeNames }: TracePicture): void {
  const { text, muted } = theme();
  if (regions.flame.height > 40)
    surface.text('rounds', 7, regions.flame.height / 2, { fill: muted, align: 'middle', upright: true });
  for (const { round, box } of flamesIn(rounds, new Projection(regions.flame, view.time))) {
    const { name } = rounds[round];
    const outline = rectangle({ ...box, width: box.width - 1, height: box.height - 1 });
    surface.path(outline, { fill: colourOf(name), opacity: 0.3 });
    // An outline alone marks the selection: a stronger fill would wash out the name.
    if (round === view.round) surface.path(outline, { stroke: text, width: 1.5 });
    // "round 12" becomes "r12" before it becomes nothing.
    const room = box.width - 3;
    const brief = name.replace(/^(.).* (\d+)$/, '$1$2');
    const label = fitted(name, room) === name || brief === name ? fitted(name, room) : fitted(brief, room);
    if (label && (!wholeNames || label === name || label === brief))
      surface.text(label, box.x + 2, box.y + box.height / 2, { fill: text });
  }
}

function drawDifferences(surface: Surface, { plot, differing }: Sheet, projection: Projection, opacity: number): void {
  if (!differing) return;
  const [from, to] = plot.window.time;
  const at = (column: number): number => from + ((to - from) * column) / differing.length;
  const outlines: string[] = [];
  for (let start = differing.indexOf(1), end; start >= 0; start = differing.indexOf(1, end)) {
    end = differing.indexOf(0, start);
    if (end < 0) end = differing.length;
    outlines.push(rectangle(projection.visible([at(start), at(end)])));
  }
  surface.path(outlines.join(''), { fill: theme().difference, opacity });
}

/** A flag where each value was given away. Its label goes as far as the next flag. */
function drawRevealed(surface: Surface, revealed: readonly Revealed[], projection: Projection): void {
  const { text, background } = theme();
  const { x: left, y, width, height } = projection.box;
  const places = revealed.map(({ at }) =>
    Math.min(projection.x(at), at <= projection.time[1] ? left + width - 1 : Infinity),
  );
  revealed.forEach(({ value }, i) => {
    const x = places[i];
    surface.path(
      polyline([
        [x, y],
        [x, y + height],
      ]),
      { stroke: text, dash: [6, 2], opacity: 0.6 },
    );
    surface.path(
      `${polyline([
        [x - 5, y],
        [x + 5, y],
        [x, y + 8],
      ])}Z`,
      { fill: text, stroke: background },
    );
    const room = Math.min(places[i + 1] ?? Infinity, left + width) - x - 12;
    const label = [`reveals ${value}`, String(value)].find((each) => fitted(each, room) === each);
    if (label) surface.text(label, x + 7, y + 7, { fill: text, size: 10 });
  });
}

function drawSelectedAccess(
  surface: Surface,
  { view: { access }, address }: TracePicture,
  projection: Projection,
): void {
  if (access === undefined) return;
  const { text } = theme();
  const { y, height } = projection.box;
  const x = projection.x(access + 0.5);
  surface.path(
    polyline([
      [x, y],
      [x, y + height],
    ]),
    { stroke: text, dash: [2, 3], opacity: 0.7 },
  );
  if (address === undefined) return;
  const cell = projection.boxOf([access, access + 1], [address, address + 1]);
  const [wide, tall] = [Math.max(9, cell.width + 3), Math.max(9, cell.height + 3)];
  surface.path(rectangle({ x: x - wide / 2, y: cell.y + (cell.height - tall) / 2, width: wide, height: tall }), {
    stroke: text,
    width: 1.5,
  });
}

/** Veils what Bob has not seen yet. */
function drawPlayhead(surface: Surface, { workOut, playhead }: View, projection: Projection): void {
  if (!workOut || playhead === undefined || playhead >= projection.time[1]) return;
  const unseen = projection.visible([playhead, projection.time[1]]);
  surface.path(rectangle(unseen), { fill: theme().background, opacity: 0.75 });
  surface.path(rectangle({ ...unseen, width: 2 }), { fill: theme().focus });
}

function drawAxes(surface: Surface, projection: Projection): void {
  const { box, time, addresses } = projection;
  const lettering = { fill: theme().muted, size: 10 };
  const [right, below] = [box.x + box.width, box.y + box.height + 9];
  const roomy = box.width > 300;
  surface.text('address →', 7, box.y + box.height / 2, { fill: lettering.fill, align: 'middle', upright: true });
  surface.text(roomy ? 'time (accesses) →' : 'time →', right, below, { ...lettering, align: 'end' });
  const [blocks, times] = [ticks(addresses, box.height / 30), ticks(time, box.width / 65)];
  for (const tick of blocks) {
    const y = projection.y(tick + 0.5);
    if (y >= box.y) surface.text(tickLabel(tick, blocks), box.x - 4, y, { ...lettering, align: 'end' });
  }
  for (const tick of times) {
    const x = projection.x(tick);
    surface.path(
      polyline([
        [x, below - 9],
        [x, below - 6],
      ]),
      { stroke: lettering.fill },
    );
    if (x < right - (roomy ? 115 : 58))
      surface.text(tickLabel(tick, times), x, below, { ...lettering, align: 'middle' });
  }
}

function drawMinimap(surface: Surface, { regions: { minimap }, view, overview }: TracePicture): void {
  const { background, focus, muted } = theme();
  const { time, addresses } = overview.plot.window;
  const whole = new Projection(minimap, time, addresses);
  surface.text('all', minimap.x - 4, minimap.y + minimap.height / 2, { fill: muted, size: 10, align: 'end' });
  surface.clipped(minimap, () => {
    drawAccesses(surface, overview.plot, whole, view);
    const outside: Interval[] = [
      [time[0], view.time[0]],
      [view.time[1], time[1]],
    ];
    surface.path(outside.map((part) => rectangle(whole.visible(part))).join(''), { fill: background, opacity: 0.6 });
    drawDifferences(surface, overview, new Projection({ ...minimap, height: 4 }, time), 1);
  });
  const window = whole.visible(view.time);
  surface.path(rectangle(minimap), { stroke: muted, opacity: 0.4 });
  surface.path(rectangle({ ...window, width: Math.max(2, window.width) }), { stroke: focus, width: 1.5 });
}
