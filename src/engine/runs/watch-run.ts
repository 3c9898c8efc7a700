import { basename } from 'node:path';
import { throttled, type Progress } from '../base/progress';
import { counted, duration } from '../base/wording';
import type { Algorithm } from '../catalog/algorithm';
import type { Recorder } from '../trace/recorder';
import { accessCount } from '../trace/trace';
import { describeAccesses, roughDuration } from './estimate';
import { requestsInBrief, type Forecast } from './s3-cost';

/** Turns the requests of a run into progress: a fraction with the time left, for as long as an estimate holds. */
export function watchRun(
  expected: Forecast | undefined,
  report: (progress: Progress) => void,
  algorithm?: Algorithm,
): (recorder: Recorder) => void {
  const offer = throttled(report);
  const began = performance.now();
  const whole = expected && (requestsInBrief(expected) ?? describeAccesses(expected));
  let finishing = false;

  function describe({ path, totals }: Recorder): Progress {
    const where = path.slice(0, 2).join(' › ');
    const soFar = `${counted(accessCount(totals), 'I/O')} so far`;
    // A user's loop that makes no request lets no report out, so the last one must stay true however long it stands.
    if (algorithm?.callerNow) {
      const place = algorithm.callerNow();
      const seen = place
        ? ` · last seen at ${basename(place.file ?? '')}:${place.line}${where && `, in ${where}`}`
        : '';
      return { message: `Running ${algorithm.title}${accessCount(totals) > 0 ? ` · ${soFar}` : ''}${seen}` };
    }
    if (!expected || expected.accuracy === 'least' || totals.bytes >= expected.bytes)
      return { message: `${where} · ${soFar}` };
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
