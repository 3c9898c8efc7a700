import { labelsOf, type Graph } from '../base/graph';
import { minimumSpanningForest } from '../graphs/spanning-forest';
import { spanningTree } from '../graphs/tree-numbers';
import { NONE } from '../primitives/layout';
import { range } from '../primitives/table';
import type { ChosenVertices } from './chosen-vertices';
import { findAncestors, indexAncestors } from '../trees/lca';
import { counted } from '../base/wording';
import { download, type Algorithm } from './algorithm';
import { tabulate, type Answer, type Painting } from './answer';
import { RootedTree } from './rooted-tree';

export const lca: Algorithm = {
  name: 'lca',
  title: 'Least common ancestors',
  summary: 'The least common ancestors of a batch of pairs, in the minimum spanning forest.',
  nature: 'oblivious',
  needs: ['root', 'pairs'],
  weighted: true,
  rootsForest: true,
  async run(uploaded, { session, graph, parameters, chosen }) {
    const { sources, targets } = chosen.pairs;
    const tree = await spanningTree(await minimumSpanningForest(uploaded), uploaded.vertices, chosen.root);
    const pairs = range(session, parameters.queries ?? 0, 'pair')
      .map(['u', 'v'], (row) => {
        row.u = sources[row.pair];
        row.v = targets[row.pair];
        return row.pair < sources.length;
      })
      .join(tree.places, { u: (pair, end) => (pair.u = end.pre), v: (pair, end) => (pair.v = end.pre) });
    const found = await download(await findAncestors(pairs, await indexAncestors(tree, tree.contraction)), ['lca']);
    const nodes = await download(tree.nodes, ['vertex', 'parentVertex', 'edge']);
    return () => {
      const ancestors = found.lca.map((pre) => nodes.vertex[pre] ?? NONE);
      return answer(graph, new RootedTree(graph, nodes), chosen.pairs, ancestors);
    };
  },
};

export function lcaEquation(u: string, v: string, lca: string | null): string {
  return lca === null ? `${u} and ${v} are in different trees` : `lca(${u}, ${v}) = ${lca}`;
}

function answer(graph: Graph, rooted: RootedTree, pairs: ChosenVertices['pairs'], ancestors: Int32Array): Answer {
  const { names } = graph;
  const labels = labelsOf(graph);
  const { sources, targets } = pairs;
  const { parent, lowerEnd } = rooted;
  const named = (i: number, by = names): { u: string; v: string; lca: string | null } => ({
    u: by[sources[i]],
    v: by[targets[i]],
    lca: by[ancestors[i]] ?? null,
  });
  const equation = (i: number): string => {
    const { u, v, lca } = named(i, labels);
    return lcaEquation(u, v, lca);
  };
  const everyEdge = pairs === graph;
  const root = `root ${labels[rooted.order[0]]}`;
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
        if (vertex === top) return { shape: 'star', group: 2, badge: '(lca)' };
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
    headline: `${ancestors.length === 1 ? equation(0) : counted(ancestors.length, 'pair')} · ${root}`,
    result: () => ({ pairs: Array.from(ancestors, (_, i) => named(i)) }),
    table: {
      columns: ['u', 'v', 'lca'],
      length: ancestors.length,
      row: (i) => ({ cells: Object.values(named(i, labels)), ...(everyEdge ? { edge: i } : { vertex: sources[i] }) }),
    },
    attributes: () => ({
      vertices: tabulate(names.length, { parent: (vertex) => names[parent[vertex]] ?? null }),
      edges: everyEdge ? tabulate(ancestors.length, { lca: (edge) => named(edge).lca }) : {},
    }),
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
        { text: 'ancestor', vertex: { shape: 'star', group: 2 } },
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
        const { u, v, lca } = named(pair, labels);
        return [{ text: `The paths up from ${u} and from ${v} first meet at ${lca}.`, vertex: ancestors[pair] }];
      },
      paint: (stage) =>
        featured < 0 ? { vertex: () => ({}), edge: () => ({ stroke: 'plain' }) } : paint(pairAt(stage)),
    }),
  };
}
