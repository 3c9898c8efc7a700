import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { Graph } from '../../../src/engine/base/graph';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { bobsViewOf, reconstruct } from '../../../src/engine/leaks/reconstruct/reconstruct';
import { savedTraceOf } from '../../../src/engine/runs/report';
import { run, type RunOptions } from '../../../src/engine/runs/run';
import { anyGraphs, generate } from '../../support/graphs';
import { resultOf } from '../../support/results';

const pair = (u: number, v: number) => (u < v ? `${u}-${v}` : `${v}-${u}`);

/** Runs it, lets Bob work, and fails if one of his edges is not a true one that is still unclaimed. */
async function attack(name: string, graph: Graph, options: RunOptions = {}) {
  const done = await run(algorithmNamed(name), graph, options);
  const view = bobsViewOf(savedTraceOf(done));
  const found = reconstruct(view);
  const bobsName = (vertex: number) => (found.naming === 'block' ? Math.floor(vertex / view.block) : vertex);
  const trueName = (number: number) =>
    found.naming === 'turn' ? Number(done.answer?.table.row(number).vertex) : number;
  const unclaimed = Array.from(graph.sources, (u, edge) => pair(bobsName(u), bobsName(graph.targets[edge])));
  for (const [u, v] of found.edges) {
    const at = unclaimed.indexOf(pair(trueName(u), trueName(v)));
    assert.ok(at >= 0, `Bob is wrong about ${u}-${v}`);
    unclaimed.splice(at, 1);
  }
  const times = found.edges.map(([, , time]) => time);
  assert.deepEqual(
    times,
    times.toSorted((a, b) => a - b),
  );
  return { found, unclaimed, done, view };
}

describe('what Bob can work out', () => {
  const seeded = { seed: 16, numRuns: 60 };
  const padding = (graph: Graph, more: number) => ({
    padVertices: graph.names.length + more,
    padEdges: graph.sources.length + more,
  });

  for (const name of ['dfs', 'kruskal']) {
    it(`is every edge, from ${name} at B = 1, padded or not`, () =>
      fc.assert(
        fc.asyncProperty(anyGraphs(25), fc.nat(3), async (graph, more) => {
          assert.deepEqual(
            (await attack(name, graph, { block: 1, memory: 256, ...padding(graph, more) })).unclaimed,
            [],
          );
        }),
        seeded,
      ));

    it(`is never wrong, from ${name} at any B`, () =>
      fc.assert(
        fc.asyncProperty(anyGraphs(40), fc.integer({ min: 2, max: 9 }), fc.nat(3), async (graph, block, more) => {
          await attack(name, graph, { block, memory: 256, ...padding(graph, more) });
        }),
        { ...seeded, numRuns: 200 },
      ));
  }

  it('is the whole search tree and more, from dfs at the default B', async () => {
    const graph = generate({ shape: 'biconnected', vertices: 300, edges: 700 });
    const { found, done } = await attack('dfs', graph);
    const rows = ((await resultOf(done)) as { vertices: { id: string; parent: string | null }[] }).vertices;
    const known = new Set(found.edges.map(([u, v]) => pair(u, v)));
    for (const [turn, { parent }] of rows.entries())
      assert.ok(
        parent === null ||
          known.has(
            pair(
              turn,
              rows.findIndex(({ id }) => id === parent),
            ),
          ),
      );
    assert.ok(found.edges.length > 299);
  });

  it('is the blocks of many edges, from kruskal at the default B', async () => {
    const { found } = await attack('kruskal', generate({ shape: 'random', vertices: 300, edges: 900 }));
    assert.equal(found.naming, 'block');
    assert.ok(found.edges.length > 150, `${found.edges.length}`);
    assert.match(found.summary, /edges join the tree/);
  });

  it('is nothing from the other algorithms, with the reason', async () => {
    for (const { name, nature } of CATALOG.filter(({ nature }) => nature !== 'leaky')) {
      const { found } = await attack(name, generate({ shape: 'biconnected', vertices: 6, edges: 9 }));
      assert.deepEqual(found.edges, []);
      assert.ok(found.summary.includes(`The algorithm is ${nature}`), name);
    }
  });

  it('gives no comfort about an algorithm that it does not know, and refuses a trace of another', async () => {
    const { view } = await attack('mst', generate({ shape: 'grid', vertices: 9 }));
    assert.match(reconstruct({ ...view, algorithm: 'mine.oblivious.ts' }).summary, /does not show that there is none/);
    assert.throws(() => reconstruct({ ...view, algorithm: 'dfs' }), /not a trace that dfs makes/);
  });
});
