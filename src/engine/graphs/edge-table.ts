import { NONE } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import type { GraphClass } from './graph-class';

export type EdgeField = 'u' | 'v' | 'id';
export type WeightedEdge = EdgeField | 'weight';

/** A graph on the server, with the public facts that decide how it is worked on. */
export interface ServerGraph<F extends string = never> {
  /** Row `id` holds edge `id`, or a dummy. Where a choice among edges is open, the lesser id wins. */
  readonly edges: Table<EdgeField | F>;
  /** The public bound on the vertices. Those beyond the real ones are isolated. */
  readonly vertices: number;
  readonly graphClass: GraphClass;
  /** Whether the spanning forest works in trimmed phases; `auto` does where that is cheaper. */
  readonly trim: 'auto' | 'always' | 'never';
}

/** Of the arcs from one vertex to another only the first stays, and loops go. One sort, of at most `real` real rows. */
export function distinctArcs(arcs: Rows<EdgeField>, real = arcs.length): Rows<EdgeField> {
  let [u, v] = [NONE, NONE];
  return arcs
    .sort('u', 'v', 'id')
    .truncate(real)
    .filter((arc) => {
      const repeated = arc.u === u && arc.v === v;
      u = arc.u;
      v = arc.v;
      return !repeated && u !== v;
    });
}

/** Of the edges between two vertices only the first stays, and loops go. One sort. */
export function withoutParallels(edges: Rows<EdgeField>, real = edges.length): Rows<EdgeField> {
  return distinctArcs(
    edges.update((edge) => {
      if (edge.u > edge.v) flip(edge);
    }),
    real,
  );
}

/** Each edge as two arcs. */
export function bothWays(edges: Table<EdgeField>): Rows<EdgeField> {
  const forwards = edges.map(['u', 'v', 'id']);
  return forwards.concat(forwards.update(flip));
}

export function flip(edge: { u: number; v: number }): void {
  const { u } = edge;
  edge.u = edge.v;
  edge.v = u;
}
