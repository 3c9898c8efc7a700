import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { algorithmNamed } from '../../src/engine/catalog/catalog';
import { clean } from '../../src/engine/storage/clean';
import { deleteGraph } from '../../src/engine/stored/delete';
import { preflight } from '../../src/engine/runs/preflight';
import { ask, useUploads } from '../engine/stored/storing';
import { graphOf } from '../support/graphs';
import { BUCKET, describeWithGateway, usePrefix } from './gateway';
import { errorReply, useProxy, type Received } from './proxy';

const RING = graphOf('a-b 1, b-c 2, c-d 3, d-a 4');
const mst = algorithmNamed('mst');

describeWithGateway('a graph stored on S3', () => {
  const place = usePrefix();
  const proxy = useProxy();
  const { store } = useUploads(() => place.spec);

  /** What the work sends, without the random names and the ciphertext. */
  async function onWire<T>(work: () => Promise<T>): Promise<[T, string[]]> {
    const before = proxy().received.length;
    const result = await work();
    const shape = ({ method, url, headers, body }: Received) =>
      [method, url.replace(/(ograph|oblivious)-[\w-]+/, '$1'), headers.range, method === 'PUT' && body.length].join();
    return [result, proxy().received.slice(before).map(shape)];
  }

  it('answers, is left alone by clean, and is deleted with nothing else', async () => {
    const graph = await store(RING);
    await place.plant(`ograph-${graph.id}/notes.txt`);
    await clean(place.spec, { remove: true });
    const { report } = await ask(mst, graph, { shortcuts: 'always' }, { store: place.spec });
    assert.equal(report.result.weight, 6);
    assert.equal((await deleteGraph(graph.path)).objects, 2);
    assert.deepEqual([await place.names(), existsSync(graph.path)], [[`ograph-${graph.id}/notes.txt`], false]);
  });

  it('looks the same on the wire as any other of its size, in as many requests as were announced', async () => {
    const bounds = { padVertices: 6, padEdges: 8, block: 4, memory: 256 };
    const seen = [];
    for (const [graph, options] of [
      [RING, bounds],
      ['graph { "a longer name" [label="with a label"]; "a longer name" -- b }', bounds],
      [RING, { ...bounds, padEdges: 9 }],
    ] as const) {
      const [stored, upload] = await onWire(() => store(graph, options));
      const [run, requests] = await onWire(() => ask(mst, stored, { shortcuts: 'always' }, { store: place.spec }));
      const expected = await preflight(run, place.spec);
      assert.ok(expected);
      if (expected.accuracy === 'exact') assert.equal(expected.requests, requests.length);
      seen.push([upload, requests.sort()]);
    }
    assert.deepEqual(seen[0], seen[1]);
    for (const part of [0, 1]) assert.notDeepEqual(seen[0][part], seen[2][part]);
  });

  it('is an error once an object is lost', async () => {
    const graph = await store(RING);
    await place.client.send(
      new DeleteObjectCommand({ Bucket: BUCKET, Key: `${place.prefix}ograph-${graph.id}/names.0` }),
    );
    await assert.rejects(ask(mst, graph), /is missing from s3:/);
  });

  it('is taken back if the server refuses a part of it', async () => {
    proxy().on('PUT', ({ url }, forward) => (url.includes('names.0') ? errorReply(403, 'AccessDenied') : forward()));
    await assert.rejects(store(RING), /could not write: the credentials do not permit it/);
    assert.deepEqual(await place.names(), []);
  });
});
