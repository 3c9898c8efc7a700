import { NONE, type Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import { eulerTour } from '../trees/euler-tour';
import { rootLabels } from '../trees/pointer-forest';
import type { ServerGraph } from './edge-table';
import { phasesOf } from './forest-plan';
import { spanningForest } from './spanning-forest';
import { sweepAll } from './sweeps';

/** By vertex: a vertex of its component, the same for all. The cost is that of the spanning forest. */
export async function componentLabels(graph: ServerGraph): Promise<Table<'component'>> {
  const { edges, vertices } = graph;
  const { session } = edges;
  const { phases, swept } = phasesOf(graph);
  if (phases.length > 0 || !swept) return treeLabels(await spanningForest(graph, ['u', 'v']), vertices);
  // Sweeps leave each vertex pointing along its tree, which saves the Euler tour.
  return session.round('label components', async () => {
    const merges: Rows<'next'>[] = await sweepAll(edges, vertices);
    const pointers = await merges
      .reduce((a, b) => a.concat(b))
      .counted('label')
      .map(['next', 'label'])
      .save('pointers');
    return (await rootLabels(pointers)).map(['component'], (row) => (row.component = row.label)).save('components');
  });
}

/** By vertex: the least vertex of its tree. O(sort(V)) I/Os. */
export function treeLabels(forest: Table<'u' | 'v'>, vertices: number): Promise<Table<'component'>> {
  return forest.session.round('label components', async () => {
    const { forward } = await eulerTour(forest);
    const label = (edge: Row<'least'>, vertex: Row<'component'>): number => (vertex.component = edge.least);
    return forest
      .zip(forward)
      .map(['u', 'v', 'least'])
      .group({ size: vertices, fields: ['component'], by: { u: label, v: label } })
      .counted('vertex')
      .map(['component'], (row) => {
        if (row.component === NONE) row.component = row.vertex;
      })
      .save('components');
  });
}
