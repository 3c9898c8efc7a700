/** What the server can be asked to do. The numbers are part of the digest and of the saved format. */
export const Op = { read: 0, write: 1, allocate: 2, free: 3 } as const;
export type Op = (typeof Op)[keyof typeof Op];

/**
 * Everything the server received, in order, as parallel columns. A read or a write is a run of `counts[i]`
 * consecutive blocks from `starts[i]`. An allocation has its bytes per block in `starts` and its blocks in `counts`.
 */
export interface Events {
  readonly ops: Uint8Array;
  /** 1 where a request begins; the runs up to the next 1 travel with it. */
  readonly opens: Uint8Array;
  readonly arrays: Uint32Array;
  readonly starts: Uint32Array;
  readonly counts: Uint32Array;
}

/** One entry of each column. */
export const EVENT_BYTES = 14;
/** The digest takes each column in one piece, and Node hashes less than 2 GiB at a time. */
export const MAX_EVENTS = 2 ** 29 - 1;

export interface Totals {
  reads: number;
  writes: number;
  bytes: number;
  roundTrips: number;
}

/** A named stretch of the run. Time is counted in block accesses, and `end` is exclusive. */
export interface Round extends Totals {
  name: string;
  /** The index of the enclosing round, or -1. Rounds are listed in the order in which they began. */
  parent: number;
  start: number;
  end: number;
}

export interface ArrayInfo {
  readonly name: string;
  readonly blocks: number;
  readonly blockBytes: number;
}

/** The server's view of one run, and the client's names for its rounds and arrays. */
export interface Trace {
  readonly events: Events;
  /** By array number. */
  readonly arrays: readonly ArrayInfo[];
  readonly rounds: readonly Round[];
  readonly totals: Totals;
  /** SHA-256 of the events, in hex. */
  readonly digest: string;
}

/** One block read or written. */
export interface Access {
  time: number;
  op: 'read' | 'write';
  array: number;
  /** Alice's name for the array. */
  arrayName: string;
  block: number;
  bytes: number;
}

export function isAccess(op: number): boolean {
  return op === Op.read || op === Op.write;
}

export function accessCount(totals: Totals): number {
  return totals.reads + totals.writes;
}
