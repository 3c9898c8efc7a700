import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { algorithmNamed } from '../../src/engine/catalog/catalog';
import { estimate } from '../../src/engine/runs/estimate';
import { run, setUp } from '../../src/engine/runs/run';
import { MAX_OBJECT_BYTES } from '../../src/engine/storage/object-map';
import { openStore, removeRun } from '../../src/engine/storage/open-store';
import { CONCURRENCY, DELETE_BATCH } from '../../src/engine/storage/s3-requests';
import { itIsCleaned } from '../engine/storage/cleaning';
import { itIsARealServer, itStoresBlocks } from '../engine/storage/contract';
import { useFolder } from '../engine/storage/places';
import { ALL, refused, singleBlocks, withData } from '../engine/storage/runs';
import { generate } from '../support/graphs';
import { describeWithGateway, GATEWAY, usePrefix } from './gateway';
import { bucketInMemory, useProxy } from './proxy';

describeWithGateway('the S3 store', () => {
  const place = usePrefix();

  itStoresBlocks(place);
  itIsARealServer(place);
  itIsCleaned(place, '0/0-3.0');

  it('removes a dead run of more objects than one listing holds', async () => {
    const store = await openStore(place.spec, { runId: 'a' });
    await store.allocate(0, 1001, 1);
    await store.write(...singleBlocks(1001));
    await removeRun(place.spec, 'a');
    assert.deepEqual(await place.names(), []);
  });

  describe('settings', () => {
    const folder = useFolder();

    it('are refused if the time limit is not a number of seconds', async () => {
      for (const limit of ['0', '10s', '1e9']) {
        process.env.OBLIVIOUS_S3_TIMEOUT = limit;
        await refused(openStore(place.spec), /OBLIVIOUS_S3_TIMEOUT must be a number of seconds/);
      }
    });

    it('come from a profile, with no region and an endpoint that is a host name', async () => {
      const config = join(folder.path, 'config');
      const endpoint = GATEWAY.replace('127.0.0.1', 'localhost');
      writeFileSync(config, `[profile bob]\naws_access_key_id=test\naws_secret_access_key=testsecret\n`);
      Object.assign(process.env, { AWS_CONFIG_FILE: config, AWS_PROFILE: 'bob', AWS_ENDPOINT_URL: endpoint });
      for (const name of ['REGION', 'ACCESS_KEY_ID', 'SECRET_ACCESS_KEY'])
        Reflect.deleteProperty(process.env, `AWS_${name}`);
      const store = await withData(openStore(place.spec, { runId: 'a' }));
      assert.deepEqual(await place.names(), ['oblivious-a/0/0-3.0']);
      await store.close();
    });
  });

  describe('requests', () => {
    const proxy = useProxy();

    it('are one PUT for an extent, and one ranged GET for each object that a read touches', async () => {
      const store = await withData(openStore(place.spec));
      await store.write([{ ...ALL, start: 2, count: 1 }], [Buffer.alloc(8)]);
      await store.read([ALL]);
      await store.close();
      assert.deepEqual(
        proxy()
          .sent('PUT')
          .map(({ name }) => name),
        ['0/0-3.0', '0/2-2.1'],
      );
      assert.deepEqual(
        proxy()
          .sent('GET')
          .map(({ name, headers }) => `${name} ${headers.range}`)
          .sort(),
        ['0/0-3.0 bytes=0-15', '0/0-3.0 bytes=24-31', '0/2-2.1 bytes=0-7'],
      );
      assert.equal(proxy().received.length, 7, 'one listing and one delete are all the rest');
    });

    it('are as many as were foretold, deletes during the run included', async () => {
      const [mst, graph] = [algorithmNamed('mst'), generate({ shape: 'random', vertices: 16, edges: 80 })];
      const options = { block: 2, memory: 16, shortcuts: 'always' } as const;
      const allTheTime = { whole: Infinity, samples: 0, onS3: true };
      const { requests } = await estimate(setUp(mst, graph, options), allTheTime);
      // The count does not depend on the server, so a quicker one stands in.
      proxy().conduct = bucketInMemory();
      await run(mst, graph, options, { store: await openStore(place.spec) });
      assert.equal(proxy().received.length, requests);
      assert.ok(proxy().sent('POST').length > 1);
    });

    it('split a long extent into whole blocks', async () => {
      const store = await openStore(place.spec);
      const size = MAX_OBJECT_BYTES / 4 + 1;
      await store.allocate(0, 4, size);
      await store.write([ALL], [Buffer.alloc(4 * size)]);
      await store.close();
      assert.deepEqual(
        proxy()
          .sent('PUT')
          .map(({ name }) => name)
          .sort(),
        ['0/0-2.0', '0/3-3.1'],
      );
    });

    it('go in parallel, up to a bound', async () => {
      let [open, most] = [0, 0];
      proxy().on('PUT', async (_, forward) => {
        most = Math.max(most, ++open);
        while (most < CONCURRENCY) await sleep(5);
        return forward().finally(() => open--);
      });
      const store = await openStore(place.spec);
      await store.allocate(0, 3 * CONCURRENCY, 1);
      await store.write(...singleBlocks(3 * CONCURRENCY));
      await store.close();
      assert.equal(most, CONCURRENCY);
    });

    it('delete superseded objects in batches, while the run goes on', async () => {
      const store = await openStore(place.spec, { runId: 'a' });
      const blocks = DELETE_BATCH + 1;
      await store.allocate(0, blocks, 1);
      await store.write(...singleBlocks(blocks));
      await store.write([{ array: 0, start: 0, count: blocks }], [Buffer.alloc(blocks)]);
      assert.deepEqual(await place.names(), [`oblivious-a/0/0-${blocks - 1}.${blocks}`]);
      assert.equal(proxy().sent('POST').length, 2);
      await store.close();
    });

    it('carry only the checksum that every compatible service knows', async () => {
      const store = await withData(openStore(place.spec));
      await store.read([ALL]);
      await store.close();
      const [{ headers, body }] = proxy().sent('POST');
      assert.equal(headers['content-md5'], createHash('md5').update(body).digest('base64'));
      const names = proxy().received.flatMap((each) => Object.keys(each.headers));
      assert.deepEqual(
        names.filter((name) => /checksum|trailer/.test(name)),
        [],
      );
    });
  });
});
