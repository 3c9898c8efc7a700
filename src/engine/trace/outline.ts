import { narrowed, type Column } from './column';
import { overlap, type Interval } from './interval';
import type { Placement, Timeline } from './timeline';

/** A timeline without its events. A long run has tens of thousands of arrays, too many to send or search as objects. */
export interface Outline {
  readonly length: number;
  readonly height: number;
  readonly names: readonly string[];
  /** By array number. A name is an index into `names`. */
  readonly arrays: Record<'name' | 'base' | 'blocks', Column> & Record<'start' | 'end', Float64Array>;
}

export function outlineOf({ length, height, placements }: Pick<Timeline, 'length' | 'height' | 'placements'>): Outline {
  const names = [...new Set(placements.map(({ name }) => name))];
  const indexes = new Map(names.map((name, index) => [name, index]));
  const column = (valueOf: (placement: Placement) => number): Column =>
    narrowed(new Uint32Array(placements.map(valueOf)));
  const arrays = {
    name: column(({ name }) => indexes.get(name) ?? 0),
    base: column(({ base }) => base),
    blocks: column(({ blocks }) => blocks),
    start: new Float64Array(placements.map(({ start }) => start)),
    end: new Float64Array(placements.map(({ end }) => end)),
  };
  return { length, height, names, arrays };
}

/** The arrays that cover at least `least` of a window, in accesses times blocks, the largest first. */
export function arraysIn({ names, arrays }: Outline, time: Interval, addresses: Interval, least: number): Placement[] {
  const { name, base, blocks, start, end } = arrays;
  const found: [number, Placement][] = [];
  for (const array of candidates(arrays, time[0], time[1], least)) {
    const placement = {
      array,
      name: names[name[array]],
      base: base[array],
      blocks: blocks[array],
      start: start[array],
      end: end[array],
    };
    const area = overlap(time, start[array], end[array]) * overlap(addresses, base[array], base[array] + blocks[array]);
    if (area >= least) found.push([area, placement]);
  }
  return found.sort(([a], [b]) => b - a).map(([, placement]) => placement);
}

/** Every redraw sends every array through this loop, so it is kept bare. */
function candidates({ blocks, start, end }: Outline['arrays'], from: number, to: number, least: number): number[] {
  const found: number[] = [];
  for (let i = 0; i < start.length; i++)
    if (start[i] < to && end[i] > from && (end[i] - start[i]) * blocks[i] >= least) found.push(i);
  return found;
}
