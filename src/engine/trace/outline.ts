import type { Timeline } from './timeline';

/** A timeline without its events. */
export type Outline = Pick<Timeline, 'length' | 'height' | 'placements'>;

/** For sending. A long run has tens of thousands of arrays, which as objects would make megabytes of JSON. */
export interface PackedOutline extends Omit<Outline, 'placements'> {
  readonly names: readonly string[];
  /** Of each array in turn: the index of its name, its base, blocks, start and end. */
  readonly table: Float64Array;
}

const FIELDS = 5;

export function packOutline({ length, height, placements }: Outline): PackedOutline {
  const names = new Map<string, number>();
  const table = new Float64Array(FIELDS * placements.length);
  for (const { array, name, base, blocks, start, end } of placements) {
    const index = names.get(name) ?? names.size;
    names.set(name, index);
    table.set([index, base, blocks, start, end], FIELDS * array);
  }
  return { length, height, names: [...names.keys()], table };
}

export function unpackOutline({ length, height, names, table }: PackedOutline): Outline {
  const placements = Array.from({ length: table.length / FIELDS }, (_, array) => {
    const [name, base, blocks, start, end] = table.subarray(FIELDS * array);
    return { array, name: names[name], base, blocks, start, end };
  });
  return { length, height, placements };
}
