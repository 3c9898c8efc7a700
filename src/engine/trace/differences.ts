import { narrowed, type Column } from './column';
import type { Interval } from './interval';
import { countUpTo } from './timeline';

/** The stretches of time in which two traces differ. */
export class Differences {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** Differing accesses before each stretch. */
  private readonly before: number[] = [];

  get identical(): boolean {
    return this.starts.length === 0;
  }

  /** The time of the first differing access. */
  get first(): number | undefined {
    return this.starts[0];
  }

  /** How many runs of consecutive differing accesses there are. */
  get stretches(): number {
    return this.starts.length;
  }

  /** How many accesses of an interval differ. */
  countIn([from, to]: Interval = [0, Infinity]): number {
    return this.countBefore(to) - this.countBefore(from);
  }

  /** The nearest stretch that begins after `time`, or before it, with its number from 0. Wraps round. */
  neighbour(time: number, direction: 1 | -1): { index: number; time: Interval } | undefined {
    if (this.identical) return undefined;
    const after = this.begunBy(direction > 0 ? time : time - 1);
    const index = (after + (direction > 0 ? 0 : this.stretches - 1)) % this.stretches;
    return { index, time: [this.starts[index], this.ends[index]] };
  }

  /** For each of so many equal slices of an interval, 1 if a differing access lies in it. */
  coverage([from, to]: Interval, slices: number): Uint8Array {
    const at = (slice: number): number => from + ((to - from) * slice) / slices;
    return Uint8Array.from({ length: slices }, (_, slice) => Number(this.countIn([at(slice), at(slice + 1)]) > 1e-9));
  }

  /** Stretches for another's `append`: of each in turn, how many accesses match before it and how many it has. */
  slice(from: number, to: number): Column {
    const { starts, ends } = this;
    const lengths: number[] = [];
    for (let i = from; i < Math.min(to, starts.length); i++)
      lengths.push(starts[i] - (ends[i - 1] ?? 0), ends[i] - starts[i]);
    return narrowed(Uint32Array.from(lengths));
  }

  append(lengths: Column): void {
    for (let i = 0; i < lengths.length; i += 2) {
      const start = (this.ends.at(-1) ?? 0) + lengths[i];
      this.add(start, start + lengths[i + 1]);
    }
  }

  private begunBy(time: number): number {
    return countUpTo(this.starts.length, (i) => this.starts[i], time);
  }

  private countBefore(time: number): number {
    const last = this.begunBy(time) - 1;
    return last < 0 ? 0 : this.before[last] + Math.min(time, this.ends[last]) - this.starts[last];
  }

  protected add(start: number, end: number): void {
    const last = this.starts.length - 1;
    if (last >= 0 && start <= this.ends[last]) this.ends[last] = Math.max(this.ends[last], end);
    else {
      this.before.push(last < 0 ? 0 : this.before[last] + this.ends[last] - this.starts[last]);
      this.starts.push(start);
      this.ends.push(end);
    }
  }
}
