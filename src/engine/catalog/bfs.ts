import example from '../../../examples/bfs.oblivious';
import { count, counted } from '../base/wording';
import { NONE } from '../primitives/layout';
import type { Algorithm } from './algorithm';
import { pathsResult, runExample } from './analytics';
import { mention } from './result';

export const bfs: Algorithm = {
  name: 'bfs',
  title: 'Breadth-first search',
  summary: 'The hops from a private source to each vertex, in a public number of rounds.',
  nature: 'oblivious',
  needs: ['source'],
  weighted: false,
  usesDirection: true,
  run: runExample(example, ['hops', 'parent', 'edge'], (rows, input) =>
    pathsResult<'hops'>(
      rows,
      'hops',
      ({ hops }) => (hops === NONE ? null : hops),
      (reached, farthest) =>
        `${count(reached)} of ${counted(input.realVertices, 'vertex', 'vertices')} within ${counted(farthest, 'hop')} of ${mention(input.chosen.ends.source)}`,
      input,
    ),
  ),
};
