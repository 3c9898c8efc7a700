/** Level of detail: a window of a trace, at the resolution of the picture that will show it. */
import { Level, summarise } from './summaries';
import { STRIDE, type Placement, type Timeline } from './timeline';
import { isAccess } from './trace';

/** From the first number up to the second. */
export type Interval = readonly [number, number];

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

type Visitor = (time: number, address: number, count: number, op: number) => void;
/** Is offered a summary of the times from `start` to `end`, and says whether it takes that in place of the events. */
type Taker = (level: Level, summary: number, start: number, end: number) => boolean;

export class Plotter {
  private readonly levels: readonly Level[];

  constructor(private readonly timeline: Timeline) {
    this.levels = summarise(timeline);
  }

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
    return low < high ? [low, high] : [0, this.timeline.height];
  }

  plot(window: PlotWindow): Plot {
    const { timeline } = this;
    const arrays = this.arraysIn(window);
    const events = timeline.eventAt(window.time[1]).event - timeline.eventAt(window.time[0]).event;
    if (events > Math.min(MAX_RUNS, (window.width * window.height) / PIXELS_PER_RUN))
      return { window, arrays, pixels: this.rasterise(window) };
    const runs: number[] = [];
    this.visit({ time: window.time }, (...run) => runs.push(...run));
    return { window, arrays, runs: Float64Array.from(runs) };
  }

  private arraysIn({ time, addresses, width, height }: PlotWindow): Placement[] {
    const share = ([from, to]: Interval, start: number, end: number): number =>
      Math.max(0, Math.min(to, end) - Math.max(from, start)) / (to - from);
    const area = ({ start, end, base, blocks }: Placement): number =>
      share(time, start, end) * width * share(addresses, base, base + blocks) * height;
    return this.timeline.placements
      .filter((placement) => area(placement) >= 100)
      .sort((a, b) => area(b) - area(a))
      .slice(0, MAX_ARRAYS);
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

    /** For each level in use, a summary of each column. */
    const pools = new Map<Level, Level>();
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
        // A summary may stand in for events that span less than a pixel, if its bands are about as fine or out of view.
        if ((to - from) * perAccess > 1) return false;
        if (level.bandBits > 0 && 2 ** level.bandBits * perAddress > 2)
          return !level.opsIn(summary, Math.floor(lowest), Math.ceil(addresses[1]));
        const pool = pools.get(level) ?? new Level(this.timeline, level.strides, width);
        pools.set(level, pool);
        pool.merge(columnAt((from + to) / 2), level, summary);
        return true;
      },
    );
    for (const pool of pools.values()) {
      for (let y = 0; y < height; y++) {
        const [low, high] = [Math.floor(lowest + y / perAddress), Math.ceil(lowest + (y + 1) / perAddress)];
        for (let column = 0; column < width; column++) mark(column, y, pool.opsIn(column, low, high));
      }
    }
    return pixels;
  }

  /** Shows `run` the runs that meet a window, clipped to its time, except those of the summaries that `take` takes. */
  private visit(
    { time, addresses = [0, this.timeline.height] }: { time: Interval; addresses?: Interval },
    run: Visitor,
    take?: Taker,
  ): void {
    const { timeline } = this;
    const { strides } = timeline;
    const [first, last] = [Math.floor(time[0]), Math.ceil(time[1])];
    const clipped: Visitor = (now, address, count, op) => {
      const [from, to] = [Math.max(first, now), Math.min(last, now + count)];
      if (from < to) run(from, address + from - now, to - from, op);
    };
    for (let stride = Math.floor(timeline.eventAt(first).event / STRIDE); strides[stride] < last;) {
      const taken = take && strides[stride] >= first ? this.offer(stride, last, take) : 0;
      if (taken === 0) this.visitStride(stride, Math.floor(addresses[0]), Math.ceil(addresses[1]), clipped);
      stride += taken || 1;
    }
  }

  /** A zoom on a few blocks can send a million events through this loop, so it is kept bare. */
  private visitStride(stride: number, low: number, high: number, run: Visitor): void {
    const { timeline } = this;
    const { bases } = timeline;
    const { ops, arrays, starts, counts } = timeline.trace.events;
    const end = Math.min(ops.length, (stride + 1) * STRIDE);
    for (let i = stride * STRIDE, now = timeline.strides[stride]; i < end; i++) {
      if (!isAccess(ops[i])) continue;
      const address = bases[arrays[i]] + starts[i];
      const count = counts[i];
      if (address < high && address + count > low) run(now, address, count, ops[i]);
      now += count;
    }
  }

  /** Offers the summaries that begin at a stride and end by time `last`, the longest first. Returns the strides taken. */
  private offer(stride: number, last: number, take: Taker): number {
    const times = this.timeline.strides;
    for (const level of this.levels) {
      const next = stride + level.strides;
      if (stride % level.strides !== 0 || next >= times.length || times[next] > last) continue;
      if (take(level, stride / level.strides, times[stride], times[next])) return level.strides;
    }
    return 0;
  }
}
