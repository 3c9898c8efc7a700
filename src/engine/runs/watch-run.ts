import { throttled, type Progress } from '../base/progress';
import { count, duration } from '../base/wording';
import type { Recorder } from '../trace/recorder';
import { accessCount } from '../trace/trace';
import { describeAccesses, roughDuration } from './estimate';
import { requestsInBrief, type Forecast } from './s3-cost';

/** Turns the requests of a run into progress: a fraction with the time left, for as long as an estimate holds. */
export function watchRun(
  expected: Forecast | undefined,
  report: (progress: Progress) => void,
): (recorder: Recorder) => void {
  const offer = throttled(report);
  const began = performance.now();
  const whole = expected && (requestsInBrief(expected) ?? describeAccesses(expected));
  let finishing = false;

  function describe({ path, totals }: Recorder): Progress {
    const where = path.slice(0, 2).join(' › ');
    if (!expected || expected.accuracy === 'least' || totals.bytes >= expected.bytes)
      return { message: `${where} · ${count(accessCount(totals))} I/Os so far` };
    const done = totals.bytes / expected.bytes;
    const elapsed = performance.now() - began;
    const left = elapsed < 500 || done === 0 ? roughDuration(expected) * (1 - done) : (elapsed * (1 - done)) / done;
    return {
      done,
      message: `${Math.floor(100 * done)}% of ${whole} · about ${duration(Math.max(1000, left))} left · ${where}`,
    };
  }

  return (recorder) => {
    if (expected?.accuracy !== 'exact' || recorder.totals.bytes < expected.bytes)
      return offer(() => describe(recorder));
    if (!finishing) report({ message: 'Finishing…', done: 1 });
    finishing = true;
  };
}
