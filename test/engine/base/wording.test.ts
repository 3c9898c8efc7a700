import assert from 'node:assert/strict';
import { count } from '../../../src/engine/base/wording';

describe('a count', () => {
  it('is written as in American English', () => {
    for (const value of [0, 7, 999, 1000, -100, -123_456, 10_000_000, 2 ** 53 - 1, 1e21, 1234.5678, Infinity])
      assert.equal(count(value), value.toLocaleString('en-US'));
  });
});
