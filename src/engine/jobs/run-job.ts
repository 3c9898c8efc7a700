/** The one way from a job to its report, for every host. */
import { UserError } from '../base/errors';
import { natureOf } from '../catalog/catalog';
import { sarifOf } from '../leaks/sarif';
import { compareNative, isNative } from '../native/compare';
import { compareSaved, withRuns } from '../runs/compare';
import type { Wanted } from '../runs/input-graph';
import { endReport } from '../runs/report';
import { exportTrace } from '../trace/export';
import type { Host } from './host';
import type { Job, JobOn, Subject } from './job';
import { runOnGraphs } from './on-graphs';
import { runProgram } from './on-program';
import { openTraces } from './on-traces';
import { inputsOf, JobOutputs } from './outputs';
import type { Outcome, Report, Reports, Side, SidesCompared } from './report';
import { runUpload } from './upload';

export function runJob<J extends Job>(job: J, host: Host): Promise<Reports[J['kind']]>;
export async function runJob(job: Job, host: Host): Promise<Report> {
  host.signal?.throwIfAborted();
  // A user's algorithm may have caught the signal's reason, or wrapped it in an error of its own.
  return (job.kind === 'upload' ? runUpload(job, host) : answer(job, host)).finally(() =>
    host.signal?.throwIfAborted(),
  );
}

async function answer(job: JobOn<Subject>, host: Host): Promise<Report> {
  await using outputs = await JobOutputs.open(job, host);
  let code: readonly string[] = [];
  const onCodeRead = (paths: readonly string[]): void => {
    code = paths;
    host.onCodeRead?.(paths);
  };
  const exported = outputs.export && { format: outputs.export.format, sink: outputs.export.file.write };
  const { sides, checked } = await outcomeOf(job, { ...host, onCodeRead }, exported);
  const [first, second] = sides;
  const run = first?.onGraph?.run;

  // Which files an algorithm imports is known only now.
  await outputs.spare(code);
  if (run?.answer) await outputs.export?.file.commit();
  // Bob saw a whole trace even if the run has no answer.
  await outputs.save(outputs.trace, (format) => exportTrace(format, first.saved));
  if (checked) {
    const { name, check, known = '' } = checked;
    const subject = inputsOf(job).find((file) => file !== '-');
    await outputs.save(outputs.sarif, () => sarifOf(check, subject ? host.files.pathOf(subject) : 'standard input'));
    await outputs.save(outputs.known, () => known);
    const comparison = second && compare(first, second, check.verdict === 'randomised');
    return { kind: 'check', name, check, sides, comparison };
  }
  if (second) {
    const comparison = compare(first, second);
    for (const message of comparison.notes) host.onNotice?.({ message });
    return { kind: 'compare', sides: [first, second], comparison };
  }
  if (run?.answer && host.json) await endReport(run, host.json);
  return { kind: 'run', sides: [first] };
}

function outcomeOf(job: JobOn<Subject>, host: Host, exported: Wanted['export']): Promise<Outcome> {
  const { subject } = job;
  switch (subject.kind) {
    case 'algorithm':
      return runOnGraphs({ ...job, subject }, host, exported);
    case 'program':
      return runProgram({ ...job, subject }, host);
    case 'trace':
      if (job.kind === 'check') throw new UserError('A saved trace cannot be run again, so it cannot be checked.');
      return openTraces({ ...job, subject }, host);
  }
}

function compare(first: Side, second: Side, randomised = false): SidesCompared {
  const [left, right] = [first.saved, second.saved];
  if (isNative(left) || isNative(right)) return compareNative(left, right, randomised);
  const comparison = compareSaved(left, right, natureOf(left.algorithm));
  return first.onGraph && second.onGraph ? withRuns(comparison, [first.onGraph.run, second.onGraph.run]) : comparison;
}
