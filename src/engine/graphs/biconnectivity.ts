import { NONE, type Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import { componentLabels } from './components';
import type { EdgeField, ServerGraph } from './edge-table';
import { spanningForest } from './spanning-forest';
import { EdgeKind, escapesParent, lowAndHigh, RANGE, spanningTree, widen, type NumberedGraph } from './tree-numbers';

export interface Biconnectivity {
  readonly edges: Table<'id' | 'block'>;
  /** `cut` is 1 for an articulation point. `bridge` is the id of the edge to the vertex's parent, if that is a bridge. */
  readonly vertices: Table<'vertex' | 'cut' | 'bridge'>;
}

/** Blocks, articulation points and bridges after Tarjan and Vishkin, at the cost of two spanning forests. */
export async function biconnectivity(graph: ServerGraph): Promise<Biconnectivity> {
  const { session } = graph.edges;
  const forest = await spanningForest(graph, ['u', 'v']);
  const tree = await lowAndHigh(graph.edges, await spanningTree(forest, graph.vertices));
  const components = await session.round('auxiliary graph', async () =>
    componentLabels(
      await auxiliaryGraph(graph, tree.edges, tree, (node) => (escapesParent(node) ? node.parent : NONE)),
    ),
  );
  return session.round('label edges', async () => ({
    edges: await tree.edges
      .map(['v', 'id', 'block'])
      .join(components, { v: (edge, lower) => (edge.block = lower.component) })
      .map(['id', 'block'])
      .save('edge labels'),
    vertices: await cutsAndBridges(tree, components),
  }));
}

/**
 * A graph on the tree's edges, each named by its lower vertex. It has the cross edges, which keep their ids, and an
 * edge from each vertex to the one that `link` gives. Whatever the class of the input, this one can be any graph.
 */
export async function auxiliaryGraph(
  graph: ServerGraph,
  edges: Rows<EdgeField | 'kind'>,
  { nodes, reach }: NumberedGraph,
  link: (node: Row<'pre' | 'parent' | 'parentSize' | 'low' | 'high'>) => number,
): Promise<ServerGraph> {
  const crossing = edges.filter((edge) => edge.kind === EdgeKind.cross).map(['u', 'v', 'id']);
  const links = nodes
    .zip(reach)
    .numbered('pre')
    .map(['u', 'v', 'id'], (node) => {
      node.u = node.pre;
      node.v = link(node);
      node.id = edges.length + node.pre;
      return node.v !== NONE;
    });
  return { ...graph, graphClass: 'any', edges: await crossing.concat(links).save('auxiliary edges') };
}

/** A vertex is an articulation point when the tree edges at it lie in more than one block. */
async function cutsAndBridges(
  { nodes, reach }: NumberedGraph,
  components: Table<'component'>,
): Promise<Biconnectivity['vertices']> {
  const touch = (edge: Row<'component'>, blocks: Row<'low' | 'high'>): void => widen(blocks, edge.component);
  const cuts = await nodes
    .zip(components)
    .numbered('pre')
    .map(['pre', 'parent', 'component'], (node) => node.parent !== NONE)
    .group({ size: nodes.length, fields: RANGE.fields, initial: RANGE.identity, by: { pre: touch, parent: touch } })
    .map(['cut'], (blocks) => (blocks.cut = Number(blocks.low < blocks.high)))
    .save('cut vertices');
  return nodes
    .zip(reach, cuts)
    .numbered('pre')
    .map(['vertex', 'cut', 'bridge'], (node) => {
      if (node.low >= node.pre && node.high < node.pre + node.size) node.bridge = node.edge;
    })
    .save('cuts and bridges');
}
