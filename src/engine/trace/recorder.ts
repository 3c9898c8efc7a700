import { digestOf } from './digest';
import { accessCount, Op, type ArrayInfo, type Events, type Round, type Totals, type Trace } from './trace';

/** Consecutive blocks of one array. */
export interface Extent {
  readonly array: number;
  readonly start: number;
  readonly count: number;
}

/** Collects the trace of one run. */
export class Recorder {
  readonly totals: Totals = { reads: 0, writes: 0, bytes: 0, roundTrips: 0 };
  /** The blocks of all arrays so far, freed or not. */
  allocated = 0;
  private events = emptyEvents(1024);
  private length = 0;
  private readonly arrays: ArrayInfo[] = [];
  private readonly names: string[] = [];
  private readonly rounds: Round[] = [];
  private readonly open: { index: number; before: Totals }[] = [];

  get eventCount(): number {
    return this.length;
  }

  /** The index of the innermost round under way, or -1. */
  get currentRound(): number {
    return this.open.at(-1)?.index ?? -1;
  }

  /** The names of the rounds under way, outermost first. */
  get path(): string[] {
    return this.open.map(({ index }) => this.rounds[index].name);
  }

  /** Labels an array for display. The server never learns the label. */
  name(array: number, name: string): void {
    this.names[array] = name;
  }

  allocate(array: number, blocks: number, blockBytes: number): void {
    this.arrays[array] = { name: this.names[array] ?? '', blocks, blockBytes };
    this.allocated += blocks;
    this.append(Op.allocate, true, array, blockBytes, blocks);
  }

  free(array: number): void {
    this.append(Op.free, true, array, 0, 0);
  }

  /** Records one request, which is one round trip. */
  access(op: 'read' | 'write', extents: readonly Extent[]): void {
    this.totals.roundTrips++;
    extents.forEach(({ array, start, count }, i) => {
      this.append(Op[op], i === 0, array, start, count);
      this.totals[op === 'read' ? 'reads' : 'writes'] += count;
      this.totals.bytes += count * this.arrays[array].blockBytes;
    });
  }

  enter(name: string): void {
    const now = accessCount(this.totals);
    const parent = this.currentRound;
    this.open.push({ index: this.rounds.length, before: { ...this.totals } });
    this.rounds.push({ name, parent, start: now, end: now, reads: 0, writes: 0, bytes: 0, roundTrips: 0 });
  }

  leave(): void {
    const top = this.open.pop();
    if (!top) throw new Error('No round is under way.');
    const round = this.rounds[top.index];
    round.end = accessCount(this.totals);
    for (const key of ['reads', 'writes', 'bytes', 'roundTrips'] as const) {
      round[key] = this.totals[key] - top.before[key];
    }
  }

  eventsSoFar(): Events {
    const events = { ...this.events };
    for (const column of Object.keys(events) as (keyof Events)[]) {
      Object.assign(events, { [column]: events[column].subarray(0, this.length) });
    }
    return events;
  }

  finish(): Trace {
    const events = this.eventsSoFar();
    return { events, arrays: this.arrays, rounds: this.rounds, totals: { ...this.totals }, digest: digestOf(events) };
  }

  private append(op: Op, opens: boolean, array: number, start: number, count: number): void {
    if (this.length === this.events.ops.length) this.events = doubled(this.events);
    const at = this.length++;
    this.events.ops[at] = op;
    this.events.opens[at] = Number(opens);
    this.events.arrays[at] = array;
    this.events.starts[at] = start;
    this.events.counts[at] = count;
  }
}

export function emptyEvents(capacity: number): Events {
  return {
    ops: new Uint8Array(capacity),
    opens: new Uint8Array(capacity),
    arrays: new Uint32Array(capacity),
    starts: new Uint32Array(capacity),
    counts: new Uint32Array(capacity),
  };
}

function doubled(events: Events): Events {
  const larger = emptyEvents(2 * events.ops.length);
  for (const column of Object.keys(larger) as (keyof Events)[]) larger[column].set(events[column]);
  return larger;
}
