import assert from 'node:assert/strict';
import fc from 'fast-check';
import { JsonText, JsonTree, type JsonSink } from '../../../src/engine/runs/sinks';

function pour(value: unknown, sink: JsonSink, key?: string): void {
  if (typeof value !== 'object' || value === null) return sink.add(value, key);
  sink.open(Array.isArray(value) ? '[' : '{', key);
  for (const [name, each] of Object.entries(value)) pour(each, sink, Array.isArray(value) ? undefined : name);
  sink.close();
}

describe('JSON that is written piece by piece', () => {
  it('is that of the whole value, as text and as a value', () => {
    const long = Array.from({ length: 30_000 }, (_, i) => (i % 1000 === 0 ? [i] : i));
    const values = fc.jsonValue().filter((value) => !JSON.stringify(value).includes('__proto__'));
    fc.assert(
      fc.property(values, (inner) => {
        const [value, chunks, tree] = [{ inner, last: 1 }, [] as string[], new JsonTree()];
        for (const sink of [new JsonText((text) => void chunks.push(text)), tree]) pour(value, sink);
        assert.deepEqual(
          [chunks.join(''), JSON.stringify(tree.value)],
          [`${JSON.stringify(value)}\n`, JSON.stringify(value)],
        );
      }),
      { seed: 1, examples: [[long]] },
    );
  });
});
