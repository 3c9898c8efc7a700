/** The answers of `tree` and `lca`, as catalog/ gives them for a graph that the client holds. */
import type { Cell } from '../../base/csv-cell';
import { counted } from '../../base/wording';
import { lcaEquation } from '../../catalog/lca';
import { treeHeadline } from '../../catalog/tree';
import { minimumSpanningForest } from '../../graphs/spanning-forest';
import { depths, lowAndHigh, spanningTree } from '../../graphs/tree-numbers';
import { NONE, type Row } from '../../primitives/layout';
import { range, type Rows } from '../../primitives/table';
import { findAncestors, indexAncestors } from '../../trees/lca';
import { columnsOf, listOf, mention, rowsOf, type Answering, type OfRow } from '../answer';
import { inTree } from './tables';

const NODE = ['vertex', 'parentVertex', 'edge', 'size', 'depth', 'low', 'high', 'pre'] as const;
type Node = (typeof NODE)[number];

const NUMBERS: Record<string, OfRow<Cell, Node>> = {
  parent: (_, name) => name('parentVertex'),
  depth: ({ depth }) => depth,
  size: ({ size }) => size,
  preorder: ({ pre }) => pre + 1,
  postorder: ({ pre, size, depth }) => pre + size - depth,
  low: ({ low }) => low + 1,
  high: ({ high }) => high + 1,
};

export const tree: Answering = async (graph, { session, chosen, realVertices }) => {
  const spanning = await spanningTree(await minimumSpanningForest(graph), graph.vertices, chosen.root);
  const numbered = await lowAndHigh(graph.edges, spanning);
  const all = numbered.nodes.zip(await depths(spanning), numbered.reach).numbered('pre');
  let [height, trees] = [0, 0];
  const nodes = await session.round('arrange', () =>
    all
      .map(NODE, (node) => {
        if (node.vertex >= realVertices) return false;
        height = Math.max(height, node.depth);
        if (node.parentVertex === NONE) trees++;
      })
      .save('tree'),
  );
  const columns: typeof NUMBERS = { id: (_, name) => name('vertex'), ...NUMBERS };
  return {
    headline: treeHeadline(mention(chosen.root), height, trees),
    table: rowsOf({
      rows: nodes,
      named: ['vertex', 'parentVertex'],
      columns: { vertex: columns.id, ...NUMBERS },
      mark: ({ vertex, edge, pre }) => ({
        vertex: { id: vertex, style: { badge: `(${pre + 1})` } },
        edge: { id: edge, style: { stroke: 'bold' } },
      }),
      legend: [{ text: 'tree edge', edge: { stroke: 'bold' } }, { text: '(n): Euler tour order' }],
    }),
    result: () => ({
      vertices: listOf({
        rows: nodes.sort('vertex'),
        named: ['vertex', 'parentVertex'],
        items: (node, name) => [
          Object.fromEntries(Object.entries(columns).map(([key, cell]) => [key, cell(node, name)])),
        ],
      }),
    }),
    edgeColumns: () => inTree(nodes, 'edge', graph.edges.length),
    vertexColumns: async () =>
      columnsOf({ rows: await nodes.sort('vertex').save('tree'), named: ['parentVertex'], columns: NUMBERS }),
  };
};

export const lca: Answering = async (graph, { session, parameters, chosen, pairs }) => {
  const tree = await spanningTree(await minimumSpanningForest(graph), graph.vertices, chosen.root);
  const { queries = 0 } = parameters;
  // Bob knows how many pairs there are. If that is one for each edge, he must not learn whether they are the edges.
  const mayBeEdges = queries === graph.edges.length;
  const places: Rows<'pair' | 'u' | 'v'> = mayBeEdges
    ? graph.edges.numbered('pair')
    : range(session, queries, 'pair').with(['u', 'v']);
  const asked = places
    .map(['u', 'v', 'first', 'second'], (row) => {
      row.first = row.u = pairs ? pairs.sources[row.pair] : row.u;
      row.second = row.v = pairs ? pairs.targets[row.pair] : row.v;
      return row.u !== NONE;
    })
    .join(tree.places, { u: (pair, end) => (pair.u = end.pre), v: (pair, end) => (pair.v = end.pre) });
  const found = await findAncestors<'first' | 'second'>(asked, await indexAncestors(tree, tree.contraction));

  let [length, only] = [0, ''];
  const answers = await session.round('arrange', () =>
    found
      .map(['first', 'second', 'lca'])
      .join(tree.nodes, { lca: (pair, node) => (pair.lca = node.vertex) })
      .update(({ first, second, lca }: Row<'first' | 'second' | 'lca'>) => {
        if (length++ === 0) only = lcaEquation(mention(first), mention(second), lca === NONE ? null : mention(lca));
      })
      .save('ancestors'),
  );
  const named = ['first', 'second', 'lca'] as const;
  return {
    headline: `${length === 1 ? only : counted(length, 'pair')} · root ${mention(chosen.root)}`,
    table: rowsOf({
      rows: answers,
      named,
      columns: { u: (_, name) => name('first'), v: (_, name) => name('second'), lca: (_, name) => name('lca') },
      mark: (pair) => ({ vertex: { id: pair.lca, style: { shape: 'star', group: 2 } } }),
      legend: [{ text: 'the ancestor of a pair', vertex: { shape: 'star', group: 2 } }],
    }),
    result: () => ({
      pairs: listOf({
        rows: answers,
        named,
        items: (_, name) => [{ u: name('first'), v: name('second'), lca: name('lca') }],
      }),
    }),
    edgeColumns: mayBeEdges
      ? async () =>
          columnsOf({ rows: answers, named: ['lca'], columns: pairs ? {} : { lca: (_, name) => name('lca') } })
      : undefined,
    vertexColumns: async () =>
      columnsOf({
        rows: await tree.nodes.map(['vertex', 'parentVertex']).sort('vertex').save('parents'),
        named: ['parentVertex'],
        columns: { parent: (_, name) => name('parentVertex') },
      }),
  };
};
