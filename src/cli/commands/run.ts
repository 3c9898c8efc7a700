import type { ResultTable } from '../../engine/catalog/answer';
import { UserError } from '../../engine/base/errors';
import { writeGraph } from '../../engine/formats/write';
import { reportOf, savedTraceOf } from '../../engine/runs/report';
import { describeInput, describeParameters, describeTotals, describeUsage } from '../../engine/runs/describe';
import { exportTrace, TRACE_FORMATS } from '../../engine/trace/export';
import { counted } from '../../engine/base/wording';
import { runOptions } from '../arguments';
import { findAlgorithm, outputFile, readGraphFile } from '../files';
import { runOnStore } from '../run-on-store';
import { aligned, print, printJson } from '../terminal';
import { expectWords, type Command } from './command';

const SHOWN_ROWS = 20;

export const runCommand: Command = async (words, flags) => {
  expectWords(words, 2, 2, 'run <algorithm> <file>');
  const algorithm = await findAlgorithm(words[0]);
  const options = await runOptions(flags);
  const saveTrace = outputFile(flags.trace, TRACE_FORMATS);
  const saveResult = outputFile(flags.export, ['csv', 'dot', 'json']);
  const file = await readGraphFile(words[1], flags);

  const run = await runOnStore(algorithm, { graph: file.graph, options }, flags.store);
  // Bob saw a whole trace even if the run ends in an error.
  await saveTrace?.((format) => exportTrace(format, savedTraceOf(run)));
  const { answer } = run;
  if (!answer) throw new UserError(run.failure ?? '');
  await saveResult?.((format) => writeGraph(format, file.graph, answer.attributes()));

  if (flags.json) printJson(reportOf(run, file));
  else {
    const facts = [
      ['Input', describeInput(file)],
      ['Public', describeParameters(run.parameters)],
      ['Cost', describeTotals(run.io)],
      ['Client', describeUsage(run.io, flags.store)],
      ['Digest', run.trace.digest],
    ];
    print(`${algorithm.title}: ${answer.headline}`, '', ...firstRows(answer.table), '', ...aligned(facts));
  }
  return 0;
};

function firstRows(table: ResultTable): string[] {
  const shown = Math.min(SHOWN_ROWS, table.length);
  const rows = Array.from({ length: shown }, (_, i) => table.row(i).cells.map((cell) => String(cell ?? '-')));
  const rest =
    shown < table.length ? [`  and ${counted(table.length - shown, 'more row')}; --json gives them all`] : [];
  return [...aligned([table.columns, ...rows], '  '), ...rest];
}
