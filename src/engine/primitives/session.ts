import type { BlockStore } from '../storage/block-store';
import { MemoryStore } from '../storage/memory-store';
import { NULL_STORE } from '../storage/null-store';
import { PrivateMemory } from '../storage/private-memory';
import { RecordingStore } from '../storage/recording-store';
import { EncryptedArrays } from '../storage/encrypted-arrays';
import { Recorder } from '../trace/recorder';
import type { RoundName } from '../trace/round-names';
import { secretCoins, type Coins } from './coins';
import type { Layout } from './layout';
import type { ChangeListener } from './row-code';

/** The public facts about Alice's machine. */
export interface Machine {
  /** B: records per block. */
  readonly block: number;
  /** M: records of private memory. */
  readonly memory: number;
  /** Whether steps may work on a memory-load of vertices at a time, where that is cheaper than sorting. */
  readonly shortcuts: boolean;
}

/**
 * Looks over Alice's shoulder for the sake of the pictures. It is outside the model: nothing that it is told
 * comes back to the algorithm.
 */
export interface Observer {
  /** Something happened to an edge or a vertex during the round with this index. */
  note?(what: Note, id: number, round: number): void;
  /** Called whenever rows are described or run, while the code that asked is still on the stack. */
  call?(): void;
  /** Called once per access, in order. The buffers are valid during the call only. */
  block?(layout: Layout, sealed: Uint8Array, plain: Uint8Array): void;
}

export type Note = 'ranked' | 'trimmed' | 'raked' | 'compressed';

export interface SessionOptions {
  readonly store?: BlockStore;
  readonly coins?: Coins;
  readonly observer?: Observer;
  /** Called as each request is recorded. Throw to end the run. */
  readonly onRequest?: (recorder: Recorder) => void;
  /** Makes every request and touches no row, to learn what a run will cost. No data decides a request, so it is exact. */
  readonly dryRun?: boolean;
}

/** Something that keeps arrays on the server alive when a round returns it. */
export const ARRAYS = Symbol('arrays');

/** The rows that one request of a scan moves. A sixteenth of M keeps requests large and leaves the rest for work. */
export function bufferRows({ block, memory }: Machine): number {
  return block * Math.max(1, Math.floor(memory / 16 / block));
}

/** The whole blocks of rows that private memory holds beside so many scan buffers. */
export function roomBeside(machine: Machine, buffers: number): number {
  return machine.block * Math.floor((machine.memory - buffers * bufferRows(machine)) / machine.block);
}

export function blocksFor({ block }: Machine, rows: number): number {
  return Math.ceil(rows / block);
}

/** One run of Alice against one Bob, under a key of its own. */
export class Session implements Machine {
  readonly block: number;
  readonly memory: number;
  readonly shortcuts: boolean;
  readonly dryRun: boolean;
  readonly coins: Coins;
  readonly observer?: Observer;
  readonly recorder = new Recorder();
  readonly store: RecordingStore;
  readonly arrays: EncryptedArrays;
  readonly privateMemory: PrivateMemory;
  /** The first thing that went wrong with the data. */
  failure?: string;
  /** The vertex that it names. */
  failedAt?: number;
  /** Set once a user's code runs. */
  onChanged?: ChangeListener;
  private openScopes = 0;
  private readonly layouts: Layout[] = [];

  constructor(machine: Machine, { store, coins, observer, onRequest, dryRun = false }: SessionOptions = {}) {
    this.block = machine.block;
    this.memory = machine.memory;
    this.shortcuts = machine.shortcuts;
    this.dryRun = dryRun;
    this.coins = coins ?? secretCoins();
    this.observer = observer;
    this.privateMemory = new PrivateMemory(machine.memory, dryRun);
    const server = dryRun ? NULL_STORE : (store ?? new MemoryStore());
    this.store = new RecordingStore(server, this.recorder, onRequest && (() => onRequest(this.recorder)));
    this.arrays = new EncryptedArrays(this.store, this.recorder, {
      dryRun,
      onBlock: observer?.block && ((array, sealed, plain) => observer.block?.(this.layouts[array], sealed, plain)),
    });
  }

  /** The index of the innermost round under way. */
  get currentRound(): number {
    return this.recorder.currentRound;
  }

  /** Whether some step is under way. */
  get busy(): boolean {
    return this.openScopes > 0;
  }

  /** Turns on what helps to find a user's mistakes: a check of the numbers that are stored, and longer stack traces. */
  watchUserCode(onChanged: ChangeListener): void {
    this.onChanged = onChanged;
  }

  /** Raises the private flag. Stopping here would tell Bob, so the run goes on and reports at its usual end. */
  fail(cause: string, vertex?: number): void {
    if (this.failure === undefined) [this.failure, this.failedAt] = [cause, vertex];
  }

  /** Runs `work` as a named stretch of the trace, and then frees the tables that it made and did not return. */
  async round<T>(name: RoundName, work: () => Promise<T>): Promise<T> {
    this.recorder.enter(name);
    try {
      return await this.scope(work);
    } finally {
      this.recorder.leave();
    }
  }

  /** A round that the trace does not show. */
  async scope<T>(work: () => Promise<T>): Promise<T> {
    const first = this.arrays.nextArray;
    // An error's own stack leads back to the user's line only if that line awaits.
    const caller = this.onChanged && new Error();
    this.openScopes++;
    try {
      const result = await work();
      const kept = new Set(arraysIn(result));
      for (const array of this.arrays.heldSince(first)) if (!kept.has(array)) await this.arrays.free(array);
      return result;
    } catch (error) {
      if (caller && error instanceof Error)
        Reflect.set(error, 'stack', `${error.stack}${caller.stack?.replace(/.*/, '')}`);
      throw error;
    } finally {
      this.openScopes--;
    }
  }

  allocate(name: string, layout: Layout, blocks: number, rewritable = false): Promise<number> {
    this.layouts[this.arrays.nextArray] = layout;
    return this.arrays.allocate({ name, blocks, blockWords: this.block * layout.width, rewritable });
  }
}

/** Looks for tables in a value, and in the plain objects and arrays within it. */
function arraysIn(value: unknown): readonly number[] {
  if (typeof value !== 'object' || value === null) return [];
  if (ARRAYS in value) return value[ARRAYS] as number[];
  const plain = Array.isArray(value) || Object.getPrototypeOf(value)?.constructor.name === 'Object';
  return plain ? Object.values(value).flatMap(arraysIn) : [];
}
