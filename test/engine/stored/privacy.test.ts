import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { dryRun, type RunOptions } from '../../../src/engine/runs/run';
import { rehearsing } from '../../../src/engine/stored/run';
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
  const { store } = useUploads();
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
        const dry = await dryRun(rehearsing(algorithm, stored[0].parameters, runs[0].wanted), runs[0].parameters);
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

  it('and the key is in no run, report or export', async () => {
    const { key } = JSON.parse(readFileSync(stored[0].path, 'utf8'));
    const run = await ask(algorithmNamed('mst'), stored[0], {}, { format: 'json' });
    assert.ok(
      !(inspect([stored[0], run], { depth: 9, maxStringLength: null }) + JSON.stringify(stored[0])).includes(key),
    );
  });
});
