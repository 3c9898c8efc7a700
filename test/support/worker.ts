import { join } from 'node:path';
import { removeRun } from '../../src/engine/storage/open-store';
import type { EngineApi, Task } from '../../src/protocol/engine';
import type { PanelJob } from '../../src/protocol/job';
import { Subprocess } from '../../src/subprocess/parent';
import { ROOT } from './cli';

/** The built process behind a panel. */
export function startWorker() {
  return new Subprocess<EngineApi>(join(ROOT, 'dist/worker.js'), {
    execArgv: [],
    listener: { progress() {}, filesRead() {}, used() {} },
    removeRun: ({ store, runId }) => removeRun(store, runId),
  });
}

/** A panel's task on files that the editor holds, by their names. */
export function taskOn(job: PanelJob, texts: Record<string, string | Uint8Array>): Task {
  const files = Object.entries(texts).map(([name, data]) => [name, { name, path: join(ROOT, name), data }]);
  return { job, files: Object.fromEntries(files) };
}

export const traceTask = (data: Uint8Array) =>
  taskOn({ kind: 'run', subject: { kind: 'trace', file: 'saved.otrace' } }, { 'saved.otrace': data });
