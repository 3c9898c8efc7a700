import type { Extent } from '../trace/recorder';

export type { Extent };

/**
 * Bob: numbered arrays of equal-sized blocks. Each `read` or `write` is one round trip.
 * A store is not trusted to return what it was given; `EncryptedArrays` checks that.
 */
export interface BlockStore {
  /** Array numbers count up from 0 and are never used twice in a run. */
  allocate(array: number, blocks: number, blockBytes: number): Promise<void>;
  /** Resolves to one buffer per extent, which the caller only reads, and only until its next call. */
  read(extents: readonly Extent[]): Promise<Uint8Array[]>;
  /** Takes one buffer per extent, and may keep them. */
  write(extents: readonly Extent[], data: readonly Uint8Array[]): Promise<void>;
  free(array: number): Promise<void>;
  /** Removes whatever the run still holds. Called once, however the run ended. */
  close(): Promise<void>;
}
