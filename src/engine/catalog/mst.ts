import { minimumForestIds } from '../graphs/spanning-forest';
import { download, type Algorithm } from './algorithm';
import { forestAnswer } from './forest-answer';

export const mst: Algorithm = {
  name: 'mst',
  title: 'Minimum spanning tree',
  summary: 'The minimum spanning forest, by Borůvka rounds on shrinking public bounds.',
  nature: 'oblivious',
  needs: [],
  weighted: true,
  async run(uploaded, { graph }) {
    const taken = await download(await minimumForestIds(uploaded), ['id', 'round']);
    return () => forestAnswer(graph, taken);
  },
};
