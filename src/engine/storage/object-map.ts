import type { Extent } from './block-store';

/** Consecutive blocks that were uploaded together. */
export interface StoredObject {
  readonly name: string;
  readonly bytes: number;
}

/** Some bytes of one object, and where they belong among the bytes of an extent. */
export interface Piece {
  readonly object: StoredObject;
  readonly offset: number;
  readonly length: number;
  readonly at: number;
}

interface Owner extends StoredObject {
  readonly start: number;
  /** How many of its blocks have not been written again since. */
  current: number;
}

/** Far below the 5 GB that S3 takes in one PUT, so that a long write goes in parallel and a retry is cheap. */
export const MAX_OBJECT_BYTES = 8 * 2 ** 20;

/** As `place` names them. */
export const OBJECT_NAME = /^\d+\/\d+-\d+\.\d+$/;

/**
 * Which object holds the latest version of each block of one array. It sees extents and never data, so the names and
 * ranges that it gives follow from the trace.
 *
 * No name is used twice. If a rewrite replaced an object, a PUT that timed out and arrived late could undo it.
 */
export class ObjectMap {
  private readonly owners: (Owner | undefined)[];
  private made = 0;

  constructor(
    blocks: number,
    readonly blockBytes: number,
  ) {
    this.owners = new Array<Owner | undefined>(blocks);
  }

  get objects(): StoredObject[] {
    return [...new Set(this.owners)].filter((owner) => owner !== undefined);
  }

  /** Gives the extent to new objects, named ARRAY/FIRST-LAST.SERIAL, and reports those that this makes useless. */
  place({ array, start, count }: Extent, discard: (object: StoredObject) => void): Piece[] {
    const { owners, blockBytes } = this;
    const most = Math.max(1, Math.floor(MAX_OBJECT_BYTES / blockBytes));
    const pieces: Piece[] = [];
    for (let first = start; first < start + count; first += most) {
      const end = Math.min(first + most, start + count);
      const name = `${array}/${first}-${end - 1}.${this.made++}`;
      const object = { name, bytes: (end - first) * blockBytes, start: first, current: end - first };
      for (let block = first; block < end; block++) {
        const previous = owners[block];
        if (previous && --previous.current === 0) discard(previous);
        owners[block] = object;
      }
      pieces.push({ object, offset: 0, length: object.bytes, at: (first - start) * blockBytes });
    }
    return pieces;
  }

  /** The fewest pieces that make up the extent. */
  locate({ array, start, count }: Extent): Piece[] {
    const { owners, blockBytes } = this;
    const pieces: Piece[] = [];
    for (let first = start, end = start; first < start + count; first = end) {
      const object = owners[first];
      if (!object) throw new Error(`Block ${first} of array ${array} was never written.`);
      while (end < start + count && owners[end] === object) end++;
      pieces.push({
        object,
        offset: (first - object.start) * blockBytes,
        length: (end - first) * blockBytes,
        at: (first - start) * blockBytes,
      });
    }
    return pieces;
  }
}
