import assert from 'node:assert/strict';
import { Random } from '../../src/engine/random/random';
import { seat } from '../../webview/graph/seating';

const at = (x: number, y = 0, width = 10) => ({ x, y, width, height: 10 });

describe('seating labels', () => {
  it('gives first choices where it can, and moves others to make room', () => {
    assert.deepEqual(seat([[at(0), at(10)], [at(20)]]), [at(0), at(20)]);
    assert.deepEqual(seat([[at(10), at(20)], [at(0), at(10)], [at(0)]]), [at(20), at(10), at(0)]);
    assert.deepEqual(seat([[at(0), at(5)], [at(2)], []]), [at(0), undefined, undefined]);
  });

  it('never overlaps two, and a latecomer unseats nobody', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 50; trial++) {
      const wishes = Array.from({ length: 30 }, () =>
        Array.from({ length: 4 }, () => at(random.below(90), random.below(50), 5 + random.below(20))),
      );
      const seats = seat(wishes);
      seats.forEach((box, guest) => assert.ok(!box || wishes[guest].includes(box)));
      const pixels = seats.flatMap((box) =>
        box
          ? Array.from({ length: 10 * box.width }, (_, i) => `${box.x + Math.floor(i / 10)} ${box.y + (i % 10)}`)
          : [],
      );
      assert.equal(new Set(pixels).size, pixels.length);
      assert.deepEqual(seats.slice(0, 20).map(Boolean), seat(wishes.slice(0, 20)).map(Boolean));
      assert.ok(seats.includes(undefined), 'the trial is crowded');
    }
  });
});
