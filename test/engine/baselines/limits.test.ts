import assert from 'node:assert/strict';
import { openOram } from '../../../src/engine/baselines/integer-oram';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { NONE } from '../../../src/engine/primitives/layout';
import { Session } from '../../../src/engine/primitives/session';
import { Random, seededCoins } from '../../../src/engine/random/random';
import { run } from '../../../src/engine/runs/run';
import { graphOf } from '../../support/graphs';

describe('Path ORAM', () => {
  it('behaves as an array, through two levels of position map, at the same cost for every access', async () => {
    const session = new Session({ block: 4, memory: 256, shortcuts: false }, { coins: seededCoins(1) });
    using oram = await openOram(session, 3000, 0);
    const [random, plain, costs] = [new Random(2), new Array(3000).fill(NONE), new Set<number>()];
    for (let step = 0; step < 4000; step++) {
      const [index, before] = [step % 2 ? random.below(3000) : 7, session.recorder.totals.bytes];
      assert.equal(await oram.update(index, () => step), plain[index]);
      plain[index] = step;
      costs.add(session.recorder.totals.bytes - before);
    }
    assert.equal(costs.size, 1);
    assert.ok(session.recorder.finish().arrays.some(({ name }) => name === 'position map 2'));
  });

  it('says how much memory it needs, and runs with that', async () => {
    const attempt = (memory: number) =>
      run(algorithmNamed('kruskal-oram'), graphOf('a-b'), { block: 2, memory, padVertices: 500 });
    const needed = await attempt(16).then(String, ({ message }) =>
      Number(/M must be at least (\d+)/.exec(message)?.[1]),
    );
    assert.match((await attempt(Number(needed))).answer?.headline ?? '', /^weight 1 /);
  });
});

describe('Prim on the matrix', () => {
  it('refuses a graph whose matrix would be too large, and says why', async () => {
    await assert.rejects(run(algorithmNamed('prim-matrix'), graphOf('a-b'), { padVertices: 5000 }), /25,000,000 cells/);
  });
});
