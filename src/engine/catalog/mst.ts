import { spanningForest } from '../graphs/spanning-forest';
import type { Algorithm } from './algorithm';
import { forestResult } from './forest-result';

export const mst: Algorithm = {
  name: 'mst',
  title: 'Minimum spanning tree',
  summary: 'The minimum spanning forest, by Borůvka rounds on shrinking public bounds.',
  nature: 'oblivious',
  needs: [],
  weighted: true,
  async run(graph, input) {
    const forest = await input.take(await spanningForest({ ...graph, order: 'weight' }, []), ['id', 'round']);
    return () => forestResult(forest, input);
  },
};
