import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { encodeTrace } from '../../src/engine/trace/otrace';
import { Recorder } from '../../src/engine/trace/recorder';
import { useFolder } from '../engine/storage/places';
import { startWorker, traceTask } from '../support/worker';

describe('a trace that the worker is writing', () => {
  const folder = useFolder();

  it('leaves the old file and no draft, if the worker is ended halfway', async () => {
    // As CSV these requests are gigabytes.
    const recorder = new Recorder();
    recorder.allocate(0, 10_000, 36);
    for (let i = 0; i < 10_000; i++) recorder.access('read', [{ array: 0, start: 0, count: 10_000 }]);
    const data = encodeTrace({ algorithm: 'own', parameters: {}, trace: recorder.finish() });
    const path = join(folder.path, 'trace.csv');
    writeFileSync(path, 'old');

    const worker = startWorker();
    try {
      await worker.call.runJob(traceTask(data));
      worker.call.export(0, { trace: 'csv' }, path).catch(() => {});
      while ((await folder.names()).length < 2) await sleep(10);
    } finally {
      await worker.stop();
    }
    assert.deepEqual([await folder.names(), readFileSync(path, 'utf8')], [['trace.csv'], 'old']);
  });
});
