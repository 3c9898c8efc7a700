import assert from 'node:assert/strict';
import type { Edge } from '../../../src/api/oblivious';
import type { Graph } from '../../../src/engine/base/graph';
import { CATALOG } from '../../../src/engine/catalog/catalog';
import { EXPORT_FORMATS } from '../../../src/engine/formats/write';
import { graphOf } from '../../support/graphs';
import { exportOf, resultOf, writeGraph, type Attributes } from '../../support/results';
import { verified } from '../../support/verify';

type Result = Awaited<ReturnType<typeof resultOf>>;

// No two edges weigh the same or join the same ends, so either tells which edge is meant.
const RING = graphOf('a-b 5, c-b 1, c-d 7, d-a 2, a-c 4, e-d 3, e-b 6');
const PIECES = graphOf('a-b 5, c-b 1, c-a 7, d-c 2, x, f-e 4');

const placeIn = (edges: Edge[], weight: number) => edges.findIndex((edge) => edge.weight === weight);
const byEdge = <T>({ names, sources, targets, weights }: Graph, cell: (u: string, v: string, weight: number) => T) =>
  Array.from(weights, (weight, edge) => cell(names[sources[edge]], names[targets[edge]], weight));
const column = (rows: Record<string, never>[], field: string) => rows.map((row) => row[field]);

function forest(graph: Graph, { edges }: Result): Attributes {
  return { edges: { inTree: byEdge(graph, (_, __, weight) => placeIn(edges, weight) >= 0) } };
}

const byVertex = (_: Graph, { vertices }: Result): Attributes => ({
  vertices: Object.fromEntries(
    Object.keys(vertices[0])
      .slice(1)
      .map((field) => [field, column(vertices, field)]),
  ),
});

function paths(graph: Graph, result: Result): Attributes {
  const parentOf = (name: string) => result.vertices[graph.names.indexOf(name)].parent;
  return {
    ...byVertex(graph, result),
    edges: { onPath: byEdge(graph, (u, v) => parentOf(u) === v || parentOf(v) === u) },
  };
}

/** By algorithm, the columns that follow from its verified JSON. */
const EXPECTED: Record<string, (graph: Graph, result: Result) => Attributes | Promise<Attributes>> = {
  ...{ mst: forest, kruskal: forest, 'kruskal-oram': forest, 'prim-matrix': forest },
  ...{ bfs: paths, 'shortest-paths': paths, pagerank: byVertex, communities: byVertex, clustering: byVertex },
  sort: (graph, { edges }) => ({ edges: { rank: byEdge(graph, (_, __, weight) => placeIn(edges, weight) + 1) } }),
  components: ({ names }, { components }) => ({
    vertices: { component: names.map((name) => components.findIndex((all: string[]) => all.includes(name)) + 1) },
  }),
  tree(graph, { vertices }) {
    const parentOf = (name: string) => vertices[graph.names.indexOf(name)].parent;
    const fields = ['parent', 'depth', 'size', 'preorder', 'postorder', 'low', 'high'];
    return {
      vertices: Object.fromEntries(fields.map((field) => [field, column(vertices, field)])),
      edges: { inTree: byEdge(graph, (u, v) => parentOf(u) === v || parentOf(v) === u) },
    };
  },
  lca: async (graph, { pairs }) => ({
    vertices: { parent: column((await resultOf(await verified('tree', graph))).vertices, 'parent') },
    edges: { lca: column(pairs, 'lca') },
  }),
  biconnected: (graph, { blocks, articulationPoints, bridges }) => ({
    vertices: { articulationPoint: graph.names.map((name) => articulationPoints.includes(name)) },
    edges: {
      block: byEdge(graph, (_, __, weight) => blocks.findIndex((block: Edge[]) => placeIn(block, weight) >= 0) + 1),
      bridge: byEdge(graph, (_, __, weight) => placeIn(bridges, weight) >= 0),
    },
  }),
  ears(graph, { ears }) {
    const first = (has: (path: string) => boolean) => ears.map((ear: string[]) => ear.join('')).findIndex(has);
    return {
      vertices: { ear: graph.names.map((name) => first((path) => path.includes(name))) },
      edges: { ear: byEdge(graph, (u, v) => first((path) => path.includes(u + v) || path.includes(v + u))) },
    };
  },
  'st-numbering': (graph, { order }) => ({
    vertices: { number: graph.names.map((name) => order.indexOf(name) + 1) },
    edges: { forward: byEdge(graph, (u, v) => order.indexOf(u) < order.indexOf(v)) },
  }),
  dfs({ names }, { vertices }) {
    const places = names.map((name) => column(vertices, 'id').indexOf(name as never));
    return { vertices: { parent: places.map((at) => vertices[at].parent), preorder: places.map((at) => at + 1) } };
  },
  'euler-walk': ({ names }, { tours }) => ({
    vertices: { firstStep: names.map((name) => tours.flat().indexOf(name) + 1) },
  }),
};

describe('an export', () => {
  for (const { name, wantsBiconnected } of CATALOG) {
    it(`of ${name} has the columns that its JSON implies, padded or not`, async () => {
      for (const graph of wantsBiconnected ? [RING] : [RING, PIECES]) {
        for (const options of [{}, { padVertices: 9, padEdges: 11 }]) {
          const done = await verified(name, graph, options);
          const expected = await EXPECTED[name](graph, await resultOf(done));
          for (const format of EXPORT_FORMATS)
            assert.equal(await exportOf(done, format), writeGraph(format, graph, expected));
        }
      }
    });
  }
});
