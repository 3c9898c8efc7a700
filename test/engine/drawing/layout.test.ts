import assert from 'node:assert/strict';
import type { Graph } from '../../../src/engine/base/graph';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { layOut } from '../../../src/engine/drawing/layout';
import { layOutResult } from '../../../src/engine/drawing/result-layout';
import type { Positions } from '../../../src/engine/drawing/topology';
import { wholeGraph } from '../../../src/engine/drawing/visible-part';
import { run } from '../../../src/engine/runs/run';
import { generate, graphOf, grownFromEars } from '../../support/graphs';

const whole = (graph: Graph) => wholeGraph({ ...graph, size: graph.names.length }, () => true);
const distance = ({ xs, ys }: Positions, u: number, v: number) => Math.hypot(xs[u] - xs[v], ys[u] - ys[v]);

/** The pairs of edges that cross. */
function crossings({ xs, ys }: Positions, { sources, targets }: Graph, edges = [...sources.keys()]) {
  const side = (edge: number, w: number) => {
    const [u, v] = [sources[edge], targets[edge]];
    return w === u || w === v ? 0 : (xs[v] - xs[u]) * (ys[w] - ys[u]) - (ys[v] - ys[u]) * (xs[w] - xs[u]);
  };
  const parts = (a: number, b: number) => side(a, sources[b]) * side(a, targets[b]) < -1e-12;
  return edges.flatMap((a) => edges.flatMap((b) => (a < b && parts(a, b) && parts(b, a) ? [[a, b]] : [])));
}

async function resultOf(name: string, graph: Graph) {
  const { answer, trace } = await run(algorithmNamed(name), graph, {});
  const shape = answer?.picture({ rounds: trace.rounds, noted: () => ({ ids: [], rounds: [] }) }).layout?.shape;
  assert.ok(shape);
  return { shape, at: await layOutResult(shape, whole(graph), () => layOut(whole(graph))) };
}

describe('a layout', () => {
  it('keeps vertices apart and edges near their length, the same each time', async () => {
    for (const graph of [
      generate({ shape: 'grid', vertices: 49 }),
      graphOf('a-b, b-c, c-a, d-e, f, g'),
      graphOf('a'),
    ]) {
      const at = await layOut(whole(graph));
      assert.ok([...at.xs, ...at.ys].every(Number.isFinite));
      for (const v of graph.names.keys()) for (let u = 0; u < v; u++) assert.ok(distance(at, u, v) > 0.7);
      graph.sources.forEach((u, edge) => assert.ok(distance(at, u, graph.targets[edge]) < 1.5));
      assert.deepEqual(await layOut(whole(graph)), at);
    }
  });

  it('unfolds a large grid, whatever the order of its vertices', async () => {
    const graph = generate({ shape: 'grid', vertices: 900, shuffle: true });
    assert.deepEqual(crossings(await layOut(whole(graph)), graph), []);
  });

  it('has a place for every vertex of a star, a path and a heap of parallel edges', async () => {
    const heap = graphOf(Array(400).fill('a-b').join(', '));
    for (const graph of [
      generate({ shape: 'star', vertices: 600 }),
      generate({ shape: 'path', vertices: 600 }),
      heap,
    ]) {
      const { xs, ys } = await layOut(whole(graph));
      assert.ok([...xs, ...ys].every(Number.isFinite));
      assert.equal(new Set(Array.from(xs, (x, v) => `${x} ${ys[v]}`)).size, graph.names.length);
    }
  });
});

describe('the layout of a result', () => {
  const tangle = generate({ shape: 'biconnected', vertices: 60, edges: 240 });

  it('untangles a spanning tree, and draws a rooted one with no crossing', async () => {
    for (const [name, most] of [
      ['mst', 2],
      ['tree', 0],
    ] as const) {
      const { shape, at } = await resultOf(name, tangle);
      const tree = [...tangle.sources.keys()].filter((edge) => 'has' in shape && shape.has(edge));
      assert.equal(tree.length, 59);
      assert.ok(crossings(at, tangle, tree).length <= most, name);
      assert.ok(crossings(await layOut(whole(tangle)), tangle, tree).length > 20);
    }
  });

  it('runs from s on the left to t on the right', async () => {
    const { shape, at } = await resultOf('st-numbering', grownFromEars(30, 10, 1));
    assert.ok(shape.kind === 'ordered');
    const fromTheLeft = [...at.xs.keys()].sort((u, v) => at.xs[u] - at.xs[v]);
    assert.deepEqual(
      fromTheLeft.map((vertex) => shape.place[vertex]),
      [...at.xs.keys()],
    );
  });

  it('keeps biconnected components clear of each other', async () => {
    const graph = graphOf('a-b, b-c, c-d, d-a, a-c, c-e, e-f, f-c, f-g, g-h, h-i, i-g, b-j, j-k, k-b, d-l, l-m, n-o');
    const { shape, at } = await resultOf('biconnected', graph);
    assert.ok(shape.kind === 'blocks');
    assert.deepEqual(
      crossings(at, graph).filter(([a, b]) => shape.blockOfEdge[a] !== shape.blockOfEdge[b]),
      [],
    );
    for (const v of graph.names.keys()) for (let u = 0; u < v; u++) assert.ok(distance(at, u, v) > 0.3);
  });
});
