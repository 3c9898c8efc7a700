import { labelsOf, type Graph } from '../base/graph';
import { counted } from '../base/wording';
import { columnsOf } from '../primitives/download';
import { NONE } from '../primitives/layout';
import type { Table } from '../primitives/table';
import { findAncestors, indexAncestors } from '../trees/lca';
import type { Algorithm, Input } from './algorithm';
import type { Explanation, Painting } from './answer';
import { columns, list, markedRows, mention, type Result } from './result';
import { byVertex } from './result-tables';
import { RootedTree } from './rooted-tree';
import { rootedForest } from './tree';

const NODE = ['vertex', 'parentVertex', 'edge'] as const;
const PAIR = ['u', 'v', 'lca'] as const;
const ANCESTOR = { shape: 'star', group: 2 } as const;

export const lca: Algorithm = {
  name: 'lca',
  title: 'Least common ancestors',
  summary: 'The least common ancestors of a batch of pairs, in the minimum spanning forest.',
  nature: 'oblivious',
  needs: ['root', 'pairs'],
  weighted: true,
  rootsForest: true,
  async run(graph, input) {
    const tree = await rootedForest(graph, input);
    const pairs = input
      .pairs(input.session)
      .join(tree.places, { u: (pair, end) => (pair.u = end.pre), v: (pair, end) => (pair.v = end.pre) });
    const found = await input.take(await findAncestors(pairs, await indexAncestors(tree, tree.contraction)), ['lca']);
    const nodes = await input.take(tree.nodes, NODE);
    return () => result(found, nodes, input);
  },
};

function equationOf(u: string, v: string, lca: string | undefined): string {
  return lca === undefined ? `${u} and ${v} are in different trees` : `lca(${u}, ${v}) = ${lca}`;
}

/** @param found has the ancestor of each pair by its place in preorder, which is the order of the `nodes`. */
async function result(found: Table<'lca'>, nodes: Table<(typeof NODE)[number]>, input: Input): Promise<Result> {
  const { resultSession, chosen, parameters } = input;
  let [length, only] = [0, ''];
  const answers = await resultSession.scope(async () => {
    const ancestors = await found
      .map(['lca'])
      .join(nodes, { lca: (pair, node) => (pair.lca = node.vertex) })
      .save('ancestors');
    return (await input.pairs(resultSession).save('pairs'))
      .zip(ancestors)
      .update(({ u, v, lca }) => {
        if (length++ === 0) only = equationOf(mention(u), mention(v), lca === NONE ? undefined : mention(lca));
      })
      .save('ancestors');
  });
  return {
    headline: `${length === 1 ? only : counted(length, 'pair')} · root ${mention(chosen.root)}`,
    table: markedRows({
      rows: answers,
      named: PAIR,
      columns: { u: (_, name) => name('u'), v: (_, name) => name('v'), lca: (_, name) => name('lca') },
      mark: (pair) => ({ vertex: { id: pair.lca, style: ANCESTOR } }),
      legend: [{ text: 'the ancestor of a pair', vertex: ANCESTOR }],
    }),
    json: () => ({
      pairs: list({
        rows: answers,
        named: PAIR,
        items: (_, name) => [{ u: name('u'), v: name('v'), lca: name('lca') }],
      }),
    }),
    // With a pair for each edge, Bob must not learn whether the pairs are the edges.
    ...(parameters.queries === parameters.edges && {
      edgeColumns: async () => columns(answers, chosen.pairs ? {} : { lca: (_, name) => name('lca') }, ['lca']),
    }),
    async vertexColumns() {
      const parents = await byVertex<'parentVertex'>(nodes.map(['vertex', 'parentVertex']), parameters.vertices);
      return columns(parents, { parent: (_, name) => name('parentVertex') }, ['parentVertex']);
    },
    async explain(graph, table) {
      const [rooted, pairs] = [new RootedTree(graph, await columnsOf(nodes, NODE)), await columnsOf(answers, PAIR)];
      const about = (i: number): object => (chosen.pairs ? { vertex: pairs.u[i] } : { edge: i });
      return {
        ...explain(graph, rooted, pairs, !chosen.pairs),
        table: { ...table, row: (i) => ({ cells: table.row(i).cells, stage: i, ...about(i) }) },
      };
    },
  };
}

function explain(
  graph: Graph,
  rooted: RootedTree,
  { u: sources, v: targets, lca: ancestors }: Record<(typeof PAIR)[number], Int32Array>,
  everyEdge: boolean,
): Explanation {
  const labels = labelsOf(graph);
  const { parent, lowerEnd } = rooted;
  const labelled = (i: number): [string, string, string] => [
    labels[sources[i]],
    labels[targets[i]],
    labels[ancestors[i]],
  ];
  const equation = (i: number): string => equationOf(...labelled(i));
  // The finished picture shows the last pair, or of all edges the last that is not in the tree.
  const featured = everyEdge && lowerEnd.includes(NONE) ? lowerEnd.lastIndexOf(NONE) : ancestors.length - 1;
  const pairAt = (stage: number): number => (stage < ancestors.length ? stage : featured);

  function paint(pair: number): Painting {
    const top = ancestors[pair];
    const sides = [sources[pair], targets[pair]].map((end) => {
      const path = new Set<number>();
      for (let at = end; at !== top && at !== NONE; at = parent[at]) path.add(at);
      return path;
    });
    const side = (vertex: number): number => sides.findIndex((path) => path.has(vertex));
    return {
      vertex(vertex) {
        if (vertex === top) return { ...ANCESTOR, badge: '(lca)' };
        const shape = vertex === sources[pair] || vertex === targets[pair] ? 'square' : undefined;
        return side(vertex) < 0 ? {} : { group: side(vertex), shape };
      },
      edge(edge) {
        if (lowerEnd[edge] === NONE) return { stroke: 'faint' };
        return side(lowerEnd[edge]) < 0 ? { stroke: 'bold' } : { stroke: 'fresh', group: side(lowerEnd[edge]) };
      },
    };
  }

  return {
    aboutEdge: (edge) => ({
      text: `${lowerEnd[edge] === NONE ? 'Not in' : 'In'} the tree${everyEdge ? `; ${equation(edge)}` : ''}.`,
    }),
    aboutVertex(vertex) {
      const role = parent[vertex] === NONE ? 'A root' : `Child of ${labels[parent[vertex]]}`;
      const answers = ancestors.filter((ancestor) => ancestor === vertex).length;
      return { text: `${role}, and the least common ancestor of ${counted(answers, 'pair')}.` };
    },
    picture: () => ({
      legend: [
        { text: 'the pair', vertex: { shape: 'square', group: 0 } },
        { text: 'ancestor', vertex: ANCESTOR },
        { text: 'paths', edge: { stroke: 'fresh', group: 0 } },
        { text: 'tree edge', edge: { stroke: 'bold' } },
      ],
      stages: {
        length: ancestors.length > 1 ? ancestors.length : 0,
        at: (stage) => (featured < 0 ? undefined : { label: equation(pairAt(stage)) }),
      },
      layout: { ...rooted.layout, preferred: true },
      explain(pair) {
        if (!(ancestors[pair] >= 0)) return [];
        const [u, v, lca] = labelled(pair);
        return [{ text: `The paths up from ${u} and from ${v} first meet at ${lca}.`, vertex: ancestors[pair] }];
      },
      paint: (stage) =>
        featured < 0 ? { vertex: () => ({}), edge: () => ({ stroke: 'plain' }) } : paint(pairAt(stage)),
    }),
  };
}
