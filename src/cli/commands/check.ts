import { labelledGraph } from '../../engine/formats/labels';
import { checkForLeaks, DEFAULT_INPUTS } from '../../engine/leaks/check';
import { checkReportOf, describeFindings } from '../../engine/leaks/findings';
import { throttled } from '../../engine/base/progress';
import { preflight } from '../../engine/runs/preflight';
import { runOptions, wholeNumber } from '../arguments';
import { findAlgorithm, readGraphFile } from '../files';
import { announce } from '../run-on-store';
import { located, print, printJson, showProgress, warn } from '../terminal';
import { expectWords, type Command } from './command';

const SHOWN_LINES = 14;

export const checkCommand: Command = async (words, flags) => {
  expectWords(words, 2, 2, 'check <algorithm> <file>');
  const algorithm = await findAlgorithm(words[0]);
  const options = await runOptions(flags);
  const graph = labelledGraph(await readGraphFile(words[1], flags));
  if (flags.store !== undefined)
    warn(located('note: A check runs in memory, since the trace is the same on every store.'));
  const wanted = wholeNumber(flags, 'runs', 2);
  announce(await preflight(algorithm, { graph, options }), wanted ?? DEFAULT_INPUTS);
  const offer = throttled(showProgress);
  const findings = await checkForLeaks(algorithm, graph, options, {
    seed: wholeNumber(flags, 'seed'),
    runs: wanted,
    onProgress: (message) => offer(() => ({ message })),
  });

  const { inputs, runs, statistics, leak, seed } = findings;
  const report = checkReportOf(findings);
  if (flags.json) {
    const where = leak?.place && { file: leak.place.file, line: leak.place.line };
    printJson({
      algorithm: algorithm.name,
      ...report,
      inputs,
      runs,
      statistics,
      leak: report.leak && { ...report.leak, ...where },
    });
  } else {
    print(...Object.values(describeFindings(findings)));
    if (leak?.place) print(located('this line made the first differing access', leak.place));
    for (const [i, input] of report.leak?.inputs.entries() ?? []) {
      const [vertices, edges, ...lines] = input.trimEnd().split('\n');
      const rest = lines.length > SHOWN_LINES ? ['… --json gives the rest'] : [];
      print(
        '',
        `Input ${i + 1} (V = ${vertices}, E = ${edges}):`,
        ...[...lines.slice(0, SHOWN_LINES), ...rest].map((line) => `  ${line}`),
      );
    }
    print('', `Replay with --seed ${seed}.`);
  }
  return leak ? 1 : 0;
};
