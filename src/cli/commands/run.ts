import type { Algorithm } from '../../engine/catalog/algorithm';
import type { Answer, ResultTable } from '../../engine/catalog/answer';
import { UserError } from '../../engine/base/errors';
import { labelledGraph } from '../../engine/formats/labels';
import { writeGraph, type ExportFormat } from '../../engine/formats/write';
import { largestBlock } from '../../engine/runs/largest-block';
import { describeOtherMethod } from '../../engine/runs/other-method';
import type { Outcome, Run, RunOptions } from '../../engine/runs/run';
import { reportOf, savedTraceOf } from '../../engine/runs/report';
import {
  describeInput,
  describeParameters,
  describeReading,
  describeTotals,
  describeUsage,
  hasMethods,
  methodOf,
} from '../../engine/runs/describe';
import { isStoredGraph } from '../../engine/stored/ograph';
import type { Preview } from '../../engine/stored/preview';
import type { StoredRun, Wanted } from '../../engine/stored/run';
import { exportTrace, TRACE_FORMATS } from '../../engine/trace/export';
import { counted } from '../../engine/base/wording';
import { streamToFile } from '../../subprocess/stream-to-file';
import { runOptions, type Flags } from '../arguments';
import { FileError, findAlgorithm, formatOf, outputFile, readGraphFile, withPairs } from '../files';
import { parent } from '../parent';
import { runOnStore } from '../run-on-store';
import { openStored, runOnStored } from '../run-stored';
import { aligned, located, print, printJson, printPart, warn } from '../terminal';
import { expectWords, type Command } from './command';

const SHOWN_ROWS = 20;
const EXPORT_FORMATS = ['csv', 'dot', 'json'] as const;

type KeepTrace = (run: Outcome) => Promise<void> | undefined;

export const runCommand: Command = async (words, flags) => {
  expectWords(words, 2, 2, 'run <algorithm> <file>');
  const algorithm = await findAlgorithm(words[0]);
  const chosen = runOptions(flags);
  const saveTrace = outputFile(flags.trace, TRACE_FORMATS);
  // Bob saw a whole trace even if the run ends in an error.
  const keepTrace: KeepTrace = (run) => saveTrace?.((format) => exportTrace(format, savedTraceOf(run)));
  if (isStoredGraph(words[1]))
    return runStoredGraph(algorithm, words[1], await withPairs(chosen, flags.pairs), flags, keepTrace);
  const saveResult = outputFile(flags.export, EXPORT_FORMATS);
  let file = await readGraphFile(words[1], flags);
  const options = await withPairs(chosen, flags.pairs, labelledGraph(file));
  const runOnFile = (each: Algorithm): Promise<Run> =>
    runOnStore(each, { graph: labelledGraph(file), options }, flags.store);
  if (flags['largest-block']) {
    const part = await largestBlock(file, runOnFile);
    warn(located(`note: ${part.note}`, { file: words[1] }));
    file = part.file;
  }

  const run = await runOnFile(algorithm);
  await keepTrace(run);
  const { answer } = run;
  const remedy =
    algorithm.wantsBiconnected && !flags['largest-block']
      ? ' --largest-block runs on its largest biconnected component.'
      : '';
  if (!answer) throw new UserError(`${run.failure}${remedy}`);
  await saveResult?.((format) => writeGraph(format, file.graph, { ...answer.attributes(), labels: file.labels }));

  if (flags.json) printJson(reportOf(run, file));
  else {
    const method = hasMethods(algorithm.nature) ? await describeMethods(run) : undefined;
    printSummary(run, answer, { input: describeInput(file), method, store: flags.store });
  }
  return 0;
};

async function runStoredGraph(
  algorithm: Algorithm,
  path: string,
  options: RunOptions,
  flags: Flags,
  keepTrace: KeepTrace,
): Promise<0> {
  const graph = await openStored(path, flags);
  const { export: target, store = graph.store } = flags;
  const ask = async (
    exported?: Wanted['export'],
  ): Promise<{ run: StoredRun; answer: Preview & { headline: string } }> => {
    const wanted = { preview: { rows: SHOWN_ROWS }, report: flags.json ? printPart : undefined, export: exported };
    const run = await runOnStored(algorithm, graph, options, wanted, store);
    await keepTrace(run);
    if (!run.answer) throw new UserError(`${run.failure}`, run.failedPlace);
    return { run, answer: run.answer };
  };
  const askInto = (file: string, format: ExportFormat): ReturnType<typeof ask> =>
    streamToFile(
      file,
      (sink) => ask({ format, sink }),
      parent.notify.draftBegun,
      (cause) => new FileError(file, cause),
    );
  const { run, answer } = await (target === undefined ? ask() : askInto(target, formatOf(target, EXPORT_FORMATS)));
  if (flags.json) return 0;
  const { headline, columns, length, rows } = answer;
  const table = { columns, length, row: (i: number) => ({ cells: rows[i]?.cells ?? [] }) };
  printSummary(
    run,
    { headline, table },
    { input: describeReading(graph.graph), method: methodOf(run.parameters), store },
  );
  return 0;
}

function printSummary(
  { algorithm, parameters, io, trace }: Outcome,
  { headline, table }: Pick<Answer, 'headline' | 'table'>,
  { input, method, store }: { input: string; method?: string; store?: string },
): void {
  const facts = [
    ['Input', input],
    ['Public', describeParameters(parameters)],
    ['Cost', describeTotals(io)],
    ...(method ? [['Method', method]] : []),
    ['Client', describeUsage(io, store)],
    ['Digest', trace.digest],
  ];
  print(`${algorithm.title}: ${headline}`, '', ...firstRows(table), '', ...aligned(facts));
}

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
