import assert from 'node:assert/strict';
import { CACHE_LIMIT, compile, originOf } from '../../../src/engine/primitives/row-code';
import { Session } from '../../../src/engine/primitives/session';
import { range } from '../../../src/engine/primitives/table';
import { contents } from '../../support/tables';

let used = 0;
const newKey = () => `test ${used++}`;
const newCallback = () => new Function(`return ${used++}`);
const functionFor = (key: string) => compile<() => number>(key, () => '() => 7');

function addFunctions(count: number) {
  for (let i = 0; i < count; i++) functionFor(newKey());
}

const addOrigins = (count: number) => Array.from({ length: count }, () => originOf(newCallback()));

describe('the caches of generated code', () => {
  it('keep a function up to their limit, and compile it again after that', () => {
    const key = newKey();
    const first = functionFor(key);
    addFunctions(CACHE_LIMIT - 1);
    assert.equal(functionFor(key), first);
    addFunctions(1);
    const second = functionFor(key);
    assert.notEqual(second, first);
    assert.deepEqual([first(), second()], [7, 7]);
  });

  it('keep an origin up to their limit, and never give its number to another', () => {
    const callback = newCallback();
    const first = originOf(callback);
    const others = addOrigins(CACHE_LIMIT - 1);
    assert.equal(originOf(callback), first);
    const all = [first, ...others, ...addOrigins(1), originOf(callback), ...addOrigins(CACHE_LIMIT)];
    assert.equal(new Set(all).size, all.length);
  });

  it('keep nothing of a source that does not compile', () => {
    const key = newKey();
    assert.throws(() => compile(key, () => '('), SyntaxError);
    assert.equal(functionFor(key)(), 7);
  });

  it('change neither the rows nor the trace when they overflow in the middle of a scan', async () => {
    const outcome = async (midway: () => void) => {
      const session = new Session({ block: 2, memory: 16, shortcuts: false });
      const squares = range(session, 40, 'i').map(['key'], (row) => {
        if (row.i === 20) midway();
        row.key = (row.i * row.i) % 41;
      });
      return { rows: await contents(squares.sort('key')), digest: session.recorder.finish().digest };
    };
    const expected = await outcome(() => {});
    assert.equal(expected.rows.length, 40);
    assert.deepEqual(await outcome(() => (addFunctions(CACHE_LIMIT), addOrigins(CACHE_LIMIT))), expected);
  });
});
