import type { Features } from './features';

/** The chance of accusing an innocent algorithm that one comparison is allowed, over all its features together. */
const FALSE_ALARM = 1e-4;

export interface Evidence {
  /** How many statistics were computed. Features that never vary are left out. */
  readonly features: number;
  /** The |z| above which a feature counts as different. */
  readonly threshold: number;
  /** The greatest |z|, and the feature that has it. */
  readonly score: number;
  readonly feature: string;
  /** Its name among the features. */
  readonly key: string;
  /** Its value in each run of the two samples. */
  readonly values: readonly [first: readonly number[], second: readonly number[]];
}

/**
 * Compares two samples of equal size with the Mann-Whitney rank test, which assumes nothing about the distribution:
 * once on each feature, and once on its distance from the median. The threshold is Bonferroni's, from the tail bound
 * P(|z| > t) ≤ 2·exp(-t²/2).
 */
export function compareSamples(first: readonly Features[], second: readonly Features[]): Evidence {
  const all = [...first, ...second];
  const scores = [...new Set(all.flatMap((features) => [...features.keys()]))].flatMap((name) => {
    const values = all.map((features) => features.get(name) ?? 0);
    if (values.every((value) => value === values[0])) return [];
    const median = values.toSorted((a, b) => a - b)[values.length >> 1];
    const distances = values.map((value) => Math.abs(value - median));
    return [
      { key: name, feature: name, score: rankScore(values, first.length) },
      { key: name, feature: `the spread of ${name}`, score: rankScore(distances, first.length) },
    ];
  });
  const strongest = scores.reduce((a, b) => (b.score > a.score ? b : a), { key: '', feature: 'none', score: 0 });
  const threshold = Math.sqrt(2 * Math.log((2 * Math.max(1, scores.length)) / FALSE_ALARM));
  const valuesIn = (sample: readonly Features[]): number[] =>
    sample.map((features) => features.get(strongest.key) ?? 0);
  return { features: scores.length, threshold, ...strongest, values: [valuesIn(first), valuesIn(second)] };
}

export function differs({ score, threshold }: Evidence): boolean {
  return score > threshold;
}

/** |z| of the rank sum of the first `size` values, with the exact variance under ties. */
function rankScore(values: readonly number[], size: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const total = values.length;
  const ranks = values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value) - (total - 1)) / 2);
  const squares = ranks.reduce((sum, rank) => sum + rank * rank, 0);
  const variance = (squares * size * (total - size)) / (total * (total - 1));
  const sum = ranks.slice(0, size).reduce((a, b) => a + b, 0);
  return variance === 0 ? 0 : Math.abs(sum) / Math.sqrt(variance);
}
