import type { Algorithm } from '../../engine/catalog/algorithm';
import type { ResultTable } from '../../engine/catalog/answer';
import { UserError } from '../../engine/base/errors';
import { labelledGraph } from '../../engine/formats/labels';
import { writeGraph } from '../../engine/formats/write';
import { largestBlock } from '../../engine/runs/largest-block';
import { describeOtherMethod } from '../../engine/runs/other-method';
import type { Run } from '../../engine/runs/run';
import { reportOf, savedTraceOf } from '../../engine/runs/report';
import {
  describeInput,
  describeParameters,
  describeTotals,
  describeUsage,
  hasMethods,
  methodOf,
} from '../../engine/runs/describe';
import { exportTrace, TRACE_FORMATS } from '../../engine/trace/export';
import { counted } from '../../engine/base/wording';
import { runOptions } from '../arguments';
import { findAlgorithm, outputFile, readGraphFile } from '../files';
import { runOnStore } from '../run-on-store';
import { aligned, located, print, printJson, warn } from '../terminal';
import { expectWords, type Command } from './command';

const SHOWN_ROWS = 20;

export const runCommand: Command = async (words, flags) => {
  expectWords(words, 2, 2, 'run <algorithm> <file>');
  const algorithm = await findAlgorithm(words[0]);
  const options = await runOptions(flags);
  const saveTrace = outputFile(flags.trace, TRACE_FORMATS);
  const saveResult = outputFile(flags.export, ['csv', 'dot', 'json']);
  let file = await readGraphFile(words[1], flags);
  const runOnFile = (chosen: Algorithm): Promise<Run> =>
    runOnStore(chosen, { graph: labelledGraph(file), options }, flags.store);
  if (flags['largest-block']) {
    const part = await largestBlock(file, runOnFile);
    warn(located(`note: ${part.note}`, { file: words[1] }));
    file = part.file;
  }

  const run = await runOnFile(algorithm);
  // Bob saw a whole trace even if the run ends in an error.
  await saveTrace?.((format) => exportTrace(format, savedTraceOf(run)));
  const { answer } = run;
  const remedy =
    algorithm.wantsBiconnected && !flags['largest-block']
      ? ' --largest-block runs on its largest biconnected component.'
      : '';
  if (!answer) throw new UserError(`${run.failure}${remedy}`);
  await saveResult?.((format) => writeGraph(format, file.graph, { ...answer.attributes(), labels: file.labels }));

  if (flags.json) printJson(reportOf(run, file));
  else {
    const facts = [
      ['Input', describeInput(file)],
      ['Public', describeParameters(run.parameters)],
      ['Cost', describeTotals(run.io)],
      ...(hasMethods(algorithm.nature) ? [['Method', await describeMethods(run)]] : []),
      ['Client', describeUsage(run.io, flags.store)],
      ['Digest', run.trace.digest],
    ];
    print(`${algorithm.title}: ${answer.headline}`, '', ...firstRows(answer.table), '', ...aligned(facts));
  }
  return 0;
};

async function describeMethods(run: Run): Promise<string> {
  const other = await describeOtherMethod(run);
  const flag = `--shortcuts ${run.parameters.shortcuts ? 'never' : 'always'}`;
  return methodOf(run.parameters) + (other ? ` · ${other}, with ${flag}` : '');
}

function firstRows(table: ResultTable): string[] {
  const shown = Math.min(SHOWN_ROWS, table.length);
  const rows = Array.from({ length: shown }, (_, i) => table.row(i).cells.map((cell) => String(cell ?? '-')));
  const rest =
    shown < table.length ? [`  and ${counted(table.length - shown, 'more row')}; --json gives them all`] : [];
  return [...aligned([table.columns, ...rows], '  '), ...rest];
}
