import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { openStore } from '../../../src/engine/storage/open-store';
import { CLI } from '../../support/cli';
import { generate } from '../../support/graphs';
import { itIsCleaned } from './cleaning';
import { itIsARealServer, itStoresBlocks } from './contract';
import { useFolder } from './places';
import { itSeesNoPlaintext } from './plaintext';
import { ALL, overriding, refused, runOn, smallGraph, withData } from './runs';
import { writeGraph } from '../../support/results';

describe('the file store', () => {
  const place = useFolder();
  const open = () => openStore(place.spec, { runId: 'a' });
  const firstFile = () => join(place.path, 'oblivious-a', '0');
  const systemError = (code: string) => Object.assign(new Error(code), { code });
  afterEach(() => mock.restoreAll());

  itStoresBlocks(place);
  itIsARealServer(place);
  itIsCleaned(place, '0');

  itSeesNoPlaintext(async (seen) => {
    const store = await open();
    return overriding(store, {
      async write(extents, data) {
        await store.write(extents, data);
        for (const name of await place.names()) seen.push(Buffer.from(name), fs.readFileSync(join(place.path, name)));
      },
    });
  });

  it('has the same files, of the same sizes, for two graphs', async () => {
    const history = async (seed: number) => {
      const listings: string[] = [];
      const store = await open();
      const write: typeof store.write = async (extents, data) => {
        await store.write(extents, data);
        listings.push((await place.names()).map((name) => [name, fs.statSync(join(place.path, name)).size]).join());
      };
      await runOn(overriding(store, { write }), 'mst', smallGraph(seed));
      return listings;
    };
    const first = await history(1);
    assert.ok(new Set(first).size > 10);
    assert.deepEqual(await history(2), first);
  });

  it('reads from the disk, and reaches beyond 4 GiB without filling the gap', async () => {
    const store = await open();
    const last = { array: 0, start: 2 ** 23, count: 1 };
    await store.allocate(0, 2 ** 23 + 1, 1024);
    await store.write([last], [Buffer.alloc(1024, 1)]);
    const file = fs.openSync(firstFile(), 'r+');
    fs.writeSync(file, Buffer.alloc(1024, 2), 0, 1024, 2 ** 33);
    fs.closeSync(file);
    assert.deepEqual(await store.read([last]), [Buffer.alloc(1024, 2)]);
    await store.close();
  });

  it('creates a missing folder, and refuses a path through a file', async () => {
    await (await openStore(`${place.spec}/new/deep`)).close();
    assert.deepEqual(await place.names(), ['new/deep/']);
    await place.plant('plain');
    await refused(
      openStore(`${place.spec}/plain/bob`),
      /could not create its folder: a part of the path is not a folder/,
    );
  });

  for (const [fault, damage, message] of [
    ['a flipped bit', (bytes: Buffer) => bytes.map((byte, i) => (i === 0 ? byte ^ 1 : byte)), /block 0 .* altered/],
    ['a file cut short', (bytes: Buffer) => bytes.subarray(0, -1), /came back as \d+ bytes/],
  ] as const) {
    it(`ends in an error on ${fault}, and keeps nothing`, async () => {
      const store = await open();
      const read = mock.fn(store.read.bind(store));
      read.mock.mockImplementationOnce((extents) => {
        fs.writeFileSync(firstFile(), damage(fs.readFileSync(firstFile())));
        return store.read(extents);
      });
      await refused(runOn(overriding(store, { read })), message);
      assert.deepEqual(await place.names(), []);
    });
  }

  /** A store that holds so many arrays that it has let go of the first one's file. */
  async function crowded() {
    const store = await withData(open());
    for (let array = 1; array < 100; array++) await store.allocate(array, 1, 1);
    return store;
  }

  it('ends in an error on a missing file', async () => {
    const store = await crowded();
    fs.rmSync(firstFile());
    await refused(store.read([ALL]), /could not read: a file or folder is missing/);
    await store.close();
  });

  it("does not write through a link that is put in a file's place", async () => {
    const store = await crowded();
    await place.plant('diary');
    fs.rmSync(firstFile());
    fs.symlinkSync(join(place.path, 'diary'), firstFile());
    await refused(store.write([ALL], [Buffer.alloc(32)]), /could not write/);
    await store.close();
    assert.equal(fs.readFileSync(join(place.path, 'diary'), 'utf8'), 'not ours');
  });

  it('ends in an error on a full disk, and keeps nothing', async () => {
    mock.method(fs, 'writeSync').mock.mockImplementationOnce(() => {
      throw systemError('ENOSPC');
    }, 5);
    await refused(runOn(await open()), /could not write: the disk is full/);
    assert.deepEqual(await place.names(), []);
  });

  it('ends the command in one message when the kernel takes only part of a write', async () => {
    const command = [process.execPath, CLI, 'run', 'mst', '-', '--format', 'csv', '--store', place.spec];
    const input = writeGraph('csv', generate({ shape: 'random', vertices: 500 }));
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...command], { input });
    assert.match(String(stderr), /^[^\n]*could not write: a file has reached the largest size allowed\.\n$/);
    assert.equal(status, 2);
    assert.deepEqual(await place.names(), []);
  });

  it('says where it left data that it could not remove', async () => {
    const store = await withData(open());
    mock.method(fs, 'rmSync').mock.mockImplementationOnce(() => {
      throw systemError('EROFS');
    });
    await refused(
      store.close(),
      /data was left in .*oblivious-a: the disk is read-only.*`oblivious clean --store file:/,
    );
  });
});
