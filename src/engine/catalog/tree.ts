import { labelsOf, type Graph } from '../base/graph';
import { counted } from '../base/wording';
import type { ServerGraph } from '../graphs/edge-table';
import { spanningForest } from '../graphs/spanning-forest';
import { depths, lowAndHigh, spanningTree, type SpanningTree } from '../graphs/tree-numbers';
import { columnsOf } from '../primitives/download';
import { NONE, type Row } from '../primitives/layout';
import type { Table } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import { firstReasons, type Explanation, type History, type Picture } from './answer';
import { byKey } from './by-key';
import { columns, list, markedRows, mention, type Cells, type Result } from './result';
import { byVertex, inTree } from './result-tables';
import { RootedTree } from './rooted-tree';

const FIELDS = ['vertex', 'parentVertex', 'edge', 'size', 'depth', 'low', 'high'] as const;
type Node = (typeof FIELDS)[number] | 'pre';

const NUMBERS: Record<string, (node: Row<'pre' | 'size' | 'depth' | 'low' | 'high'>) => number> = {
  depth: ({ depth }) => depth,
  size: ({ size }) => size,
  preorder: ({ pre }) => pre + 1,
  // Before a vertex in postorder come its descendants, and all that precede it in preorder but its ancestors.
  postorder: ({ pre, size, depth }) => pre + size - depth,
  low: ({ low }) => low + 1,
  high: ({ high }) => high + 1,
};
const CELLS: Cells<Node> = { parent: (_, name) => name('parentVertex'), ...NUMBERS };

const TREE_EDGE = { text: 'tree edge', edge: { stroke: 'bold' } } as const;
const BADGES = { text: '(n): Euler tour order' };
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
  async run(graph, input) {
    const spanning = await rootedForest(graph, input);
    const { nodes, reach } = await lowAndHigh(graph.edges, spanning);
    const inPreorder = await input.take(nodes.zip(await depths(spanning), reach), FIELDS);
    return () => result(inPreorder, input);
  },
};

/** The minimum spanning forest, with the chosen root. */
export async function rootedForest(graph: ServerGraph<'weight'>, { chosen }: Input): Promise<SpanningTree> {
  return spanningTree(await spanningForest({ ...graph, order: 'weight' }, ['u', 'v']), graph.vertices, chosen.root);
}

async function result(inPreorder: Table<(typeof FIELDS)[number]>, input: Input): Promise<Result> {
  const { chosen, parameters, realVertices } = input;
  let [height, trees] = [0, 0];
  const nodes = await inPreorder
    .numbered('pre')
    .update((node) => {
      if (node.vertex >= realVertices) return false;
      height = Math.max(height, node.depth);
      if (node.parentVertex === NONE) trees++;
    })
    .save('tree');
  const named = ['vertex', 'parentVertex'] as const;
  const cells = Object.entries(CELLS);
  return {
    headline: `root ${mention(chosen.root)} · height ${height} · ${counted(trees, 'tree')}`,
    table: markedRows({
      rows: nodes,
      named,
      columns: { vertex: (_, name) => name('vertex'), ...CELLS },
      mark: ({ vertex, edge, pre }) => ({
        vertex: { id: vertex, style: { badge: `(${pre + 1})` } },
        edge: { id: edge, style: TREE_EDGE.edge },
      }),
      legend: [TREE_EDGE, BADGES],
    }),
    json: () => ({
      vertices: list({
        rows: nodes.sort('vertex'),
        named,
        items: (node, name) => [
          { id: name('vertex'), ...Object.fromEntries(cells.map(([key, cell]) => [key, cell(node, name)])) },
        ],
      }),
    }),
    edgeColumns: () => inTree(nodes, 'edge', parameters.edges),
    vertexColumns: async () => columns(await byVertex<Node>(nodes, parameters.vertices), CELLS, ['parentVertex']),
    explain: async (graph) => explain(graph, await columnsOf(nodes, FIELDS)),
  };
}

function explain(graph: Graph, nodes: Record<(typeof FIELDS)[number], Int32Array>): Explanation {
  const labels = labelsOf(graph);
  const rooted = new RootedTree(graph, nodes);
  const { preorder, parent, lowerEnd } = rooted;
  function numbers(vertex: number): string {
    const pre = preorder[vertex];
    const node = { pre, size: nodes.size[pre], depth: nodes.depth[pre], low: nodes.low[pre], high: nodes.high[pre] };
    return Object.entries(NUMBERS)
      .map(([name, number]) => `${name} ${number(node)}`)
      .join(', ');
  }
  return {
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
    legend: [TREE_EDGE, { text: 'other', edge: { stroke: 'faint' } }, ...(stages.length > 0 ? REMOVED : []), BADGES],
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
