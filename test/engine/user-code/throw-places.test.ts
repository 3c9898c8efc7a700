import assert from 'node:assert/strict';
import { UserError } from '../../../src/engine/base/errors';
import { run } from '../../../src/engine/runs/run';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { graphOf } from '../../support/graphs';

const running = (body: string) =>
  run(loadAlgorithm('own.oblivious.ts', `export default async function ({ edges }) {\n\n${body}\n}`), graphOf('a-b'));

describe('a thrown value that is no Error', () => {
  const cases: [body: string, message: string, line?: number][] = [
    [`throw 'text';`, 'text', 3],
    [`await edges.forEach(() => {\n  throw(0, { code: 7 });\n});`, 'This line threw { code: 7 }.', 4],
    [`try { throw 'same'; } catch {}\nthrow'same'`, 'same', 4],
    [`throw undefined;`, 'This line threw undefined.', 3],
    [`await Promise.reject('no');`, "A promise in own.oblivious.ts was rejected with 'no'."],
  ];
  for (const [body, message, line] of cases)
    it(`has its own line, or none: ${message}`, () =>
      assert.rejects(running(body), (error: UserError) => {
        assert.deepEqual([error.message, error.place?.line], [message, line]);
        return true;
      }));

  it('reaches a catch as it was, and leaves other uses of the word alone', async () => {
    await running(`const value = { throw: (text) => text };
      try { throw value; } catch (caught) { if (caught !== value) throw 'changed'; }
      if (value.throw('throw 1').length !== 7) throw 'changed';`);
  });
});
