import { primOnMatrix } from '../baselines/prim-matrix';
import { UserError } from '../base/errors';
import { count } from '../base/wording';
import type { Algorithm } from './algorithm';
import { forestBaseline } from './forest-result';
import { sort } from './sort';

const MAX_VERTICES = 2048;

export const primMatrix: Algorithm = {
  name: 'prim-matrix',
  title: 'Prim on the matrix',
  summary: 'Prim on a shuffled adjacency matrix, after Blanton, Steele and Aliasgari: V² cells, however few the edges.',
  nature: 'randomised',
  needs: [],
  weighted: true,
  largestTable(vertices) {
    if (vertices <= MAX_VERTICES) return vertices * vertices;
    throw new UserError(
      `prim-matrix takes at most ${count(MAX_VERTICES)} vertices: the matrix of ${count(vertices)} would have ${count(vertices * vertices)} cells. Use mst.`,
    );
  },
  roughCost: ({ vertices, edges, block, shortcuts }) => ({
    like: sort,
    edges: Math.ceil((shortcuts ? 0.3 : 2) * vertices ** 2) + 6 * edges,
    requests: 3 * vertices,
    blocks: 3 * vertices * Math.ceil(vertices / block),
  }),
  run: forestBaseline(primOnMatrix),
};
