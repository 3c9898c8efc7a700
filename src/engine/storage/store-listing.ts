/** What `clean` needs of a kind of store. */

/** A run's folder or prefix is this and its id. */
export const RUN_PREFIX = 'oblivious-';
/** A stored graph's is this and its id. */
export const GRAPH_PREFIX = 'ograph-';

/** What lies under one name that begins like a run's or a stored graph's. */
export interface Holding {
  readonly name: string;
  /** In a run, those named as a run names its own. The rest are `strangers`, and are never removed. */
  files: number;
  bytes: number;
  strangers: number;
  /** The latest change, in milliseconds since 1970. */
  written: number;
}

export interface StoreListing {
  /** @param ownName tells the files that count from strangers. By default, it is how a run names them. */
  holdings(prefix: string, ownName?: RegExp): Promise<Holding[]>;
  /** Removes the files of a run, and leaves its strangers. */
  remove(name: string): Promise<void>;
  close(): void;
}
