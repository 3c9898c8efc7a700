import assert from 'node:assert/strict';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { deleteGraph } from '../../../src/engine/stored/delete';
import { readCompleteOgraph } from '../../../src/engine/stored/ograph';
import { upload } from '../../../src/engine/stored/upload';
import { graphOf } from '../../support/graphs';
import { ask, useUploads } from './storing';

const GRAPH = graphOf('a-b 1, b-c 2, c-d 3, d-a 4');
const mst = algorithmNamed('mst');

function edit(path: string, change: (bytes: Buffer) => Buffer | string | undefined) {
  const bytes = readFileSync(path);
  writeFileSync(path, change(bytes) ?? bytes);
}
const editJson = (path: string, fields: object) =>
  edit(path, (bytes) => JSON.stringify({ ...JSON.parse(bytes.toString()), ...fields }));

describe('a stored graph', () => {
  const { store, path } = useUploads();
  // With these, the blocks of both arrays are equally long.
  const fresh = () => store(GRAPH, { block: 2, padNames: 16 });

  describe('on a server that misbehaves', () => {
    const ALTERED = /cannot be trusted: block \d of the stored (edges|names) was altered or moved/;
    const faults: Record<string, [(object: string, foreign: string, sibling: string) => void, RegExp]> = {
      'changes a bit': [(object) => edit(object, (bytes) => void (bytes[3] ^= 1)), ALTERED],
      'changes a tag': [(object) => edit(object, (bytes) => void (bytes[bytes.length - 1] ^= 1)), ALTERED],
      'swaps two blocks': [
        (object) => edit(object, (bytes) => Buffer.concat([bytes.subarray(48), bytes.subarray(0, 48)])),
        ALTERED,
      ],
      'serves the other array': [(object, _, sibling) => copyFileSync(sibling, object), ALTERED],
      'serves another upload of the same file': [(object, foreign) => copyFileSync(foreign, object), ALTERED],
      'loses a block': [(object) => truncateSync(object, 48), /shorter than it was written/],
      'loses an object': [(object) => rmSync(object), /is missing from .*ograph-/],
    };
    for (const [what, [misbehave, message]] of Object.entries(faults)) {
      it(`is an error if it ${what}`, async () => {
        for (const [name, other] of [
          ['edges.0', 'names.0'],
          ['names.0', 'edges.0'],
        ]) {
          const [graph, foreign] = [await fresh(), await fresh()];
          misbehave(join(graph.place, name), join(foreign.place, name), join(graph.place, other));
          await assert.rejects(ask(mst, graph, {}, { store: graph.store }), message);
          assert.ok(readdirSync(dirname(graph.place)).every((each) => each.startsWith('ograph-')));
        }
      });
    }
  });

  it('serves two runs at once, and is not changed by them', async () => {
    const graph = await fresh();
    const contents = () => readdirSync(graph.place).map((name) => readFileSync(join(graph.place, name)));
    const before = contents();
    const runs = await Promise.all([1, 2].map(() => ask(mst, graph, {}, { store: graph.store })));
    assert.deepEqual([...runs.map(({ report }) => report.result.weight), contents()], [6, 6, before]);
  });

  it('ends a run clearly if it is deleted meanwhile', async () => {
    const graph = await fresh();
    let requests = 0;
    const onRequest = () => void (++requests === 12 && rmSync(graph.place, { recursive: true }));
    await assert.rejects(ask(mst, graph, {}, { onRequest }), /missing from .*it was deleted, moved or lost/);
  });

  describe('has a file', () => {
    it('that only its owner can read', async function () {
      if (process.platform === 'win32') this.skip();
      assert.equal(statSync((await fresh()).path).mode & 0o777, 0o600);
    });

    it('that an upload never overwrites, even if it appears while the graph is being read', async () => {
      const to = path('taken.ograph');
      async function* open() {
        writeFileSync(to, 'a key');
        yield Buffer.from('a b');
      }
      for (let i = 0; i < 2; i++)
        await assert.rejects(
          upload({ open, reading: {}, store: `file:${path('unused')}`, to, options: {} }),
          /never overwritten/,
        );
      assert.deepEqual([readFileSync(to, 'utf8'), existsSync(path('unused'))], ['a key', false]);
    });

    it('that a failed upload takes back, with all that it sent', async () => {
      const before = [readdirSync(path()), readdirSync(path('server'))];
      const stop = new AbortController();
      const onCreated = async () => stop.abort(new Error('Stopped.'));
      await assert.rejects(store(GRAPH, {}, { signal: stop.signal, onCreated }), /Stopped/);
      assert.deepEqual([readdirSync(path()), readdirSync(path('server'))], before);
    });

    it('whose damage is an error that quotes none of it', async () => {
      const graph = await fresh();
      const text = readFileSync(graph.path, 'utf8');
      const { key } = JSON.parse(text);
      const cases: [string, RegExp][] = [
        [text.replace(`"${key}"`, key), /damaged: it is not valid JSON/],
        [text.replace(key, key.slice(1)), /damaged: "key" is missing or wrong/],
        [text.replace(key, [...key].reverse().join('')), /do not belong together/],
        [text.replace(/("graph": \{[^}]*"edges": )4/, '$13'), /do not belong together/],
        [text.replace('"block": 2', '"block": "2"'), /"parameters.block" is missing or wrong/],
        [text.replace(graph.id, '../..'), /do not belong together/],
        [text.replace(/"store": .*/, '"store": "memory",'), /"store" is missing or wrong/],
        [text.replace('"version": 1', '"version": 3'), /A later release/],
        [text.replace('"layout": 1', '"layout": 3'), /A later release/],
        [text.replace('complete', 'creating'), /upload of this graph has not finished/],
        [text.replace('complete', 'deleting'), /is being deleted/],
        ['', /has not finished/],
        ['null', /not the file of a stored graph/],
        [key, /not the file of a stored graph/],
        [text + ' '.repeat(1e5), /not the file of a stored graph/],
      ];
      for (const [damaged, message] of cases) {
        writeFileSync(graph.path, damaged);
        await assert.rejects(
          readCompleteOgraph(graph.path),
          (error: Error) => message.test(error.message) && !/[\da-f]{8}/.test(error.message),
        );
      }
    });

    it('that cannot make a run write where the graph is not', async () => {
      const graph = await fresh();
      editJson(graph.path, { store: `file:${path()}` });
      const [moved, before] = [await readCompleteOgraph(graph.path), readdirSync(path())];
      await assert.rejects(ask(mst, moved, {}, { store: `file:${path('made')}` }), /is missing from/);
      assert.deepEqual(readdirSync(path()), before);
    });
  });

  describe('is deleted', () => {
    it('with its file, and nothing else', async () => {
      const [graph, neighbour] = [await fresh(), await fresh()];
      assert.deepEqual(await deleteGraph(graph.path), { place: graph.place, objects: 2, notes: [] });
      assert.deepEqual([existsSync(graph.path), existsSync(graph.place)], [false, false]);
      assert.equal((await ask(mst, neighbour)).report.result.weight, 6);
    });

    it('but for what others have put in its folder', async () => {
      const graph = await fresh();
      writeFileSync(join(graph.place, 'thesis.tex'), '');
      assert.match((await deleteGraph(graph.path)).notes[0], /no part of the graph/);
      assert.deepEqual(readdirSync(graph.place), ['thesis.tex']);
    });

    it("never by another graph's file, or by one that changed after it was shown", async () => {
      const [graph, other] = [await fresh(), await fresh()];
      await assert.rejects(deleteGraph(graph.path, { shown: other.place }), /has changed meanwhile/);
      editJson(other.path, { id: graph.id });
      await assert.rejects(deleteGraph(other.path), /do not belong together/);
      assert.equal((await ask(mst, await readCompleteOgraph(graph.path))).report.result.weight, 6);
    });

    it('never through a link', async () => {
      const [graph, other] = [await fresh(), await fresh()];
      rmSync(graph.place, { recursive: true });
      symlinkSync(other.place, graph.place, 'junction');
      await assert.rejects(deleteGraph(graph.path), /is a link or a file/);
      assert.deepEqual(readdirSync(other.place), ['edges.0', 'names.0']);
    });

    it('only once its store is within reach, and until then it stays whole', async () => {
      const graph = await fresh();
      renameSync(path('server'), path('away'));
      await assert.rejects(deleteGraph(graph.path), /could not be opened/);
      renameSync(path('away'), path('server'));
      assert.equal((await ask(mst, await readCompleteOgraph(graph.path))).report.result.weight, 6);
    });

    it('only by force if the store has nothing of it, as an empty mount point has not', async () => {
      const graph = await fresh();
      mkdirSync(path('empty'));
      editJson(graph.path, { store: 'file:empty' });
      const key = readFileSync(graph.path);
      await assert.rejects(deleteGraph(graph.path), /Nothing of the graph is at .*empty.*only key, so it was kept/);
      assert.deepEqual(readFileSync(graph.path), key);
      assert.match((await deleteGraph(graph.path, { force: true })).notes[0], /Only the key was deleted/);
      assert.deepEqual([existsSync(graph.path), readdirSync(graph.place)], [false, ['edges.0', 'names.0']]);
    });

    it('by force as it is without, where it is found', async () => {
      const graph = await fresh();
      assert.deepEqual(await deleteGraph(graph.path, { force: true }), { place: graph.place, objects: 2, notes: [] });
    });
  });
});
