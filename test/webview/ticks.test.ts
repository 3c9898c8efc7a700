import assert from 'node:assert/strict';
import { tickLabel, ticks } from '../../webview/base/ticks';

describe('an axis', () => {
  const labels = (from: number, to: number) => ticks([from, to], 4).map((tick, _, axis) => tickLabel(tick, axis));

  it('has round ticks, shortened only if that loses nothing of any of them', () => {
    assert.deepEqual(labels(0, 1e7), ['0', '5M', '10M']);
    assert.deepEqual(labels(900, 2600), ['1k', '1.5k', '2k', '2.5k']);
    assert.deepEqual(labels(99_990, 100_025), ['99,990', '100,000', '100,010', '100,020']);
  });

  it('has no tick between two accesses', () => {
    assert.deepEqual(labels(6.5, 8.2), ['7', '8']);
  });
});
