import { depthFirstSearch } from '../baselines/dfs';
import { labelsOf, type Graph } from '../base/graph';
import { NONE } from '../primitives/layout';
import { count, counted } from '../base/wording';
import type { Algorithm } from './algorithm';
import { tabulate, vertexTable, type Answer } from './answer';
import { RootedTree } from './rooted-tree';
import { sort } from './sort';

export const dfs: Algorithm = {
  name: 'dfs',
  title: 'Depth-first search',
  summary: 'The ordinary depth-first search. It follows the edges, so its accesses trace out the graph.',
  nature: 'leaky',
  needs: [],
  weighted: false,
  roughCost: ({ vertices, edges, shortcuts }, { sources }) => ({
    like: sort,
    edges: (shortcuts ? 3 : 6) * edges + vertices,
    requests: 10 * sources.length + 4 * vertices,
  }),
  async run(uploaded, { graph }) {
    const [vertex, parentVertex, edge] = [0, 1, 2].map(() => new Int32Array(uploaded.vertices));
    let visited = 0;
    await depthFirstSearch(uploaded, (...found) => {
      [vertex[visited], parentVertex[visited], edge[visited]] = found;
      visited++;
    });
    return () => answer(graph, new RootedTree(graph, { vertex, parentVertex, edge }));
  },
};

function answer(graph: Graph, rooted: RootedTree): Answer {
  const { names } = graph;
  const labels = labelsOf(graph);
  const { order, preorder, parent, lowerEnd } = rooted;
  const columns = {
    parent: (vertex: number) => names[parent[vertex]] ?? null,
    preorder: (vertex: number) => preorder[vertex] + 1,
  };
  return {
    headline: `${counted(order.length, 'vertex', 'vertices')} · ${counted(parent.filter((above) => above === NONE).length, 'tree')}`,
    result: () => ({
      vertices: Array.from(order, (vertex) => ({ id: names[vertex], parent: columns.parent(vertex) })),
    }),
    table: vertexTable(graph, order, { ...columns, parent: (vertex) => labels[parent[vertex]] ?? null }),
    attributes: () => ({ vertices: tabulate(names.length, columns) }),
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
