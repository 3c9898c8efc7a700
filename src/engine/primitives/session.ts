import { ClientArrays, STORAGE, type Arrays, type ArrayShape } from '../storage/arrays';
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

/** Something that stays in private memory between steps, for as long as no step needs the room. */
export interface Resident {
  /** The records that it needs besides, while it works. */
  readonly room: number;
  leave(): Promise<void>;
}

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
  readonly [STORAGE]: Arrays;
  readonly privateMemory: PrivateMemory;
  /** The first thing that went wrong with the data. */
  failure?: string;
  /** The vertex that it names. */
  failedAt?: number;
  /** Set once a user's code runs. */
  onChanged?: ChangeListener;
  readonly residents = new Set<Resident>();
  readonly #store?: RecordingStore;
  private openScopes = 0;
  /** Set while a step has its turn: those that wait for theirs. */
  private waiting?: (() => void)[];
  private readonly layouts: Layout[] = [];

  /** @param arrays take the place of a server. See `inClient`. */
  constructor(machine: Machine, options: SessionOptions = {}, arrays?: Arrays) {
    const { store, coins, observer, onRequest, dryRun = false } = options;
    this.block = machine.block;
    this.memory = machine.memory;
    this.shortcuts = machine.shortcuts;
    this.dryRun = dryRun;
    this.coins = coins ?? secretCoins();
    this.observer = observer;
    this.privateMemory = new PrivateMemory(machine.memory, dryRun);
    if (arrays) {
      this[STORAGE] = arrays;
      return;
    }
    const server = dryRun ? NULL_STORE : (store ?? new MemoryStore());
    this.#store = new RecordingStore(server, this.recorder, onRequest && (() => onRequest(this.recorder)));
    this[STORAGE] = new EncryptedArrays(this.#store, this.recorder, {
      dryRun,
      onBlock: observer?.block && ((array, sealed, plain) => observer.block?.(this.layouts[array], sealed, plain)),
    });
  }

  /**
   * Tables in the client's own memory, with room to work on so many rows at once. It is for putting a downloaded result
   * in order, and has no server and no trace.
   */
  static inClient(rows: number): Session {
    const block = 2 ** Math.min(10, Math.ceil(Math.log2(rows + 1)));
    return new Session({ block, memory: 2 * rows + 32 * block, shortcuts: true }, {}, new ClientArrays());
  }

  /** Milliseconds spent waiting for the server. */
  get waited(): number {
    return this.#store?.waited ?? 0;
  }

  /** The index of the innermost round under way. */
  get currentRound(): number {
    return this.recorder.currentRound;
  }

  /** Whether some step is under way. */
  get busy(): boolean {
    return this.openScopes > 0 || this.waiting !== undefined;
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
  round<T>(name: RoundName, work: () => Promise<T>): Promise<T> {
    return this.stretch(name, () => this.scope(work));
  }

  /** A round that frees nothing. */
  async stretch<T>(name: RoundName, work: () => Promise<T>): Promise<T> {
    this.recorder.enter(name);
    try {
      return await work();
    } finally {
      this.recorder.leave();
    }
  }

  /** A round that the trace does not show. */
  async scope<T>(work: () => Promise<T>): Promise<T> {
    const first = this[STORAGE].nextArray;
    // An error's own stack leads back to the user's line only if that line awaits.
    const caller = this.onChanged && new Error();
    this.openScopes++;
    try {
      const result = await work();
      const kept = new Set(arraysIn(result));
      for (const array of this[STORAGE].heldSince(first)) if (!kept.has(array)) await this[STORAGE].free(array);
      return result;
    } catch (error) {
      if (caller && error instanceof Error)
        Reflect.set(error, 'stack', `${error.stack}${caller.stack?.replace(/.*/, '')}`);
      throw error;
    } finally {
      this.openScopes--;
    }
  }

  /** A user may ask for many rows at once. Taking them one at a time keeps within M, and keeps their order the same. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.onChanged ? this.queued(work) : work();
  }

  private async queued<T>(work: () => Promise<T>): Promise<T> {
    const { waiting } = this;
    if (waiting) await new Promise<void>((resolve) => waiting.push(resolve));
    else this.waiting = [];
    try {
      return await work();
    } finally {
      const next = this.waiting?.shift();
      if (next) next();
      else this.waiting = undefined;
    }
  }

  /** For a step that may take all of private memory. */
  async makeRoom(): Promise<void> {
    for (const resident of this.residents) if (this.residents.delete(resident)) await resident.leave();
  }

  allocate(name: string, layout: Layout, blocks: number, shape?: Partial<ArrayShape>): Promise<number> {
    this.layouts[this[STORAGE].nextArray] = layout;
    return this[STORAGE].allocate({ name, blocks, blockWords: this.block * layout.width, ...shape });
  }
}

/** Looks for tables in a value, and in the plain objects and arrays within it, however deep or circular. */
function arraysIn(result: unknown): number[] {
  const [arrays, values] = [[] as number[], new Set([result])];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    if (ARRAYS in value) arrays.push(...(value[ARRAYS] as number[]));
    else if (Array.isArray(value) || Object.getPrototypeOf(value)?.constructor.name === 'Object')
      for (const inner of Object.values(value)) if (typeof inner === 'object') values.add(inner);
  }
  return arrays;
}
