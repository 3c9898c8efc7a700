import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { slowing, type Progress } from '../../../src/engine/base/progress';
import { watchRun } from '../../../src/engine/runs/watch-run';
import { estimate } from '../../../src/engine/runs/estimate';
import { run, setUp } from '../../../src/engine/runs/run';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { generate } from '../../support/graphs';

describe('progress', () => {
  afterEach(() => mock.restoreAll());

  it('slows to a report a second, and never drops the end', () => {
    let now = 0;
    mock.method(performance, 'now', () => now);
    const times: number[] = [];
    const report = slowing(() => times.push(now / 1000));
    for (now = 5000; now <= 12_000; now += 250) report({ message: '', done: now / 12_000 });
    assert.deepEqual(times, [5, 5.25, 5.5, 5.75, 6, 6.5, 7, 7.75, 8.75, 9.75, 10.75, 11.75, 12]);
  });

  it('says of a user’s algorithm only what stays true if no report follows', async () => {
    let now = 0;
    mock.method(performance, 'now', () => (now += 1000));
    const source = `export default async ({ edges, round }) => {\n await round('copying', () => edges.save('copy'));\n};`;
    const algorithm = loadAlgorithm('own.oblivious.js', source);
    const messages: string[] = [];
    const onRequest = watchRun(undefined, ({ message }) => messages.push(message), algorithm);
    await run(algorithm, generate({ shape: 'path', vertices: 3 }), {}, { onRequest });
    assert.equal(messages[0], 'Running own.oblivious.js');
    assert.ok(messages.some((each) => / so far · last seen at own.oblivious.js:2, in copying/.test(each)));
    assert.doesNotMatch(messages.join(), /upload/);
  });

  it('ends with one report of the last access', async () => {
    const [mst, graph] = [algorithmNamed('mst'), generate({ shape: 'grid', vertices: 36 })];
    const reports: Progress[] = [];
    const onRequest = watchRun(await estimate(setUp(mst, graph, {}), { whole: Infinity, samples: 0 }), (progress) =>
      reports.push(progress),
    );
    await run(mst, graph, {}, { onRequest });
    assert.equal(
      reports.findIndex(({ done }) => done === 1),
      reports.length - 1,
    );
    assert.ok(reports.length > 1);
  });
});
