import assert from 'node:assert/strict';
import { createDecipheriv, hkdfSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { readCompleteOgraph } from '../../../src/engine/stored/ograph';
import { ROOT } from '../../support/cli';
import { ask, useUploads } from './storing';

/** Made by the first release that stored graphs, and never to be made again. Its key guards nothing. */
const FIXTURE = join(ROOT, 'test/fixtures/stored-1');
const SOURCE = readFileSync(join(FIXTURE, 'lakes.dot'), 'utf8');

/** The plain bytes of an array, by docs/stored-graphs.md alone. */
function decrypted(path: string, server: string, name: 'edges' | 'names', recordBytes: number): Buffer {
  const { key, id, parameters: bounds, graph } = JSON.parse(readFileSync(path, 'utf8'));
  const info = `ograph 1 ${bounds.vertices} ${bounds.edges} ${bounds.block} ${bounds.nameBytes} ${graph.vertices} ${graph.edges} ${graph.labelled}`;
  const derived = Buffer.from(hkdfSync('sha256', Buffer.from(key, 'hex'), '', info, 48));
  assert.equal(derived.toString('hex', 32), id);
  const object = readFileSync(join(server, `ograph-${id}`, `${name}.0`));
  const size = bounds.block * recordBytes + 16;
  return Buffer.concat(
    Array.from({ length: object.length / size }, (_, block) => {
      const nonce = Buffer.from(Uint32Array.of(name === 'edges' ? 0 : 1, block, 0).buffer);
      const sealed = object.subarray(block * size, (block + 1) * size);
      const decipher = createDecipheriv('aes-256-gcm', derived.subarray(0, 32), nonce).setAuthTag(sealed.subarray(-16));
      return Buffer.concat([decipher.update(sealed.subarray(0, -16)), decipher.final()]);
    }),
  );
}

describe('the format of stored graphs', () => {
  const { store, path } = useUploads();

  it('opens version 1', async () => {
    const graph = await readCompleteOgraph(join(FIXTURE, 'lakes.ograph'));
    const { report, answer } = await ask(algorithmNamed('mst'), graph);
    assert.deepEqual(report.graph, { vertices: 5, edges: 4, format: 'dot', weightFrom: 'weight' });
    assert.deepEqual(report.labels, { z: 'Zürichsee, between Zürich and Schmerikon', w1: 'Weiher', w2: 'Weiher' });
    assert.deepEqual(report.result, {
      weight: 0.75,
      components: 2,
      edges: [
        { source: 'w2', target: 'Léman', weight: -2 },
        { source: 'z', target: 'w1', weight: 0.25 },
        { source: 'w1', target: 'w2', weight: 2.5 },
      ],
    });
    assert.deepEqual(answer?.table.row(0).cells, ['Weiher (w2)', 'Léman', -2]);
  });

  it('is written as it is documented, and as it was', async () => {
    const options = { block: 4, memory: 32, padVertices: 6, padEdges: 7, padNames: 44 };
    const made = (await store(SOURCE, options)).path;
    const [edges, names] = [decrypted(made, path('server'), 'edges', 16), decrypted(made, path('server'), 'names', 24)];
    assert.deepEqual([edges.readInt32LE(16), edges.readInt32LE(20), edges.readDoubleLE(24)], [1, 2, 2.5]);
    assert.deepEqual(edges.subarray(4 * 16), Buffer.alloc(4 * 16, 0xff));
    assert.equal(names.toString('latin1', 48, 96), 'w1\xfdWeiher'.padEnd(48, '\xff'));
    const old = [join(FIXTURE, 'lakes.ograph'), FIXTURE] as const;
    assert.deepEqual([edges, names], [decrypted(...old, 'edges', 16), decrypted(...old, 'names', 24)]);
  });
});
