import { measureCosts } from '../../engine/runs/cost-curves';
import { COST_CSV_HEADER, costCsvRow, type CostPoint } from '../../engine/runs/cost-table';
import { throttled } from '../../engine/base/progress';
import { findAlgorithm } from '../../engine/jobs/load';
import { wholeNumber } from '../arguments';
import { hostOf } from '../shell';
import { expectWords, type Command } from './command';

export const costCommand: Command = async (words, flags, shell) => {
  const { terminal } = shell;
  expectWords(words, 1, Infinity, 'cost <algorithm>...');
  const offer = throttled(terminal.showProgress);
  const measured = measureCosts(await Promise.all(words.map((word) => findAlgorithm(word, hostOf(shell)))), {
    maxEdges: wholeNumber(flags, 'max-edges', 16),
    edgesPerVertex: wholeNumber(flags, 'edges-per-vertex', 1),
    block: wholeNumber(flags, 'block'),
    memory: wholeNumber(flags, 'memory'),
    onProgress: (message) => offer(() => ({ message })),
  });
  const points: CostPoint[] = [];
  for await (const point of measured) {
    if (!flags.json) terminal.print(...(points.length === 0 ? [COST_CSV_HEADER] : []), costCsvRow(point));
    points.push(point);
  }
  if (flags.json) terminal.printJson({ points });
  return 0;
};
