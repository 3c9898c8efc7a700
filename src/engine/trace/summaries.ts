/** What each stretch of a trace touched, so that a wide view need not visit every event. */
import { STRIDE, type Timeline } from './timeline';
import { isAccess } from './trace';

/** A summary has a bit per op for each band of addresses, and up to this many bands for each stride it stands for. */
const BANDS_PER_STRIDE = 1024;
const [READS, WRITES] = [0x55555555, 0xaaaaaaaa];
/** A level's summaries are this many times as long as those below, and so their bands are as much finer. */
const GROWTH = 8;
/** A summary is of use when it spans no more than a pixel, so a level with fewer than this would seldom be. */
const MIN_SUMMARIES = 1000;

export class Level {
  /** Of each summary, the lowest address and the one after the highest. */
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** A band is 2^this addresses high. */
  readonly bandBits: number;
  private readonly words: number;
  private readonly bands: Int32Array;

  /** @param strides how many strides of events each summary stands for. */
  constructor(
    private readonly timeline: Timeline,
    readonly strides: number,
    length = Math.ceil(timeline.strides.length / strides),
  ) {
    this.low = new Int32Array(length).fill(2 ** 31 - 1);
    this.high = new Int32Array(length);
    this.bandBits = Math.max(0, Math.ceil(Math.log2(timeline.height / (BANDS_PER_STRIDE * strides))));
    this.words = (timeline.height >> (this.bandBits + 4)) + 1;
    this.bands = new Int32Array(length * this.words);
  }

  /** Fills the summaries from the trace. */
  read(): this {
    const { low, high, bandBits, words, bands } = this;
    const { bases, trace } = this.timeline;
    const { ops, arrays, starts, counts } = trace.events;
    for (let summary = 0, i = 0; summary < low.length; summary++) {
      for (const end = Math.min(ops.length, i + this.strides * STRIDE); i < end; i++) {
        if (!isAccess(ops[i])) continue;
        const from = (bases[arrays[i]] + starts[i]) | 0;
        const to = (from + counts[i]) | 0;
        if (from < low[summary]) low[summary] = from;
        if (to > high[summary]) high[summary] = to;
        for (let band = from >> bandBits; band <= (to - 1) >> bandBits; band++) {
          bands[summary * words + (band >> 4)] |= 1 << (2 * (band & 15) + ops[i]);
        }
      }
    }
    return this;
  }

  /** Adds to a summary one of another level with the same bands. */
  merge(summary: number, level: Level, other: number): void {
    const { low, high, words, bands } = this;
    low[summary] = Math.min(low[summary], level.low[other]);
    high[summary] = Math.max(high[summary], level.high[other]);
    for (let word = 0; word < words; word++) bands[summary * words + word] |= level.bands[other * words + word];
  }

  /** Bit `op` is set if such an access fell on a band that meets the addresses from `low` up to `high`. */
  opsIn(summary: number, low: number, high: number): number {
    if (high <= this.low[summary] || low >= this.high[summary]) return 0;
    const first = Math.max(0, low) >> this.bandBits;
    const last = (Math.min(this.high[summary], high) - 1) >> this.bandBits;
    let found = 0;
    for (let word = first >> 4; word <= last >> 4; word++) {
      const above = word === first >> 4 ? -1 << (2 * (first & 15)) : -1;
      const below = word === last >> 4 ? -1 >>> (30 - 2 * (last & 15)) : -1;
      found |= this.bands[summary * this.words + word] & above & below;
    }
    return (found & READS ? 1 : 0) | (found & WRITES ? 2 : 0);
  }
}

/** The level of the longest summaries comes first. */
export function summarise(timeline: Timeline): Level[] {
  const levels = [new Level(timeline, 1).read()];
  for (let strides = GROWTH; timeline.strides.length >= strides * MIN_SUMMARIES; strides *= GROWTH)
    levels.unshift(new Level(timeline, strides).read());
  return levels;
}
