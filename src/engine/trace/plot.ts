/** Level of detail: a window of a trace, at the resolution of the picture that will show it. */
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
/** A summary stands for a stride of events, and has a bit per op for each of so many bands of addresses. */
const BANDS = 1024;
const SUMMARY_WORDS = (2 * BANDS) / 32;

export class Plotter {
  private readonly bases: Int32Array;
  private summaries?: { bands: Int32Array; low: Float64Array; high: Float64Array };

  constructor(private readonly timeline: Timeline) {
    this.bases = Int32Array.from(timeline.placements, ({ base }) => base);
  }

  /** The addresses touched during an interval of time. */
  touched(time: Interval): Interval {
    let [low, high] = [Infinity, 0];
    const cover = (from: number, to: number): void => {
      low = Math.min(low, from);
      high = Math.max(high, to);
    };
    this.visit(
      time,
      (_, address, count) => cover(address, address + count),
      (summary, { low, high }) => (cover(low[summary], high[summary]), true),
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
    this.visit(window.time, (...run) => runs.push(...run));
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
    const { strides } = this.timeline;
    const pixels = new Uint8Array(Math.ceil((width * height) / 4));
    const [start, lowest] = [time[0], addresses[0]];
    const perAccess = width / (time[1] - start);
    const perAddress = height / (addresses[1] - lowest);
    const columnAt = (now: number): number => Math.min(width - 1, Math.max(0, Math.floor((now - start) * perAccess)));
    const mark = (column: number, from: number, to: number, op: number): void => {
      const top = Math.min(height, Math.ceil((to - lowest) * perAddress));
      for (let y = Math.max(0, Math.floor((from - lowest) * perAddress)); y < top; y++) {
        const pixel = (height - 1 - y) * width + column;
        pixels[pixel >> 2] |= 1 << (2 * (pixel & 3) + op);
      }
    };

    const band = 2 ** this.bandBits();
    const pooled = new Int32Array(width * SUMMARY_WORDS);
    this.visit(
      time,
      (now, address, count, op) => {
        for (let column = columnAt(now); count > 0; column++) {
          const inColumn =
            column >= width - 1 ? count : Math.min(count, Math.ceil(start + (column + 1) / perAccess - now));
          if (inColumn <= 0) continue;
          mark(column, address, address + inColumn, op);
          now += inColumn;
          address += inColumn;
          count -= inColumn;
        }
      },
      (summary, { bands }) => {
        // A summary may stand in for its events if they span less than a pixel or so, and its bands are as fine.
        const [from, to] = [strides[summary], strides[summary + 1]];
        if ((to - from) * perAccess > 1 || (band > 1 && band * perAddress > 2)) return false;
        const at = columnAt((from + to) / 2) * SUMMARY_WORDS;
        for (let word = 0; word < SUMMARY_WORDS; word++) pooled[at + word] |= bands[summary * SUMMARY_WORDS + word];
        return true;
      },
    );
    pooled.forEach((word, at) => {
      for (; word !== 0; word &= word - 1) {
        const bit = (at % SUMMARY_WORDS) * 32 + 31 - Math.clz32(word & -word);
        mark(Math.floor(at / SUMMARY_WORDS), (bit >> 1) * band, ((bit >> 1) + 1) * band, bit & 1);
      }
    });
    return pixels;
  }

  /** Shows `run` the runs in an interval, clipped to it, except those of the summaries that `whole` takes. */
  private visit(
    [from, to]: Interval,
    run: (time: number, address: number, count: number, op: number) => void,
    whole?: (summary: number, summaries: NonNullable<Plotter['summaries']>) => boolean,
  ): void {
    const { timeline, bases } = this;
    const { strides } = timeline;
    const { ops, arrays, starts, counts } = timeline.trace.events;
    const [first, last] = [Math.floor(from), Math.ceil(to)];
    const { event, began } = timeline.eventAt(first);
    for (let i = event, now = began; i < ops.length && now < last; i++) {
      const covered = i % STRIDE === 0 && now >= first && strides[i / STRIDE + 1] <= last;
      if (covered && whole?.(i / STRIDE, (this.summaries ??= this.summarise()))) {
        now = strides[i / STRIDE + 1];
        i += STRIDE - 1;
      } else if (isAccess(ops[i])) {
        const time = Math.max(first, now);
        run(time, bases[arrays[i]] + starts[i] + time - now, Math.min(last, now + counts[i]) - time, ops[i]);
        now += counts[i];
      }
    }
  }

  /** A band is 2^this addresses high. */
  private bandBits(): number {
    return Math.max(0, Math.ceil(Math.log2(this.timeline.height / BANDS)));
  }

  private summarise(): NonNullable<Plotter['summaries']> {
    const { bases } = this;
    const { ops, arrays, starts, counts } = this.timeline.trace.events;
    const length = Math.ceil(ops.length / STRIDE);
    const bands = new Int32Array(length * SUMMARY_WORDS);
    const [low, high] = [new Float64Array(length), new Float64Array(length)];
    const bits = this.bandBits();
    for (let summary = 0; summary < length; summary++) {
      let lowest = 2 ** 31 - 1;
      let highest = 0;
      for (let i = summary * STRIDE, end = Math.min(ops.length, i + STRIDE); i < end; i++) {
        if (!isAccess(ops[i])) continue;
        const from = (bases[arrays[i]] + starts[i]) | 0;
        const to = (from + counts[i]) | 0;
        if (from < lowest) lowest = from;
        if (to > highest) highest = to;
        for (let band = from >> bits; band <= (to - 1) >> bits; band++) {
          bands[summary * SUMMARY_WORDS + (band >> 4)] |= 1 << (2 * (band & 15) + ops[i]);
        }
      }
      [low[summary], high[summary]] = [lowest, highest];
    }
    return { bands, low, high };
  }
}
