// What every store must do. The S3 tests run the same suites against a real gateway.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../../src/engine/random/random';
import type { BlockStore, Extent } from '../../../src/engine/storage/block-store';
import { openStore, removeRun } from '../../../src/engine/storage/open-store';
import { CLI, oblivious } from '../../support/cli';
import { GROWS_A_QUEUE, startRunaway } from '../../support/runaways';
import { generate, graphOf } from '../../support/graphs';
import type { Place } from './places';
import { ALL, refused, runOn, smallGraph, withData } from './runs';
import { resultOf, writeGraph } from '../../support/results';

const read = async (store: BlockStore, extents: Extent[]) => (await store.read(extents)).map((b) => Buffer.from(b));

const afterEstimate = (stderr: string) => stderr.replace(/^This run will make .*\n/, '');

export function itStoresBlocks(place: Pick<Place, 'spec'>) {
  describe('blocks', () => {
    let store: BlockStore;
    beforeEach(async () => (store = await openStore(place.spec)));
    afterEach(() => store.close());

    it('come back as last written, however the extents overlap', async () => {
      const random = new Random(7);
      const blocks = 24;
      const sizes = [1, 36, 1000];
      const model = sizes.map((size) => randomBytes(blocks * size));
      const bytesOf = ({ array, start, count }: Extent) =>
        model[array].subarray(start * sizes[array], (start + count) * sizes[array]);
      const batch = () =>
        Array.from({ length: 1 + random.below(4) }, () => {
          const start = random.below(blocks);
          return { array: random.below(3), start, count: random.below(Math.min(9, blocks - start + 1)) };
        });
      for (const [array, size] of sizes.entries()) {
        await store.allocate(array, blocks, size);
        await store.write([{ array, start: 0, count: blocks }], [Buffer.from(model[array])]);
      }
      for (let step = 0; step < 25; step++) {
        const written = batch();
        const data = written.map((extent) => randomBytes(bytesOf(extent).length));
        written.forEach((extent, i) => bytesOf(extent).set(data[i]));
        await store.write(written, data);
        const wanted = batch();
        assert.deepEqual(await read(store, wanted), wanted.map(bytesOf));
      }
    });

    it('can be written out of order, from views into a larger buffer', async () => {
      const bytes = randomBytes(40);
      await store.allocate(0, 4, 8);
      await store.write([{ array: 0, start: 3, count: 1 }], [new Uint8Array(bytes).subarray(28, 36)]);
      await store.write([{ array: 0, start: 0, count: 3 }], [bytes.subarray(4, 28)]);
      assert.deepEqual(await read(store, [ALL]), [bytes.subarray(4, 36)]);
    });

    it('can be moved many megabytes at a time', async () => {
      const [blocks, size] = [100, 100_000];
      const bytes = randomBytes(blocks * size);
      await store.allocate(0, blocks, size);
      await store.write([{ array: 0, start: 0, count: blocks }], [Buffer.from(bytes)]);
      const [reply] = await read(store, [{ array: 0, start: 1, count: blocks - 2 }]);
      assert.ok(reply.equals(bytes.subarray(size, -size)));
    });

    it('can lie in a hundred arrays at once', async () => {
      const extents = Array.from({ length: 100 }, (_, array) => ({ array, start: 0, count: 1 }));
      const data = extents.map(() => randomBytes(8));
      for (const { array } of extents) await store.allocate(array, 1, 8);
      await store.write(extents, data);
      assert.deepEqual(await read(store, extents), data);
    });

    it('need not be any: an empty array, extent or batch is fine', async () => {
      const empty = { array: 0, start: 0, count: 0 };
      await store.allocate(0, 0, 8);
      await store.write([empty], [Buffer.alloc(0)]);
      assert.deepEqual(await read(store, [empty]), [Buffer.alloc(0)]);
      assert.deepEqual(await read(store, []), []);
      await store.free(0);
    });

    it('are gone once their array is freed, and others stay', async () => {
      await withData(Promise.resolve(store));
      await store.allocate(1, 4, 8);
      await store.write([{ ...ALL, array: 1 }], [Buffer.alloc(32, 2)]);
      await store.free(0);
      await assert.rejects(store.read([ALL]), /not allocated/);
      await assert.rejects(store.write([ALL], [Buffer.alloc(32)]), /not allocated/);
      assert.deepEqual(await read(store, [{ ...ALL, array: 1 }]), [Buffer.alloc(32, 2)]);
    });
  });

  it('refuses every request once it is cancelled', async () => {
    const cancel = new AbortController();
    const store = await withData(openStore(place.spec, { signal: cancel.signal }));
    cancel.abort(new Error('Cancelled.'));
    const requests = [
      store.allocate(1, 1, 1),
      store.read([ALL]),
      store.write([ALL], [Buffer.alloc(32)]),
      store.free(0),
      openStore(place.spec, { signal: cancel.signal }),
    ];
    await Promise.all(requests.map((request) => assert.rejects(request, (error) => error === cancel.signal.reason)));
    await store.close();
  });

  it('lets the event loop turn, so that a handler can cancel it', async () => {
    const cancel = new AbortController();
    const store = await withData(openStore(place.spec, { signal: cancel.signal }));
    setTimeout(() => cancel.abort(new Error('Cancelled.')));
    // The bound only keeps a failure from hanging the suite.
    await assert.rejects(async () => {
      for (const end = Date.now() + 30_000; Date.now() < end;) await store.read([ALL]);
    }, /Cancelled/);
    await store.close();
  });
}

export function itIsARealServer(place: Place) {
  for (const name of ['mst', 'kruskal']) {
    it(`gives ${name} the result and digest that it has in memory, and keeps nothing`, async () => {
      const [here, there] = [await runOn(undefined, name), await runOn(await openStore(place.spec), name)];
      assert.deepEqual(await resultOf(there), await resultOf(here));
      assert.equal(there.trace.digest, here.trace.digest);
      assert.deepEqual(await place.names(), []);
    });
  }

  it('keeps nothing of a run that is cancelled midway', async () => {
    const cancel = new AbortController();
    const store = await openStore(place.spec, { signal: cancel.signal });
    const onRequest = ({ totals }: { totals: { reads: number } }) =>
      totals.reads > 5 && cancel.abort(new Error('Cancelled.'));
    await assert.rejects(runOn(store, 'mst', smallGraph(), { onRequest }), /Cancelled/);
    assert.deepEqual(await place.names(), []);
  });

  it('keeps apart two runs that share it', async () => {
    const [first, second] = await Promise.all([1, 2].map((fill) => withData(openStore(place.spec), fill)));
    assert.deepEqual(await read(first, [ALL]), [Buffer.alloc(32, 1)]);
    await first.close();
    assert.deepEqual(await read(second, [ALL]), [Buffer.alloc(32, 2)]);
    await second.close();
    assert.deepEqual(await place.names(), []);
  });

  const foreign = ['0', 'notes/0', 'oblivious-a.txt', 'oblivious-ab/0'];

  it('leaves alone what is not its own', async () => {
    for (const name of foreign) await place.plant(name);
    await (await withData(openStore(place.spec, { runId: 'a' }))).close();
    await refused(openStore(place.spec, { runId: 'ab' }), /already taken/);
    assert.deepEqual(await place.names(), foreign);
  });

  it('removes the data of a run that died, by its id alone', async () => {
    for (const name of foreign) await place.plant(name);
    const abandoned = await withData(openStore(place.spec, { runId: 'a' }));
    assert.equal((await place.names()).length, foreign.length + 1);
    await removeRun(place.spec, 'a');
    assert.deepEqual(await place.names(), foreign);
    await removeRun(place.spec, 'a');
    await abandoned.close();
  });

  const commandLine = (...args: string[]) => ['run', ...args, '-', '--format', 'csv', '--store', place.spec];

  it('serves the built command, which warns of nothing', () => {
    const { status, stdout, stderr } = oblivious(commandLine('--json', 'sort'), {
      input: writeGraph('csv', graphOf('a-b 2, b-c 1')),
    });
    assert.match(stderr, place.spec.startsWith('s3:') ? /^This run will make \d+ requests to S3[^\n]*\n$/ : /^$/);
    assert.equal(status, 0);
    assert.deepEqual(
      JSON.parse(stdout).result.edges.map(({ weight }: { weight: number }) => weight),
      [1, 2],
    );
  });

  it('keeps nothing of a command that is ended by Ctrl-C', async () => {
    // In so little memory this takes many minutes, so it is still running when the signal comes.
    const child = spawn(process.execPath, [CLI, ...commandLine('--block', '1', '--memory', '16', 'mst')]);
    try {
      const [exit, stderr] = [once(child, 'exit'), text(child.stderr)];
      child.stdin.end(writeGraph('csv', generate({ shape: 'random', vertices: 5000, edges: 10_000 })));
      while (child.exitCode === null && !(await place.names()).some((name) => /\d$/.test(name))) await sleep(20);
      child.kill('SIGINT');
      assert.match(await stderr, /^This run will (take|make) [^\n]*\noblivious: Interrupted\.\n$/);
      assert.deepEqual(await exit, [2, null]);
      assert.deepEqual(await place.names(), []);
    } finally {
      child.kill('SIGKILL');
    }
  });

  for (const [loop, body] of [
    ['never yields', 'for (;;);'],
    ['only waits', 'for (;;) await new Promise((resolve) => setTimeout(resolve, 5));'],
    ['ignores errors', 'for (;;) await rows.get(0).catch(() => {});'],
  ]) {
    it(`keeps nothing of an endless loop that ${loop}, which Ctrl-C ends`, async () => {
      const { pid, ended } = await startRunaway(body, place.spec);
      assert.notDeepEqual(await place.names(), []);
      // A terminal signals the whole group, and npm then passes the signal on again.
      process.kill(-pid, 'SIGINT');
      process.kill(pid, 'SIGINT');
      const { status, stderr } = await ended;
      assert.deepEqual([status, afterEstimate(stderr), await place.names()], [2, 'oblivious: Interrupted.\n', []]);
    });
  }

  it('keeps nothing of an algorithm that runs out of memory', async () => {
    const { status, stderr } = await (await startRunaway(GROWS_A_QUEUE, place.spec)).ended;
    assert.match(afterEstimate(stderr), /^[^\n]* ran out of memory[^\n]*\n$/);
    assert.deepEqual([status, await place.names()], [2, []]);
  });
}
