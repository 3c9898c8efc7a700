import type { Interval } from '../../src/engine/trace/interval';
import { count } from '../../src/engine/base/wording';

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** About so many round whole numbers within an interval. */
export function ticks([from, to]: Interval, wanted: number): number[] {
  const rough = Math.max(1, (to - from) / Math.max(1, wanted));
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step) * step;
  return Array.from({ length: Math.max(0, Math.floor((to - first) / step) + 1) }, (_, i) => first + i * step);
}

/** `20k` and `3M` if that loses nothing of any of an axis's ticks, and otherwise all the digits. */
export function tickLabel(value: number, axis: readonly number[] = [value]): string {
  const exact = axis.every((tick) => tick % 10 ** Math.max(0, String(tick).length - 3) === 0);
  return exact ? COMPACT.format(value).replace('K', 'k') : count(value);
}
