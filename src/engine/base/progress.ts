/** Reports of how far some work has come, and how often they are made. */

export interface Progress {
  readonly message: string;
  /** From 0 to 1, where the amount of work is known. */
  readonly done?: number;
}

const INTERVAL = 250;

/** Passes on at most four reports a second, and makes no other. */
export function throttled(report: (progress: Progress) => void): (make: () => Progress) => void {
  let last = -Infinity;
  return (make) => {
    if (performance.now() - last < INTERVAL) return;
    last = performance.now();
    report(make());
  };
}

/**
 * Passes on every report in the first second, then fewer, down to one a second, and always the end. In an editor each
 * crosses several processes and repaints the window, at the expense of the run and of the extension host.
 */
export function slowing(report: (progress: Progress) => void): (progress: Progress) => void {
  let [first, last] = [Infinity, -Infinity];
  return (progress) => {
    const now = performance.now();
    if (progress.done !== 1 && now - last < Math.min(1000, (now - first) / 4)) return;
    [first, last] = [Math.min(first, now), now];
    report(progress);
  };
}
