import { throttled, type Progress } from '../base/progress';
import { byteSize, count, duration } from '../base/wording';
import type { Recorder } from '../trace/recorder';
import { accessCount, type Totals } from '../trace/trace';

/** Turns the requests of a run into progress. With a dry run's totals that is a true fraction, with the time left. */
export function watchRun(
  expected: Totals | undefined,
  report: (progress: Progress) => void,
): (recorder: Recorder) => void {
  const offer = throttled(report);
  const began = performance.now();
  let finishing = false;

  function describe({ path, totals }: Recorder): Progress {
    const where = path.slice(0, 2).join(' › ');
    if (!expected) return { message: `${where} · ${count(accessCount(totals))} I/Os so far` };
    const done = totals.bytes / expected.bytes;
    const elapsed = performance.now() - began;
    const left = elapsed < 500 || done === 0 ? roughDuration(expected) * (1 - done) : (elapsed * (1 - done)) / done;
    return {
      done,
      message: `${Math.floor(100 * done)}% of ${count(accessCount(expected))} I/Os · about ${duration(Math.max(1000, left))} left · ${where}`,
    };
  }

  return (recorder) => {
    if (recorder.totals.bytes !== expected?.bytes) return offer(() => describe(recorder));
    if (!finishing) report({ message: 'Finishing…', done: 1 });
    finishing = true;
  };
}

/** Milliseconds with a store in memory, to within a small factor: blocks cost a call to the cipher, and bytes the rest. */
export function roughDuration(totals: Totals): number {
  return accessCount(totals) * 0.015 + totals.bytes * 5e-6;
}

export function describeEstimate(totals: Totals): string {
  return `${count(accessCount(totals))} I/Os and ${byteSize(totals.bytes)}, in roughly ${duration(roughDuration(totals))}`;
}
