import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../engine/base/errors';
import type { EngineApi, EngineListener, Task } from '../protocol/engine';
import type { RunSummary } from '../protocol/run-summary';
import { Channel, type Remote } from '../protocol/rpc';

/** Enough for the largest file that we read. With a limit, a worker that runs out of memory dies alone. */
const HEAP_MEGABYTES = 3072;
/** The default is up to 192 MB for each panel, and whenever any extension starts a program, the host's pause grows with it. */
const YOUNG_MEGABYTES = 24;
/** How long a run may take to remove its data before its thread is ended. */
const GRACE_MILLISECONDS = 3000;

/** One thread of the engine. Each run gets its own, so ending the thread is a Cancel that always works. */
export class EngineProcess {
  private static spare?: EngineProcess;
  readonly call: Remote<EngineApi>;
  private readonly listener: EngineListener = {};
  private readonly channel: Channel<EngineApi>;
  private readonly thread: Worker;
  /** The task under way, if it has data on a real server. */
  private unfinished?: Task;
  private died = false;

  constructor() {
    this.thread = new Worker(join(__dirname, 'worker.js'), {
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    this.channel = new Channel((message) => this.thread.postMessage(message), this.listener);
    this.call = this.channel.call;
    const die = (cause: string): void => {
      this.died = true;
      this.channel.close(new Error(`The engine ${cause}. The next run starts a new one.`));
    };
    this.thread.on('message', (message) => this.channel.receive(message));
    this.thread.on('exit', (code) => die(`stopped unexpectedly, with code ${code}`));
    this.thread.on('error', (error: NodeJS.ErrnoException) =>
      die(
        error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'ran out of memory' : `stopped unexpectedly: ${messageOf(error)}`,
      ),
    );
  }

  /** Has a thread ready for the next run, which otherwise spends most of its time on starting up. */
  static prepare(): void {
    if (this.spare?.alive) return;
    this.spare = new EngineProcess();
    // Whatever goes wrong here will go wrong again in the run, where someone is listening.
    this.spare.call.warmUp().catch(() => {});
  }

  static take(listener: EngineListener): EngineProcess {
    const worker = this.spare?.alive ? this.spare : new EngineProcess();
    this.spare = undefined;
    Object.assign(worker.listener, listener);
    return worker;
  }

  /** Runs one thing on a thread of its own. */
  static async once<T>(use: (engine: Remote<EngineApi>) => Promise<T>): Promise<T> {
    const worker = new EngineProcess();
    try {
      return await use(worker.call);
    } finally {
      await worker.stop();
    }
  }

  get alive(): boolean {
    return !this.died;
  }

  async runJob(task: Task): Promise<RunSummary> {
    this.unfinished = task.store === 'memory' ? undefined : task;
    try {
      return await this.call.runJob(task);
    } finally {
      if (this.alive) this.unfinished = undefined;
    }
  }

  /** Ends the thread, and sees to it that a run under way leaves nothing on its server. */
  async stop(): Promise<void> {
    const task = this.unfinished;
    this.unfinished = undefined;
    const grace = (): Promise<false> =>
      new Promise((resolve) => setTimeout(resolve, GRACE_MILLISECONDS, false).unref());
    const tidy =
      !task ||
      (await Promise.race([
        this.call.abort().then(
          () => true,
          () => false,
        ),
        grace(),
      ]));
    this.channel.close();
    await this.thread.terminate();
    if (!tidy) await EngineProcess.once((engine) => engine.removeRuns(task.store, task.runIds));
  }
}
