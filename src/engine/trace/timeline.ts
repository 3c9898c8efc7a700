import { AddressSpace } from './address-space';
import { accessCount, isAccess, Op, type Access, type Trace } from './trace';

/** Where and when an array stood, in a picture of the server's storage. */
export interface Placement {
  readonly array: number;
  readonly name: string;
  /** The address of its block 0. */
  readonly base: number;
  readonly blocks: number;
  readonly start: number;
  end: number;
}

/** The time is kept once for so many events. Keeping it for each would take 80 MB on ten million. */
const STRIDE = 256;

/** The number of entries in an ascending list that are at most `value`. */
export function countUpTo(length: number, entry: (index: number) => number, value: number): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entry(middle) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A trace laid out in time, counted in accesses, and in space, counted in blocks. */
export class Timeline {
  /** When events 0, STRIDE, 2 STRIDE… began. */
  private readonly strides: Float64Array;
  /** By array number. */
  readonly placements: Placement[] = [];
  readonly length: number;
  readonly height: number;

  constructor(readonly trace: Trace) {
    const { ops, arrays, counts } = trace.events;
    const strides = (this.strides = new Float64Array(Math.ceil(ops.length / STRIDE)));
    this.length = accessCount(trace.totals);
    const space = new AddressSpace();
    for (let i = 0, now = 0; i < ops.length; i++) {
      if (i % STRIDE === 0) strides[i / STRIDE] = now;
      if (isAccess(ops[i])) now += counts[i];
      else if (ops[i] === Op.free) {
        space.free(arrays[i]);
        this.placements[arrays[i]].end = now;
      } else {
        const array = arrays[i];
        const { name, blocks } = trace.arrays[array];
        const base = space.allocate(array, blocks);
        this.placements[array] = { array, name, base, blocks, start: now, end: this.length };
      }
    }
    this.height = this.placements.reduce((top, { base, blocks }) => Math.max(top, base + blocks), 1);
  }

  accessAt(time: number): Access | undefined {
    if (!(time >= 0 && time < this.length)) return undefined;
    const { ops, arrays, starts } = this.trace.events;
    const { event, began } = this.eventAt(time);
    const { name, blockBytes } = this.trace.arrays[arrays[event]];
    return {
      time,
      op: ops[event] === Op.read ? 'read' : 'write',
      array: arrays[event],
      arrayName: name,
      block: starts[event] + time - began,
      bytes: blockBytes,
    };
  }

  /** The innermost round that holds the access at `time`, or -1. */
  roundAt(time: number): number {
    const { rounds } = this.trace;
    let round = countUpTo(rounds.length, (i) => rounds[i].start, time) - 1;
    while (round >= 0 && rounds[round].end <= time) round = rounds[round].parent;
    return round;
  }

  /** The event that holds the access at `time`, and when it began. */
  private eventAt(time: number): { event: number; began: number } {
    const { strides } = this;
    const { ops, counts } = this.trace.events;
    const stride = Math.max(0, countUpTo(strides.length, (i) => strides[i], time) - 1);
    let [event, began] = [stride * STRIDE, strides[stride] ?? 0];
    for (; event < ops.length; event++) {
      if (!isAccess(ops[event])) continue;
      if (began + counts[event] > time) break;
      began += counts[event];
    }
    return { event, began };
  }
}
