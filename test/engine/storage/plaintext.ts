import assert from 'node:assert/strict';
import type { Graph } from '../../../src/engine/base/graph';
import { float, Layout } from '../../../src/engine/primitives/layout';
import { storer } from '../../../src/engine/primitives/row-code';
import type { BlockStore } from '../../../src/engine/storage/block-store';
import { runOn, smallGraph } from './runs';
import { writeGraph } from '../../support/results';

/** Every name and weight is long enough not to turn up in ciphertext by chance. */
function telltaleGraph(): Graph {
  const graph = smallGraph();
  return {
    ...graph,
    names: graph.names.map((name) => `secret-vertex-${name}`),
    weights: graph.weights.map((_, edge) => Math.PI * (edge - 20.5)),
  };
}

function asRow(weight: number) {
  const words = new Int32Array(2);
  storer(new Layout([float('weight')]))({ weight }, words, 0);
  return Buffer.from(words.buffer);
}

function secretsIn(bytes: Buffer, { names, weights }: Graph) {
  const asDouble = (weight: number) => Buffer.from(Float64Array.of(weight).buffer);
  const encodings = {
    'name as text': names.map((name) => Buffer.from(name)),
    'name as UTF-16': names.map((name) => Buffer.from(name, 'utf16le')),
    'weight as text': [...weights].map((weight) => Buffer.from(String(weight))),
    'weight as a double': [...weights].flatMap((weight) => [asDouble(weight), asDouble(weight).reverse()]),
    'weight as in a row': [...weights].map(asRow),
  };
  return Object.entries(encodings).flatMap(([how, all]) => (all.some((one) => bytes.includes(one)) ? [how] : []));
}

/** @param watch opens a store, and adds to `seen` all that its server gets. */
export function itSeesNoPlaintext(watch: (seen: Uint8Array[]) => Promise<BlockStore>) {
  it('is given no name and no weight', async () => {
    const graph = telltaleGraph();
    const seen: Uint8Array[] = [];
    const blocks: { sealed: Buffer; plain: Buffer }[] = [];
    const block = (_: Layout, sealed: Uint8Array, plain: Uint8Array) =>
      blocks.push({ sealed: Buffer.from(sealed), plain: Buffer.from(plain) });
    await runOn(await watch(seen), 'sort', graph, { observer: { block } });
    const held = Buffer.concat(seen);
    assert.deepEqual(secretsIn(held, graph), []);

    // Controls: the search covered every block, and it does find what is not encrypted.
    assert.ok(blocks.every(({ sealed }) => held.includes(sealed)));
    assert.ok(secretsIn(Buffer.concat(blocks.map(({ plain }) => plain)), graph).includes('weight as in a row'));
    assert.deepEqual(secretsIn(Buffer.from(writeGraph('csv', graph)), graph), ['name as text', 'weight as text']);
  });
}
