import { narrowed, type Column } from './column';
import type { Placement, Timeline } from './timeline';

/** A timeline without its events. */
export type Outline = Pick<Timeline, 'length' | 'height' | 'placements'>;

/** For sending. A long run has tens of thousands of arrays, which as objects would make megabytes of JSON. */
export interface PackedOutline extends Omit<Outline, 'placements'> {
  readonly names: readonly string[];
  /** By array number. A name is an index into `names`. */
  readonly columns: Record<Exclude<keyof Placement, 'array'>, Column>;
}

export function packOutline({ length, height, placements }: Outline): PackedOutline {
  const names = [...new Set(placements.map(({ name }) => name))];
  const indexes = new Map(names.map((name, index) => [name, index]));
  const column = (valueOf: (placement: Placement) => number): Column =>
    narrowed(new Uint32Array(placements.map(valueOf)));
  const columns = {
    name: column(({ name }) => indexes.get(name) ?? 0),
    base: column(({ base }) => base),
    blocks: column(({ blocks }) => blocks),
    start: column(({ start }) => start),
    end: column(({ end }) => end),
  };
  return { length, height, names, columns };
}

export function unpackOutline({ length, height, names, columns }: PackedOutline): Outline {
  const { name, base, blocks, start, end } = columns;
  const placements = Array.from(name, (index, array) => ({
    array,
    name: names[index],
    base: base[array],
    blocks: blocks[array],
    start: start[array],
    end: end[array],
  }));
  return { length, height, placements };
}
