import assert from 'node:assert/strict';
import fs from 'node:fs';
import { mock } from 'node:test';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { estimate, type Estimate } from '../../../src/engine/runs/estimate';
import { preflight } from '../../../src/engine/runs/preflight';
import { run, setUp, type RunOptions } from '../../../src/engine/runs/run';
import { MemoryStore } from '../../../src/engine/storage/memory-store';
import { countRequests } from '../../../src/engine/storage/s3-requests';
import { accessCount } from '../../../src/engine/trace/trace';
import { customAlgorithm } from '../../../src/engine/user-code/custom-algorithm';
import { generate, graphOf } from '../../support/graphs';
import { useFolder } from '../storage/places';
import { overriding, refused } from '../storage/runs';

const ALL_THE_TIME = { whole: Infinity, samples: 0, onS3: true };
/** Only the smallest sample is taken, so that the clock decides nothing. */
const NO_TIME = { whole: 0, samples: 0, onS3: true };

async function measured(name: string, graph: ReturnType<typeof graphOf>, options: RunOptions) {
  const [server, sizes] = [new MemoryStore(), new Map<number, number>()];
  let storedBytes = 0;
  const store = overriding(server, {
    allocate(array, blocks, blockBytes) {
      sizes.set(array, blocks * blockBytes);
      storedBytes = Math.max(
        storedBytes,
        [...sizes.values()].reduce((a, b) => a + b),
      );
      return server.allocate(array, blocks, blockBytes);
    },
    free: (array) => (sizes.delete(array), server.free(array)),
  });
  const { trace } = await run(algorithmNamed(name), graph, options, { store });
  const { totals, events } = trace;
  return {
    accesses: accessCount(totals),
    bytes: totals.bytes,
    events: events.ops.length,
    storedBytes,
    requests: countRequests(trace),
  };
}

function assertNear(guess: Estimate, truth: Omit<Estimate, 'accuracy'>, keys: (keyof typeof truth)[]) {
  assert.equal(guess.accuracy, 'rough');
  for (const key of keys)
    assert.ok(Math.abs(Math.log(guess[key] / truth[key])) < Math.log(3), `${key}: ${guess[key]} for ${truth[key]}`);
}

describe('an estimate', () => {
  it('is exact where there is time for a whole dry run', async () => {
    const [mst, graph] = [algorithmNamed('mst'), generate({ shape: 'grid', vertices: 100 })];
    const expected = await estimate(setUp(mst, graph, {}), ALL_THE_TIME);
    assert.deepEqual(expected, { accuracy: 'exact', ...(await measured('mst', graph, {})) });
  });

  for (const [name, padVertices, padEdges] of [
    ['sort', 12, 20_000],
    ['mst', 12, 8000],
    ['mst', 1000, 4000],
    ['lca', 2000, 2000],
    ['ears', 500, 2000],
  ] as const) {
    it(`scales a small dry run of ${name} up to V = ${padVertices}, E = ${padEdges}`, async () => {
      const [algorithm, graph] = [algorithmNamed(name), graphOf('a-b')];
      const setup = setUp(algorithm, graph, {
        padVertices,
        padEdges,
        block: 4,
        memory: 128,
        shortcuts: 'never',
      });
      const truth = await estimate(setup, ALL_THE_TIME);
      assertNear(await estimate(setup, NO_TIME), truth, ['accesses', 'bytes', 'storedBytes', 'requests']);
    });
  }

  for (const algorithm of CATALOG.filter(({ nature }) => nature !== 'oblivious')) {
    it(`is within a factor of three for ${algorithm.name}`, async () => {
      const graph = generate({ shape: 'random', vertices: 100, edges: 300 });
      for (const options of [{}, { block: 4, memory: 256, padEdges: 500, shortcuts: 'always' } as const]) {
        const guess = await estimate(setUp(algorithm, graph, options), ALL_THE_TIME);
        assertNear(guess, await measured(algorithm.name, graph, options), ['accesses', 'bytes', 'requests']);
      }
    });
  }

  it('is a lower bound for a user’s algorithm, which it does not run', async () => {
    const graph = generate({ shape: 'grid', vertices: 100 });
    const setup = setUp(algorithmNamed('mst'), graph);
    const guess = await estimate({ ...setup, algorithm: customAlgorithm('own', assert.fail) });
    const { io } = await run(
      customAlgorithm('idle', () => async () => {}),
      graph,
    );
    assert.deepEqual([guess.accuracy, guess.accesses, guess.bytes <= io.bytes], ['least', accessCount(io), true]);
  });
});

describe('a run that cannot fit', () => {
  const folder = useFolder();
  const graph = graphOf('a-b, b-c');
  const tryOut = (name: string, options: RunOptions, store?: string) =>
    preflight(setUp(algorithmNamed(name), graph, options), store);
  afterEach(() => delete process.env.OBLIVIOUS_MAX_MEGABYTES);

  it('is refused for its trace on any store, with the parameters to change', async () => {
    for (const store of ['memory', 's3://never-contacted']) {
      const running = tryOut('mst', { padEdges: 50_000_000, block: 1, memory: 16 }, store);
      await refused(
        running,
        /its trace of .* cannot be kept .* fit, lower the bound on the edges \(--pad-edges\), or raise .*--block.*--memory\)\.$/,
      );
    }
    await refused(
      tryOut('dfs', { padVertices: 50_000_000, block: 1, memory: 16 }),
      /--pad-vertices.*or choose an oblivious algorithm/,
    );
  });

  it('is refused for the server’s data in memory, and goes ahead on a disk', async () => {
    process.env.OBLIVIOUS_MAX_MEGABYTES = '10';
    await refused(
      tryOut('sort', { padEdges: 1_000_000 }),
      /server's [\d.]+ MB cannot be kept in the [\d.]+ MB of memory.*--store file:DIR/,
    );
    assert.ok(await tryOut('sort', { padEdges: 1_000_000 }, `${folder.spec}/not/yet/made`));
    assert.ok(await tryOut('sort', { padEdges: 10_000 }));
  });

  it('is refused for the server’s data on a disk that is nearly full', async () => {
    const statfs = mock.method(fs, 'statfsSync', () => ({ blocks: 1000, bavail: 10, bsize: 4000 }));
    await refused(tryOut('sort', { padEdges: 10_000 }, folder.spec), /in the 40 kB that are free in .*--store/).finally(
      () => statfs.mock.restore(),
    );
  });
});
