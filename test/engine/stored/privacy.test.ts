import assert from 'node:assert/strict';
import { hkdfSync } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { inspect } from 'node:util';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { savedTraceOf } from '../../../src/engine/runs/report';
import { dryRun, type RunOptions } from '../../../src/engine/runs/run';
import { BlockCipher } from '../../../src/engine/storage/block-cipher';
import { upload } from '../../../src/engine/stored/upload';
import { exportTrace } from '../../../src/engine/trace/export';
import { customAlgorithm } from '../../../src/engine/user-code/custom-algorithm';
import { graphOf, grownFromEars } from '../../support/graphs';
import { ask, useUploads } from './storing';

const BOUNDS = { padVertices: 9, padEdges: 14, block: 2, memory: 32 };
const GRAPHS = [
  grownFromEars(8, 0, 3),
  graphOf('a-b 5, b-c 1, x'),
  'graph { 0 [label="a rather confidential label"]; 0 -- 1 [weight=1234.5]; 1 -- "confidential name" -- 0 }',
];

describe('what Bob sees of a stored graph', () => {
  const { store, path } = useUploads();
  let stored: Awaited<ReturnType<typeof store>>[];
  before(async () => (stored = await Promise.all(GRAPHS.map((graph) => store(graph, BOUNDS)))));

  const objectsAt = (place: string) =>
    readdirSync(place).map((name) => ({ name, bytes: readFileSync(join(place, name)) }));
  const sizesAt = (place: string) => objectsAt(place).map(({ name, bytes }) => [name, bytes.length]);

  it('is objects whose sizes follow from the public parameters', async () => {
    for (const { place } of stored) {
      assert.deepEqual(sizesAt(place), [
        ['edges.0', 7 * (2 * 16 + 16)],
        ['names.0', 5 * (2 * 32 + 16)],
      ]);
    }
    assert.notDeepEqual(sizesAt((await store(GRAPHS[1], { block: 2 })).place), sizesAt(stored[1].place));
  });

  it('has no name, weight or padding in the clear, and nothing in common with another upload', async () => {
    const held = Buffer.concat(objectsAt(stored[2].place).map(({ bytes }) => bytes));
    const again = objectsAt((await store(GRAPHS[2], BOUNDS)).place).map(({ bytes }) => bytes.subarray(0, 8));
    for (const secret of ['confidential', Buffer.from(Float64Array.of(1234.5).buffer), Buffer.alloc(8, 0xff), ...again])
      assert.ok(!held.includes(secret));
  });

  it('comes at a pace that owes nothing to the file: all of it is sealed before the folder is made', async () => {
    const [server, to] = [path('paced'), path('paced.ograph')];
    const events: string[] = [];
    async function* open() {
      try {
        for (const line of ['a b 1\n', 'b c 2\n']) yield Buffer.from(line);
      } finally {
        events.push(existsSync(server) || existsSync(to) ? 'read late' : 'read');
      }
    }
    const { seal } = BlockCipher.prototype;
    const sealing = mock.method(BlockCipher.prototype, 'seal', function (this: BlockCipher, ...all: [never, never]) {
      events.push(existsSync(server) || existsSync(to) ? 'sealed late' : 'sealed');
      seal.apply(this, all);
    });
    const task = { open, reading: {}, store: `file:${server}`, to, options: BOUNDS };
    await upload(task, { onCreated: async () => void events.push('created') }).finally(() => sealing.mock.restore());
    assert.deepEqual([...new Set(events)], ['read', 'sealed', 'created']);
    assert.deepEqual([events.filter((event) => event === 'sealed').length, events.at(-1)], [7 + 5, 'created']);
  });

  it('includes the width of long names, with a notice, unless the user chose one', async () => {
    const long = graphOf(`${'n'.repeat(40)}-b`);
    const { parameters, notices } = await store(long);
    assert.equal(parameters.nameBytes, 64);
    assert.match(notices.at(-1)?.message ?? '', /takes 40 bytes.*padded to 64.*server learns/);
    const [a, b] = [await store(long, { padNames: 50 }), await store(graphOf('a-b'), { padNames: 50 })];
    assert.deepEqual(sizesAt(a.place), sizesAt(b.place));
    await assert.rejects(store(long, { padNames: 39 }), /Cannot pad the names to 39 bytes/);
  });

  for (const algorithm of CATALOG.filter(({ nature }) => nature === 'oblivious')) {
    it(`is one trace for ${algorithm.name}, whatever the graph and the chosen names, and a dry run has it too`, async () => {
      const chosen: RunOptions[] = [{}, { root: 'nobody', source: 'nobody' }, { root: '1', source: '1', sink: '0' }];
      for (const shortcuts of ['never', 'always'] as const) {
        const runs = await Promise.all(
          stored.map((graph, i) => ask(algorithm, graph, { ...chosen[i], shortcuts }, { format: 'csv' })),
        );
        assert.deepEqual(
          runs.map(({ failure }) => failure),
          [undefined, algorithm.needs.length > 0 ? 'The graph has no vertex named "nobody".' : undefined, undefined],
        );
        const dry = await dryRun(runs[0]);
        for (const { trace } of runs) assert.equal(trace.digest, dry.digest);
      }
    });
  }

  it('does not show which pairs were asked, whether they exist, or whether they are the edges', async () => {
    const pairsOf = (u: string) => Array.from({ length: 14 }, () => ({ u, v: '1' }));
    const runs = [undefined, pairsOf('0'), pairsOf('nobody')].map((pairs) =>
      ask(algorithmNamed('lca'), stored[0], { pairs }, { format: 'json' }),
    );
    assert.equal(new Set((await Promise.all(runs)).map(({ trace }) => trace.digest)).size, 1);
  });

  it('differs for an algorithm that leaks the root, and not for one that only uses it', async () => {
    const digests = async (leaks: boolean) => {
      const algorithm = customAlgorithm('own', () => async ({ array, edges, root }) => {
        await (await array(edges, 'copy')).readBlock(leaks ? root : 0);
        return edges.filter(({ u }) => u === root);
      });
      const runs = await Promise.all(['0', '1'].map((root) => ask(algorithm, stored[2], { root }, { format: 'dot' })));
      return new Set(runs.map(({ trace }) => trace.digest)).size;
    };
    assert.deepEqual([await digests(false), await digests(true)], [1, 2]);
  });

  it('has the reads of the stored arrays in it, and no write to them', async () => {
    const { events, arrays } = (await ask(algorithmNamed('tree'), stored[0])).trace;
    const blocks = (array: number, op: number) =>
      events.counts.reduce(
        (sum, count, i) => sum + (events.arrays[i] === array && events.ops[i] === op ? count : 0),
        0,
      );
    assert.deepEqual([arrays[0].name, arrays[1].name], ['stored edges', 'stored names']);
    // The root, the first rows, the labels and the result each take one scan of the names.
    assert.deepEqual([blocks(0, 0), blocks(1, 0), blocks(0, 1), blocks(1, 1)], [7, 4 * 5, 0, 0]);
  });

  it('and the key is in no run, report, export, trace or object, in any spelling', async () => {
    const { key, id, parameters: bounds, graph } = JSON.parse(readFileSync(stored[0].path, 'utf8'));
    const secret = Buffer.from(key, 'hex');
    const facts = [bounds.vertices, bounds.edges, bounds.block, bounds.nameBytes, graph.vertices, graph.edges, false];
    const derived = Buffer.from(hkdfSync('sha256', secret, '', `ograph 1 ${facts.join(' ')}`, 48));
    assert.equal(derived.toString('hex', 32), id);
    // Bytes show as they are, in hex, in base64, or as the numbers that `inspect` and JSON make of a buffer.
    const spellings = [secret, derived.subarray(0, 32)].flatMap((bytes) =>
      [...(['latin1', 'hex', 'base64'] as const).map((code) => bytes.toString(code)), bytes.join()].map(squeezed),
    );
    const holdsKey = (value: unknown) => {
      const shown = inspect(value, { depth: 12, showHidden: true, maxStringLength: null, maxArrayLength: 1000 });
      const text = squeezed(Buffer.isBuffer(value) ? value.toString('latin1') : shown);
      return spellings.some((spelling) => text.includes(spelling));
    };

    const run = await ask(algorithmNamed('mst'), stored[0], {}, { format: 'json' });
    const traces = (['csv', 'json'] as const).map((format) =>
      Buffer.concat([...exportTrace(format, savedTraceOf(run))]),
    );
    const objects = objectsAt(stored[0].place).map(({ bytes }) => bytes);
    for (const value of [stored[0], JSON.stringify(stored[0]), run, ...traces, ...objects]) assert.ok(!holdsKey(value));
    for (const leak of [key, secret, derived.subarray(0, 32), new Uint8Array(secret), JSON.stringify(secret)])
      assert.ok(holdsKey({ ...run, leak }) && holdsKey(leak));
  });
});

const squeezed = (text: string) => text.replace(/\s/g, '');
