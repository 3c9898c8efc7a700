/** From the first number up to the second. */
export type Interval = readonly [number, number];

/** How much of an interval lies between `start` and `end`. A redraw asks this of every round, so it is kept bare. */
export function overlap(interval: Interval, start: number, end: number): number {
  return Math.max(0, Math.min(interval[1], end) - Math.max(interval[0], start));
}
