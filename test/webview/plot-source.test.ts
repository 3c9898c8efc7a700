import assert from 'node:assert/strict';
import type { PlotRequest } from '../../src/engine/trace/side-by-side';
import type { Twin } from '../../src/engine/jobs/job';
import { PlotSource } from '../../webview/trace/plot-source';
import { startWorker, taskOn, traceTask } from '../support/worker';
import { traceOfManyArrays } from '../support/saved-traces';

/** Its later chunks lie higher and need wider columns, and its coins make two runs differ. */
const WANDERER = `export default async function ({ range, array, random }) {
  for (const [name, rows] of [['few', 200], ['many', 9000], ['few', 600]]) {
    const cells = await array(range(rows, 'cell'), name);
    for (let i = 0; i < 50000; i++) await cells.readBlock(i % 2 ? 0 : random(cells.blocks));
  }
}`;
const ENDLESS = `export default async function ({ range, array }) {
  for (const cells = await array(range(8, 'cell'), 'cells'); ; ) await cells.readBlock(0);
}`;

function custom(text: string, other?: Twin) {
  const graph = { kind: 'file', file: 'triangle.edges' } as const;
  const subject = { kind: 'algorithm', algorithm: 'own.oblivious.js', graph, options: {} } as const;
  const files = { 'triangle.edges': 'a b 1\nb c 2\nc a 3\n', 'own.oblivious.js': text };
  return taskOn(other ? { kind: 'compare', subject, other } : { kind: 'run', subject }, files);
}

describe('the source of a page’s plots', () => {
  let worker: ReturnType<typeof startWorker>;
  beforeEach(() => (worker = startWorker()));
  afterEach(() => worker.stop());

  it('makes the worker’s plots of two traces, and then needs the worker no more', async () => {
    const source = new PlotSource(worker.call, 2);
    const { length, comparison } = await worker.call.runJob(custom(WANDERER, { kind: 'twin', seed: 1 }));
    assert.ok(Number(comparison?.stretches) > 2 ** 16, 'the differences take several messages');
    const requests = [length, length / 7, 2000, 8].flatMap((span) =>
      [0, 32_765.5, length - span].flatMap((from): PlotRequest[] => [
        { time: [from, from + span], width: 90, height: 30 },
        { time: [from, from + span], addresses: [20, 45], width: 700, height: 60 },
      ]),
    );
    const expected = await Promise.all(requests.map(worker.call.plot));
    assert.deepEqual(
      new Set(expected.flatMap(({ plots }) => plots[0].arrays.map(({ name }) => name))),
      new Set(['edges', 'few', 'many']),
    );
    assert.equal(await source.copied, true);
    await worker.stop();
    requests.forEach((request, i) => assert.deepEqual(source.plot(request), expected[i]));
  });

  it('is handed chunks by a run that is still going on', async () => {
    void worker.call.runJob(custom(ENDLESS)).catch(() => {});
    for (const from of [0, 2]) {
      const instalment = await worker.call.chunks(0, from);
      assert.deepEqual([instalment?.chunks.length, instalment?.last], [4, false]);
    }
  });

  it('goes on asking the worker about a trace that is too large to copy', async () => {
    const source = new PlotSource(worker.call, 1);
    await worker.call.runJob(traceTask(traceOfManyArrays()));
    assert.equal(await source.copied, false);
    const { plots } = await source.plot({ time: [256, 257], width: 9, height: 9 });
    assert.deepEqual([...(plots[0].runs ?? [])], [256, 1, 1, 1]);
  });

  it('gives up quietly when its run ends in failure', async () => {
    const source = new PlotSource(worker.call, 1);
    await worker.stop();
    assert.equal(await source.copied, false);
  });
});
