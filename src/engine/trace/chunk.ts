import { Level, STRIDE, type Runs } from './summaries';

export type Visitor = (time: number, address: number, count: number, op: number) => void;
/** Is offered a summary of the times from `start` to `end`, and says whether it takes that in place of the runs. */
export type Taker = (level: Level, summary: number, start: number, end: number) => boolean;

/** Whole times and addresses, each from the first up to the second. */
export interface Bounds {
  readonly first: number;
  readonly last: number;
  readonly low: number;
  readonly high: number;
}

/** The strides in a summary of each level, the longest first. */
const LEVELS = [8, 1];

/** Some thousands of a trace's runs, with their summaries. It depends on nothing later, so it can be made during the run. */
export class Chunk {
  readonly start: number;
  readonly end: number;
  /** The address after the highest that it touches. */
  readonly height: number;
  /** When each stride began, and when the last ended. */
  private readonly times: Float64Array;
  private readonly levels: readonly Level[];

  constructor(
    readonly runs: Runs,
    previous?: Chunk,
  ) {
    const { marks, counts } = runs;
    const times = (this.times = new Float64Array(Math.ceil(marks.length / STRIDE) + 1));
    this.start = previous?.end ?? 0;
    let [now, height] = [this.start, 1];
    for (let i = 0; i < marks.length; i++) {
      if (i % STRIDE === 0) times[i / STRIDE] = now;
      now += counts[i];
      height = Math.max(height, (marks[i] >>> 1) + counts[i]);
    }
    this.end = times[times.length - 1] = now;
    this.height = height;
    this.levels = LEVELS.map((strides) => new Level(runs, height, strides));
  }

  /** Shows `run` the runs that may lie within bounds, except those of the summaries that `take` takes. */
  visit(bounds: Bounds, run: Visitor, take?: Taker): void {
    const { times } = this;
    const { first, last } = bounds;
    if (this.end <= first) return;
    for (let stride = 0; stride < times.length - 1 && times[stride] < last;) {
      const taken = take && times[stride] >= first ? this.offer(stride, last, take) : 0;
      if (taken === 0 && times[stride + 1] > first) this.visitStride(stride, bounds, run);
      stride += taken || 1;
    }
  }

  /** A zoom on a few blocks can send a million runs through this loop, so it is kept bare. */
  private visitStride(stride: number, { low, high }: Bounds, run: Visitor): void {
    const { marks, counts } = this.runs;
    const end = Math.min(marks.length, (stride + 1) * STRIDE);
    for (let i = stride * STRIDE, now = this.times[stride]; i < end; i++) {
      const address = marks[i] >>> 1;
      const count = counts[i];
      if (address < high && address + count > low) run(now, address, count, marks[i] & 1);
      now += count;
    }
  }

  /** Offers the summaries that begin at a stride and end by time `last`, the longest first. Returns the strides taken. */
  private offer(stride: number, last: number, take: Taker): number {
    const { times } = this;
    for (const level of this.levels) {
      const next = stride + level.strides;
      if (stride % level.strides !== 0 || next >= times.length || times[next] > last) continue;
      if (take(level, stride / level.strides, times[stride], times[next])) return level.strides;
    }
    return 0;
  }
}
