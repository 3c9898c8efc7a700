import assert from 'node:assert/strict';
import type { Graph } from '../../../src/engine/base/graph';
import { UnionFind } from '../../../src/engine/base/union-find';
import { summarise } from '../../../src/engine/drawing/summary';
import { Incidence, type Topology } from '../../../src/engine/drawing/topology';
import { neighbourhood, wholeGraph } from '../../../src/engine/drawing/visible-part';
import { fromEdges, generate, numbered } from '../../support/graphs';
import { plainForest } from '../../support/plain';

const topologyOf = (graph: Graph) => ({ ...graph, size: graph.names.length });
const sum = (values: Int32Array) => values.reduce((a, b) => a + b, 0);

function componentsOf({ size, sources, targets }: Topology) {
  const sets = new UnionFind(size);
  return size - sources.filter((source, edge) => sets.join(source, targets[edge])).length;
}

describe('the part of a graph that is drawn', () => {
  it('has every vertex, and of too many edges the prominent ones and enough to hold it together', () => {
    const graph = topologyOf(generate({ shape: 'biconnected', vertices: 200, edges: 5000 }));
    assert.equal(wholeGraph(graph, () => false).edges.length, 5000);
    const part = wholeGraph(graph, (edge) => edge >= 4900, 320);
    assert.deepEqual([part.size, part.edges.length, componentsOf(part)], [200, 320, 1]);
    assert.equal(part.edges.filter((edge) => edge >= 4900).length, 100);
  });

  it('is, around one vertex, those nearest to it', () => {
    const incidence = new Incidence(topologyOf(generate({ shape: 'path', vertices: 10_000 })));
    const { vertices, edges } = neighbourhood(incidence, [5000], () => true);
    assert.ok(vertices.includes(5000) && vertices.every((vertex) => Math.abs(vertex - 5000) <= vertices.length / 2));
    assert.equal(edges.length, vertices.length - 1);
  });
});

describe('a summary', () => {
  it('counts every vertex once, and shows a spanning tree as a tree of groups', () => {
    const graph = generate({ shape: 'planar', vertices: 3000 });
    const tree = new Set(plainForest(graph));
    const summary = summarise(new Incidence(topologyOf(graph)), (edge) => tree.has(edge), 50);
    assert.deepEqual([sum(summary.members), summary.leftOut.vertices, componentsOf(summary)], [3000, 0, 1]);
    assert.equal(summary.edges.filter((edge) => tree.has(edge)).length, summary.size - 1);
  });

  it('says how many small components it has no room for', () => {
    const pairs = fromEdges(
      numbered(1000),
      Array.from({ length: 500 }, (_, i) => [2 * i, 2 * i + 1, 1]),
    );
    const summary = summarise(new Incidence(topologyOf(pairs)), () => true, 10);
    assert.equal(sum(summary.members) + summary.leftOut.vertices, 1000);
    assert.equal(componentsOf(summary) + summary.leftOut.components, 500);
  });
});
