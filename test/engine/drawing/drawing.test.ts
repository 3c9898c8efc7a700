import assert from 'node:assert/strict';
import { layOut } from '../../../src/engine/drawing/layout';
import { choosePart, Incidence, MAX_EDGES, MAX_VERTICES } from '../../../src/engine/drawing/visible-part';
import type { Graph } from '../../../src/engine/base/graph';
import { generate, graphOf } from '../../support/graphs';

const partOf = (graph: Graph, focus = [0], prominent = (edge: number) => edge >= 0) =>
  choosePart(graph, new Incidence(graph), focus, prominent);

describe('drawing', () => {
  it('takes a small graph whole, and of a large one the neighbourhood of the focus', () => {
    const small = generate({ shape: 'grid', vertices: MAX_VERTICES });
    assert.deepEqual(partOf(small), { vertices: [...small.names.keys()], edges: [...small.sources.keys()] });
    const { vertices, edges } = partOf(generate({ shape: 'path', vertices: 100_000 }), [5000]);
    assert.ok(vertices.includes(5000) && vertices.every((vertex) => Math.abs(vertex - 5000) <= vertices.length / 2));
    assert.equal(edges.length, vertices.length - 1);
  });

  it('keeps the prominent edges of a graph that has too many', () => {
    const { edges } = partOf(
      generate({ shape: 'dense core', vertices: 200, edges: 19_900 }),
      [0],
      (edge) => edge >= 19_800,
    );
    assert.equal(edges.length, MAX_EDGES);
    assert.equal(edges.filter((edge) => edge >= 19_800).length, 100);
  });

  it('keeps vertices apart and edges near their length, the same each time', () => {
    for (const graph of [
      generate({ shape: 'grid', vertices: 49 }),
      graphOf('a-b, b-c, c-a, d-e, f, g'),
      graphOf('a'),
    ]) {
      const at = layOut(graph, partOf(graph), () => true);
      const distance = (u: number, v: number) => Math.hypot(at[2 * u] - at[2 * v], at[2 * u + 1] - at[2 * v + 1]);
      assert.ok(at.every(Number.isFinite));
      for (const v of graph.names.keys()) for (let u = 0; u < v; u++) assert.ok(distance(u, v) > 0.7);
      graph.sources.forEach((u, edge) => assert.ok(distance(u, graph.targets[edge]) < 1.5));
      assert.deepEqual(
        layOut(graph, partOf(graph), () => true),
        at,
      );
    }
  });
});
