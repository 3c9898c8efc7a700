import { kruskalOverOram } from '../baselines/kruskal-oram';
import type { Algorithm } from './algorithm';
import { forestBaseline } from './forest-baseline';

export const kruskalOram: Algorithm = {
  name: 'kruskal-oram',
  title: 'Kruskal over ORAM',
  summary: 'Kruskal over a recursive Path ORAM: the general method that the paper sets out to beat.',
  nature: 'randomised',
  needs: [],
  weighted: true,
  // The default memory for the smallest graphs would not hold a path and a stash.
  largestTable: () => 128,
  run: forestBaseline(kruskalOverOram),
};
