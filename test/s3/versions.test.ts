import assert from 'node:assert/strict';
import { DeleteObjectCommand, ListObjectVersionsCommand, PutBucketVersioningCommand } from '@aws-sdk/client-s3';
import { clean } from '../../src/engine/storage/clean';
import { inLanes } from '../../src/engine/storage/in-lanes';
import { openObjectFolder, openStore, removeRun } from '../../src/engine/storage/open-store';
import { newRunId, thisHost } from '../../src/engine/storage/run-id';
import { runOn, singleBlocks, withData } from '../engine/storage/runs';
import { describeWithGateway, usePrefix } from './gateway';
import { errorReply, useProxy, type Conduct } from './proxy';

const Bucket = 'versioned';

describeWithGateway('a bucket with versioning', () => {
  const place = usePrefix(Bucket);
  const proxy = useProxy();
  const setVersioning = (Status: 'Enabled' | 'Suspended') =>
    place.client.send(new PutBucketVersioningCommand({ Bucket, VersioningConfiguration: { Status } }));
  beforeEach(() => setVersioning('Enabled'));

  /** The name of each version and delete marker. */
  async function kept() {
    const page = await place.client.send(new ListObjectVersionsCommand({ Bucket, Prefix: place.prefix }));
    const entries = [...(page.Versions ?? []), ...(page.DeleteMarkers ?? [])];
    return entries.map(({ Key = '' }) => Key.slice(place.prefix.length)).sort();
  }
  const hide = (name: string) => place.client.send(new DeleteObjectCommand({ Bucket, Key: place.prefix + name }));
  const listings = () => proxy().received.filter(({ url }) => /[?&](versions|list-type)\b/.test(url)).length;
  const deadRun = () => `oblivious-${newRunId(thisHost(), 2 ** 30)}`;

  it('keeps nothing of a run, which lists no more than it otherwise would', async () => {
    await runOn(await openStore(place.spec), 'sort');
    assert.deepEqual([await kept(), listings()], [[], 1]);
  });

  it('keeps nothing where objects are deleted one by one', async () => {
    proxy().on('POST', () => errorReply(501, 'NotImplemented'));
    await (await withData(openStore(place.spec))).close();
    assert.deepEqual(await kept(), []);
  });

  it('keeps nothing of an upload that was stored twice, since its first reply was lost', async () => {
    proxy().on('PUT', (_, forward, response) => forward().then(() => void response.destroy()), 1);
    const store = await withData(openStore(place.spec));
    assert.equal((await kept()).length, 2);
    await store.close();
    assert.deepEqual(await kept(), []);
  });

  it('keeps no marker for the objects that a failed write never sent', async () => {
    proxy().on('PUT', () => errorReply(403, 'AccessDenied'));
    const store = await openStore(place.spec);
    await store.allocate(0, 40, 1);
    await assert.rejects(store.write(...singleBlocks(40)));
    await store.close();
    assert.deepEqual(await kept(), []);
  });

  it('keeps nothing of a killed run, over several pages of a listing', async () => {
    const names = Array.from({ length: 1010 }, (_, i) => `oblivious-a/0/0-0.${i % 600}`);
    await inLanes(16, names, (name) => place.plant(name));
    await place.plant('oblivious-ab/0/0-0.0');
    await removeRun(place.spec, 'a');
    assert.deepEqual(await kept(), ['oblivious-ab/0/0-0.0']);
  });

  it('shows clean the versions that a delete by name has hidden, and clean removes only those of the run', async () => {
    const run = deadRun();
    for (const name of [`${run}/0/0-0.0`, `${run}/notes.txt`]) await place.plant(name).then(() => hide(name));
    const [{ bytes, strangers, removed }] = (await clean(place.spec, { remove: true })).runs;
    assert.deepEqual([bytes, strangers, removed], [8, 0, true]);
    assert.deepEqual(await kept(), [`${run}/notes.txt`, `${run}/notes.txt`]);
  });

  it('keeps no version of a stored graph’s objects, even one from while versioning was suspended', async () => {
    for (const name of ['edges.0', 'edges.0', 'notes.txt']) await place.plant(`ograph-a/${name}`);
    await setVersioning('Suspended');
    await place.plant('ograph-a/names.0');
    await setVersioning('Enabled');
    const folder = await openObjectFolder(place.spec, 'ograph-a');
    await folder.remove(['edges.0', 'names.0']).finally(() => folder.close());
    assert.deepEqual(await kept(), ['ograph-a/notes.txt']);
  });

  describe('whose policy allows nothing about versions', () => {
    const denied = '<DeleteResult><Error><Key>k</Key><Code>AccessDenied</Code></Error></DeleteResult>';
    const policy: Conduct = ({ url, body }, forward) => {
      if (/[?&](versions|versionId)\b/.test(url)) return errorReply(403, 'AccessDenied');
      return body.includes('<VersionId>') ? { status: 200, body: denied } : forward();
    };
    beforeEach(() => void (proxy().conduct = policy));

    it('still serves a run, which says once that its data stays', async () => {
      const said: string[] = [];
      const store = await openStore(place.spec, { onWait: (message) => said.push(message) });
      await store.allocate(0, 250, 1);
      await store.write(...singleBlocks(250));
      await store.free(0);
      await store.allocate(1, 1, 1);
      await store.write([{ array: 1, start: 0, count: 1 }], [new Uint8Array(1)]);
      await store.close();
      assert.deepEqual(await place.names(), []);
      assert.match(said.join('\n'), /^The bucket keeps old versions.*do not permit it.*may be billed\.$/);
    });

    it('is still cleaned by name', async () => {
      await place.plant(`${deadRun()}/0/0-0.0`);
      await clean(place.spec, { remove: true });
      assert.deepEqual(await place.names(), []);
    });
  });

  it('is cleaned by name if the service answers a listing of versions with another kind', async () => {
    await place.plant('oblivious-a/0/0-0.0');
    proxy().on('GET', () => ({ status: 200, body: '<ListBucketResult><Contents/></ListBucketResult>' }));
    await removeRun(place.spec, 'a');
    assert.deepEqual(await place.names(), []);
  });
});
