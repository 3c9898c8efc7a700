/** Least common ancestors after Schieber and Vishkin. Vertices are preorder numbers; labels count from 1. */
import { INFINITE, NONE, type Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import { topDown, type Contraction } from './contraction';
import type { Forest } from './root-forest';

/** The vertices that share an inlabel form a path that runs downwards. */
export interface AncestorIndex {
  /** By vertex. `ascendant` has a bit for each path on the way up to the root. */
  readonly labels: Table<'inlabel' | 'ascendant'>;
  /** By inlabel: the path's highest vertex and the parent of that. It can have V rows, so it stays on the server. */
  readonly paths: Table<'head' | 'above'>;
  /** By vertex: the child on the same path, if there is one, and the size of its own subtree. */
  readonly heirs: Table<'heir' | 'size'>;
}

const highestBit = (x: number): number => 31 - Math.clz32(x);
const lowestBit = (x: number): number => highestBit(x & -x);

/** The number with the most trailing zeros among `first` to `last`. */
function inlabelOf(first: number, last: number): number {
  const zeros = highestBit((first - 1) ^ last);
  return (last >> zeros) << zeros;
}

/** O(sort(V)) I/Os. */
export function indexAncestors({ nodes }: Forest, contraction: Contraction): Promise<AncestorIndex> {
  return nodes.session.round('inlabels', async () => {
    const labelled = await nodes
      .numbered('pre')
      .map(['pre', 'parent', 'inlabel'], (node) => {
        node.inlabel = inlabelOf(node.pre + 1, node.pre + node.size);
      })
      .save('inlabels');
    const bits = await labelled
      .map(['ascendant'], (node) => (node.ascendant = node.inlabel & -node.inlabel))
      .save('bits');
    const ascendants = await topDown(contraction, bits, {
      fields: ['ascendant'],
      compose: (node, parent) => (node.ascendant |= parent.ascendant),
    });
    const paths = labelled.group({
      size: nodes.length + 1,
      fields: ['head', 'above'],
      initial: { head: INFINITE },
      by: {
        inlabel(node, path) {
          if (node.pre < path.head) [path.head, path.above] = [node.pre, node.parent];
        },
      },
    });
    const heirs = labelled.group({
      size: nodes.length,
      fields: ['heir', 'zeros'],
      by: {
        parent(child, parent) {
          if (lowestBit(child.inlabel) > parent.zeros)
            [parent.heir, parent.zeros] = [child.pre, lowestBit(child.inlabel)];
        },
      },
    });
    return {
      labels: await labelled.zip(ascendants).map(['inlabel', 'ascendant']).save('labels'),
      paths: await paths.save('paths'),
      heirs: await (await heirs.save('heirs')).zip(nodes).map(['heir', 'size']).save('heirs'),
    };
  });
}

type Answer = 'lca' | 'towardU' | 'towardV';
const LABELS = ['inlabelU', 'ascendantU', 'inlabelV', 'ascendantV'] as const;

/**
 * Adds to each pair (u, v) its `lca`, NONE across trees, and the children of that on the way to u and to v, NONE for
 * an end that is the ancestor itself. O(sort(S + V)) I/Os for S pairs.
 */
export function findAncestors<F extends string>(
  pairs: Rows<F | 'u' | 'v'>,
  { labels, paths, heirs }: AncestorIndex,
): Promise<Table<F | 'u' | 'v' | Answer>> {
  const asked: Rows<'u' | 'v'> = pairs;
  const answers = asked
    .with(LABELS)
    .join(labels, {
      u(pair, { inlabel, ascendant }) {
        pair.inlabelU = inlabel;
        pair.ascendantU = ascendant;
      },
      v(pair, { inlabel, ascendant }) {
        pair.inlabelV = inlabel;
        pair.ascendantV = ascendant;
      },
    })
    // Each end climbs to the ancestor's path. A join turns the last path that it leaves into the vertex above that.
    .with(['aboveU', 'aboveV', 'towardU', 'towardV'], (pair) => {
      if (pair.inlabelU === NONE || pair.inlabelV === NONE) return;
      const level = commonLevel(pair);
      pair.aboveU = lastPathBelow(level, pair.inlabelU, pair.ascendantU);
      pair.aboveV = lastPathBelow(level, pair.inlabelV, pair.ascendantV);
    })
    .without(...LABELS)
    .join(paths, {
      aboveU(pair, path) {
        pair.aboveU = path.above;
        pair.towardU = path.head;
      },
      aboveV(pair, path) {
        pair.aboveV = path.above;
        pair.towardV = path.head;
      },
    })
    // The higher of the two vertices reached is the answer, and the way to the lower goes through its heir.
    .with(['lca'], (pair) => {
      const reachedU = pair.towardU === NONE ? pair.u : pair.aboveU;
      const reachedV = pair.towardV === NONE ? pair.v : pair.aboveV;
      pair.lca = Math.min(reachedU, reachedV);
      if (reachedU !== pair.lca) pair.towardU = NONE;
      if (reachedV !== pair.lca) pair.towardV = NONE;
    })
    .without('aboveU', 'aboveV')
    .join(heirs, {
      lca(pair, { heir, size }) {
        const { u, v, lca } = pair;
        if (pair.towardU === NONE && u !== lca) pair.towardU = heir;
        if (pair.towardV === NONE && v !== lca) pair.towardV = heir;
        // Across trees the arithmetic still gives a vertex, but not one that has both below it.
        if (Math.min(u, v) < lca || Math.max(u, v) >= lca + size) pair.lca = NONE;
      },
    });
  return pairs.session.round('queries', () => answers.save('ancestors')) as Promise<Table<F | 'u' | 'v' | Answer>>;
}

/** The number of trailing zeros in the inlabel of the common ancestor. */
function commonLevel({ inlabelU, inlabelV, ascendantU, ascendantV }: Row<(typeof LABELS)[number]>): number {
  const least = Math.max(lowestBit(inlabelU), lowestBit(inlabelV), highestBit(inlabelU ^ inlabelV));
  return lowestBit(((ascendantU & ascendantV) >> least) << least);
}

/** The inlabel of the last path that a vertex climbs before the one at `level`, or NONE if it is on that one. */
function lastPathBelow(level: number, inlabel: number, ascendant: number): number {
  if (lowestBit(inlabel) === level) return NONE;
  const zeros = highestBit(ascendant & ((1 << level) - 1));
  return ((inlabel >> zeros) | 1) << zeros;
}
