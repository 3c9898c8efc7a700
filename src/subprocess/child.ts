/** The other end of `Subprocess`: how the engine's process talks to its host, and sees to it that nothing is left. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { memoryLimit } from '../engine/base/memory-limit';
import type { Supervisor } from '../engine/jobs/host';
import type { BlockStore } from '../engine/storage/block-store';
import { newRunId, openStore } from '../engine/storage/open-store';
import { Channel, OBSOLETE, type Message, type Remote } from '../protocol/rpc';
import type { ChildApi, ParentListener } from '../protocol/subprocess';
import type { WatchdogData } from './watchdog';

export class Parent<Listener> implements Supervisor {
  /** Resolves once the message has left this process, and so would outlive it. */
  readonly notify: Remote<Listener> & Remote<ParentListener>;
  private readonly stop = new AbortController();
  private readonly stores: Promise<BlockStore | undefined>[] = [];
  private readonly drafts: string[] = [];
  private readonly watchdog: Worker;

  /**
   * @param api the methods that the host may call.
   * @param onWait tells the user that a server keeps a run waiting.
   */
  constructor(
    api: object,
    readonly onWait: (message: string) => void,
  ) {
    const send = process.send?.bind(process);
    // Libraries that a user's algorithm loads would take it for a process manager's.
    process.send = undefined;
    const own: Remote<ChildApi> = { ping: async () => {}, closeStores: () => this.closeStores() };
    const post = (message: Message): Promise<unknown> => new Promise((sent) => send?.(message, sent));
    const channel = new Channel<Listener & ParentListener>(post, { ...api, ...own });
    this.notify = channel.notify as typeof this.notify;
    process.on('message', (message) => channel.receive(message as Message));
    process.on('disconnect', () => {
      for (const draft of this.drafts) rmSync(draft, { force: true, recursive: true });
      void Promise.allSettled([this.closeStores()]).then(() => process.exit(2));
    });
    // Ctrl-C and a hang-up reach all processes of a terminal, and it is for the parent to act on them.
    for (const signal of ['SIGINT', 'SIGHUP']) process.on(signal, () => {});

    const workerData: WatchdogData = { parent: process.ppid, memoryLimit: memoryLimit() };
    this.watchdog = new Worker(join(__dirname, 'watchdog.js'), {
      workerData,
      execArgv: [],
      stdout: true,
      stderr: true,
    });
    this.watchdog.unref();
  }

  /** Whether the parent has asked for the runs to end. Their errors then mean nothing. */
  get stopping(): boolean {
    return this.stop.signal.aborted;
  }

  /** Opens a store that is left clean however this process ends. */
  readonly openStore = (spec: string): Promise<BlockStore> => {
    if (spec === 'memory') return openStore(spec, { signal: this.stop.signal });
    const opening = this.openTracked(spec);
    this.stores.push(opening.catch(() => undefined));
    return opening;
  };

  /** The draft is removed by whichever process survives, and by the watchdog if this one is stuck. */
  readonly draftBegun = (path: string): Promise<void> => {
    this.drafts.push(path);
    this.watchdog.postMessage(path);
    return this.notify.draftBegun(path);
  };

  readonly programStarted = (pid: number): void => void this.notify.programStarted(pid);
  readonly programEnded = (pid: number): void => void this.notify.programEnded(pid);

  private async openTracked(spec: string): Promise<BlockStore> {
    const runId = newRunId();
    const closed = (): Promise<void> => this.notify.storeClosed(runId);
    await this.notify.storeOpening({ store: spec, runId });
    try {
      const store = await openStore(spec, { runId, signal: this.stop.signal, onWait: this.onWait });
      const close = store.close.bind(store);
      // The run and `closeStores` may both ask.
      let closing: Promise<void> | undefined;
      return Object.assign(store, { close: () => (closing ??= close().finally(closed)) });
    } catch (error) {
      await closed();
      throw error;
    }
  }

  /** Does not wait for the runs, since a user's algorithm may catch the error or never make another request. */
  private async closeStores(): Promise<void> {
    this.stop.abort(new Error(OBSOLETE));
    await Promise.all(this.stores.map(async (store) => (await store)?.close()));
  }
}
