import { kruskalOverOram } from '../baselines/kruskal-oram';
import { updateCost } from '../baselines/integer-oram';
import type { Algorithm } from './algorithm';
import { forestBaseline } from './forest-result';
import { sort } from './sort';

export const kruskalOram: Algorithm = {
  name: 'kruskal-oram',
  title: 'Kruskal over ORAM',
  summary: 'Kruskal over a recursive Path ORAM: the general method that the paper sets out to beat.',
  nature: 'randomised',
  needs: [],
  weighted: true,
  // The default memory for the smallest graphs would not hold a path and a stash.
  largestTable: () => 128,
  roughCost(parameters) {
    const { vertices, edges, block } = parameters;
    const updates = edges * (2 * Math.floor(Math.log2(vertices)) + 4);
    const { requests, blocks, pieces } = updateCost(parameters, vertices, block);
    return { like: sort, edges, requests: updates * requests, blocks: updates * blocks, pieces: updates * pieces };
  },
  run: forestBaseline(kruskalOverOram),
};
