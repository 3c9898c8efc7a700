/** What each stretch of a chunk touched, so that a wide view need not visit every run. */
import type { Column } from './column';

/** Runs of consecutive accesses. A mark is twice a run's first address, plus its op. */
export interface Runs {
  readonly marks: Column;
  readonly counts: Column;
}

/** The runs that the shortest summary stands for. */
export const STRIDE = 256;
/** A summary has a bit per op for each band of addresses, and up to this many bands for each stride it stands for. */
const BANDS_PER_STRIDE = 1024;
const [READS, WRITES] = [0x55555555, 0xaaaaaaaa];
const NO_ADDRESS = 2 ** 31 - 1;

export class Level {
  /** Of each summary, the lowest address and the one after the highest. */
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** A band is 2^this addresses high. */
  readonly bandBits: number;
  /** A spare summary, in which others are pooled. */
  readonly pool: number;
  private readonly words: number;
  private readonly bands: Int32Array;

  /**
   * @param height lies above every address of the runs.
   * @param strides how many strides each summary stands for.
   */
  constructor(
    runs: Runs,
    height: number,
    readonly strides: number,
  ) {
    this.pool = Math.ceil(runs.marks.length / (strides * STRIDE));
    this.low = new Int32Array(this.pool + 1).fill(NO_ADDRESS);
    this.high = new Int32Array(this.pool + 1);
    this.bandBits = Math.max(0, Math.ceil(Math.log2(height / (BANDS_PER_STRIDE * strides))));
    this.words = (height >> (this.bandBits + 4)) + 1;
    this.bands = new Int32Array((this.pool + 1) * this.words);
    this.read(runs);
  }

  addToPool(summary: number): void {
    const { low, high, words, bands, pool } = this;
    low[pool] = Math.min(low[pool], low[summary]);
    high[pool] = Math.max(high[pool], high[summary]);
    for (let word = 0; word < words; word++) bands[pool * words + word] |= bands[summary * words + word];
  }

  emptyPool(): void {
    this.low[this.pool] = NO_ADDRESS;
    this.high[this.pool] = 0;
    this.bands.fill(0, this.pool * this.words);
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

  private read({ marks, counts }: Runs): void {
    const { low, high, bandBits, words, bands } = this;
    for (let summary = 0, i = 0; i < marks.length; summary++) {
      for (const end = Math.min(marks.length, i + this.strides * STRIDE); i < end; i++) {
        const from = marks[i] >>> 1;
        const to = (from + counts[i]) | 0;
        if (from < low[summary]) low[summary] = from;
        if (to > high[summary]) high[summary] = to;
        for (let band = from >> bandBits; band <= (to - 1) >> bandBits; band++) {
          bands[summary * words + (band >> 4)] |= 1 << (2 * (band & 15) + (marks[i] & 1));
        }
      }
    }
  }
}
