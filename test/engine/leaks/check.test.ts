import assert from 'node:assert/strict';
import type { Algorithm } from '../../../src/engine/catalog/algorithm';
import { eulerWalk } from '../../../src/engine/baselines/euler-walk';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { checkForLeaks } from '../../../src/engine/leaks/check';
import type { Leak } from '../../../src/engine/leaks/game/witness';
import { seededCoins } from '../../../src/engine/random/random';
import { run } from '../../../src/engine/runs/run';
import { grownFromEars } from '../../support/graphs';

const graph = grownFromEars(12, 6, 3);

/** The line that is to blame ends in `// here`. */
const PLANTED = {
  'an early exit': `
    const list = await array(edges, 'edges');
    for (let id = 0; id < list.length; id++) {
      const edge = await list.get(id); // here
      if (edge && edge.u > edge.v) break;
    }
    await edges.sort('weight').save('sorted');`,
  'an address from data': `
    const list = await array(edges, 'edges');
    const marks = await array(range(vertices, 'vertex'), 'marks');
    for (let id = 0; id < list.length; id++) {
      const edge = await list.get(id);
      await marks.get(edge?.u ?? 0); // here
    }`,
  'a write skipped for dummies': `
    const list = await array(edges, 'edges');
    for (let id = 0; id < list.length; id++) {
      const edge = await list.get(id);
      if (!edge) continue;
      await list.set(id, { ...edge, weight: 0 }); // here
    }`,
  'an output sized by the answer': `
    let light = 0;
    await edges.forEach((edge) => (light += Number(edge.weight < 2)));
    const sorted = edges.sort('weight');
    return sorted.truncate(edges.length).map(['id']).save('all').then((all) => all.slice(0, light)); // here`,
  'a saved table sized by the answer': `
    let light = 0;
    await edges.forEach((edge) => (light += Number(edge.weight < 2)));
    await range(light, 'row').save('output'); // here
    await edges.save('copy');`,
  'a leak only on tied weights': `
    let [tied, last] = [false, NaN];
    await edges.sort('weight').forEach(({ weight }) => ([tied, last] = [tied || weight === last, weight]));
    if (tied) {
      await edges.sort('weight', 'id').save('ties broken'); // here
    }
    await edges.save('copy');`,
};

const sourceWith = (body: string) =>
  `export default async ({ edges, vertices, range, array, random }: any) => {${body}\n};`;

async function assertPairShowsLeak(algorithm: Algorithm, { leak }: { leak?: Leak }) {
  assert.ok(leak);
  const runs = [];
  for (const side of leak.pairing.sides)
    runs.push(
      await run(algorithm, side.graph, side.options, {
        coins: seededCoins(leak.coinSeed),
        wanted: { preview: 'nothing' },
      }),
    );
  assert.deepEqual(runs[0].parameters, runs[1].parameters);
  assert.notEqual(runs[0].trace.digest, runs[1].trace.digest);
  return runs[0].parameters;
}

/** The paper's walk, with its shuffle drawing from other coins. */
const walkWith = (coins: (fair: () => number) => number): Algorithm => ({
  ...algorithmNamed('euler-walk'),
  async run(uploaded, { session }) {
    await eulerWalk(
      uploaded,
      () => {},
      () => coins(session.coins),
    );
    return () => assert.fail('A check looks at no result.');
  },
});

describe('the check for leaks', () => {
  const quick = { shortcuts: 'always', block: 2, memory: 256 } as const;

  for (const algorithm of CATALOG.filter(({ nature }) => nature === 'oblivious')) {
    it(`passes ${algorithm.name}`, async () => {
      const findings = await checkForLeaks(algorithm, graph, { block: 16, root: '3' }, { seed: 1 });
      assert.equal(findings.title, 'No leak found: the trace was identical on all 36 inputs.');
    });
  }

  for (const algorithm of CATALOG.filter(({ nature }) => nature === 'leaky')) {
    it(`catches ${algorithm.name}, and shrinks the pair`, async () => {
      const findings = await checkForLeaks(algorithm, grownFromEars(60, 60, 1), {}, { seed: 1 });
      assert.ok((await assertPairShowsLeak(algorithm, findings)).edges <= 6);
    });
  }

  for (const [kind, body] of Object.entries(PLANTED)) {
    it(`catches ${kind} at its line`, async () => {
      const source = sourceWith(body);
      const algorithm = loadAlgorithm('planted.oblivious.ts', source);
      const distinct = { ...graph, weights: graph.weights.map((_, edge) => edge + 0.5) };
      for (const seed of [1, 2, 3, 4]) {
        const findings = await checkForLeaks(algorithm, distinct, {}, { seed });
        const line = 1 + source.split('\n').findIndex((text) => text.endsWith('// here'));
        assert.deepEqual(findings.leak?.place, { file: 'planted.oblivious.ts', line });
        await assertPairShowsLeak(algorithm, findings);
      }
    });
  }

  it('catches the Euler walk without its shuffle', async () => {
    const unshuffled = walkWith(() => 0);
    const findings = await checkForLeaks(unshuffled, graph, quick, { seed: 1 });
    assert.equal(findings.statistics, undefined);
    await assertPairShowsLeak(unshuffled, findings);
  });

  it('catches the Euler walk with a biased shuffle', async () => {
    const biased = walkWith((fair) => (fair() & 1) << 2);
    const findings = await checkForLeaks(biased, graph, quick, { seed: 1, runs: 100 });
    assert.match(findings.detail, /is randomised, but .* gives \|z\| = /);
    await assertPairShowsLeak(biased, findings);
  });

  it('catches a random rotation that stands in for a shuffle', async () => {
    const rotated = loadAlgorithm(
      'rotation.oblivious.ts',
      sourceWith(`
        const [list, marks] = [await array(edges, 'edges'), await array(range(vertices, 'vertex'), 'marks')];
        const turn = random(vertices);
        for (let id = 0; id < list.length; id++) await marks.get((((await list.get(id))?.u ?? 0) + turn) % vertices);`),
    );
    const findings = await checkForLeaks(rotated, graph, { block: 1 }, { seed: 1, runs: 60 });
    assert.equal(findings.leak?.place?.line, 4);
  });

  for (const [name, seeds] of [
    ['euler-walk', 12],
    ['kruskal-oram', 8],
    ['prim-matrix', 3],
  ] as const) {
    it(`does not accuse ${name}, over ${seeds} seeds`, async () => {
      const small =
        name === 'kruskal-oram'
          ? { ...grownFromEars(4, 0, 1), names: [...'abcdefghijklmnopqrst'] }
          : grownFromEars(7, 1, 1);
      for (let seed = 0; seed < seeds; seed++) {
        const findings = await checkForLeaks(algorithmNamed(name), small, { ...quick, block: 4 }, { seed, runs: 32 });
        assert.equal(findings.verdict, 'randomised');
        assert.match(findings.detail, /32 runs a side, threshold \|z\| > \d\.\d, corrected for \d+ features/);
      }
    });
  }

  it('replays from its seed', async () => {
    const play = async (seed: number) => (await checkForLeaks(algorithmNamed('kruskal'), graph, {}, { seed })).leak;
    assert.deepEqual(await play(7), await play(7));
    assert.notDeepEqual(await play(7), await play(8));
  });
});
