/** Colours vertices by a number: in turn if the numbers name classes, and otherwise along a scale. */
import { shortNumber } from '../base/wording';
import type { LegendEntry, VertexStyle } from '../catalog/styles';

/** Nothing in the numbers themselves tells a label from an amount, so their name does. */
const CLASSES = /component|class|colou?r|group|label|cluster|community|part$|partition|parent|root|leader|side$/i;
const LEGEND_STEPS = 4;

export interface ValueColours {
  readonly legend: readonly LegendEntry[];
  styleOf(value: number | null): VertexStyle;
}

/** The scale goes by the order of the distinct values, so that a few large ones do not leave all others one colour. */
export function valueColours(name: string, values: readonly (number | null)[]): ValueColours {
  const finite = (value: number | null): value is number => Number.isFinite(value);
  const distinct = Float64Array.from(new Set(values.filter(finite))).sort();
  const last = distinct.length - 1;
  const areClasses = CLASSES.test(name) && distinct.every(Number.isInteger);
  const colourAt = (place: number): VertexStyle =>
    areClasses ? { group: place } : { level: last > 0 ? place / last : 1 };
  const stops = Array.from({ length: LEGEND_STEPS + 1 }, (_, step) => Math.round((last * step) / LEGEND_STEPS));
  const others = new Set(values.filter((value) => !finite(value)));
  return {
    legend: [
      { text: `(n) and colour: ${name}` },
      ...[...new Set(areClasses || last < 0 ? [] : stops)].map((place) => ({
        text: shortNumber(distinct[place]),
        vertex: colourAt(place),
      })),
      ...[...others].map((value) => ({ text: value === null ? 'none' : shortNumber(value), vertex: { faint: true } })),
    ],
    styleOf: (value) => ({
      ...(finite(value) ? colourAt(placeIn(distinct, value)) : { faint: true }),
      badge: value === null ? undefined : `(${shortNumber(value)})`,
    }),
  };
}

function placeIn(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
