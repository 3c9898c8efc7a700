import example from '../../../examples/clustering.oblivious';
import { counted, shortNumber } from '../base/wording';
import type { Row } from '../primitives/layout';
import type { Algorithm } from './algorithm';
import { byVertexResult, markVertex, runExample } from './analytics';

export const clustering: Algorithm = {
  name: 'clustering',
  title: 'Clustering coefficients',
  summary: 'The triangles at each vertex, and how closely its neighbours are joined.',
  nature: 'oblivious',
  needs: [],
  weighted: false,
  usesDirection: true,
  run: runExample(example, ['triangles', 'coefficient'], async (rows, { realVertices }) => {
    let [corners, sum] = [0, 0];
    await rows.forEach((row) => {
      corners += row.triangles;
      sum += row.coefficient;
    });
    const coefficient = (row: Row<'coefficient'>): number => row.coefficient;
    return {
      ...byVertexResult<'triangles' | 'coefficient'>(
        rows,
        { triangles: (row) => row.triangles, coefficient },
        { legend: [], mark: markVertex, value: { name: 'coefficient', of: coefficient } },
      ),
      headline: `${counted(corners / 3, 'triangle')} · the mean coefficient is ${shortNumber(sum / realVertices)}`,
    };
  }),
};
