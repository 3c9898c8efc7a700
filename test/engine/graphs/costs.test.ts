// I/O counts are exact. They come from dry runs, which catalog.test.ts shows to make the requests of a real run.
import assert from 'node:assert/strict';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { planForest } from '../../../src/engine/graphs/forest-plan';
import { dryRun, run, setUp, type RunOptions } from '../../../src/engine/runs/run';
import { accessCount } from '../../../src/engine/trace/trace';
import { generate, graphOf } from '../../support/graphs';

async function totalsOf(name: string, padVertices: number, padEdges: number, options: RunOptions = {}) {
  const algorithm = algorithmNamed(name);
  return (await dryRun(setUp(algorithm, graphOf('a-b'), { padVertices, padEdges, ...options }))).totals;
}

const cost = async (...args: Parameters<typeof totalsOf>) => accessCount(await totalsOf(...args));

/** The cost in sorts of the same edges, without shortcuts, with a memory in proportion so that a sort is always three passes. */
async function inSorts(name: string, vertices: number, edges: number, options: RunOptions = {}) {
  const memory = edges >> 4;
  const machine = { memory, block: memory >> 7, shortcuts: 'never', ...options } as const;
  return (
    (await cost(name, vertices, edges, machine)) /
    (await cost('sort', vertices, edges, { ...machine, graphClass: 'any' }))
  );
}

const SIZES = [2 ** 16, 2 ** 20, 2 ** 24];

/** A factor of log V would make each step add as much as the last, and a fifth of the total. */
function assertLevelsOff([small, medium, large]: number[]) {
  assert.ok(
    large < 1.06 * medium && large - medium < Math.max(0.6 * (medium - small), 0.02 * medium),
    `${[small, medium, large]}`,
  );
}

describe('the cost of', () => {
  const flat: [string, string, (size: number) => Parameters<typeof inSorts>][] = [
    ['tree', 'a tree', (n) => ['tree', n, n, { graphClass: 'tree' }]],
    ['lca', 'a tree', (n) => ['lca', n, n, { graphClass: 'tree' }]],
    ['mst', 'planar graphs', (n) => ['mst', n >> 1, n, { graphClass: 'planar' }]],
    ['mst', 'dense graphs', (n) => ['mst', Math.round(n ** (2 / 3)), n]],
  ];
  for (const [name, inputs, sized] of flat) {
    it(`${name} on ${inputs} levels off, in sorts`, async () => {
      const costs = [];
      for (const size of SIZES) costs.push(await inSorts(...sized(size)));
      assertLevelsOff(costs);
    });
  }

  it('mst on sparse graphs grows as log log V, and without trimming as log V', async () => {
    const series = async (trim: 'auto' | 'never') => {
      const costs = [];
      for (const size of SIZES) costs.push(await inSorts('mst', size >> 2, size, { trim }));
      return costs;
    };
    const [trimmed, plain] = [await series('auto'), await series('never')];
    const perLogLog = trimmed.map((sorts, i) => sorts / Math.log2(Math.log2(SIZES[i] >> 2)));
    assert.ok(perLogLog[2] <= perLogLog[1] && perLogLog[1] <= 1.02 * perLogLog[0], `${perLogLog}`);
    assert.throws(() => assertLevelsOff(plain));
  });

  it('the chosen plan is that of the cheaper of trimming always and never', async () => {
    for (const [vertices, edges] of [
      [250, 1273],
      [100, 4000],
      [5000, 10_000],
      [30_000, 500_000],
    ]) {
      const costs = [];
      for (const trim of ['auto', 'always', 'never'] as const)
        costs.push(await cost('mst', vertices, edges, { trim, shortcuts: 'never' }));
      assert.ok(costs[0] <= Math.min(...costs), `${costs}`);
    }
  });

  it('trimming falls as α grows from phase to phase', () => {
    const machine = { block: 256, memory: 2 ** 16, shortcuts: false };
    const plan = planForest(machine, { nodes: 2 ** 22, edges: 2 ** 23 }, { graphClass: 'any', trim: 'always' });
    const alphas = plan.flatMap((step) => (step.kind === 'phase' ? 2 ** step.rounds - 1 : []));
    assert.deepEqual(alphas.slice(0, 3), [3, 15, 255]);
  });

  it('mst on 2^20 edges is within 150·E/B', async () => {
    assert.equal(await cost('mst', 2 ** 18, 2 ** 20, { block: 256, memory: 2 ** 16 }), 73_728);
  });

  it('mst by the paper’s rounds is within 240·E/B', async () => {
    const accesses = await cost('mst', 2 ** 18, 2 ** 20, { block: 256, memory: 2 ** 16, shortcuts: 'never' });
    assert.ok(accesses <= 240 * 2 ** 12, `${accesses / 2 ** 12} E/B`);
  });

  it('mst on 3,000 edges is a few thousand round trips', async () => {
    assert.equal((await totalsOf('mst', 1000, 3000)).roundTrips, 2252);
  });

  it('mst on 2^14 edges, where the benchmark sets it against ORAM', async () => {
    assert.equal(await cost('mst', 2 ** 12, 2 ** 14, {}), 1152);
    assert.equal(await cost('mst', 2 ** 12, 2 ** 14, { shortcuts: 'never' }), 23_351);
  });

  it('Kruskal over ORAM is many times that of mst', async () => {
    const graph = generate({ shape: 'random', vertices: 512, edges: 1024 });
    const [oram, mst] = [await run(algorithmNamed('kruskal-oram'), graph), await run(algorithmNamed('mst'), graph)];
    assert.deepEqual(oram.answer?.headline, mst.answer?.headline);
    assert.ok(accessCount(oram.io) > 10 * accessCount(mst.io));
  });
});
