import { labelledGraph } from '../../engine/formats/labels';
import { writeFile } from 'node:fs/promises';
import { checkForLeaks } from '../../engine/leaks/check';
import { DEFAULT_INPUTS } from '../../engine/leaks/game/search';
import { checkReportOf, describeFindings, type Findings } from '../../engine/leaks/findings';
import { throttled } from '../../engine/base/progress';
import { preflight } from '../../engine/runs/preflight';
import { runOptions, wholeNumber } from '../arguments';
import { about, findAlgorithm, readGraphFile, withPairs } from '../files';
import { announce } from '../run-on-store';
import { sarifOf, type Marks } from '../sarif';
import { located, print, printJson, showProgress, warn } from '../terminal';
import { expectWords, type Command } from './command';

const SHOWN_LINES = 14;

export const checkCommand: Command = async (words, flags) => {
  expectWords(words, 2, 2, 'check <algorithm> <file>');
  const algorithm = await findAlgorithm(words[0]);
  const chosen = runOptions(flags);
  const graph = labelledGraph(await readGraphFile(words[1], flags));
  const options = await withPairs(chosen, flags.pairs, graph);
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

  const { inputs, runs, statistics, leak, suspects = [], notices } = findings;
  const { sarif } = flags;
  for (const notice of notices) warn(located(`note: ${notice}`));
  if (flags.json) printJson({ algorithm: algorithm.name, ...checkReportOf(findings), inputs, runs, statistics });
  else print(...inWords(findings));
  if (sarif !== undefined) await about(sarif, () => writeFile(sarif, sarifOf(marksOf(findings))));
  return leak || (flags.strict && suspects.length > 0) ? 1 : 0;
};

/** The suspect that is the cause has become the leak. */
function marksOf(findings: Findings): Marks {
  const { leak, suspects = [] } = findings;
  const text = [...Object.values(describeFindings(findings)), leak?.cause?.reason ?? []].flat().join(' ');
  return {
    leaks: leak ? [{ ...leak, text }] : [],
    suspects: suspects.filter(({ path }) => path !== leak?.cause?.path),
  };
}

function inWords(findings: Findings): string[] {
  const { leak, suspects = [], seed } = findings;
  const { cause, place } = leak ?? {};
  const withPath = (text: string, at: NonNullable<typeof cause>): string[] => [
    located(text, at),
    ...(at.path ?? []).map((step) => `  ${located(step.note, step)}`),
  ];
  const inputs = checkReportOf(findings).leak?.inputs.flatMap((input, i) => {
    const [vertices, edges, ...lines] = input.trimEnd().split('\n');
    const chosen = Object.entries(leak?.chosen[i] ?? {}).map(([role, vertex]) => `, ${role} ${vertex}`);
    const rest = lines.length > SHOWN_LINES ? ['… --json gives the rest'] : [];
    const shown = [...lines.slice(0, SHOWN_LINES), ...rest].map((line) => `  ${line}`);
    return ['', `Input ${i + 1} (V = ${vertices}, E = ${edges}${chosen.join('')}):`, ...shown];
  });
  return [
    ...Object.values(describeFindings(findings)),
    ...(cause ? withPath(`this line decided the difference. ${cause.reason ?? ''}`.trim(), cause) : []),
    ...(place ? [located('this line made the first differing access', place)] : []),
    ...suspects.flatMap((suspect) =>
      suspect.path === cause?.path ? [] : withPath(`suspect: ${suspect.reason}`, suspect),
    ),
    ...(inputs ?? []),
    ...['', `Replay with --seed ${seed}.`],
  ];
}
