import assert from 'node:assert/strict';
import { Random } from '../../src/engine/random/random';
import { placeLabels } from '../../webview/graph/label-placement';

const at = (x: number, y = 0, width = 10) => ({ x, y, width, height: 10 });

describe('placing labels', () => {
  it('gives first choices where it can, and moves others to make room', () => {
    assert.deepEqual(placeLabels([[at(0), at(10)], [at(20)]]), [at(0), at(20)]);
    assert.deepEqual(placeLabels([[at(10), at(20)], [at(0), at(10)], [at(0)]]), [at(20), at(10), at(0)]);
    assert.deepEqual(placeLabels([[at(0), at(5)], [at(2)], []]), [at(0), undefined, undefined]);
  });

  it('never overlaps two, and a later one never drives out an earlier one', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 50; trial++) {
      const candidates = Array.from({ length: 30 }, () =>
        Array.from({ length: 4 }, () => at(random.below(90), random.below(50), 5 + random.below(20))),
      );
      const placed = placeLabels(candidates);
      placed.forEach((box, label) => assert.ok(!box || candidates[label].includes(box)));
      const pixels = placed.flatMap((box) =>
        box
          ? Array.from({ length: 10 * box.width }, (_, i) => `${box.x + Math.floor(i / 10)} ${box.y + (i % 10)}`)
          : [],
      );
      assert.equal(new Set(pixels).size, pixels.length);
      assert.deepEqual(placed.slice(0, 20).map(Boolean), placeLabels(candidates.slice(0, 20)).map(Boolean));
      assert.ok(placed.includes(undefined), 'the trial is crowded');
    }
  });
});
