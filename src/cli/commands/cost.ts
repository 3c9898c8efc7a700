import { measureCosts } from '../../engine/runs/cost-curves';
import { COST_CSV_HEADER, costCsvRow, type CostPoint } from '../../engine/runs/cost-table';
import { throttled } from '../../engine/base/progress';
import { wholeNumber } from '../arguments';
import { findAlgorithm } from '../files';
import { print, printJson, showProgress } from '../terminal';
import { expectWords, type Command } from './command';

export const costCommand: Command = async (words, flags) => {
  expectWords(words, 1, Infinity, 'cost <algorithm>...');
  const offer = throttled(showProgress);
  const measured = measureCosts(await Promise.all(words.map(findAlgorithm)), {
    maxEdges: wholeNumber(flags, 'max-edges', 16),
    edgesPerVertex: wholeNumber(flags, 'edges-per-vertex', 1),
    block: wholeNumber(flags, 'block'),
    memory: wholeNumber(flags, 'memory'),
    onProgress: (message) => offer(() => ({ message })),
  });
  const points: CostPoint[] = [];
  for await (const point of measured) {
    if (!flags.json) print(...(points.length === 0 ? [COST_CSV_HEADER] : []), costCsvRow(point));
    points.push(point);
  }
  if (flags.json) printJson({ points });
  return 0;
};
