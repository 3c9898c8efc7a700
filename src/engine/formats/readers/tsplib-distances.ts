/** The distances of Reinelt's "TSPLIB 95", by their names there. Each is rounded to a whole number in its own way. */

export type Point = readonly number[];

export interface Metric {
  readonly dimensions: number;
  distance(a: Point, b: Point): number;
}

const nearest = (value: number): number => Math.floor(value + 0.5);
const gap = (a: Point, b: Point, axis: number): number => Math.abs((a[axis] ?? 0) - (b[axis] ?? 0));
const squared = (a: Point, b: Point): number => gap(a, b, 0) ** 2 + gap(a, b, 1) ** 2 + gap(a, b, 2) ** 2;

const euclidean = (a: Point, b: Point): number => nearest(Math.sqrt(squared(a, b)));
const manhattan = (a: Point, b: Point): number => nearest(gap(a, b, 0) + gap(a, b, 1) + gap(a, b, 2));
const maximum = (a: Point, b: Point): number => nearest(Math.max(gap(a, b, 0), gap(a, b, 1), gap(a, b, 2)));

/** The published tours' lengths rest on these values, short as they are. */
const PI = 3.141592;
const EARTH_RADIUS = 6378.388;

/** 38.24 is 38 degrees and 24 minutes. The degrees are cut off and not rounded, as the published lengths have them. */
function radians(written: number): number {
  const degrees = Math.trunc(written);
  return (PI * (degrees + (5 * (written - degrees)) / 3)) / 180;
}

function geographical(a: Point, b: Point): number {
  const q1 = Math.cos(radians(a[1]) - radians(b[1]));
  const q2 = Math.cos(radians(a[0]) - radians(b[0]));
  const q3 = Math.cos(radians(a[0]) + radians(b[0]));
  return Math.trunc(EARTH_RADIUS * Math.acos(Math.min(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2)) + 1);
}

export const METRICS = new Map<string, Metric>([
  ['EUC_2D', { dimensions: 2, distance: euclidean }],
  ['EUC_3D', { dimensions: 3, distance: euclidean }],
  ['MAN_2D', { dimensions: 2, distance: manhattan }],
  ['MAN_3D', { dimensions: 3, distance: manhattan }],
  ['MAX_2D', { dimensions: 2, distance: maximum }],
  ['MAX_3D', { dimensions: 3, distance: maximum }],
  ['CEIL_2D', { dimensions: 2, distance: (a, b) => Math.ceil(Math.sqrt(squared(a, b))) }],
  ['ATT', { dimensions: 2, distance: (a, b) => Math.ceil(Math.sqrt(squared(a, b) / 10)) }],
  ['GEO', { dimensions: 2, distance: geographical }],
]);
