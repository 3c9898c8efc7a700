import { UserError } from '../../engine/base/errors';
import { runJob } from '../../engine/jobs/run-job';
import { checkAsJson, findingsOf, hasNewLeak, isNew, type Check, type Witness } from '../../engine/leaks/findings';
import { freshSeed } from '../../engine/random/random';
import { wholeNumber } from '../arguments';
import { findingInWords } from '../findings';
import { hostOf } from '../shell';
import { subjectIn } from '../subjects';
import { located } from '../terminal';
import type { Command } from './command';

const SHOWN_LINES = 14;

export const checkCommand: Command = async (words, flags, shell) => {
  const { terminal } = shell;
  const { subject } = subjectIn('check', words, flags, terminal);
  if (flags.store !== undefined && subject.kind === 'algorithm')
    terminal.note('A check runs in memory, since the trace is the same on every store.');
  const [seed, runs] = [wholeNumber(flags, 'seed') ?? freshSeed(), wholeNumber(flags, 'runs', 2)];
  if (flags['update-known'] && flags.known === undefined)
    throw new UserError('Say which file to update, with --known FILE.');
  const outputs = { sarif: flags.sarif, known: flags['update-known'] ? flags.known : undefined };
  const job = { kind: 'check', subject, seed, runs, outputs } as const;
  const { name, check } = await runJob(job, hostOf(shell));
  if (flags.json) terminal.printJson({ algorithm: name, ...checkAsJson(check) });
  else {
    const parts = check.functions ?? [check];
    const hasOwnCoins = subject.kind === 'program' && parts.some(({ statistics }) => statistics);
    const replay = hasOwnCoins
      ? `--seed ${seed} replays the inputs, but not the program’s own randomness, so the figures and the places can change.`
      : `Replay with --seed ${seed}.`;
    terminal.print(...parts.flatMap(inWords), replay);
  }
  if (outputs.known !== undefined)
    terminal.note('Today’s findings are now known. Give each its reason.', { file: outputs.known });
  return hasNewLeak(check) || (flags.strict && check.suspects.some(isNew)) ? 1 : 0;
};

function inWords(check: Check): string[] {
  const { title, detail, witness } = check;
  // The leak of a built-in algorithm has no line, and no more to say than the title.
  const findings = findingsOf(check).filter(({ reason }) => reason !== title);
  return [
    ...[title, detail],
    ...check.reveals.flatMap(({ what, ...place }) => (place.line ? located(`reveals: ${what}`, place) : [])),
    ...findings.flatMap((finding) => findingInWords(finding)),
    ...(witness?.place ? [located('this line made the first differing access', witness.place)] : []),
    ...(witness?.parameters ? graphsInWords(witness) : []),
    '',
  ];
}

function graphsInWords({ inputs, chosen }: Witness): string[] {
  return inputs.flatMap((input, i) => {
    const [vertices, edges, ...lines] = input.trimEnd().split('\n');
    const roles = Object.entries(chosen?.[i] ?? {}).map(([role, vertex]) => `, ${role} ${vertex}`);
    const rest = lines.length > SHOWN_LINES ? ['… --json gives the rest'] : [];
    const shown = [...lines.slice(0, SHOWN_LINES), ...rest].map((line) => `  ${line}`);
    return ['', `Input ${i + 1} (V = ${vertices}, E = ${edges}${roles.join('')}):`, ...shown];
  });
}
