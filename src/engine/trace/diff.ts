import { Differences } from './differences';
import { accessCount, isAccess, type Trace } from './trace';

/** A place in a trace's events, which may be inside a run. */
class Position {
  event = 0;
  /** Blocks of the current run that are already behind. */
  offset = 0;

  constructor(readonly trace: Trace) {}

  get ended(): boolean {
    return this.event === this.trace.events.ops.length;
  }

  get atAccess(): boolean {
    return isAccess(this.trace.events.ops[this.event]);
  }

  get left(): number {
    return this.trace.events.counts[this.event] - this.offset;
  }

  advance(blocks: number): void {
    this.offset += blocks;
    if (this.left > 0) return;
    this.event++;
    this.offset = 0;
  }
}

/**
 * Two traces compared access by access. Two accesses match if the server could not tell them apart: the same
 * operation on the same block of the same size, in the same place in a request, after the same allocations.
 */
export class TraceDiff extends Differences {
  /** The longer trace's accesses. */
  readonly length: number;
  /** Where the first difference shows in the events of each trace; past its last event if that trace had ended. */
  firstEvents?: readonly [number, number];

  constructor(left: Trace, right: Trace) {
    super();
    this.length = Math.max(accessCount(left.totals), accessCount(right.totals));
    const [a, b] = [new Position(left), new Position(right)];
    const differ = (start: number, end: number): void => {
      this.firstEvents ??= [a.event, b.event];
      this.add(start, end);
    };
    const same = (column: keyof Trace['events']): boolean =>
      left.events[column][a.event] === right.events[column][b.event];

    let now = 0;
    while (!a.ended && !b.ended) {
      if (a.atAccess && b.atAccess) {
        const blocks = Math.min(a.left, b.left);
        const [{ starts, arrays }, other] = [left.events, right.events];
        const sameBlocks =
          same('ops') &&
          same('arrays') &&
          starts[a.event] + a.offset === other.starts[b.event] + b.offset &&
          left.arrays[arrays[a.event]].blockBytes === right.arrays[arrays[a.event]].blockBytes;
        if (!sameBlocks) differ(now, now + blocks);
        else if (a.offset === 0 ? b.offset > 0 || !same('opens') : b.offset === 0) differ(now, now + 1);
        a.advance(blocks);
        b.advance(blocks);
        now += blocks;
      } else {
        if (!(same('ops') && same('arrays') && same('starts') && same('counts'))) differ(now, now + 1);
        for (const position of [a, b].filter(({ atAccess }) => !atAccess)) position.event++;
      }
    }
    if (!a.ended || !b.ended) differ(now, Math.max(now + 1, this.length));
  }
}
