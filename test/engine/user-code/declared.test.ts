// What a user's algorithm may give away on purpose, and what it may hide in an ORAM.
import assert from 'node:assert/strict';
import { checkForLeaks } from '../../../src/engine/leaks/check';
import { Random, seededCoins } from '../../../src/engine/random/random';
import { compareSaved, withRuns } from '../../../src/engine/runs/compare';
import { savedTraceOf } from '../../../src/engine/runs/report';
import { run, type RunOptions } from '../../../src/engine/runs/run';
import { customAlgorithm } from '../../../src/engine/user-code/custom-algorithm';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { graphOf } from '../../support/graphs';
import { FILE, markedLine, sourceWith } from '../../support/programs';

const own = (body: string) => loadAlgorithm(FILE, sourceWith(body));
const SMALL = graphOf('a-b 1, b-c 2, a-c 3');

async function verdictOn(body: string, other: string, options: RunOptions = {}) {
  const [a, b] = [await run(own(body), SMALL, options), await run(own(body), graphOf(other), options)];
  return withRuns(compareSaved(savedTraceOf(a), savedTraceOf(b), 'unknown'), [a, b]);
}

describe('reveal', () => {
  const SCAN = `let most = 0; await edges.forEach((e) => { most = Math.max(most, e.weight); });`;
  const STOPS = `${SCAN} if (context.reveal(most > 3, 'whether an edge is heavy')) await edges.save('x');`;

  it('is proved, listed, and searched among inputs that reveal the same', async () => {
    const {
      proved,
      title,
      detail,
      reveals,
      pairs = 0,
      inputs,
    } = await checkForLeaks(own(STOPS), SMALL, {}, { seed: 1 });
    assert.deepEqual([proved, title], [true, 'Proved, and reveals only: whether an edge is heavy.']);
    assert.deepEqual(reveals, [{ file: FILE, line: 1, what: 'whether an edge is heavy' }]);
    assert.ok(pairs > 30 && pairs <= inputs - 2);
    assert.ok(detail.includes(`${pairs} pairs revealed the same`));
  });

  it('does not cover a leak beside it', async () => {
    const body = `${STOPS}\nif (context.root > 0) await edges.save('y'); // here`;
    const { verdict, leaks } = await checkForLeaks(own(body), SMALL, {}, { seed: 1 });
    assert.deepEqual([verdict, leaks[0].line], ['leaks', markedLine(body)]);
  });

  it('explains a difference that comes after it, and no other', async () => {
    const heavy = 'a-b 1, b-c 2, a-c 9';
    const { verdict } = await verdictOn(STOPS, heavy);
    assert.equal(verdict.kind, 'expected');
    assert.match(verdict.detail, /“whether an edge is heavy” is false and true/);
    const late = await verdictOn(
      `${SCAN} if (most > 3) await edges.save('x'); await edges.save('y'); context.reveal(most, 'it');`,
      heavy,
    );
    assert.equal(late.verdict.kind, 'different');
  });

  it('enters neither the digest nor a saved trace', async () => {
    const body = `${SCAN} context.reveal(most, 'the greatest weight');`;
    const { verdict, notes } = await verdictOn(body, 'a-b 1, b-c 2, a-c 9');
    assert.deepEqual([verdict.kind, notes.length], ['identical', 1]);
    assert.deepEqual(savedTraceOf(await run(own(body), SMALL)), savedTraceOf(await run(own(SCAN), SMALL)));
  });
});

describe('oram', () => {
  for (const [block, memory, length, isRandomised] of [
    [2, 16, 30, false],
    [4, 256, 50, true],
    [1, 512, 700, true],
    [8, 512, 1, true],
    [4, 64, 0, true],
  ] as const) {
    it(`acts as an array of ${length} rows, beside sorts and other ORAMs, with B = ${block} and M = ${memory}`, async () => {
      const random = new Random(length);
      const algorithm = customAlgorithm('mixed', () => async ({ oram, range, edges }) => {
        const start = () =>
          range(length, 'item').map(['item', { float: 'leaf' }], (row) => ((row.leaf = row.item / 2), row.item !== 3));
        const orams = [await oram(start(), 'a'), await oram(start(), 'b'), await oram(start(), 'c')];
        const plain = orams.map(() =>
          Array.from({ length }, (_, item) => (item === 3 ? null : { item, leaf: item / 2 })),
        );
        for (let step = 0; step < 400; step++) {
          const [which, index] = [random.below(3), random.below(length + 2) - 1];
          const row = step % 7 === 0 ? null : { item: step, leaf: -step - 0.25 };
          if (step % 50 === 0)
            await range(3 * memory, 'x')
              .concat(edges)
              .sort('x')
              .save('sorted');
          if (random.below(2)) assert.deepEqual(await orams[which].get(index), plain[which][index] ?? null);
          else await orams[which].set(index, row).then(() => index in plain[which] && (plain[which][index] = row));
        }
        const saved: unknown[] = [];
        await (await orams[0].save('saved')).forEach(({ item, leaf }) => saved.push({ item, leaf }));
        assert.deepEqual(saved, plain[0].filter(Boolean));
      });
      const { failure, usage, io } = await run(algorithm, SMALL, { block, memory }, { coins: seededCoins(1) });
      assert.deepEqual([failure, usage.isRandomised, io.peakPrivateRecords <= memory], [undefined, isRandomised, true]);
    });
  }

  const MACHINE = { block: 2, memory: 128 };
  const counting = (table: string) => `
    const counts = await context.${table}(range(16, 'n'), 'counts'), list = await array(edges, 'list');
    for (let i = 0; i < list.length; i++) await counts.set(5 * ((await list.get(i))?.u ?? 0), { n: 1 });`;

  it('makes a read, a write and an index out of range look alike', async () => {
    const digests = new Set<string>();
    for (const access of ['get(1)', 'set(1, null)'])
      digests.add(
        (
          await run(own(`await (await context.oram(range(16, 'n'), 'o')).${access};`), SMALL, MACHINE, {
            coins: seededCoins(1),
          })
        ).trace.digest,
      );
    assert.equal(digests.size, 1);
    const totals = async (index: number) =>
      (await run(own(`await (await context.oram(range(16, 'n'), 'o')).get(${index});`), SMALL, MACHINE)).trace.totals;
    assert.deepEqual(await totals(99), await totals(1));
  });

  it('is proved equal in distribution, where a plain array leaks', async () => {
    const { proved, verdict, detail } = await checkForLeaks(own(counting('oram')), SMALL, MACHINE, {
      seed: 1,
      runs: 32,
    });
    assert.deepEqual([proved, verdict], [true, 'randomised']);
    assert.match(detail, /equal in distribution/);
    assert.equal((await checkForLeaks(own(counting('array')), SMALL, MACHINE, { seed: 1 })).verdict, 'leaks');
    assert.match((await verdictOn(counting('oram'), 'a-b, b-c, c-a', MACHINE)).verdict.detail, /equal in distribution/);
  });
});

describe('the search beside a proof', () => {
  it('still tries the source’s constants, and says what the proof left out', async () => {
    const body = `await edges.forEach((e) => (e.weight === 1337 ? null : e).u); await edges.save('x');`;
    const { verdict, proved, suspects, detail } = await checkForLeaks(own(body), SMALL, {}, { seed: 1 });
    assert.deepEqual([verdict, proved, suspects], ['leaks', false, []]);
    assert.match(detail, /leaves out errors/);
  });

  it('blames the analysis for any other witness', async () => {
    const leaky = own(`await edges.truncate(context.root).save('x');`);
    const { detail } = await checkForLeaks(
      { ...leaky, program: own('').program } as typeof leaky,
      SMALL,
      {},
      { seed: 1 },
    );
    assert.match(detail, /the analysis is at fault/);
  });
});
