import { UserError } from '../../engine/base/errors';
import { counted } from '../../engine/base/wording';
import type { ResultTable } from '../../engine/catalog/answer';
import type { Side } from '../../engine/jobs/report';
import { runJob } from '../../engine/jobs/run-job';
import { countsOf, isNative } from '../../engine/native/compare';
import { methodShown } from '../../engine/runs/describe';
import { SUMMARY_ROWS } from '../../engine/runs/input-graph';
import { describeOtherMethod } from '../../engine/runs/other-method';
import { nest } from '../../engine/runs/report';
import type { Run } from '../../engine/runs/run';
import { JsonText } from '../../engine/runs/sinks';
import { hostOf } from '../shell';
import { subjectIn } from '../subjects';
import { aligned } from '../terminal';
import type { Command } from './command';

export const runCommand: Command = async (words, flags, shell) => {
  const { terminal } = shell;
  const { subject } = subjectIn('run', words, flags, terminal);
  const outputs = { trace: flags.trace, export: subject.kind === 'algorithm' ? flags.export : undefined };
  const json = flags.json ? new JsonText(terminal.printPart) : undefined;
  const [side] = (await runJob({ kind: 'run', subject, outputs }, { ...hostOf(shell, flags.store), json })).sides;

  const run = side.onGraph?.run;
  if (!run) {
    if (json) terminal.printJson(programAsJson(side));
    else terminal.print(...aligned([['Program', side.saved.algorithm], ...factsOf(side)]));
    return 0;
  }
  const { algorithm, answer, input } = run;
  if (!answer) {
    const mayNarrow = algorithm.wantsBiconnected && !input.stored && !flags['largest-block'];
    const remedy = mayNarrow ? ' --largest-block runs on its largest biconnected component.' : '';
    throw new UserError(`${run.failure}${remedy}`, run.failedPlace);
  }
  if (json) return 0;
  const facts = aligned(factsOf(side, await describeMethods(run)));
  terminal.print(
    `${algorithm.title}: ${answer.headline}`,
    ...(run.caveat ? [run.caveat] : []),
    '',
    ...firstRows(answer.table),
    '',
    ...facts,
  );
  return 0;
};

function programAsJson({ saved }: Side): object {
  const { algorithm, parameters, trace } = saved;
  const io = { ...trace.totals, ...(isNative(saved) && countsOf(saved.recording)) };
  return { algorithm, parameters, io, rounds: nest(trace.rounds), digest: trace.digest };
}

function factsOf({ facts, saved }: Side, method?: string): string[][] {
  const { input, parameters, cost, usage } = facts;
  const all = {
    Input: input,
    Public: parameters,
    Cost: cost,
    Method: method,
    Client: usage,
    Digest: saved.trace.digest,
  };
  return Object.entries(all).flatMap(([name, fact]) => (fact === undefined ? [] : [[name, fact]]));
}

async function describeMethods(run: Run): Promise<string | undefined> {
  const method = methodShown(run.algorithm.nature, run.parameters);
  const other = await describeOtherMethod(run);
  const flag = `--shortcuts ${run.parameters.shortcuts ? 'never' : 'always'}`;
  return other ? `${method} · ${other}, with ${flag}` : method;
}

function firstRows(table: ResultTable): string[] {
  const shown = Math.min(SUMMARY_ROWS, table.length);
  const rows = Array.from({ length: shown }, (_, i) => table.row(i).cells.map((cell) => String(cell ?? '-')));
  const rest = shown < table.total ? [`  and ${counted(table.total - shown, 'more row')}; --json gives them all`] : [];
  return [...aligned([table.columns, ...rows], '  '), ...rest];
}
