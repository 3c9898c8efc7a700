import assert from 'node:assert/strict';
import { join } from 'node:path';
import { check, readGraph, run } from '../../src/api';
import { useFolder } from '../engine/storage/places';
import { ROOT } from '../support/cli';

const graph = readGraph('a b 1\nb c 2\nc a 3\nc d 4\n');
const BFS = join(ROOT, 'examples/bfs.oblivious.ts');

describe('the library', () => {
  const folder = useFolder();

  it('refuses a bad option, by name', async () => {
    for (const options of [
      { shortcuts: 'bogus' },
      { block: '8' },
      { padEdges: 1.5 },
      { pairs: [['a']] },
      { settings: { n: '1' } },
      { signal: true },
    ]) {
      const message = new RegExp(`^The option ${Object.keys(options)[0]} must be`);
      for (const call of [run, check]) await assert.rejects(call('mst', graph, options as never), { message });
    }
    await assert.rejects(run('mst', graph, { store: 'tape' }), /The store must be/);
  });

  it('runs on a store, with progress, and leaves it clean', async () => {
    let used = false;
    const messages: string[] = [];
    const options = {
      store: `file:${folder.path}`,
      onProgress: ({ message }: { message: string }) => messages.push(message),
    };
    await run(async () => void (used = (await folder.names()).length === 1), graph, options);
    assert.deepEqual([used, await folder.names()], [true, []]);
    assert.match(messages[0], /upload/);
    assert.equal((await run('mst', graph, options)).digest, (await run('mst', graph)).digest);
  });

  it('ends at a signal with its reason, even if the algorithm catches that', async () => {
    for (const call of [run, check]) {
      const signal = AbortSignal.timeout(20);
      const working = call(
        async ({ edges }) => {
          try {
            for (let i = 0; i < (call === run ? Infinity : 20); i++)
              await edges.save('copy').then((copy) => copy.free());
          } catch {
            return undefined;
          }
        },
        graph,
        { signal, store: `file:${folder.path}` },
      );
      await assert.rejects(working, (error) => error === signal.reason);
      assert.deepEqual(await folder.names(), []);
    }
  });

  it('proves a file and never a function, and takes private and public inputs', async () => {
    const [ofFile, ofFunction] = [await check(BFS, graph), await check(async ({ edges }) => edges, graph)];
    assert.deepEqual(
      [ofFile.proved, ofFile.suspects, ofFunction.verdict, ofFunction.proved],
      [true, [], 'identical', false],
    );
    const { result } = await run(BFS as `${string}.ts`, graph, { source: 'd', settings: { rounds: 1 } });
    assert.deepEqual(
      result.rows.map(({ hops }) => hops),
      [-1, -1, 1, 0],
    );
  });

  it('finds that a function’s throw leaks', async () => {
    const { verdict } = await check(
      async ({ edges }) => {
        await edges.forEach(({ weight }) => assert.ok(weight >= 0));
        return edges;
      },
      graph,
      { seed: 1 },
    );
    assert.equal(verdict, 'leaks');
  });
});
