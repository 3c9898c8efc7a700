import { kruskal as serverKruskal } from '../baselines/kruskal';
import type { Algorithm } from './algorithm';
import { forestBaseline } from './forest-result';
import { sort } from './sort';

export const kruskal: Algorithm = {
  name: 'kruskal',
  title: 'Kruskal',
  summary: 'The ordinary Kruskal. Its union-find is on the server, so each edge shows Bob where its ends are.',
  nature: 'leaky',
  needs: [],
  weighted: true,
  roughCost: ({ edges }, real) => ({ like: sort, edges, requests: 4 * (real.edges + real.vertices) }),
  run: forestBaseline(serverKruskal),
};
