// The primitives that go by the values of keys, and not by row numbers.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Session } from '../../../src/engine/primitives/session';
import { check, contents, machines, tableOf } from '../../support/tables';

const small = fc.integer({ min: -1, max: 2 });
const tables = fc.array(fc.option(fc.record({ a: small, b: small, x: fc.nat(9) }, { noNullPrototype: true })), {
  maxLength: 40,
  size: 'max',
});
const keyOf = ({ a, b }: { a: number; b: number }) => `${a} ${b}`;

/** The rows that `work` gives, after checking that a table of dummies leaves the same trace. */
async function rowsAfter(machine, inputs, work) {
  const runs = [inputs, inputs.map((rows) => rows.map(() => null))].map(async (given) => {
    const session = new Session(machine);
    const saved = [];
    for (const rows of given) saved.push(await tableOf(session, ['a', 'b', 'x'], rows));
    return { rows: await contents(work(...saved)), digest: session.recorder.finish().digest };
  });
  const [real, dummies] = await Promise.all(runs);
  assert.equal(real.digest, dummies.digest);
  return real.rows;
}

describe('by keys', () => {
  it('distinct keeps one row of each kind', () =>
    check(
      40,
      fc.asyncProperty(machines, tables, async (machine, rows) => {
        const kept = await rowsAfter(machine, [rows], (table) => table.distinct('a', 'b'));
        assert.deepEqual(kept.map(keyOf).sort(), [...new Set(rows.filter(Boolean).map(keyOf))].sort());
      }),
    ));

  it('scanBy and reduceBy add up each segment, across dummies', () =>
    check(
      40,
      fc.asyncProperty(machines, tables, async (machine, rows) => {
        const [running, totals] = [[], []];
        for (const { a, x } of rows.filter(Boolean)) {
          if (totals.at(-1)?.a !== a) totals.push({ a, sum: 0 });
          running.push((totals.at(-1).sum += x));
        }
        const sums = { fields: ['sum'], initial: { sum: 0 }, step: (row, total) => void (row.x = total.sum += row.x) };
        const scanned = await rowsAfter(machine, [rows], (table) => table.scanBy(['a'], sums));
        assert.deepEqual(
          scanned.map(({ x }) => x),
          running,
        );
        assert.deepEqual(await rowsAfter(machine, [rows], (table) => table.reduceBy(['a'], sums)), totals);
      }),
    ));

  it('joinOn shows each row one that has its pair of keys', () =>
    check(
      40,
      fc.asyncProperty(machines, tables, tables, async (machine, rows, others) => {
        const meet = (row, match) => (row.x = 100 + 10 * match.a + match.b);
        const joined = await rowsAfter(machine, [rows, others], (table, other) =>
          table.joinOn(other, { a: 'b', b: 'a' }, meet),
        );
        const isMatched = ({ a, b }) => others.some((other) => other?.a === b && other.b === a);
        assert.deepEqual(
          joined,
          rows.filter(Boolean).map((row) => (isMatched(row) ? { ...row, x: 100 + 10 * row.b + row.a } : row)),
        );
      }),
    ));
});
