import assert from 'node:assert/strict';
import fc from 'fast-check';
import { NONE } from '../../../src/engine/primitives/layout';
import { privateTable } from '../../../src/engine/primitives/private-table';
import { Session } from '../../../src/engine/primitives/session';
import { range } from '../../../src/engine/primitives/table';
import { check, contents, machines, tableOf } from '../../support/tables';

const key = fc.integer({ min: -2, max: 70 });
const pairs = fc.array(fc.option(fc.record({ u: key, v: key })), { maxLength: 120, size: 'max' });
const values = fc.array(fc.option(fc.record({ value: key })), { maxLength: 70, size: 'max' });
const small = () => new Session({ block: 2, memory: 16, shortcuts: false });

describe('tables', () => {
  it('join rows with the rows that their keys number, even when the keys are rewritten', () =>
    check(
      120,
      fc.asyncProperty(machines, pairs, values, fc.nat(5), async (machine, rows, lookup, skip) => {
        const session = new Session(machine);
        const padded = await tableOf(session, ['value'], [...Array(skip).fill(null), ...lookup]);
        const joined = (await tableOf(session, ['u', 'v'], rows)).join(padded.slice(skip), {
          u: (row, match) => (row.u = match.value),
          v: (row, match) => (row.v = match.value),
        });
        const expected = rows.flatMap((row) =>
          row ? [{ u: lookup[row.u]?.value ?? row.u, v: lookup[row.v]?.value ?? row.v }] : [],
        );
        assert.deepEqual(await contents(joined), expected);
      }),
    ));

  it('join in any order, for a sort to put right', () =>
    check(
      80,
      fc.asyncProperty(machines, pairs, values, async (machine, rows, lookup) => {
        const session = new Session(machine);
        const joined = (await tableOf(session, ['u', 'v'], rows))
          .counted('i')
          .joinUnordered(await tableOf(session, ['value'], lookup), {
            u: (row, match) => (row.u = match.value),
            v: (row, match) => (row.v = match.value),
          });
        const expected = rows
          .filter((row) => row !== null)
          .map(({ u, v }, i) => ({ u: lookup[u]?.value ?? u, v: lookup[v]?.value ?? v, i }));
        const saved = await joined.save('joined');
        assert.equal(saved.length, joined.length);
        assert.deepEqual(await contents(saved.sort('i').truncate(rows.length)), expected);
        assert.equal(session.failure, undefined);
      }),
    ));

  it('finish the callbacks of one step before those of the next begin', async () => {
    for (const shortcuts of [false, true]) {
      const session = new Session({ block: 2, memory: 200, shortcuts });
      const table = await range(session, 500, 'a').save('numbers');
      let seen = 0;
      const counted = table.sort('a').update(() => ++seen);
      await counted.join(table, { a: () => assert.equal(seen, 500) }).save('joined');
    }
  });

  it('can be scanned side by side', async () => {
    const table = await range(small(), 100, 'a').save('numbers');
    const copies = await Promise.all([contents(table), contents(table)]);
    assert.deepEqual(
      copies.map(({ length }) => length),
      [100, 100],
    );
  });

  it('group rows by either key', () =>
    check(
      120,
      fc.asyncProperty(machines, pairs, fc.nat(70), async (machine, rows, size) => {
        let seen = 0;
        const groups = (await tableOf(new Session(machine), ['u', 'v'], rows))
          .with(['serial'], (row) => (row.serial = ++seen))
          .group({
            size,
            fields: ['sum'],
            initial: { sum: 7 },
            by: { u: (row, group) => (group.sum += row.serial), v: (row, group) => (group.sum += 1000 * row.serial) },
          });
        const expected = Array.from({ length: size }, () => ({ sum: 7 }));
        for (const [i, { u, v }] of rows.filter((row) => row !== null).entries()) {
          if (expected[u]) expected[u].sum += i + 1;
          if (expected[v]) expected[v].sum += 1000 * (i + 1);
        }
        assert.deepEqual(await contents(groups), expected);
      }),
    ));

  it('read slices side by side, in either direction', () =>
    check(
      80,
      fc.asyncProperty(machines, fc.nat(90), fc.nat(20), fc.nat(20), async (machine, length, i, j) => {
        const table = await range(new Session(machine), 110, 'a').save('numbers');
        const part = (start: number) => table.slice(start, start + length);
        const zipped = part(i).zip(part(j).renamed({ a: 'b' }), part(0).renamed({ a: 'c' }));
        const expected = Array.from({ length }, (_, k) => ({ a: i + k, b: j + k, c: k }));
        assert.deepEqual(await contents(zipped.reversed()), expected.toReversed());
        assert.deepEqual(await contents(zipped.reversed().sort('a')), expected);
      }),
    ));

  it('follow pointers to their ends', () =>
    check(
      60,
      fc.asyncProperty(machines, fc.array(fc.nat(), { maxLength: 150, size: 'max' }), async (machine, seeds) => {
        // Row i points at a later row or nowhere.
        const next = seeds.map((seed, i) => (i + 1 + (seed % 9) < seeds.length ? i + 1 + (seed % 9) : NONE));
        const rows = next.map((next) => ({ next, steps: 1 }));
        const table = await tableOf(new Session(machine), ['next', 'steps'], rows);
        const followed = await table.followPaths({ fields: ['steps'], compose: (a, b) => (a.steps += b.steps) });
        const steps = (i: number): number => (i === NONE ? 0 : 1 + steps(next[i]));
        assert.deepEqual(
          await contents(followed),
          next.map((_, i) => ({ next: NONE, steps: steps(i) })),
        );
      }),
    ));

  it('take any text as the name of a field', async () => {
    const table = await range(small(), 2, '__proto__')
      .with(['`${a}"\n'], (row) => (row['`${a}"\n'] = row.__proto__ + 5))
      .save('odd');
    assert.deepEqual((await contents(table)).map(Object.values), [
      [0, 5],
      [1, 6],
    ]);
  });

  it('revive dummies when numbered', async () => {
    const table = await tableOf(small(), ['a'], [{ a: 5 }, null]);
    assert.deepEqual(await contents(table.numbered('i')), [
      { a: 5, i: 0 },
      { a: NONE, i: 1 },
    ]);
  });

  it('raise the private flag when a truncation cuts a real row, and make the same requests', async () => {
    const run = async (last: { a: number } | null) => {
      const session = small();
      await (await tableOf(session, ['a'], [{ a: 1 }, null, last])).truncate(1, 'too many').save('cut');
      return { failure: session.failure, digest: session.recorder.finish().digest };
    };
    const [fits, overflows] = [await run(null), await run({ a: 2 })];
    assert.equal(fits.failure, undefined);
    assert.deepEqual(overflows, { failure: 'too many', digest: fits.digest });
  });

  it('hide a row that is cut off from later steps, which cannot undo the failure', async () => {
    const session = small();
    const seen: number[] = [];
    const rows = range(session, 9, 'a')
      .truncate(6, 'first')
      .filter(({ a }) => seen.push(a) <= 2);
    assert.deepEqual(await contents(rows.truncate(2, 'second')), [{ a: 0 }, { a: 1 }]);
    assert.deepEqual(seen, [0, 1, 2, 3, 4, 5]);
    assert.equal(session.failure, 'first');
  });

  it('are freed by the round that does not return them', async () => {
    const session = small();
    const make = () => range(session, 3, 'a').save('table');
    let lost = await make();
    const { kept } = await session.round('scan', async () => {
      lost = await make();
      return { kept: [await make()] };
    });
    assert.equal((await contents(kept[0])).length, 3);
    await assert.rejects(contents(lost), /used after the round/);
  });

  it('cannot be scanned while private memory is full', async () => {
    const session = small();
    const table = await range(session, 3, 'a').save('table');
    {
      using hoard = privateTable(session, 16, ['a']);
      assert.equal(hoard.a.length, 16);
      await assert.rejects(contents(table), /Private memory holds 16 records/);
    }
    assert.equal((await contents(table)).length, 3);
  });
});
