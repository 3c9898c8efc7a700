/** The paper's algorithms as building blocks. They take any table of edges, and give tables by vertex. */
import { componentLabels } from '../../graphs/components';
import type { EdgeField, ServerGraph, WeightedEdge } from '../../graphs/edge-table';
import type { GraphClass } from '../../graphs/graph-class';
import { spanningForest } from '../../graphs/spanning-forest';
import { depths, spanningTree, type SpanningTree } from '../../graphs/tree-numbers';
import { nameOf, type Field, type Row } from '../../primitives/layout';
import { register } from '../../primitives/monoid';
import { ARRAYS, type Session } from '../../primitives/session';
import { checkCallbacks, type Rows, type Table } from '../../primitives/table';
import { bottomUp, topDown } from '../../trees/contraction';

type Numbers = Table<'parent' | 'edge' | 'depth' | 'size' | 'preorder'>;
type Combining = { fields: readonly Field[]; identity: Row; combine(row: Row, other: Row): void };

interface Tools {
  spanningForest(edges?: Rows<WeightedEdge>): Promise<Table<WeightedEdge>>;
  components(edges?: Rows<'u' | 'v'>): Promise<Table<'component'>>;
  rootedTree(forest: Rows<EdgeField>, root?: number): Promise<RootedTree>;
}

interface RootedTree {
  readonly vertices: Numbers;
  topDown(values: Table<string>, how: Combining): Promise<Table<string>>;
  bottomUp(values: Table<string>, how: Combining): Promise<Table<string>>;
}

export function graphTools(uploaded: ServerGraph<'weight'>): Tools {
  const { edges: all, vertices } = uploaded;
  const { session } = all;
  const isEdge = ({ u, v }: Row<'u' | 'v'>): boolean => u !== v && Math.min(u, v) >= 0 && Math.max(u, v) < vertices;
  /** A promise of a class is about the user's graph, and not about other tables. */
  const classOf = (given: unknown): GraphClass => (given === all ? uploaded.graphClass : 'any');

  return {
    spanningForest: (edges = all) =>
      step(session, async () => {
        const graphClass = classOf(edges);
        const given = edges.filter(isEdge);
        const graph = { ...uploaded, edges: given, graphClass, order: 'weight' } as const;
        const forest = (await spanningForest(graph, ['u', 'v', 'weight'])).map(['u', 'v', 'id', 'weight']);
        return (graphClass === 'tree' ? forest.sort('weight', 'id') : forest).save('forest');
      }),
    components: (edges = all) =>
      step(session, async () => {
        const numbered = (): Promise<Table<'u' | 'v' | 'id'>> =>
          edges.map(['u', 'v'], isEdge).sort('u').counted('id').save('numbered edges');
        return componentLabels({
          ...uploaded,
          edges: edges === all ? all : await numbered(),
          graphClass: classOf(edges),
        });
      }),
    rootedTree: (forest, root = 0) =>
      step(session, async () => {
        const isVertex = Number.isInteger(root) && root >= 0 && root < vertices;
        if (!isVertex) session.fail(`The root ${root} is not a vertex.`);
        const { failure } = session;
        const edges = await forest.map(['u', 'v', 'id'], isEdge).save('forest');
        const tree = await spanningTree(edges, vertices, isVertex ? root : 0);
        if (failure === undefined && session.failure) session.failure = 'The edges given to rootedTree have a cycle.';
        return rootedTree(tree, await numbers(tree));
      }),
  };
}

function step<T>(session: Session, work: () => Promise<T>): Promise<T> {
  return session.scope(async () => (await session.makeRoom(), await work()));
}

async function numbers(tree: SpanningTree): Promise<Numbers> {
  return tree.nodes
    .zip(await depths(tree))
    .numbered('preorder')
    .sort('vertex')
    .map(['parent', 'edge', 'depth', 'size', 'preorder'], (node) => (node.parent = node.parentVertex))
    .save('tree');
}

function rootedTree({ nodes, contraction }: SpanningTree, vertices: Numbers): RootedTree {
  const { session } = nodes;
  const tables = [nodes, vertices, ...(contraction.levels ?? [])];

  /** The engine computes in preorder, and users think by vertex. A missing row starts as `blank`. */
  function byVertex<F extends string>(
    table: Table<F>,
    wanted: readonly Field<F>[],
    blank: Partial<Row<F>>,
    combine: unknown,
    compute: (inPreorder: Table<F>, fields: readonly Field<F>[]) => Promise<Table<F>>,
  ): Promise<Table<F>> {
    checkCallbacks([combine]);
    for (const field of wanted) table.layout.offsetOf(nameOf(field));
    const fields = table.layout.select(wanted).fields as readonly Field<F>[];
    const { copy } = register(fields);
    return step(session, async () => {
      const order = await nodes.map(['#vertex'], (node) => (node['#vertex'] = node.vertex)).save('preorder');
      const own = await order
        .with(fields, (row) => void Object.assign(row, blank))
        .join(table, { '#vertex': (row, value) => copy(value, row) })
        .map(fields)
        .save('values');
      return order
        .zip(await compute(own, fields))
        .sort('#vertex')
        .map(fields)
        .save('values');
    });
  }

  return {
    ...{ [ARRAYS]: tables.flatMap((table) => table[ARRAYS]) },
    vertices,
    topDown: (values, { fields, combine }) =>
      byVertex(values, fields, {}, combine, (own, typed) =>
        topDown(contraction, own, { fields: typed, compose: combine }),
      ),
    bottomUp: (values, { fields, identity, combine }) =>
      byVertex(values, fields, identity, combine, (own, typed) =>
        bottomUp(contraction, own, { fields: typed, identity, compose: combine }),
      ),
  };
}
