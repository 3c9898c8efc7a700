import { join } from 'node:path';
import type { EngineApi, EngineListener } from '../protocol/engine';
import type { Remote } from '../protocol/rpc';
import { Subprocess } from '../subprocess/parent';
import { showOutput } from './output';

export type RunListener = Pick<EngineListener, 'progress'> & Partial<EngineListener>;

/** Enough for the largest file that we read. Node's own limit is lower on a machine with little memory. */
const HEAP_MEGABYTES = 3072;

/** One process of the engine. Each run gets its own, so that Cancel always works and a crash ends nothing else. */
export class EngineProcess {
  private static spare?: EngineProcess;
  private listener?: RunListener;
  private readonly subprocess = new Subprocess<EngineApi>(join(__dirname, 'worker.js'), {
    execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`],
    listener: {
      progress: (progress) => this.listener?.progress(progress),
      measured: (point) => this.listener?.measured?.(point),
      filesRead: (paths) => this.listener?.filesRead?.(paths),
      used: (use) => this.listener?.used?.(use),
      logged: showOutput,
    } satisfies EngineListener,
    removeRun: (run) => EngineProcess.once((engine) => engine.removeRun(run)),
  });
  readonly call = this.subprocess.call;

  /** Has a process ready for the next run, which otherwise spends most of its time on starting up. */
  static prepare(): void {
    if (this.spare?.alive) return;
    this.spare = new EngineProcess();
    // Whatever goes wrong here will go wrong again in the run, where someone is listening.
    this.spare.call.warmUp().catch(() => {});
  }

  static take(listener: RunListener): EngineProcess {
    const engine = this.spare?.alive ? this.spare : new EngineProcess();
    this.spare = undefined;
    engine.listener = listener;
    return engine;
  }

  /** Runs one thing in a process of its own. */
  static async once<T>(use: (engine: Remote<EngineApi>) => Promise<T>): Promise<T> {
    const engine = new EngineProcess();
    try {
      return await use(engine.call);
    } finally {
      await engine.stop();
    }
  }

  get alive(): boolean {
    return this.subprocess.alive;
  }

  /** Ends the process and removes its run's data. Rejects with where that was left, if it could not. */
  async stop(): Promise<void> {
    // One that has died has said so, leftovers included, in the error of its calls.
    if (!this.alive) return;
    const { leftovers } = await this.subprocess.stop();
    if (leftovers.length > 0) throw new Error(leftovers.join(' '));
  }
}
