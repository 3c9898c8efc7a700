/** Level of detail: a window of a trace, at the resolution of the picture that will show it. */
import type { Chunk, Taker, Visitor } from './chunk';
import type { Interval } from './interval';
import { arraysIn, type Outline } from './outline';
import { STRIDE, type Level } from './summaries';
import type { Placement } from './timeline';

export interface PlotWindow {
  readonly time: Interval;
  readonly addresses: Interval;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
}

export interface Plot {
  readonly window: PlotWindow;
  /** If few enough runs are in view: time, address, count and op of each in turn. */
  readonly runs?: Float64Array;
  /** Otherwise the pixels, for `opsAt`. Four share a byte, since sending them is the slowest part of a redraw. */
  readonly pixels?: Uint8Array;
  /** The arrays in view that are large enough to see. */
  readonly arrays: readonly Placement[];
}

/** Bit `op` is set if such an access fell on this pixel, counted from the top left. */
export function opsAt(pixels: Uint8Array, pixel: number): number {
  return (pixels[pixel >> 2] >> (2 * (pixel & 3))) & 3;
}

const MAX_RUNS = 3000;
/** With less room than this, lines would not show more than pixels do. */
const PIXELS_PER_RUN = 8;
const MAX_ARRAYS = 300;
/** An array that covers fewer pixels is not drawn. */
const MIN_ARRAY_PIXELS = 100;

export class Plotter {
  constructor(
    readonly outline: Outline,
    private readonly chunks: readonly Chunk[],
  ) {}

  /** The addresses touched during an interval of time. */
  touched(time: Interval): Interval {
    let [low, high] = [Infinity, 0];
    const cover = (from: number, to: number): void => {
      low = Math.min(low, from);
      high = Math.max(high, to);
    };
    this.visit(
      { time },
      (_, address, count) => cover(address, address + count),
      ({ low, high }, summary) => (cover(low[summary], high[summary]), true),
    );
    return low < high ? [low, high] : [0, this.outline.height];
  }

  plot(window: PlotWindow): Plot {
    const { time, addresses, width, height } = window;
    const cellsPerPixel = ((time[1] - time[0]) * (addresses[1] - addresses[0])) / (width * height);
    const arrays = arraysIn(this.outline, time, addresses, MIN_ARRAY_PIXELS * cellsPerPixel).slice(0, MAX_ARRAYS);
    const most = Math.min(MAX_RUNS, (width * height) / PIXELS_PER_RUN);
    if (this.countRuns(time) > most) return { window, arrays, pixels: this.rasterise(window) };
    const runs: number[] = [];
    this.visit({ time }, (...run) => runs.push(...run));
    return { window, arrays, runs: Float64Array.from(runs) };
  }

  private countRuns(time: Interval): number {
    let runs = 0;
    this.visit(
      { time },
      () => runs++,
      (level) => ((runs += level.strides * STRIDE), true),
    );
    return runs;
  }

  private rasterise({ time, addresses, width, height }: PlotWindow): Uint8Array {
    const pixels = new Uint8Array(Math.ceil((width * height) / 4));
    const [start, lowest] = [time[0], addresses[0]];
    const perAccess = width / (time[1] - start);
    const perAddress = height / (addresses[1] - lowest);
    const columnAt = (now: number): number => Math.min(width - 1, Math.max(0, Math.floor((now - start) * perAccess)));
    const mark = (column: number, y: number, ops: number): void => {
      const pixel = (height - 1 - y) * width + column;
      pixels[pixel >> 2] |= ops << (2 * (pixel & 3));
    };

    /** The summaries of a column are pooled, and drawn together. */
    let pooled: { level: Level; column: number } | undefined;
    const drawPool = (): void => {
      if (!pooled) return;
      const { level, column } = pooled;
      for (let y = 0; y < height; y++) {
        const low = Math.floor(lowest + y / perAddress);
        const high = Math.ceil(lowest + (y + 1) / perAddress);
        mark(column, y, level.opsIn(level.pool, low, high));
      }
      level.emptyPool();
    };
    this.visit(
      { time, addresses },
      (now, address, count, op) => {
        for (let column = columnAt(now); count > 0; column++) {
          const inColumn =
            column >= width - 1 ? count : Math.min(count, Math.ceil(start + (column + 1) / perAccess - now));
          if (inColumn <= 0) continue;
          const top = Math.min(height, Math.ceil((address + inColumn - lowest) * perAddress));
          for (let y = Math.max(0, Math.floor((address - lowest) * perAddress)); y < top; y++) mark(column, y, 1 << op);
          now += inColumn;
          address += inColumn;
          count -= inColumn;
        }
      },
      (level, summary, from, to) => {
        // A summary may stand in for runs that span less than a pixel, if its bands are about as fine or out of view.
        if ((to - from) * perAccess > 1) return false;
        if (level.bandBits > 0 && 2 ** level.bandBits * perAddress > 2)
          return !level.opsIn(summary, Math.floor(lowest), Math.ceil(addresses[1]));
        const column = columnAt((from + to) / 2);
        if (pooled?.level !== level || pooled.column !== column) {
          drawPool();
          pooled = { level, column };
        }
        level.addToPool(summary);
        return true;
      },
    );
    drawPool();
    return pixels;
  }

  /** Shows `run` the runs that meet a window, clipped to its time, except those of the summaries that `take` takes. */
  private visit(
    { time, addresses = [0, this.outline.height] }: { time: Interval; addresses?: Interval },
    run: Visitor,
    take?: Taker,
  ): void {
    const [first, last] = [Math.floor(time[0]), Math.ceil(time[1])];
    const bounds = { first, last, low: Math.floor(addresses[0]), high: Math.ceil(addresses[1]) };
    const clipped: Visitor = (now, address, count, op) => {
      const [from, to] = [Math.max(first, now), Math.min(last, now + count)];
      if (from < to) run(from, address + from - now, to - from, op);
    };
    for (const chunk of this.chunks) chunk.visit(bounds, clipped, take);
  }
}
