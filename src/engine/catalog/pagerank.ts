import example from '../../../examples/pagerank.oblivious';
import { shortNumber } from '../base/wording';
import type { Row } from '../primitives/layout';
import type { Algorithm } from './algorithm';
import { byVertexResult, markVertex, runExample } from './analytics';
import { mention } from './result';

export const pagerank: Algorithm = {
  name: 'pagerank',
  title: 'PageRank',
  summary: 'How much of its time a random walker spends at each vertex.',
  nature: 'oblivious',
  needs: [],
  weighted: false,
  usesDirection: true,
  run: runExample(example, ['rank'], async (rows) => {
    let [top, highest] = [0, 0];
    await rows.forEach((row) => {
      // Sums differ in their last digits with the order of their terms, which must not decide a tie.
      if (row.rank > highest * (1 + 1e-12)) [top, highest] = [row.vertex, row.rank];
    });
    const rank = (row: Row<'rank'>): number => row.rank;
    return {
      ...byVertexResult<'rank'>(rows, { rank }, { legend: [], mark: markVertex, value: { name: 'rank', of: rank } }),
      headline: `${mention(top)} ranks highest, with ${shortNumber(highest)}`,
    };
  }),
};
