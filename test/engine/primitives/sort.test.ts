import { STORAGE } from '../../../src/engine/storage/arrays';
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { float } from '../../../src/engine/primitives/layout';
import { Session } from '../../../src/engine/primitives/session';
import { range, type Rows } from '../../../src/engine/primitives/table';
import { accessCount } from '../../../src/engine/trace/trace';
import { check, contents, digestOfRun, machines, tableOf } from '../../support/tables';

const key = fc.oneof(fc.nat(1), fc.nat(50), fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 2 }));
const rows = fc.array(fc.option(fc.record({ a: key, b: key })), { maxLength: 500, size: 'max' });

type Work = (rows: Rows<'key'>) => Rows<'key'>;

async function passes(length: number, block: number, memory: number, work: Work = (rows) => rows.sort('key')) {
  const session = new Session({ block, memory, shortcuts: false }, { dryRun: true });
  const table = await range(session, length, 'key').save('input');
  const before = accessCount(session.recorder.totals);
  await work(table).save('output');
  return (accessCount(session.recorder.totals) - before) / (2 * Math.ceil(length / block));
}

describe('the oblivious sort', () => {
  it('sorts any rows on any machine, dummies last', () =>
    check(
      150,
      fc.asyncProperty(machines, rows, async (machine, input) => {
        const session = new Session(machine);
        const output = await (await tableOf(session, ['a', 'b'], input)).sort('a', 'b').save('sorted');
        const expected = input.flatMap((row) => (row ? [{ ...row }] : [])).sort((x, y) => x.a - y.a || x.b - y.b);
        assert.equal(output.length, input.length);
        assert.deepEqual(await contents(output.slice(0, expected.length)), expected);
        assert.equal(session.privateMemory.available, machine.memory);
        assert.equal(session[STORAGE].heldSince(0).length, 2);
      }),
    ));

  it('sorts the inputs that move rows farthest from home', async () => {
    // Zeros and ones, with as many zeros in each run as leave the parts most uneven.
    for (const [length, block, memory] of [
      [1500, 4, 200],
      [3000, 1, 260],
      [700, 2, 16],
    ]) {
      for (const period of [7, 50, 163, 175, 176, 228, 229]) {
        const session = new Session({ block, memory, shortcuts: false });
        const input = Array.from({ length }, (_, i) => ({ bit: Number(i % period > 0) }));
        const output = await contents((await tableOf(session, ['bit'], input)).sort('bit'));
        assert.deepEqual(
          output,
          input.toSorted((x, y) => x.bit - y.bit),
        );
      }
    }
  });

  it('orders doubles as numbers, and returns them unchanged', () =>
    check(
      40,
      fc.asyncProperty(fc.array(fc.double({ noNaN: true }), { maxLength: 200, size: 'max' }), async (weights) => {
        const session = new Session({ block: 4, memory: 64, shortcuts: false });
        const input = weights.map((weight) => ({ weight }));
        const output = await contents((await tableOf(session, [float('weight')], input)).sort('weight'));
        assert.deepEqual(
          output.map((row) => row.weight),
          Array.from(Float64Array.from(weights).sort(), (weight) => weight + 0),
        );
      }),
    ));

  it('makes the same requests for all rows of one length, unlike a sort that skips sorted input', async () => {
    const machine = { block: 4, memory: 40, shortcuts: false };
    const inputs = [(i: number) => i, (i: number) => -i, () => 0].map((f) =>
      Array.from({ length: 333 }, (_, i) => ({ key: f(i) })),
    );
    const digests = (skipSorted: boolean) =>
      Promise.all(
        inputs.map((input) =>
          digestOfRun(machine, async (session) => {
            const table = await tableOf(session, ['key'], input);
            if (!skipSorted || input[0].key > input[1].key) await table.sort('key').save('sorted');
          }),
        ),
      );
    assert.equal(new Set(await digests(false)).size, 1);
    assert.equal(new Set(await digests(true)).size, 2);
  });

  it('takes one pass in memory, and three while the window fits', async () => {
    assert.equal(await passes(50_000, 256, 2 ** 16), 1);
    for (const [length, block, memory] of [
      [2 ** 20, 256, 2 ** 16],
      [2 ** 22, 256, 2 ** 16],
      [100_003, 16, 4096],
    ]) {
      const measured = await passes(length, block, memory);
      assert.ok(measured >= 3 && measured < 3.02, `${measured} passes for ${length} rows`);
    }
    assert.ok((await passes(2 ** 16, 16, 512)) > 4);
  });
});

describe('a sort that is truncated', () => {
  it('keeps the least rows, and fails just when it cuts a real one', () =>
    check(
      150,
      fc.asyncProperty(machines, rows, fc.nat(9), fc.integer({ min: -2, max: 2 }), async (machine, all, gap, slack) => {
        const input = all.map((row, i) => (i % (gap + 1) === 0 ? row : null));
        const real = input.flatMap((row) => (row ? [{ ...row }] : [])).sort((x, y) => x.a - y.a || x.b - y.b);
        const length = Math.max(0, real.length + slack);
        const session = new Session(machine);
        const output = await (
          await tableOf(session, ['a', 'b'], input)
        )
          .sort('a', 'b')
          .truncate(length, 'full')
          .save('cut');
        assert.equal(output.length, Math.min(length, input.length));
        assert.deepEqual(await contents(output), real.slice(0, length));
        assert.equal(session.failure, real.length > length ? 'full' : undefined);
      }),
    ));

  it('is right wherever the real rows lie, in the same requests, unlike one that is cut to their number', async () => {
    const machine = { block: 1, memory: 200, shortcuts: false };
    // One real row in each run puts them all into the first part.
    const layouts = [
      (i: number) => i < 12,
      (i: number) => i % 170 === 0,
      (i: number) => i >= 1988,
      () => false,
      () => true,
    ];
    const digests = (leaky: boolean) =>
      Promise.all(
        layouts.map((isReal) =>
          digestOfRun(machine, async (session) => {
            const input = Array.from({ length: 2000 }, (_, key) => (isReal(key) ? { key } : null));
            const real = input.filter((row) => row !== null);
            const length = leaky ? real.length : 12;
            const output = (await tableOf(session, ['key'], input)).sort('key').truncate(length);
            assert.deepEqual(await contents(output), real.slice(0, length));
            assert.equal(session.failure !== undefined, real.length > length);
          }),
        ),
      );
    assert.equal(new Set(await digests(false)).size, 1);
    assert.equal(new Set(await digests(true)).size, 3);
  });

  it('writes little more than it keeps after its first pass', async () => {
    const measured = await passes(2 ** 20, 256, 2 ** 16, (rows) => rows.sort('key').truncate(2 ** 17));
    assert.ok(measured > 1.5 + 1.5 / 8 && measured < 1.7, `${measured}`);
  });
});

describe('sorts in a row', () => {
  it('give what they would one by one, within M, and leave nothing behind', () =>
    check(
      100,
      fc.asyncProperty(machines, rows, async (machine, input) => {
        const session = new Session(machine);
        const table = await tableOf(session, ['a', 'b'], input);
        const output = table.sort('a', 'b').counted('i').sort('b', 'i').counted('j').sort('i');
        const first = input.flatMap((row) => (row ? [row] : [])).sort((x, y) => x.a - y.a || x.b - y.b);
        const second = first.map((row, i) => ({ ...row, i })).sort((x, y) => x.b - y.b || x.i - y.i);
        assert.deepEqual(
          await contents(output),
          second.map((row, j) => ({ ...row, j })).sort((x, y) => x.i - y.i),
        );
        assert.ok(session.privateMemory.peak <= machine.memory);
        assert.equal(session.privateMemory.available, machine.memory);
        assert.equal(session[STORAGE].heldSince(0).length, 1);
      }),
    ));

  it('share a pass where memory allows, and otherwise cost what they would apart', async () => {
    const thrice: Work = (rows) => rows.sort('key').sort('key').sort('key');
    assert.equal(await passes(2 ** 20, 256, 2 ** 16, thrice), 7);
    assert.equal(await passes(7168, 64, 1024, thrice), 7);
    assert.equal(await passes(9216, 64, 1024, thrice), 3 * (await passes(9216, 64, 1024)));
  });
});
