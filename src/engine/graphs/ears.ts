/** Open ear decomposition after Maon, Schieber and Vishkin. Vertices go by preorder number: t is 0 and s is 1. */
import { INFINITE, NONE, type Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import { bottomUp, type BottomUpFamily } from '../trees/contraction';
import { findAncestors, indexAncestors } from '../trees/lca';
import { placesInForest } from '../trees/root-forest';
import { auxiliaryGraph } from './biconnectivity';
import type { EdgeField, ServerGraph } from './edge-table';
import { spanningForest } from './spanning-forest';
import { EdgeKind, escapesParent, lowAndHigh, spanningTree, type NumberedGraph } from './tree-numbers';

const [T, S] = [0, 1];

/** What Alice keeps to herself. None of it decides a request. */
export interface EarInput {
  /** The id of the edge (s, t). */
  readonly first: number;
  readonly sink: number;
  /** The number of vertices that are not padding. */
  readonly realVertices: number;
  /** For messages. */
  nameOf(vertex: number): string;
}

/** An ear goes by its one non-tree edge, and ears are ordered by (`lca`, `order`). Ear 0 has NONE for both. */
type Ear = 'lca' | 'order';
/** `side` is 1 on the way up from the non-tree edge's end v, and 0 on the way up from u. `far` is the other end. */
type Master = Ear | 'side' | 'far';

export interface Ears {
  /** The non-tree edges. */
  readonly chords: Table<EdgeField | Ear>;
  /** Each real vertex, with the ear that it is internal to and its position along it. `edge` is on that ear too. */
  readonly members: Table<Master | 'position' | 'pre' | 'vertex' | 'parent' | 'edge'>;
}

/** Raises the private flag unless the graph is biconnected. The cost is that of two spanning forests. */
export async function findEars(graph: ServerGraph, input: EarInput): Promise<Ears> {
  const { session } = graph.edges;
  const { first, sink } = input;
  const withoutSink = await graph.edges
    .map(['u', 'v', 'id'], ({ u, v, id }) => id === first || (u !== sink && v !== sink))
    .save('edges');
  const forest = await spanningForest({ ...graph, edges: withoutSink }, ['u', 'v']);
  const tree = await lowAndHigh(graph.edges, await spanningTree(forest, graph.vertices, sink));
  await checkSpanning(tree, input);
  const chords = await session.round('number edges', () => numberChords(graph, tree, input));
  return { chords, members: await session.round('masters', () => chooseMasters(chords, tree)) };
}

/** All edges, ear by ear and each ear from one end to the other. One sort more than `findEars`. */
export function lineUpEars({ chords, members }: Ears): Promise<Table<'id' | 'ear'>> {
  const treeEdges = members.map(['lca', 'order', 'position', 'id'], (node) => (node.id = node.edge) !== NONE);
  const middle = chords.map(['lca', 'order', 'position', 'id'], (chord) => (chord.position = members.length));
  let [ear, order] = [0, NONE];
  return chords.session.round('line up ears', () =>
    treeEdges
      .concat(middle)
      .sort('lca', 'order', 'position')
      .truncate(chords.length)
      .map(['id', 'ear'], (edge) => {
        if (edge.order !== order) [ear, order] = [ear + 1, edge.order];
        edge.ear = ear;
      })
      .save('ears'),
  );
}

function cutVertex(input: EarInput, vertex: number): [cause: string, vertex: number] {
  return [`The graph is not biconnected: "${input.nameOf(vertex)}" is a cut vertex.`, vertex];
}

/** The tree avoids t, so it misses a vertex only if t is a cut vertex or the graph is disconnected. */
async function checkSpanning({ nodes, reach }: NumberedGraph, input: EarInput): Promise<void> {
  const { session } = nodes;
  await nodes
    .slice(0, 1)
    .zip(reach.slice(0, 1))
    .forEach(({ size, high }) => {
      if (high >= size) session.fail(...cutVertex(input, input.sink));
      if (size < input.realVertices) session.fail('The graph is not biconnected: it is disconnected.');
    });
}

/**
 * Among the non-tree edges with one LCA, an edge must come after one that ties either of its two subtrees to the rest
 * of the graph, or its ear would be closed. A spanning tree of the auxiliary graph, read in preorder, gives that order.
 */
async function numberChords(graph: ServerGraph, tree: NumberedGraph, input: EarInput): Promise<Ears['chords']> {
  const { session } = graph.edges;
  const chords = await findAncestors(tree.edges, await indexAncestors(tree, tree.contraction));
  const places = await session.round('auxiliary graph', async () => {
    const betweenSiblings = chords.map(['u', 'v', 'id', 'kind'], (chord) => {
      chord.u = chord.towardU;
      chord.v = chord.towardV;
      return chord.lca !== NONE;
    });
    const link = (node: Row<'pre' | 'parent' | 'parentSize' | 'low' | 'high'>): number =>
      node.pre === S || escapesParent(node) ? T : NONE;
    const auxiliary = await auxiliaryGraph(graph, betweenSiblings, tree, link);
    return placesInForest(await spanningForest(auxiliary, ['u', 'v']), graph.vertices, T);
  });

  // Subtrees that the auxiliary graph does not tie to t hang from their parent alone.
  await tree.nodes.zip(places.renamed({ pre: 'place', size: 'tied', edge: 'tie' })).forEach((node) => {
    if (node.parent !== NONE && node.tie === NONE) session.fail(...cutVertex(input, node.parentVertex));
  });

  const ties = await places
    .group({ size: chords.length, fields: ['order'], by: { edge: (lowerEnd, tie) => (tie.order = lowerEnd.pre) } })
    .save('ties');
  return chords
    .zip(ties)
    .map(['u', 'v', 'id', 'lca', 'order'], (chord) => {
      if (chord.order === NONE) chord.order = graph.vertices + chord.id;
      return chord.kind !== EdgeKind.tree;
    })
    .save('chords');
}

function keepEarlier(master: Row<Master>, { lca, order }: Row<Ear>, side: number, far: number): void {
  if (lca > master.lca || (lca === master.lca && order >= master.order)) return;
  master.lca = lca;
  master.order = order;
  master.side = side;
  master.far = far;
}

const EARLIEST: BottomUpFamily<Master> = {
  fields: ['lca', 'order', 'side', 'far'],
  identity: { lca: INFINITE, order: INFINITE, side: NONE, far: NONE },
  compose: (master, other) => keepEarlier(master, other, other.side, other.far),
};

/** The edge above a vertex joins the ear of the earliest non-tree edge that touches the vertex's subtree. */
async function chooseMasters(chords: Ears['chords'], { nodes, contraction }: NumberedGraph): Promise<Ears['members']> {
  const touching: Rows<Master> = chords.group({
    size: nodes.length,
    fields: EARLIEST.fields,
    initial: EARLIEST.identity,
    by: {
      u: (chord, master) => keepEarlier(master, chord, 0, chord.v),
      v: (chord, master) => keepEarlier(master, chord, 1, chord.u),
    },
  });
  const masters = await bottomUp(contraction, await touching.save('masters'), EARLIEST);
  return nodes
    .zip(masters)
    .numbered('pre')
    .map([...EARLIEST.fields, 'position', 'pre', 'vertex', 'parent', 'edge'], (node) => {
      // An ear runs down the tree to u, over its non-tree edge, and up the tree from v.
      node.position = node.side === 1 ? 2 * nodes.length - node.pre : node.pre;
      if (node.pre <= S) [node.lca, node.order, node.position] = [NONE, NONE, S - node.pre];
      return node.pre === T || node.parent !== NONE;
    })
    .save('ear members');
}
