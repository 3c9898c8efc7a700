/** The paper's four steps. A node is a group of vertices, and the lighter of two edges is the one with the lesser id. */
import { NONE, type Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import { rootLabels } from '../trees/pointer-forest';
import { distinctArcs, withoutParallels, type EdgeField } from './edge-table';

/** In order of id: for each unfinished node `u` its lightest arc. That of a resting node leads nowhere. */
type Choices = Table<EdgeField>;

/** What is publicly known of the graph that is left. */
export interface Bounds {
  /** Unfinished nodes. */
  readonly nodes: number;
  /** Rows of the edge table. */
  readonly edges: number;
  /** Whether the table is free of loops and parallel edges. */
  readonly simple?: boolean;
}

/** Edges that join the forest, each once, with the index in the trace of the round that took them. */
export type Picked = Table<'id' | 'round'>;

export interface Contracted {
  /** By old node: its new node, or NONE if it was finished. */
  readonly labels: Table<'label'>;
  readonly picked: Picked;
}

/**
 * Keeps the α lightest of each node's distinct arcs. The lightest one dropped stays as the node's threshold, an arc that leads
 * nowhere: arcs beyond a threshold are dropped too, since one that is lighter may be missing. Merged nodes pool their
 * arcs, and so take the least threshold of their members.
 */
export function trim(distinct: Rows<EdgeField>, nodes: number, alpha: number): Promise<Table<EdgeField>> {
  const { session } = distinct;
  const { observer, currentRound } = session;
  let [node, room] = [NONE, 0];
  const trimmed = byNode(distinct).filter((arc) => {
    if (arc.u !== node) [node, room] = [arc.u, alpha];
    if (arc.v !== NONE && room > 0) return room-- > 0;
    if (arc.v !== NONE) observer?.note?.('trimmed', arc.id, currentRound);
    const isThreshold = room >= 0;
    arc.v = NONE;
    room = -1;
    return isThreshold;
  });
  const bound = (alpha + 1) * nodes;
  return session.round('trim', () =>
    (bound < distinct.length ? byNode(trimmed).truncate(bound) : trimmed).save('arcs'),
  );
}

/** Each node's arcs together, lightest first. */
export function byNode(arcs: Rows<EdgeField>): Rows<EdgeField> {
  return arcs.sort('u', 'id');
}

/** Each node picks its lightest arc. The arcs come `byNode`. */
export function select(arcs: Rows<EdgeField>, nodes: number): Promise<Choices> {
  let node = NONE;
  const lightest = arcs.filter((arc) => {
    if (arc.u === node || arc.u === arc.v) return false;
    node = arc.u;
    return true;
  });
  return arcs.session.round('select', () => lightest.sort('id').truncate(nodes).save('choices'));
}

/** The choices form trees, each ending in a resting node or in two nodes that chose each other. Each tree becomes a node. */
export function contract(choices: Choices, nodes: number): Promise<Contracted> {
  const { currentRound } = choices.session;
  return choices.session.round('contract', async () => {
    const picked = await withRoots(choices)
      .filter((choice) => choice.v !== NONE)
      .map(['id', 'round'], (edge) => (edge.round = currentRound))
      .save('picked edges');
    let roots = 0;
    const pointers = await withRoots(choices)
      .map(['u', 'v'])
      .group({
        size: nodes,
        fields: ['next', 'label'],
        by: {
          u(choice, node) {
            node.next = choice.v;
            if (choice.v === NONE) node.label = roots++;
          },
        },
      })
      .save('pointers');
    return { labels: await rootLabels(pointers), picked };
  });
}

/** Of two nodes that chose the same edge, the second leads nowhere and so is the root of their tree. */
function withRoots(choices: Choices): Rows<EdgeField> {
  let taken = NONE;
  return choices.update((choice) => {
    if (choice.id === taken) choice.v = NONE;
    else if (choice.v !== NONE) taken = choice.id;
  });
}

/** By node of the first merge: its node after the last. */
export async function composed(merges: readonly Contracted[]): Promise<Table<'label'>> {
  let [{ labels }] = merges.slice(-1);
  for (const earlier of merges.slice(0, -1).reverse()) {
    labels = await earlier.labels
      .map(['label'])
      .join(labels, { label: (node, later) => (node.label = later.label) })
      .save('labels');
  }
  return labels;
}

const TAKE_LABELS = {
  u: (edge: Row<'u'>, node: Row<'label'>) => (edge.u = node.label),
  v: (edge: Row<'v'>, node: Row<'label'>) => (edge.v = node.label),
};

/** The arcs between the merged nodes, without loops and parallel ones. */
export function cleanArcs(arcs: Table<EdgeField>, labels: Table<'label'>): Rows<EdgeField> {
  return distinctArcs(arcs.joinUnordered(labels, TAKE_LABELS), arcs.length);
}

/**
 * Gives the edges the labels of the merged nodes, drops loops and parallel edges, and shortens the table to `after`.
 * Where those may stay, they do no harm, and the edges keep their order.
 */
export function cleanup(
  edges: Table<EdgeField>,
  labels: Table<'label'>,
  after: Bounds,
  overflow: string,
): Promise<Table<EdgeField>> {
  const plain = edges.map(['u', 'v', 'id']);
  let kept = after.simple
    ? withoutParallels(plain.joinUnordered(labels, TAKE_LABELS), edges.length)
    : plain.join(labels, TAKE_LABELS);
  if (after.edges < edges.length) kept = kept.sort('id').truncate(after.edges, overflow);
  return edges.session.round('cleanup', () => kept.save('edges'));
}
