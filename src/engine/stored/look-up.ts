/** Finds the vertices that the user chose. The scans are the same whichever were chosen, if any, and whether they exist. */
import type { UserError } from '../base/errors';
import { asEnds, noSuchEdge, noSuchVertex, numberChosen } from '../catalog/chosen-vertices';
import type { ChosenVertices, Need, PrivateOptions } from '../catalog/chosen-vertices';
import { mention } from '../catalog/result';
import type { Table } from '../primitives/table';
import type { StoredArrays } from './stored-arrays';

export interface Found {
  /** Where something is lacking, vertices that serve to go on with. */
  readonly chosen: ChosenVertices;
  readonly lack?: UserError;
}

export async function lookUp(
  stored: StoredArrays,
  { edges, realVertices }: { readonly edges: Table<'u' | 'v' | 'id'>; readonly realVertices: number },
  needs: readonly Need[],
  options: PrivateOptions,
): Promise<Found> {
  const numbers = new Map<string, { byName?: number; byLabel?: number }>();
  numberChosen(realVertices, needs, options, (name) => (numbers.set(name, {}), 0));
  if (needs.length > 0) {
    await stored.eachName(realVertices, (read, vertex) => {
      if (numbers.size === 0) return;
      const { name, shown } = read();
      const [named, labelled] = [numbers.get(name), numbers.get(shown)];
      if (named) named.byName = vertex;
      if (labelled) labelled.byLabel = vertex;
    });
  }

  let lack: UserError | undefined;
  const { root, source, sink, pairs } = numberChosen(realVertices, needs, options, (name, place) => {
    const { byLabel, byName = byLabel } = numbers.get(name) ?? {};
    if (byName === undefined) lack ??= noSuchVertex(name, place);
    return byName ?? 0;
  });
  const anyEnds = { source: source ?? 0, sink: sink ?? 0, edge: 0 };
  if (!needs.includes('ends')) return { chosen: { root, ends: anyEnds, pairs }, lack };

  let first: ChosenVertices['ends'] | undefined;
  let ends: typeof first;
  await stored.session.round('look up', () =>
    edges.forEach(({ id, u, v }) => {
      first ??= asEnds(id, u, v);
      ends ??= asEnds(id, u, v, source, sink);
    }),
  );
  if (!ends) lack ??= noSuchEdge(mention, source, sink);
  return { chosen: { root, ends: ends ?? first ?? anyEnds }, lack };
}
