/** What one function of a native program did, as the tracer saw it, and the trace that this is at a block size. */
import { createHash } from 'node:crypto';
import { Recorder } from './recorder';
import type { Trace } from './trace';

/** As in native/tracer.c. */
export const Kind = { load: 0, store: 1, branch: 2, call: 3, return: 4, allocate: 5 } as const;
export const RECORD_WORDS = 3;
/** Further calls get no round of their own. */
const MAX_ROUNDS = 100_000;

/** A function and a place in it. Several stand for one instruction where calls were inlined. */
export interface Frame {
  readonly function: string;
  readonly file?: string;
  readonly line?: number;
  /** Whether it is in the user's own source, and not in a library's. */
  readonly own?: boolean;
}

/** An instruction. */
export interface Site {
  /** In memory. It is the same in every run, and so tells sites apart. */
  readonly address: number;
  readonly object: string;
  /** As the object's file has it, or 0. */
  readonly offset: number;
  function: string;
  /** Its source, as Valgrind reads the debug information. */
  readonly file?: string;
  /** Innermost first. Looked up only for a recording that is shown or saved. */
  frames?: readonly Frame[];
  /** Its disassembly, which is looked up with the frames if it has no line. */
  instruction?: string;
}

/** The stack, a global, a heap block or some other memory. */
export interface Region {
  /** The same in every run. */
  readonly key: string;
  name: string;
  /** The address that offsets count from. Absent for a heap block, whose own address is left out. */
  readonly base?: number;
  /** For a heap block: the sites of the calls that allocated it, innermost first. */
  readonly origin?: readonly number[];
}

export interface Recording {
  readonly function: string;
  /**
   * Three words each: `site << 3 | kind`, a region, and a value. That is an offset in the region, the site that a branch
   * or a call goes to, or the size of an allocation.
   */
  readonly records: Uint32Array;
  readonly sites: readonly Site[];
  readonly regions: readonly Region[];
  /** Whether other threads ran meanwhile. Then the scheduler has a say in the records. */
  readonly threads: boolean;
}

/** Bob sees every record but a return. A call counts, since it may be through a pointer. */
export const isSeen = (kind: number): boolean => kind !== Kind.return;

/** For one that comes from a file: whether it has records, and all that they refer to. */
export function isSound({ records, sites, regions }: Recording): boolean {
  const isText = (value: unknown): boolean => typeof value === 'string';
  const isSite = ({ address, function: name, frames = [], instruction, object, offset }: Site): boolean =>
    Number.isInteger(address) &&
    isText(name) &&
    (instruction === undefined || (isText(instruction) && isText(object) && Number.isInteger(offset))) &&
    frames.every((frame) => isText(frame.function) && isText(frame.file ?? ''));
  let depth = 0;
  for (let at = 0; at < records.length; at += RECORD_WORDS) {
    const kind = records[at] & 7;
    const known =
      kind <= Kind.store
        ? regions[records[at + 1]]
        : kind <= Kind.call
          ? sites[records[at + 2]]
          : kind <= Kind.allocate;
    if (!known || !sites[records[at] >>> 3] || (depth === 0 && kind !== Kind.call)) return false;
    depth += Number(kind === Kind.call) - Number(kind === Kind.return);
  }
  return records.length > 0 && sites.every(isSite) && regions.every(({ key, name }) => isText(key) && isText(name));
}

/** Where a record goes in a trace: its array and its block. */
export type Placer = (kind: number, region: number, value: number) => readonly [array: number, block: number];

/** Appends records to a trace, with a round for each call. */
export class TraceBuilder {
  readonly recorder = new Recorder();
  private rounds = 0;
  /** For each call under way, whether it has a round. */
  private readonly calls: boolean[] = [];

  constructor(
    private readonly recording: Recording,
    arrays: readonly { name: string; blocks: number }[],
    block: number,
    private readonly place: Placer,
  ) {
    arrays.forEach(({ name, blocks }, array) => {
      this.recorder.name(array, name);
      this.recorder.allocate(array, blocks, block);
    });
  }

  add(index: number): void {
    const { recorder, calls, recording } = this;
    const { records } = recording;
    const at = RECORD_WORDS * index;
    const kind = records[at] & 7;
    if (kind === Kind.return) return void (calls.pop() && recorder.leave());
    if (kind === Kind.call && calls[calls.push(this.rounds++ < MAX_ROUNDS) - 1])
      recorder.enter(calleeAt(recording, index));
    const [array, start] = this.place(kind, records[at + 1], records[at + 2]);
    recorder.access(kind === Kind.store ? 'write' : 'read', [{ array, start, count: 1 }]);
  }

  /** For a picture in which array 0 stands for doing nothing. */
  wait(): void {
    this.recorder.access('read', [{ array: 0, start: 0, count: 1 }]);
  }

  /** The program may have exited inside the function. */
  finish(): Trace {
    while (this.recorder.currentRound >= 0) this.recorder.leave();
    return this.recorder.finish();
  }
}

/** A call into a shared library first goes through a stub that has no name. */
function calleeAt({ records, sites }: Recording, index: number): string {
  const at = RECORD_WORDS * index;
  const stub =
    (records[at + RECORD_WORDS * 2] & 7) === Kind.branch ? sites[records[at + RECORD_WORDS * 2 + 2]] : undefined;
  return sites[records[at + 2]].function || stub?.function || 'unnamed code';
}

/** Arrays 0 and 1 of a trace. The regions follow them. */
export const CODE = 'code (branches and calls)';
export const ALLOCATIONS = 'allocations (by size)';

/** A branch reads the code that it goes to, and an allocation reads its size. */
export function traceOf(recording: Recording, block: number): Trace {
  const { records, regions, sites } = recording;
  const place: Placer = (kind, region, value) =>
    kind <= Kind.store
      ? [2 + region, Math.floor(value / block)]
      : kind === Kind.allocate
        ? [1, value]
        : [0, sites[value].address % 2 ** 31];
  const arrays = [CODE, ALLOCATIONS, ...regions.map(({ name }) => name)].map((name) => ({ name, blocks: 0 }));
  for (let at = 0; at < records.length; at += RECORD_WORDS) {
    if (!isSeen(records[at] & 7)) continue;
    const [array, start] = place(records[at] & 7, records[at + 1], records[at + 2]);
    arrays[array].blocks = Math.max(arrays[array].blocks, start + 1);
  }
  const builder = new TraceBuilder(recording, arrays, block, place);
  for (let index = 0; index < records.length / RECORD_WORDS; index++) builder.add(index);
  const trace = builder.finish();
  // The events say only that it was the first region to be touched, or the second.
  const digest = createHash('sha256')
    .update([trace.digest, ...regions.map(({ key }) => key)].join('\n'))
    .digest('hex');
  return { ...trace, digest };
}
