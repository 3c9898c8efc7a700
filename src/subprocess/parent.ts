/**
 * Runs the engine in a process of its own. A thread would not do: V8 ends the whole process when an array outgrows its
 * limit, and all threads of a desktop VS Code share one heap.
 */
import { fork, type ChildProcess, type IOType } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { isatty } from 'node:tty';
import { messageOf, UserError } from '../engine/base/errors';
import { killGroup } from '../engine/native/programs';
import { Channel, type Message, type Remote } from '../protocol/rpc';
import type { ChildApi, ParentListener, RunData } from '../protocol/subprocess';
import { describeExit, type Exit } from './exit';

/** A child that is silent for so many milliseconds is stuck, and is killed. */
const PATIENCE = 1000;
const PING_INTERVAL = 200;
const KEPT_OUTPUT = 64 * 1024;

export interface SubprocessOptions {
  readonly args?: readonly string[];
  /** Flags for Node. */
  readonly execArgv: readonly string[];
  /** Added to our own variables. */
  readonly env?: NodeJS.ProcessEnv;
  readonly stdin?: IOType;
  /** Descriptors of ours that the child gets from 3 on. */
  readonly descriptors?: readonly number[];
  /** The methods that the child may call. */
  readonly listener: object;
  /** Removes the data of a run that the child did not get to close. */
  removeRun(run: RunData): Promise<void>;
}

export interface Ending extends Exit {
  /** Where data was left behind, in a sentence each. */
  readonly leftovers: readonly string[];
}

export class Subprocess<Api> {
  readonly call: Remote<Api>;
  /** Resolves once the child has ended, however that came about, and what it left has been removed. */
  readonly ended: Promise<Ending>;
  private readonly child: ChildProcess;
  private readonly channel: Channel<Api & ChildApi>;
  private readonly runs = new Map<string, RunData>();
  private readonly drafts: string[] = [];
  private readonly programs = new Set<number>();
  private readonly leftovers: string[] = [];
  private exited = false;

  constructor(script: string, options: SubprocessOptions) {
    const { args = [], execArgv, stdin = 'ignore', descriptors = [], listener, removeRun } = options;
    this.child = fork(script, args, {
      execArgv: [...execArgv],
      stdio: [stdin, 'inherit', 'pipe', ...descriptors, 'ipc'],
      // Windows kills any other child along with its parent, before it can clean up. But a detached one has no console.
      detached: process.platform === 'win32' && ![0, 1, 2].some((descriptor) => isatty(descriptor)),
      serialization: 'advanced',
      env: { ...process.env, ...options.env, ...(process.versions.electron && { ELECTRON_RUN_AS_NODE: '1' }) },
    });
    const tracking: ParentListener = {
      storeOpening: (run) => void this.runs.set(run.runId, run),
      storeClosed: (runId) => void this.runs.delete(runId),
      draftBegun: (path) => void this.drafts.push(path),
      programStarted: (pid) => void this.programs.add(pid),
      programEnded: (pid) => void this.programs.delete(pid),
    };
    // A message to a child that has just died fails, and its exit then says why.
    this.channel = new Channel((message) => this.child.send(message, () => {}), { ...listener, ...tracking });
    this.call = this.channel.call;
    this.child.on('message', (message) => this.channel.receive(message as Message));
    this.ended = this.exit().then(async (exit) => {
      const { runs, drafts, leftovers } = this;
      this.programs.forEach(killGroup);
      const removals = [
        ...[...runs.values()].map((run) => removeRun(run).then(() => runs.delete(run.runId))),
        ...drafts.map((path) => rm(path, { force: true, recursive: true, maxRetries: 3 })),
      ];
      await Promise.all(removals.map((removal) => removal.catch((error) => leftovers.push(messageOf(error)))));
      this.channel.close(new Error([exit.cause, ...leftovers].join(' ')));
      return { ...exit, leftovers };
    });
  }

  get alive(): boolean {
    return !this.exited;
  }

  /** Those with data on a server other than its own memory, which it or we have yet to remove. */
  get runsWithData(): RunData[] {
    return [...this.runs.values()];
  }

  /** Ends the child, whatever it is doing. Calls that are waiting reject as obsolete. */
  async stop(): Promise<Ending> {
    if (this.alive && this.runs.size > 0) await this.letItCloseStores();
    this.channel.close();
    this.child.kill('SIGKILL');
    return this.ended;
  }

  /** Ends the child at once, for a host that is about to exit without waiting for the clean-up. */
  abandon(): void {
    this.child.kill('SIGKILL');
    this.programs.forEach(killGroup);
    for (const path of this.drafts) rmSync(path, { force: true, recursive: true });
  }

  /** The child does this best, since it knows of uploads under way. A slow server can make it take a while. */
  private async letItCloseStores(): Promise<void> {
    const call: Remote<ChildApi> = this.channel.call;
    const closing = call
      .closeStores()
      .catch((error) => error instanceof UserError && this.leftovers.push(error.message));
    while (this.alive && !(await settlesWithin(PING_INTERVAL, closing))) {
      if (!(await settlesWithin(PATIENCE, call.ping()))) return;
    }
  }

  private async exit(): Promise<Exit> {
    const { child } = this;
    let output = '';
    child.stderr?.setEncoding('utf8').on('data', (text) => (output = (output + text).slice(-KEPT_OUTPUT)));
    const closed = new Promise((resolve) => child.once('close', resolve));
    const failure = await once(child, 'exit').then(() => undefined, messageOf);
    this.exited = true;
    // Its last words may still be on their way. A program that it started can hold the pipe open for ever.
    await settlesWithin(PATIENCE, closed);
    child.stderr?.destroy();
    if (failure) return { cause: `The engine could not be started: ${failure}.`, output };
    return describeExit(child.exitCode, child.signalCode, output);
  }
}

function settlesWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void Promise.allSettled([work]).then(() => (clearTimeout(timer), resolve(true)));
  });
}
