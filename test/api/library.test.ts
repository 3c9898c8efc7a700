import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, deleteGraph, float, readGraph, run, upload } from '../../src/api';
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

  it('refuses wrong arguments, and says what it takes', async () => {
    const wrong =
      (call: unknown, ...args: unknown[]) =>
      async () =>
        (call as (...args: unknown[]) => unknown)(...args);
    for (const [call, message] of [
      [wrong(run, 'mst', 'roads.csv'), /must be what readGraph returns, or the path of an .ograph, not 'roads.csv'/],
      [wrong(run, 'mst'), /must be what readGraph returns.*not undefined/],
      [wrong(run, 'mst', { nodes: [] }), /must be what readGraph returns/],
      [wrong(run, 'mst', { ...graph, weights: [1] }), /as many sources, targets and weights/],
      [wrong(run, 'mst', { ...graph, names: ['a', 'b', 'c'] }), /Edge 3 .* not the index of a name/],
      [wrong(run, graph, 'mst'), /algorithm must be a name, a path or a function/],
      [wrong(run, 'mst', graph, 'fast'), /options must be an object/],
      [wrong(check, 'mst', 7), /must be what readGraph returns/],
      [wrong(readGraph, Buffer.from('a b')), /takes the text of a file/],
      [wrong(upload, graph, { store: 'file:x' }), /takes the path of a graph file/],
      [wrong(upload, 'roads.csv'), /needs the option store/],
      [wrong(upload, 'roads.csv', { store: 'file:x', padNames: '9' }), /The option padNames must be/],
      [wrong(deleteGraph), /takes the path of an .ograph/],
      [wrong(deleteGraph, 'roads.csv'), /roads.csv: Only a stored graph can be deleted/],
    ] as const)
      await assert.rejects(call, message);
    for (const missing of [() => run('mst', 'missing.ograph'), () => run('missing.ts', graph)])
      await assert.rejects(missing, { code: 'ENOENT' });
  });

  it('uploads a graph, runs on it as on its file, and deletes it', async () => {
    const [file, to, text] = [
      join(folder.path, 'g.edges'),
      join(folder.path, 'g.ograph'),
      'a b 1\nb c 2\nc c 9\nc a 3\n',
    ];
    writeFileSync(file, text);
    const stored = await upload(file, { store: `file:${folder.path}/server`, to, padEdges: 8 });
    assert.deepEqual([stored.file, stored.graph.edges, stored.parameters.edges, stored.objects], [to, 3, 8, 2]);
    assert.match(stored.notices.join(), /^Line 3: .*self-loop/);
    for (const algorithm of ['mst', 'ears', BFS]) {
      const [ofStored, ofFile] = [await run(algorithm, to), await run(algorithm, readGraph(text), { padEdges: 8 })];
      assert.deepEqual([Object.keys(ofStored), ofStored.result], [Object.keys(ofFile), ofFile.result]);
    }
    await assert.rejects(run('tree', to, { root: 'z' }), /no vertex named "z"/);
    await assert.rejects(check('mst', to as never), /needs a graph file/);
    assert.deepEqual(await deleteGraph(to), { place: stored.place, objects: 2, notices: [] });
    assert.deepEqual(await folder.names(), ['g.edges', 'server/']);
  });

  it('gives a user’s values as the last callback left them', async () => {
    const values = [NaN, -0, Infinity, 0.1];
    const { result } = await run(
      async ({ range }) => range(4, 'i').map([float('x')], (row) => void (row.x = values[row.i])),
      graph,
    );
    assert.deepEqual(
      result.rows.map(({ x }) => x),
      values,
    );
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
