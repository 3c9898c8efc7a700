import assert from 'node:assert/strict';
import fc from 'fast-check';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { pairUp } from '../../../src/engine/runs/compare';
import type { GraphClass } from '../../../src/engine/graphs/graph-class';
import { run } from '../../../src/engine/runs/run';
import { fromEdges, generate, graphOf, grownFromEars, numbered } from '../../support/graphs';
import { plainForest } from '../../support/plain';
import { check } from '../../support/tables';
import { resultOf } from '../../support/results';
import { verified } from '../../support/verify';

const OBLIVIOUS = CATALOG.filter(({ nature }) => nature === 'oblivious').map(({ name }) => name);
const verifiedResult = async (...args: Parameters<typeof verified>) => resultOf(await verified(...args));

describe('where the paper goes wrong', () => {
  it('trimming still gives the minimum tree', async () => {
    // With α = 2 and no thresholds, b and e both drop b-e, and the tree weighs 16. Our least α is 3, so a second
    // graph gives each of them one more light edge.
    const printed = 'a-b 1, b-c 2, d-e 3, e-f 4, b-e 5, a-d 6';
    for (const text of [printed, `${printed}, b-g 0, e-h 0`]) {
      const { answer, trace } = await verified('mst', graphOf(text), { trim: 'always' });
      assert.ok(trace.rounds.some(({ name }) => name === 'trim'));
      assert.match(answer?.headline ?? '', /^weight 15 /);
    }
  });

  it('trimming is right on clusters whose members drop the edges between them', () =>
    check(
      25,
      fc.asyncProperty(fc.integer({ min: 2, max: 9 }), fc.nat(), async (cluster, seed) => {
        const graph = generate({ shape: 'random', vertices: 36, edges: 100 + (seed % 400) }, seed);
        const together = (e: number) =>
          Math.floor(graph.sources[e] / cluster) === Math.floor(graph.targets[e] / cluster);
        const weights = graph.weights.map((weight, e) => weight + (together(e) ? 0 : 100));
        await verified('mst', { ...graph, weights }, { trim: 'always', block: 32 });
      }),
    ));

  it('a full binary tree, which has few leaves per branch, is contracted', async () => {
    const edges = Array.from({ length: 62 }, (_, i) => [i >> 1, i + 1]);
    await verified('tree', fromEdges(numbered(63), edges));
  });

  it('a star, whose every leaf heads a path of its own, has ancestors found within M', async () => {
    const pairs = numbered(199).map((u) => ({ u, v: `${Number(u) + 1}` }));
    await verified('lca', generate({ shape: 'star', vertices: 200 }), { pairs, block: 8, memory: 128 });
  });

  it('an inlabel is a preorder number, which tells apart subtrees with equally many trailing zeros', async () => {
    const pairs = [...'abcdefg'].flatMap((u) => [...'abcdefg'].map((v) => ({ u, v })));
    await verified('lca', graphOf('a-b, b-c, b-d, a-e, e-f, e-g'), { pairs });
  });

  it('a cycle that hangs from a bridge is a block of its own', async () => {
    const { answer } = await verified('biconnected', graphOf('a-b, b-c, c-d, d-b'));
    assert.equal(answer?.headline, '2 biconnected components · 1 cut vertex · 1 bridge');
  });

  it('a graph on the leaves of a star has its components for blocks', async () => {
    const { answer } = await verified('biconnected', graphOf('x-a, x-b, x-c, x-d, x-e, x-f, a-b, b-c, c-a, d-e, e-f'));
    assert.match(answer?.headline ?? '', /^2 biconnected components/);
  });

  it('a triangle of children gives open ears', async () => {
    await verified('ears', graphOf('s-t, s-x, x-a, x-b, x-c, b-c, a-b, c-a, a-t'));
  });

  it('an ear whose ends lie on the same ear is oriented', async () => {
    for (const last of ['a-x, x-c', 'c-x, x-a'])
      await verified('st-numbering', graphOf(`s-t, s-a, a-b, b-c, c-t, ${last}`));
  });

  it('ears and st-numbers are right on many graphs without a Hamiltonian cycle', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const graph = grownFromEars(10 + seed, seed % 7, seed);
      for (const name of ['ears', 'st-numbering']) await verified(name, graph, { shortcuts: 'always', block: 64 });
    }
  });
});

describe('extreme graphs', () => {
  it('a path of 50,000 vertices', async () => {
    const path = generate({ shape: 'path', vertices: 50_000, shuffle: true });
    const pairs = [{ u: '17', v: '49000' }];
    for (const name of ['mst', 'components', 'tree', 'lca', 'biconnected', 'ears'])
      await verified(name, path, { pairs });
    await verified('tree', path, { graphClass: 'tree', shortcuts: 'never', block: 1024, memory: 2 ** 17 });
    await verified('st-numbering', generate({ shape: 'cycle', vertices: 50_000 }));
  });

  it('tied weights, for which both methods list the tree lightest first and then in the file’s order', async () => {
    const graph = generate({ shape: 'random', vertices: 200, edges: 500, weights: 'tied', shuffle: true });
    const ids = plainForest(graph).sort((a, b) => graph.weights[a] - graph.weights[b] || a - b);
    for (const shortcuts of ['always', 'never'] as const) {
      const { answer } = await verified('mst', graph, { shortcuts, block: 8, memory: 128, padEdges: 520 });
      assert.ok(answer);
      const { table } = answer;
      assert.deepEqual(
        Array.from({ length: table.length }, (_, i) => table.row(i).edge),
        ids,
      );
    }
  });

  it('one vertex, or no edges', async () => {
    for (const name of CATALOG.filter((each) => !each.wantsBiconnected).map((each) => each.name)) {
      for (const shortcuts of ['always', 'never'] as const) {
        for (const text of ['a', 'a, b, c']) await verified(name, graphOf(text), { shortcuts });
      }
    }
    await assert.rejects(run(algorithmNamed('ears'), graphOf('a')), /the graph has no edges/);
  });

  it('a doubled edge is no bridge', async () => {
    const { answer } = await verified('biconnected', graphOf('a-b, b-a'));
    assert.equal(answer?.headline, '1 biconnected component · 0 cut vertices · 0 bridges');
  });

  it('a vertex is its own ancestor, and vertices of different trees have none', async () => {
    const pairs = [
      { u: 'b', v: 'b' },
      { u: 'b', v: 'd' },
    ];
    assert.deepEqual(await verifiedResult('lca', graphOf('a-b, c-d'), { pairs }), {
      pairs: [
        { u: 'b', v: 'b', lca: 'b' },
        { u: 'b', v: 'd', lca: null },
      ],
    });
  });

  it('s and t must be adjacent', async () => {
    const square = graphOf('a-b, b-c, c-d, d-a');
    await assert.rejects(run(algorithmNamed('ears'), square, { source: 'a', sink: 'c' }), /no edge joins "a" and "c"/);
  });
});

describe('a class promise', () => {
  const clique = generate({ shape: 'dense core', vertices: 9, edges: 36 });
  const cases: [GraphClass, ReturnType<typeof graphOf>, RegExp][] = [
    ['tree', graphOf('a-b, b-c, c-a, d-e, f'), /has a cycle/],
    ['tree', graphOf('a-b, b-a, b-c, d, e'), /has a cycle/],
    // In this order of edges, one Euler tour covers all three.
    ['tree', graphOf('a-b, a-b, a-b, c, d'), /has a cycle/],
    ['planar', clique, /not in the class "planar"/],
    ['planar', generate({ shape: 'dense core', vertices: 5, edges: 10 }), /not in the class "planar"/],
    ['minor-closed:2', clique, /not in the class "minor-closed:2"/],
  ];

  for (const name of OBLIVIOUS) {
    it(`that is false ends ${name} in an error, with the trace of a twin that keeps it`, async () => {
      for (const [i, [graphClass, graph, cause]] of cases.entries()) {
        const algorithm = algorithmNamed(name);
        const [liar, twin] = pairUp(algorithm, graph, i, { graphClass, shortcuts: i % 2 ? 'always' : 'never' }).sides;
        const broken = await run(algorithm, liar.graph, liar.options);
        assert.match(broken.failure ?? '', cause);
        assert.equal(broken.answer, undefined);
        assert.equal(broken.trace.digest, (await verified(name, twin.graph, twin.options)).trace.digest);
      }
    });
  }

  it('that only a contraction breaks is caught there', async () => {
    // A clique with a light pendant edge at each vertex, among enough isolated vertices to pass the first count.
    const edges = numbered(12).flatMap((_, v) => [[v, 12 + v, 0], ...Array.from({ length: v }, (_, u) => [u, v, 1])]);
    const copies = edges.flatMap((edge) => Array(20).fill(edge));
    const { failure } = await run(algorithmNamed('mst'), fromEdges(numbered(30), copies), { graphClass: 'planar' });
    assert.match(failure ?? '', /or a contraction of it, has too many edges/);
  });

  it('that is true gives the same answers', async () => {
    for (const name of OBLIVIOUS) {
      await verified(name, generate({ shape: 'planar', vertices: 49, shuffle: true }), { graphClass: 'planar' });
      await verified(name, generate({ shape: 'tree', vertices: 40, edges: 33, shuffle: true }), { graphClass: 'tree' });
    }
  });
});
