import { join } from 'node:path';
import { removeRun } from '../../src/engine/storage/open-store';
import type { EngineApi } from '../../src/protocol/engine';
import { Subprocess } from '../../src/subprocess/parent';
import { ROOT } from './cli';

/** The built process behind a panel. */
export function startWorker() {
  return new Subprocess<EngineApi>(join(ROOT, 'dist/worker.js'), {
    execArgv: [],
    listener: { progress() {}, filesRead() {} },
    removeRun: ({ store, runId }) => removeRun(store, runId),
  });
}
