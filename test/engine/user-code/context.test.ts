import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import type { Graph } from '../../../src/engine/base/graph';
import { UnionFind } from '../../../src/engine/base/union-find';
import { run, type RunOptions } from '../../../src/engine/runs/run';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { ROOT } from '../../support/cli';
import { anyGraphs, generate, graphOf } from '../../support/graphs';
import { plainForest } from '../../support/plain';
import { FILE, sourceWith } from '../../support/programs';
import { resultOf } from '../../support/results';

const runSource = (source: string, graph: Graph, options: RunOptions = {}) =>
  run(loadAlgorithm(FILE, source), graph, options);
const example = (name: string) => readFileSync(join(ROOT, 'examples', `${name}.oblivious.ts`), 'utf8');

async function rowsOf(source: string, graph: Graph, options: RunOptions = {}) {
  const done = await runSource(source, graph, options);
  assert.ok(done.answer, done.failure);
  return ((await resultOf(done)) as { rows: Record<string, number>[] }).rows;
}

/** Some graph, with a vertex of it, padding and a method. */
const forAnyInput = (vertices: number, check: (graph: Graph, vertex: number, options: RunOptions) => Promise<void>) =>
  fc.assert(
    fc.asyncProperty(anyGraphs(vertices), fc.nat(), fc.nat(2), fc.boolean(), (graph, pick, more, fast) => {
      const vertex = pick % graph.names.length;
      const padding = { padVertices: graph.names.length + more, padEdges: graph.sources.length + more };
      return check(graph, vertex, { ...padding, root: graph.names[vertex], shortcuts: fast ? 'always' : 'never' });
    }),
    { seed: 17, numRuns: 25 },
  );

describe('the building blocks', () => {
  const TREES = sourceWith(`
    const tree = await round('root', async () => context.rootedTree(await context.spanningForest(), context.root));
    const own = await range(vertices, 'x').map([float('sum'), 'scale'], (row) => { row.sum = row.x + 0.5; row.scale = 2; }).save('own');
    const below = await tree.bottomUp(own, { fields: ['sum'], identity: { sum: 0 }, combine: (row, other) => { row.sum += other.sum; } });
    // Functions x ↦ sum + scale · x, which do not commute.
    const above = await tree.topDown(own, { fields: ['sum', 'scale'], combine(row, other) { row.sum += row.scale * other.sum; row.scale *= other.scale; } });
    return tree.vertices.zip(below, await above.map([float('path')], (row) => { row.path = row.sum; }).save('paths'));`);

  it('give the spanning forest and the components of any edges', () =>
    forAnyInput(20, async (graph, _, options) => {
      const forest = await rowsOf(sourceWith('return context.spanningForest();'), graph, options);
      assert.deepEqual(
        forest.map(({ id, u, v, weight }) => [id, u, v, weight]).sort(),
        plainForest(graph)
          .map((id) => [id, graph.sources[id], graph.targets[id], graph.weights[id] + 0])
          .sort(),
      );
      const sets = new UnionFind(graph.names.length);
      let kept = 0;
      graph.sources.forEach((u, id) => id % 3 > 0 && sets.join(u, graph.targets[id]) && kept++);
      const some = 'edges.filter((edge) => edge.id % 3 > 0)';
      const labels = await rowsOf(sourceWith(`return context.components(${some});`), graph, options);
      for (const u of graph.names.keys())
        for (const v of graph.names.keys())
          assert.equal(labels[u].component === labels[v].component, sets.find(u) === sets.find(v));
      assert.equal((await rowsOf(sourceWith(`return context.spanningForest(${some});`), graph, options)).length, kept);
    }));

  it('root a tree, and compute up and down it with the user’s functions', () =>
    forAnyInput(20, async (graph, root, options) => {
      const rows = await rowsOf(TREES, graph, options);
      const ancestors = (vertex: number): number[] => (vertex < 0 ? [] : [vertex, ...ancestors(rows[vertex].parent)]);
      assert.deepEqual([rows[root].parent, rows[root].preorder], [-1, 0]);
      assert.deepEqual(rows.flatMap(({ edge }) => (edge < 0 ? [] : edge)).sort(), plainForest(graph).sort());
      rows.forEach(({ depth, size, sum, path, parent, edge }, vertex) => {
        const subtree = [...rows.keys()].filter((other) => ancestors(other).includes(vertex));
        assert.deepEqual([depth, size], [ancestors(vertex).length - 1, subtree.length]);
        assert.equal(
          sum,
          subtree.reduce((total, each) => total + each + 0.5, 0),
        );
        assert.equal(
          path,
          ancestors(vertex).reduceRight((value, each) => each + 0.5 + 2 * value, 0),
        );
        if (parent >= 0) assert.equal(graph.sources[edge] + graph.targets[edge], vertex + parent);
      });
    }));

  it('leave one trace for all graphs and roots, which a leaky control does not', async () => {
    const digests = async (source: string) => {
      const all = new Set<string>();
      for (const [i, shape] of (['path', 'star', 'disconnected', 'random'] as const).entries()) {
        const graph = generate({ shape, vertices: 30 - i, edges: 40 - i });
        all.add((await runSource(source, graph, { padVertices: 30, padEdges: 40, root: String(7 * i) })).trace.digest);
      }
      return all.size;
    };
    for (const source of [TREES, sourceWith('return context.components(edges.filter((e) => e.u > 3));')])
      assert.equal(await digests(source), 1);
    assert.ok((await digests(sourceWith('await (await array(edges, "x")).get(context.root);'))) > 1);
  });

  it('report a cycle or a bad root at the end of the run', async () => {
    const failureOf = async (args: string) =>
      (await runSource(sourceWith(`await context.rootedTree(${args});`), graphOf('a-b, b-c, c-a'))).failure;
    assert.match((await failureOf('edges')) ?? '', /rootedTree have a cycle/);
    assert.match((await failureOf('edges.truncate(3).filter((e) => e.id > 0), 9')) ?? '', /root 9 is not a vertex/);
  });
});

describe('a notice', () => {
  const graph = graphOf('a-b 0.5, b-c 2');

  it('names an integer field that was given a fraction or an infinity, wherever that happens', async () => {
    for (const shortcuts of ['always', 'never'] as const)
      for (const body of [
        `await edges.map(['rank'], (e) => { e.rank = e.weight; }).save('x');`,
        `await edges.group({ size: 3, fields: ['rank'], initial: { rank: Infinity }, by: { u() {} } }).save('x');`,
        `await edges.group({ size: 3, fields: ['rank'], initial: { rank: 0 }, by: { u: (e, x) => { x.rank += e.weight; } } }).save('x');`,
        `await edges.map(['u', 'rank']).join(edges, { u: (e, x) => { e.rank = x.weight; } }).save('x');`,
        `await (await array(range(1, 'rank'), 'x')).set(0, { rank: 2 ** 40 });`,
      ]) {
        const { notices } = await runSource(sourceWith(body), graph, { shortcuts });
        assert.match(
          notices.join('\n'),
          /^The field “rank” holds integers, so \S+ became 0\..*float\('rank'\)\.$/,
          body,
        );
      }
    const stored = sourceWith(
      `return edges.map(['rank', float('exact')], (e) => { e.rank = e.exact = e.weight; }).save('x');`,
    );
    assert.deepEqual((await rowsOf(stored, graph))[0], { rank: 0, exact: 0.5 });
    assert.deepEqual((await runSource(example('pagerank'), graph)).notices, []);
  });

  it('names an input that the algorithm did not use', async () => {
    const { notices } = await runSource(example('bfs'), graph, { root: 'b', sink: 'a', settings: { round: 1 } });
    assert.deepEqual(notices, [
      'The algorithm did not use the sink.',
      'The algorithm did not use the setting “round”.',
    ]);
  });
});
