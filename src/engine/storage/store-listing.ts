/** What `clean` needs of a kind of store. */

/** A run's folder or prefix is this and its id. */
export const RUN_PREFIX = 'oblivious-';

/** What lies under one name that begins like a run's. */
export interface Holding {
  readonly name: string;
  /** Those named as a run names its own. The rest are `strangers`, and are never removed. */
  files: number;
  bytes: number;
  strangers: number;
  /** The latest change, in milliseconds since 1970. */
  written: number;
}

export interface StoreListing {
  holdings(): Promise<Holding[]>;
  /** Removes the files of a holding, and leaves its strangers. */
  remove(name: string): Promise<void>;
  close(): void;
}
