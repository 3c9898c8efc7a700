import { shortNumber } from '../../src/engine/base/wording';
import type { Statistics } from '../../src/engine/leaks/game/search';
import { h } from '../base/dom';

const BINS = 32;

/** Two histograms on one axis, of the feature in which two samples differ most. */
export function samplesPlot({ values, feature }: Statistics, fixed: string): HTMLElement {
  const [least, most] = [Math.min(...values.flat()), Math.max(...values.flat())];
  const binOf = (value: number): number => Math.round(((value - least) / (most - least || 1)) * (BINS - 1));
  const rows = values.flatMap((sample, side) => {
    const counts = Array.from({ length: BINS }, (_, bin) => sample.filter((value) => binOf(value) === bin).length);
    const bars = counts.map((runs) => {
      const bar = h('span', { title: `${runs} of ${sample.length} runs` });
      bar.style.height = `${(100 * runs) / Math.max(...counts)}%`;
      return bar;
    });
    return [h('span', {}, side === 0 ? fixed : 'other inputs'), h('span', { class: 'bars' }, ...bars)];
  });
  const labels = [shortNumber(least), feature, shortNumber(most)].map((text) => h('span', {}, text));
  const attributes = { class: 'samples', role: 'img', 'aria-label': 'The two samples, as the verdict describes them' };
  return h('div', attributes, ...rows, h('span'), h('span', { class: 'axis' }, ...labels));
}
