import { labelsOf, type Graph } from '../base/graph';
import { minimumSpanningForest } from '../graphs/spanning-forest';
import { depths, lowAndHigh, spanningTree } from '../graphs/tree-numbers';
import { NONE } from '../primitives/layout';
import { counted } from '../base/wording';
import { byKey, download, type Algorithm } from './algorithm';
import { firstReasons, tabulate, vertexTable, type Answer, type History, type Picture } from './answer';
import { RootedTree } from './rooted-tree';

const FIELDS = ['vertex', 'parentVertex', 'edge', 'size', 'depth', 'low', 'high'] as const;

const REMOVED = [
  { text: 'raked', vertex: { group: 0, shape: 'triangle' } },
  { text: 'compressed', vertex: { group: 1, shape: 'square' } },
] as const;

const NOTHING_LEFT = 'No vertex is left to remove. Alice does the same work on dummy rows, so that Bob cannot tell.';

export const tree: Algorithm = {
  name: 'tree',
  title: 'Tree computations',
  summary: 'Parent, depth, size, preorder, postorder, low and high, by an Euler tour and by rake and compress.',
  nature: 'oblivious',
  needs: ['root'],
  weighted: true,
  rootsForest: true,
  async run(uploaded, { graph, chosen }) {
    const spanning = await spanningTree(await minimumSpanningForest(uploaded), uploaded.vertices, chosen.root);
    const { nodes, reach } = await lowAndHigh(uploaded.edges, spanning);
    const columns = await download(nodes.zip(await depths(spanning), reach), FIELDS);
    return () => answer(graph, columns);
  },
};

export function treeHeadline(root: string, height: number, trees: number): string {
  return `root ${root} · height ${height} · ${counted(trees, 'tree')}`;
}

function answer(graph: Graph, nodes: Record<(typeof FIELDS)[number], Int32Array>): Answer {
  const { names } = graph;
  const labels = labelsOf(graph);
  const rooted = new RootedTree(graph, nodes);
  const { order, preorder, parent, lowerEnd } = rooted;
  const at = (column: Int32Array, vertex: number): number => column[preorder[vertex]];
  const columns = {
    parent: (vertex: number) => names[parent[vertex]] ?? null,
    depth: (vertex: number) => at(nodes.depth, vertex),
    size: (vertex: number) => at(nodes.size, vertex),
    preorder: (vertex: number) => preorder[vertex] + 1,
    // Before a vertex in postorder come its descendants, and all that precede it in preorder but its ancestors.
    postorder: (vertex: number) => preorder[vertex] + at(nodes.size, vertex) - at(nodes.depth, vertex),
    low: (vertex: number) => at(nodes.low, vertex) + 1,
    high: (vertex: number) => at(nodes.high, vertex) + 1,
  };
  const cells = (vertex: number): [string, unknown][] =>
    Object.entries(columns).map(([name, cell]) => [name, cell(vertex)]);
  const numbers = (vertex: number): string =>
    cells(vertex)
      .slice(1)
      .map((cell) => cell.join(' '))
      .join(', ');
  const height = nodes.depth.reduce((a, b) => Math.max(a, b), 0);
  const trees = parent.filter((above) => above === NONE).length;
  return {
    headline: treeHeadline(labels[order[0]], height, trees),
    result: () => ({ vertices: names.map((id, vertex) => ({ id, ...Object.fromEntries(cells(vertex)) })) }),
    table: vertexTable(graph, order, { ...columns, parent: (vertex) => labels[parent[vertex]] ?? null }),
    attributes: () => ({
      vertices: tabulate(names.length, columns),
      edges: tabulate(lowerEnd.length, { inTree: (edge) => lowerEnd[edge] !== NONE }),
    }),
    aboutEdge(edge) {
      const child = lowerEnd[edge];
      if (child === NONE) return { text: 'Not in the tree. It counts towards the low and high of its ends.' };
      return { text: `Tree edge from ${labels[parent[child]]} down to ${labels[child]}, which has ${numbers(child)}.` };
    },
    aboutVertex: (vertex) => ({
      text: `${parent[vertex] === NONE ? 'A root' : `Child of ${labels[parent[vertex]]}`}, with ${numbers(vertex)}.`,
    }),
    picture: (history) => picture(rooted, labels, history),
  };
}

function picture(rooted: RootedTree, labels: readonly string[], history: History): Picture {
  const { order, preorder, lowerEnd } = rooted;
  const [raked, compressed] = (['raked', 'compressed'] as const).map((what) => {
    const { ids, rounds } = history.noted(what);
    return byKey(order.length, Int32Array.from(ids), rounds);
  });
  const stages = history.rounds.flatMap(({ name }, round) => (name.startsWith('rake') ? [{ label: name, round }] : []));
  return {
    legend: [
      { text: 'tree edge', edge: { stroke: 'bold' } },
      { text: 'other', edge: { stroke: 'faint' } },
      ...(stages.length > 0 ? REMOVED : []),
      { text: '(n): Euler tour order' },
    ],
    stages,
    layout: { ...rooted.layout, preferred: true },
    explain(stage) {
      const now = stages[stage]?.round;
      const going = [...order.filter((vertex) => raked[vertex] === now || compressed[vertex] === now)];
      if (now !== undefined && going.length === 0) return [{ text: NOTHING_LEFT }];
      return firstReasons(going, (vertex) => ({
        vertex,
        text: `${labels[vertex]} ${raked[vertex] === now ? 'has no child left, so it is raked' : 'has one child left, so it is compressed'}.`,
      }));
    },
    paint(stage) {
      const now = stages[stage]?.round;
      const gone = (vertex: number): boolean => now !== undefined && Math.max(raked[vertex], compressed[vertex]) < now;
      return {
        vertex(vertex) {
          const badge = `(${preorder[vertex] + 1})`;
          if (raked[vertex] === now) return { badge, group: 0, shape: 'triangle' };
          if (compressed[vertex] === now) return { badge, group: 1, shape: 'square' };
          return { badge, faint: gone(vertex) };
        },
        edge: (edge) => ({ stroke: lowerEnd[edge] === NONE ? 'faint' : gone(lowerEnd[edge]) ? 'plain' : 'bold' }),
      };
    },
  };
}
