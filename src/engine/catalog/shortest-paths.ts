import example from '../../../examples/shortest-paths.oblivious';
import { count, counted, decimal } from '../base/wording';
import type { Algorithm } from './algorithm';
import { pathsResult, runExample } from './analytics';
import { mention } from './result';

export const shortestPaths: Algorithm = {
  name: 'shortest-paths',
  title: 'Shortest paths',
  summary: 'The distance from a private source to each vertex, by Bellman-Ford in a public number of rounds.',
  nature: 'oblivious',
  needs: ['source'],
  weighted: true,
  usesDirection: true,
  run: runExample(example, ['distance', 'parent', 'edge'], (rows, input) =>
    pathsResult<'distance'>(
      rows,
      'distance',
      ({ distance }) => (distance === Infinity ? null : distance),
      (reached, farthest) =>
        `${count(reached)} of ${counted(input.realVertices, 'vertex', 'vertices')} within a distance of ${decimal(farthest)} from ${mention(input.chosen.ends.source)}`,
      input,
    ),
  ),
};
