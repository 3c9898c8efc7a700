import * as vscode from 'vscode';
import { messageOf, UserError } from '../../engine/base/errors';
import { EngineProcess } from '../engine-process';
import { inBackground, NeedsTrust } from '../show-error';
import { forEditor } from '../../protocol/advice';
import type { EngineApi, EngineListener } from '../../protocol/engine';
import type { Status } from '../../protocol/panel';
import { OBSOLETE, type Remote } from '../../protocol/rpc';

/** A panel's current run. Starting one ends the one before, so an old run never overwrites a newer one. */
export class Runner {
  status: Status = { kind: 'cancelled' };
  private worker?: EngineProcess;
  private readonly changes = new vscode.EventEmitter<Status>();
  readonly onDidChange = this.changes.event;

  /** The engine that holds the finished run. */
  get engine(): Remote<EngineApi> {
    if (!this.worker) throw new Error(OBSOLETE);
    return this.worker.call;
  }

  get lacksTrust(): boolean {
    return this.status.kind === 'failed' && this.status.lacksTrust === true;
  }

  /** `finish` gets the result, and returns the status that it leaves, unless another run has begun meanwhile. */
  async start<T>(
    work: (engine: Remote<EngineApi>) => Promise<T>,
    finish: (result: T) => Status,
    { measured, filesRead, used }: Partial<EngineListener> = {},
  ): Promise<void> {
    inBackground(this.stop());
    const isCurrent = (): boolean => this.worker === worker;
    const worker: EngineProcess = EngineProcess.take({
      progress: (progress) => isCurrent() && this.set({ kind: 'running', ...progress }),
      measured: (point) => isCurrent() && measured?.(point),
      used: (use) => isCurrent() && used?.(use),
      filesRead: (paths) => isCurrent() && filesRead?.(paths),
    });
    this.worker = worker;
    this.set({ kind: 'running', message: 'Starting…' });
    try {
      const result = await work(worker.call);
      if (isCurrent()) this.set(finish(result));
    } catch (error) {
      if (!isCurrent()) return;
      inBackground(this.stop());
      this.set({
        kind: 'failed',
        message: forEditor(messageOf(error)),
        lacksTrust: error instanceof NeedsTrust,
        place: error instanceof UserError ? error.place : undefined,
      });
    }
  }

  cancel(): void {
    if (this.status.kind !== 'running') return;
    inBackground(this.stop());
    this.set({ kind: 'cancelled' });
  }

  set(status: Status): void {
    this.changes.fire((this.status = status));
  }

  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.stop();
  }
}
