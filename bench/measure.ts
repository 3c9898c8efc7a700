/** One line of the report. */
export interface Figure {
  readonly work: string;
  readonly measured: string;
  readonly target?: { readonly text: string; readonly met: boolean };
}

export type Benchmark = () => Promise<Figure[]>;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median time of each, after one warm-up. They take turns, so that a busy spell of the machine slows them alike. */
export async function medianTimes(repeats: number, works: readonly (() => unknown)[]): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let turn = 0; turn <= repeats; turn++) {
    for (const [i, work] of works.entries()) times[i].push(await timed(work));
  }
  return times.map((each) => median(each.slice(1)));
}

export const ms = (time: number): string => `${Math.round(time).toLocaleString('en-US')} ms`;

export function ratio(work: string, time: number, baseline: number, most: number): Figure {
  const measured = `${(time / baseline).toFixed(1)} × (${ms(time)} to ${ms(baseline)})`;
  return { work, measured, target: { text: `≤ ${most} ×`, met: time <= most * baseline } };
}

export function atMost(work: string, value: number, most: number, unit: string): Figure {
  const show = (figure: number): string => `${figure.toLocaleString('en-US', { maximumSignificantDigits: 3 })} ${unit}`;
  return { work, measured: show(value), target: { text: `≤ ${show(most)}`, met: value <= most } };
}
