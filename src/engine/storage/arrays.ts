/** Numbered arrays of blocks, as the primitives see them: plain words go in and come out. */
import type { BlockCipher } from './block-cipher';
import type { Extent } from './block-store';

/** The key under which a session has its arrays. The import rule keeps it to the trusted core and the baselines. */
export const STORAGE = Symbol('storage');

export interface ArrayShape {
  readonly name: string;
  readonly blocks: number;
  readonly blockWords: number;
  /**
   * Tables write each block once, so no older version of it exists. An array whose blocks are written again needs
   * the latest version of each remembered, or the server could serve a stale one.
   */
  readonly rewritable?: boolean;
  /** Set for an array of a stored graph, which the server holds already, under the graph's own key. */
  readonly cipher?: BlockCipher;
}

export interface Arrays {
  /** The number that the next array will get. */
  readonly nextArray: number;
  /** The arrays numbered `first` or higher that have not been freed. */
  heldSince(first: number): number[];
  allocate(shape: ArrayShape): Promise<number>;
  free(array: number): Promise<void>;
  /**
   * Reads the extents in one round trip and lays their blocks end to end in `words`.
   * @param stripeBlocks as they were written with. Each extent must then begin and end where stripes do.
   */
  read(extents: readonly Extent[], words: Int32Array, stripeBlocks?: number): Promise<void>;
  /**
   * Writes the blocks that lie end to end in `words` to the extents, in one round trip.
   * @param stripeBlocks how many blocks of an extent to seal together, which is faster if they are read together.
   */
  write(extents: readonly Extent[], words: Int32Array, stripeBlocks?: number): Promise<void>;
}

/** Arrays in the client's own memory, for a result that has been downloaded. No server hears of them. */
export class ClientArrays implements Arrays {
  nextArray = 0;
  private readonly arrays = new Map<number, { words: Int32Array; blockWords: number }>();

  heldSince(first: number): number[] {
    return [...this.arrays.keys()].filter((array) => array >= first);
  }

  async allocate({ blocks, blockWords }: ArrayShape): Promise<number> {
    this.arrays.set(this.nextArray, { words: new Int32Array(blocks * blockWords), blockWords });
    return this.nextArray++;
  }

  async free(array: number): Promise<void> {
    this.arrays.delete(array);
  }

  async read(extents: readonly Extent[], words: Int32Array): Promise<void> {
    this.each(extents, (held, at) => words.set(held, at));
  }

  async write(extents: readonly Extent[], words: Int32Array): Promise<void> {
    this.each(extents, (held, at) => held.set(words.subarray(at, at + held.length)));
  }

  private each(extents: readonly Extent[], copy: (held: Int32Array, at: number) => void): void {
    let at = 0;
    for (const { array, start, count } of extents) {
      const { words, blockWords } = this.arrays.get(array) ?? freedTooSoon();
      copy(words.subarray(start * blockWords, (start + count) * blockWords), at);
      at += count * blockWords;
    }
  }
}

export function freedTooSoon(): never {
  throw new RangeError('A table was used after the round that made it had ended without returning it.');
}
