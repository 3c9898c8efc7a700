import type { CompareJob, Subject } from '../../engine/jobs/job';
import type { Reports } from '../../engine/jobs/report';
import { runJob } from '../../engine/jobs/run-job';
import { findingAsJson } from '../../engine/leaks/findings';
import { freshSeed } from '../../engine/random/random';
import type { Verdict } from '../../engine/runs/compare';
import { wholeNumber, type Flags } from '../arguments';
import { findingInWords } from '../findings';
import { hostOf } from '../shell';
import { graphSource, subjectIn } from '../subjects';
import type { Terminal } from '../terminal';
import type { Command } from './command';

export const diffCommand: Command = async (words, flags, shell) => {
  const { terminal } = shell;
  const job = jobIn(words, flags, terminal);
  const report = await runJob(job, hostOf(shell, flags.store));
  const { sides, comparison } = report;
  const names = [sides[0].name, sides[1].name + (job.other.kind === 'twin' ? ` (seed ${job.other.seed})` : '')];
  for (const [i, { onGraph }] of sides.entries()) {
    const failure = onGraph?.run.failure;
    if (failure) terminal.note(`the run ended in an error, after its whole trace. ${failure}`, { file: names[i] });
  }
  if (flags.json) terminal.printJson(asJson(report, names));
  else terminal.print(...inWords(report, names));
  return comparison.diff.identical ? 0 : 1;
};

function jobIn(words: readonly string[], flags: Flags, terminal: Terminal): CompareJob<Subject> {
  const [first = '', second = ''] = words;
  if (words.length === 2 && /\.otrace$/i.test(first))
    return { kind: 'compare', subject: { kind: 'trace', file: first }, other: { kind: 'file', file: second } };
  const { subject, other } = subjectIn('diff', words, flags, terminal);
  const seed = wholeNumber(flags, 'seed') ?? freshSeed();
  return {
    kind: 'compare',
    subject,
    other:
      other === undefined ? { kind: 'twin', seed } : graphSource(other, { ...flags, 'largest-block': false }, terminal),
    outputs: { trace: flags.trace },
  };
}

const verdictInFull = ({ title, proof, detail }: Verdict): string => [title, proof, detail].filter(Boolean).join(' ');

function inWords({ sides, comparison: { verdict, leaks = [] } }: Reports['compare'], names: string[]): string[] {
  return [
    verdictInFull(verdict),
    ...leaks.flatMap((leak) => findingInWords(leak, 'differs')),
    ...sides.flatMap(({ onGraph, facts, saved }, i) => {
      const outcome = onGraph?.run.answer?.headline ?? onGraph?.run.failure;
      return ['', `${names[i]}${outcome ? `: ${outcome}` : ''}`, `  ${facts.cost}`, `  ${saved.trace.digest}`];
    }),
  ];
}

function asJson({ sides, comparison: { diff, verdict, first, leaks } }: Reports['compare'], names: string[]): object {
  return {
    algorithm: sides[0].saved.algorithm,
    identical: diff.identical,
    summary: verdictInFull(verdict),
    accesses: diff.length,
    differing: diff.countIn(),
    firstDifference: diff.first ?? null,
    runs: sides.map(({ saved: { parameters, trace } }, i) => ({
      name: names[i],
      parameters,
      io: trace.totals,
      digest: trace.digest,
      atFirstDifference: first[i] ?? null,
    })),
    leaks: leaks?.map(findingAsJson),
  };
}
