import { depthFirstSearch } from '../baselines/dfs';
import { labelsOf, type Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import { rowsFrom } from '../primitives/download';
import { NONE } from '../primitives/layout';
import type { Algorithm, Input } from './algorithm';
import type { Explanation } from './answer';
import { columns, list, type Cells, type Result } from './result';
import { byVertex, vertexRows } from './result-tables';
import { RootedTree } from './rooted-tree';
import { sort } from './sort';

export const dfs: Algorithm = {
  name: 'dfs',
  title: 'Depth-first search',
  summary: 'The ordinary depth-first search. It follows the edges, so its accesses trace out the graph.',
  nature: 'leaky',
  needs: [],
  weighted: false,
  roughCost: ({ vertices, edges, shortcuts }, real) => ({
    like: sort,
    edges: (shortcuts ? 3 : 6) * edges + vertices,
    requests: 10 * real.edges + 4 * vertices,
  }),
  async run(graph, input) {
    const [vertex, parentVertex, edge] = [0, 1, 2].map(() => new Int32Array(graph.vertices));
    let visited = 0;
    await depthFirstSearch(graph, (...found) => {
      [vertex[visited], parentVertex[visited], edge[visited]] = found;
      visited++;
    });
    return () => result({ vertex, parentVertex, edge }, input);
  },
};

async function result(found: Record<'vertex' | 'parentVertex' | 'edge', Int32Array>, input: Input): Promise<Result> {
  const { realVertices } = input;
  let trees = 0;
  const nodes = await rowsFrom(input.resultSession, found)
    .counted('pre')
    .update((node) => {
      if (node.pre >= realVertices) return false;
      if (node.parentVertex === NONE) trees++;
    })
    .save('tree');
  type Node = 'parentVertex' | 'pre';
  const cells: Cells<Node> = { parent: (_, name) => name('parentVertex'), preorder: ({ pre }) => pre + 1 };
  return {
    headline: `${counted(realVertices, 'vertex', 'vertices')} · ${counted(trees, 'tree')}`,
    table: vertexRows<Node>(nodes, [], () => ({}), cells, ['parentVertex']),
    json: () => ({
      vertices: list({
        rows: nodes,
        named: ['vertex', 'parentVertex'],
        items: (_, name) => [{ id: name('vertex'), parent: name('parentVertex') }],
      }),
    }),
    vertexColumns: async () => columns(await byVertex<Node>(nodes, nodes.length), cells, ['parentVertex']),
    explain: async (graph) => explain(graph, new RootedTree(graph, found)),
  };
}

function explain(graph: Graph, rooted: RootedTree): Explanation {
  const labels = labelsOf(graph);
  const { preorder, lowerEnd } = rooted;
  return {
    aboutEdge: (edge) => ({
      text: lowerEnd[edge] === NONE ? 'A back edge.' : `The search reached ${labels[lowerEnd[edge]]} by this edge.`,
    }),
    aboutVertex: (vertex) => ({ text: `Number ${count(preorder[vertex] + 1)} in the order of the search.` }),
    picture: () => ({
      legend: [
        { text: 'tree edge', edge: { stroke: 'bold' } },
        { text: 'back edge', edge: { stroke: 'faint' } },
        { text: '(n): order of the search' },
      ],
      layout: rooted.layout,
      stages: [],
      paint: () => ({
        vertex: (vertex) => ({ badge: `(${preorder[vertex] + 1})` }),
        edge: (edge) => ({ stroke: lowerEnd[edge] === NONE ? 'faint' : 'bold' }),
      }),
    }),
  };
}
