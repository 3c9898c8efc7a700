import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import type { Graph } from '../../../src/engine/base/graph';
import type { Algorithm } from '../../../src/engine/catalog/algorithm';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { labelledGraph } from '../../../src/engine/formats/labels';
import { readGraph } from '../../../src/engine/formats/read';
import type { ExportFormat } from '../../../src/engine/formats/write';
import { float } from '../../../src/engine/primitives/layout';
import { HeldGraph } from '../../../src/engine/runs/held-graph';
import { endReport } from '../../../src/engine/runs/report';
import { JsonText } from '../../../src/engine/runs/sinks';
import { run, type RunOptions } from '../../../src/engine/runs/run';
import { customAlgorithm } from '../../../src/engine/user-code/custom-algorithm';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { ROOT } from '../../support/cli';
import { anyGraphs, generate, graphOf, grownFromEars } from '../../support/graphs';
import { ask, textOf, useUploads } from './storing';
import { exportOf, resultOf } from '../../support/results';

const OBLIVIOUS = CATALOG.filter(({ nature }) => nature === 'oblivious');
const FORMATS = ['csv', 'dot', 'json'] as const;

const LABELLED = `graph {
  a [label="Zürich, \\"HB\\""]; b [label="twin"]; c [label="twin"]; d [label="a"]; "=1+1"; "${'長'.repeat(30)}";
  a -- b [weight=-0]; b -- c [weight=2.5]; c -- d [weight=1e21]; d -- "=1+1"; "=1+1" -- "${'長'.repeat(30)}";
  "${'長'.repeat(30)}" -- a; a -- c [weight=-3];
}`;

describe('a stored graph gives what its file gives', () => {
  const { store } = useUploads();

  async function assertSame(
    algorithm: Algorithm,
    graph: Graph | string,
    options: RunOptions = {},
    format: ExportFormat = 'csv',
  ) {
    const file = readGraph(textOf(graph), {});
    let text = '';
    const json = new JsonText((more) => void (text += more));
    const wanted = { preview: 'picture', json } as const;
    const held = await run(algorithm, new HeldGraph(labelledGraph(file), file), options, { wanted });
    const stored = await ask(algorithm, await store(graph, options), options, { format });
    assert.ok(stored.io.peakPrivateRecords <= held.parameters.memory);
    assert.equal(stored.failure, held.failure);
    if (!held.answer) return assert.deepEqual([stored.json, stored.exported], ['', '']);

    await endReport(held, json);
    const expected = JSON.parse(text);
    assert.deepEqual(Object.keys(stored.report).sort(), Object.keys(expected).sort());
    for (const key of ['result', 'graph', 'labels', 'notices']) assert.deepEqual(stored.report[key], expected[key]);
    assert.equal(stored.exported, await exportOf(held, format));
    const { headline, table } = held.answer;
    assert.equal(stored.answer?.headline, headline);
    // Ears are listed edge by edge, since one can be too long to hold.
    if (algorithm.name === 'ears') return;
    assert.deepEqual([stored.answer.table.columns, stored.answer.table.total], [table.columns, table.length]);
    // A summary fetches no edge of a stored graph, and so cannot name the ends of one that a user's row refers to.
    const isShared = (_: unknown, column: number) => !['id', 'edge'].includes(table.columns[column]);
    const first = ({ row }: typeof table, length: number) =>
      Array.from({ length }, (_, i) => row(i).cells.filter(isShared).map(String));
    assert.deepEqual(first(stored.answer.table, stored.answer.table.length), first(table, Math.min(20, table.length)));
  }

  for (const algorithm of OBLIVIOUS) {
    it(`${algorithm.name}, on random graphs and machines`, async () => {
      const biconnected = fc.tuple(fc.integer({ min: 2, max: 14 }), fc.nat(6), fc.nat());
      const graphs = algorithm.wantsBiconnected ? biconnected.map((each) => grownFromEars(...each)) : anyGraphs(14);
      const options = fc.record({
        block: fc.constantFrom(2, 3, 4),
        memory: fc.constantFrom(32, 256),
        shortcuts: fc.constantFrom('always' as const, 'never' as const),
        root: fc.constantFrom(undefined, '0'),
        sink: fc.constantFrom(undefined, '1'),
      });
      await fc.assert(
        fc.asyncProperty(graphs, options, fc.nat(3), fc.constantFrom(...FORMATS), (graph, chosen, pad, format) => {
          const padding = { padVertices: graph.names.length + pad, padEdges: graph.sources.length + 2 * pad };
          return assertSame(algorithm, graph, { ...chosen, ...padding }, format);
        }),
        { seed: 20, numRuns: Number(process.env.STORED_GRAPHS ?? 8) },
      );
    });

    it(`${algorithm.name}, with labels and long names`, async () => {
      const options = { root: 'twin (c)', source: 'a', memory: 64, shortcuts: 'always' } as const;
      for (const format of FORMATS) await assertSame(algorithm, LABELLED, options, format);
    });

    it(`${algorithm.name}, on graphs that have no edge, a cut vertex, or too many edges for their class`, async () => {
      if (!algorithm.wantsBiconnected) await assertSame(algorithm, graphOf('a, b'));
      await assertSame(algorithm, graphOf('a-b, b-c, c-a, c-d, d-e, e-c'));
      await assertSame(algorithm, graphOf('a-b, b-c, c-a'), { graphClass: 'tree' });
      await assertSame(algorithm, graphOf('a-b 3, b-c 1, b-d 2'), { graphClass: 'tree', padEdges: 5 });
    });
  }

  it('for chosen pairs, however many', async () => {
    const graph = graphOf('a-b, b-c, b-d, e');
    const all = [...'acdeb'].map((u, i) => ({ u, v: 'dddab'[i] }));
    for (const length of [0, 1, 3, 5]) await assertSame(algorithmNamed('lca'), graph, { pairs: all.slice(0, length) });
  });

  it('for edges that pair off in opposite directions', async () => {
    await assertSame(algorithmNamed('sort'), 'graph { a -- b; b -- a; a -- b; b -- a }');
  });

  it('for a graph that takes several passes and several objects', async () => {
    const graph = generate({ shape: 'random', vertices: 3000 });
    const stored = await store(graph, { padNames: 1500, block: 64, memory: 2 ** 14 });
    const { report } = await ask(algorithmNamed('components'), stored, { shortcuts: 'always' });
    const held = await run(algorithmNamed('components'), readGraph(textOf(graph), {}).graph, { shortcuts: 'always' });
    assert.deepEqual(report.result, await resultOf(held));
  });

  it('with another B and M than the upload had', async () => {
    const stored = await store(graphOf('a-b 2, b-c 3, c-a 1'), { block: 4, memory: 32 });
    for (const options of [{ block: 16 }, { block: 1, memory: 64 }, { memory: 500 }])
      assert.equal((await ask(algorithmNamed('mst'), stored, options)).report.result.weight, 3);
    await assert.rejects(ask(algorithmNamed('mst'), stored, { block: 1 }), /stored with B = 4.*at least 64/);
    await assert.rejects(ask(algorithmNamed('mst'), stored, { padEdges: 9 }), /Only an upload can pad it/);
  });

  for (const name of ['bfs', 'degrees', 'pagerank', 'shortest-paths']) {
    it(`the example ${name}`, async () => {
      const path = join(ROOT, `examples/${name}.oblivious.ts`);
      const options = { root: 'b', padVertices: 8, padEdges: 9, shortcuts: 'always' } as const;
      await assertSame(loadAlgorithm(path, readFileSync(path, 'utf8')), LABELLED, options);
    });
  }

  it("a user's algorithm, whatever rows it returns", async () => {
    const functions: Parameters<typeof customAlgorithm>[1][] = [
      () => async () => {},
      () =>
        async ({ edges }) =>
          edges.filter(() => false),
      () =>
        async ({ edges }) =>
          edges.map([float('id'), 'label', 'source'], (row) => (row.id = (row.u - 1) / 2)),
      () => async (context) => (await context.edges.free(), context.range(9, 'vertex').map(['vertex', 'x'])),
      () => async (context) => context.fail(`${context.realVertices} ${context.sink}`),
    ];
    for (const load of functions) await assertSame(customAlgorithm('own', load), LABELLED, { padVertices: 8 });
  });

  it('refuses the baselines', async () => {
    const stored = await store(graphOf('a-b'));
    for (const algorithm of CATALOG.filter((each) => !OBLIVIOUS.includes(each)))
      await assert.rejects(ask(algorithm, stored), /is a baseline.*graph file only/);
  });
});
