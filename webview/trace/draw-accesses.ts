import { opsAt, type Plot, type PlotWindow } from '../../src/engine/trace/plot';
import { Op } from '../../src/engine/trace/trace';
import { h } from '../base/dom';
import { rectangle, type Box, type Ink, type Surface } from '../base/surface';
import { theme } from '../base/theme';
import type { Projection } from './geometry';

export interface Shown {
  readonly reads: boolean;
  readonly writes: boolean;
}

/** From this many pixels per access on, each is a box of its own. */
const CELL_WIDTH = 5;
const CELL_HEIGHT = 5;

/** Reads are thin or hollow, and writes thick or filled. A plot made for another window is drawn where it belongs in this one. */
export function drawAccesses(surface: Surface, plot: Plot, view: Projection, shown: Shown): void {
  if (plot.pixels)
    return surface.bitmap(
      bitmapOf(plot.window, plot.pixels, shown),
      view.boxOf(plot.window.time, plot.window.addresses),
    );
  const { read, write } = theme();
  const draw = (op: Op, asCells: Ink, asLines: Ink): void =>
    showsCells(view)
      ? surface.path(cellsOf(runsOf(plot, op), view), asCells)
      : surface.lines(linesOf(runsOf(plot, op), view), asLines);
  if (shown.writes) draw(Op.write, { fill: write, stroke: write }, { stroke: write, width: 2.4 });
  if (shown.reads) draw(Op.read, { stroke: read, width: 1.2 }, { stroke: read, width: 1.2 });
}

export const showsCells = (view: Projection): boolean => view.x(1) - view.x(0) >= CELL_WIDTH;

/** Whether any of a plot's runs passes through a place. A plot that is made of pixels has none. */
export function hasAccessIn(
  { runs = new Float64Array() }: Plot,
  view: Projection,
  { x, y, width, height }: Box,
): boolean {
  const [from, to, low, high] = [view.timeAt(x), view.timeAt(x + width), view.addressAt(y + height), view.addressAt(y)];
  for (let i = 0; i < runs.length; i += 4) {
    const first = Math.max(0, from - runs[i], low - runs[i + 1]);
    const last = Math.min(runs[i + 2], to - runs[i], high - runs[i + 1]);
    if (Math.floor(first) < Math.ceil(last)) return true;
  }
  return false;
}

interface Run {
  readonly time: number;
  readonly address: number;
  readonly count: number;
}

function runsOf({ runs = new Float64Array() }: Plot, op: Op): Run[] {
  const found: Run[] = [];
  for (let i = 0; i < runs.length; i += 4)
    if (runs[i + 3] === op) found.push({ time: runs[i], address: runs[i + 1], count: runs[i + 2] });
  return found;
}

function linesOf(runs: readonly Run[], view: Projection): Float64Array {
  const ends = new Float64Array(4 * runs.length);
  runs.forEach(({ time, address, count }, i) => {
    const lift = count > 1 ? 0 : 0.5;
    ends[4 * i] = view.x(time);
    ends[4 * i + 1] = view.y(address + lift);
    ends[4 * i + 2] = Math.max(ends[4 * i] + 1.5, view.x(time + count));
    ends[4 * i + 3] = view.y(address + count - lift);
  });
  return ends;
}

function cellsOf(runs: readonly Run[], view: Projection): string {
  const outlines: string[] = [];
  for (const { time, address, count } of runs) {
    for (let i = Math.max(0, Math.floor(view.time[0] - time)); i < count && time + i < view.time[1]; i++) {
      const { x, y, width, height } = view.boxOf([time + i, time + i + 1], [address + i, address + i + 1]);
      const tall = Math.max(CELL_HEIGHT, height - 2);
      outlines.push(rectangle({ x: x + 1, y: y + (height - tall) / 2, width: width - 2, height: tall }));
    }
  }
  return outlines.join('');
}

/** The plot's and the minimap's, by size. Allocating a megabyte at each redraw would set off the garbage collector. */
const easels = new Map<string, { canvas: HTMLCanvasElement; image: ImageData }>();

function bitmapOf({ width, height }: PlotWindow, pixels: Uint8Array, { reads, writes }: Shown): HTMLCanvasElement {
  const size = `${width} ${height}`;
  if (!easels.has(size) && easels.size > 3) easels.clear();
  const easel = easels.get(size) ?? { canvas: h('canvas', { width, height }), image: new ImageData(width, height) };
  easels.set(size, easel);

  const [read, write] = [reads ? rgba(theme().read) : 0, writes ? rgba(theme().write) : 0];
  // By `opsAt`, for even pixels and then for odd ones: where both fell, the two colours take turns.
  const palette = Uint32Array.of(0, read, write, write || read, 0, read, write, read || write);
  const out = new Uint32Array(easel.image.data.buffer);
  for (let i = 0; i < out.length; i++) out[i] = palette[4 * (i & 1) + opsAt(pixels, i)];
  easel.canvas.getContext('2d')?.putImageData(easel.image, 0, 0);
  return easel.canvas;
}

const swatch = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });

function rgba(colour: string): number {
  if (!swatch) return 0;
  swatch.clearRect(0, 0, 1, 1);
  swatch.fillStyle = colour;
  swatch.fillRect(0, 0, 1, 1);
  return new Uint32Array(swatch.getImageData(0, 0, 1, 1).data.buffer)[0];
}
