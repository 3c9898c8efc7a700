import type { Algorithm } from '../../catalog/algorithm';
import type { Place } from '../../base/errors';
import type { SessionOptions } from '../../primitives/session';
import { isAccess, Op, type Trace } from '../../trace/trace';

/** Learns, during a run, which line of the user's files is behind each event of the trace. */
export class LineLog {
  private readonly places: (Place | undefined)[] = [];
  private last?: Place;

  constructor(private readonly algorithm: Algorithm) {}

  /** The engine's own steps have no line of their own, and go to the last one that called into it. */
  get hooks(): SessionOptions {
    const look = (): void => void (this.last = this.algorithm.callerNow?.() ?? this.last);
    return {
      observer: { call: look },
      onRequest: (recorder) => {
        look();
        while (this.places.length < recorder.eventCount) this.places.push(this.last);
      },
    };
  }

  get events(): number {
    return this.places.length;
  }

  at(event: number): Place | undefined {
    return this.places[event];
  }

  /** How much a line did in the whole run. */
  workOf({ file, line }: Place, { events }: Trace): number {
    const size = (event: number): number => (isAccess(events.ops[event]) ? events.counts[event] : 1);
    return this.places.reduce(
      (sum, place, event) => sum + (place?.line === line && place.file === file ? size(event) : 0),
      0,
    );
  }
}

export interface LoggedRun {
  readonly log: LineLog;
  readonly trace: Trace;
  /** The first event that differs from the other run's. */
  readonly event: number;
}

/**
 * At the first difference each run is at some line, and often only one is to blame: when a run leaves a loop early
 * or skips a write, it merely arrives at an innocent line sooner. The guilty line is the one that does more work in
 * one run than in the other; failing that, the one that writes.
 */
export function blame(runs: readonly [LoggedRun, LoggedRun]): Place | undefined {
  const lines = (back: number): (number | undefined)[] => runs.map(({ log, event }) => log.at(event - back)?.line);
  const apart = (back: number): boolean => lines(back)[0] !== lines(back)[1];
  // An extra step can look like the step after it for a while, so where the runs parted is suspect too.
  let parted = 0;
  while (apart(0) && apart(parted + 1)) parted++;

  const candidates = [0, parted].flatMap((back) =>
    runs.flatMap(({ log, trace, event }, i) => {
      const place = log.at(event - back);
      if (!place) return [];
      const other = runs[1 - i];
      const unequal = log.workOf(place, trace) !== other.log.workOf(place, other.trace);
      const writes = back === 0 && trace.events.ops[event] === Op.write;
      return [{ place, score: 2 * Number(unequal) + Number(writes) }];
    }),
  );
  return candidates.sort((a, b) => b.score - a.score)[0]?.place;
}
