import assert from 'node:assert/strict';
import fc from 'fast-check';
import { CATALOG } from '../../../src/engine/catalog/catalog';
import { MODES } from '../../../src/engine/catalog/parameters';
import type { Shape, Weighting } from '../../../src/engine/random/shapes';
import { dryRun, run, setUp } from '../../../src/engine/runs/run';
import { anyGraphs, generate, grownFromEars } from '../../support/graphs';
import { check, machines } from '../../support/tables';
import { verified } from '../../support/verify';

const options = fc
  .tuple(machines, fc.constantFrom(...MODES))
  .map(
    ([{ block, memory, shortcuts }, trim]) =>
      ({ block, memory, trim, shortcuts: shortcuts ? 'always' : 'never' }) as const,
  );
const biconnectedGraphs = fc
  .tuple(fc.integer({ min: 2, max: 24 }), fc.nat(12), fc.nat())
  .map((args) => grownFromEars(...args));

const HOSTILE: [Shape, Weighting][] = [
  ['path', 'sorted'],
  ['star', 'equal'],
  ['dense core', 'reversed'],
  ['disconnected', 'tied'],
  ['biconnected', 'random'],
  ['random', 'random'],
];

/** The distinct traces over hostile shapes of one size, and a smaller graph padded to it, with fresh keys and coins. */
async function distinctTraces(name: string, vertices: number, edges: number, chosen: object) {
  const graphs = HOSTILE.map(([shape, weights], i) => generate({ shape, weights, vertices, edges, shuffle: i > 2 }, i));
  graphs.push(generate({ shape: 'random', vertices: 2 + (vertices >> 2), edges: 1 + (edges >> 2) }));
  const digests = new Set<string>();
  for (const [i, graph] of graphs.entries()) {
    const root = graph.names[i % graph.names.length];
    digests.add(
      (await verified(name, graph, { ...chosen, root, padVertices: vertices, padEdges: edges })).trace.digest,
    );
  }
  return digests.size;
}

for (const algorithm of CATALOG) {
  const { name, nature, needs, wantsBiconnected } = algorithm;
  describe(name, () => {
    it('is right on any graph and machine, padded or not', () =>
      check(
        25,
        fc.asyncProperty(
          wantsBiconnected ? fc.oneof({ arbitrary: biconnectedGraphs, weight: 3 }, anyGraphs(9)) : anyGraphs(24),
          options,
          fc.nat(5),
          fc.nat(),
          async (graph, chosen, padding, pick) => {
            const { names, sources, targets } = graph;
            fc.pre(!wantsBiconnected || sources.length > 0);
            const vertex = (i: number) => names[(pick >> i) % names.length];
            await verified(name, graph, {
              ...chosen,
              // Path ORAM refuses a memory that does not hold a path.
              memory: chosen.memory + (name === 'kruskal-oram' ? 40 : 0),
              padVertices: names.length + padding,
              padEdges: sources.length + 2 * padding,
              root: vertex(0),
              source: names[targets[pick % sources.length]],
              sink: names[sources[pick % sources.length]],
              pairs: pick % 2 ? [1, 2, 3, 4, 5, 6].map((i) => ({ u: vertex(i), v: vertex(2 * i) })) : undefined,
            });
          },
        ),
      ));

    if (nature === 'leaky') {
      it('fails the test of identical traces', async () => {
        assert.ok((await distinctTraces(name, 20, 45, { block: 2, memory: 32 })) >= HOSTILE.length);
      });
    }
    if (nature !== 'oblivious') return;

    it('has one trace for all graphs of one size, whether or not they suit it', () =>
      check(
        4,
        fc.asyncProperty(
          fc.integer({ min: 4, max: 20 }),
          fc.integer({ min: 3, max: 45 }),
          options,
          async (v, e, chosen) => {
            assert.equal(await distinctTraces(name, v, e, chosen), 1);
          },
        ),
      ));

    it('is right and has one trace when lists are long enough to be spliced', async () => {
      for (const shortcuts of ['never', 'always'] as const) {
        const digests = new Set<string>();
        for (const graph of [grownFromEars(600, 0, 1), generate({ shape: 'star', vertices: 500 })]) {
          const chosen = {
            shortcuts,
            block: 32,
            memory: 512,
            padVertices: 600,
            padEdges: 1200,
            settings: { rounds: 4 },
          };
          digests.add((await verified(name, graph, chosen)).trace.digest);
        }
        assert.equal(digests.size, 1);
      }
    });

    it('costs exactly what its dry run says', async () => {
      const graph = grownFromEars(40, 30, 2);
      for (const chosen of [{ shortcuts: 'never' }, { shortcuts: 'always', block: 2, memory: 16 }] as const) {
        const { trace } = await run(algorithm, graph, chosen);
        assert.deepEqual((await dryRun(setUp(algorithm, graph, chosen))).digest, trace.digest);
      }
    });

    if (needs.length > 0) {
      it('names a vertex that the graph does not have', async () => {
        const chosen = { root: 'nobody', source: 'nobody' };
        await assert.rejects(run(algorithm, grownFromEars(5, 0, 1), chosen), /no vertex named "nobody"/);
      });
    }
  });
}
