import assert from 'node:assert/strict';
import { Marks } from '../../../src/engine/formats/marks';
import { readGraph } from '../../../src/engine/formats/read';
import { SAMPLES } from './samples';

function marked(text: string, options = {}, from = 0, to = text.length) {
  const marks = new Marks(text);
  readGraph(text, options, marks);
  const kinds = Object.entries(marks.between(from, to));
  return Object.fromEntries(
    kinds.map(([kind, spans]) => [kind, spans.map(({ start, end }) => text.slice(start, end))]),
  );
}

describe('the marks of a reading', () => {
  it('shows the ends and the weight, and all else as skipped but the header', () => {
    const text = 'Roads\nname,bus0,bus1,length\nL0,a,b,4\n#L1,b,c,2\nL2,b,c,9\nL3,c,c,1\n';
    assert.deepEqual(marked(text), {
      vertex: ['a', 'b', 'b', 'c'],
      weight: ['4', '9'],
      skipped: ['Roads', 'L0', '#L1,b,c,2', 'L2', 'L3,c,c,1'],
    });
    assert.deepEqual(marked(text, { ends: '1,2', weight: 'none' }, text.indexOf('L2'), text.indexOf('L3')), {
      vertex: ['L2', 'b'],
      weight: [],
      skipped: ['c', '9'],
    });
  });

  it('leaves the syntax of a nested format alone', () => {
    assert.deepEqual(marked('graph { a -- b [weight=2, len=3] }'), {
      vertex: ['a', 'b'],
      weight: ['2'],
      skipped: ['3'],
    });
    assert.deepEqual(marked('{"aa": {"b": 1}, "b": {"b": 22}, "c": {"b": 333}}').vertex, [
      '"aa"',
      '"b"',
      '"b"',
      '"c"',
      '"b"',
    ]);
  });

  it('has the weights and no more in every format', () => {
    for (const { format, text } of SAMPLES) {
      const { vertex, weight } = marked(text);
      assert.match(weight.join(' '), /^[^\d]*2\.5[^\d]*( 2\.5 4)? [^\d]*4[^\d]*$/, format);
      assert.match(vertex.join(''), /^["123]{3,}$/, format);
    }
  });
});
