/** Opens saved traces, to look at one or to compare two. */
import { UserError } from '../base/errors';
import { about } from '../base/file-error';
import { describeNativeRun, isNative } from '../native/compare';
import { describeParameters, describeTotals } from '../runs/describe';
import { decodeTrace, type SavedTrace } from '../trace/otrace';
import { readBytes, type Host } from './host';
import type { CompareJob, RunJob, TraceFile } from './job';
import type { Outcome, Side } from './report';

export async function openTraces(job: RunJob<TraceFile> | CompareJob<TraceFile>, host: Host): Promise<Outcome> {
  const open = (file: string): Promise<Side> =>
    about(file, async () => sideOf(host.files.nameOf(file), decodeTrace(await readBytes(host, file))));
  const first = await open(job.subject.file);
  if (job.kind === 'run') return { sides: [first] };
  if (job.other.kind !== 'file') throw new UserError('A saved trace can be compared only with another.');
  return { sides: [first, await open(job.other.file)] };
}

/** A side that is a trace and no more. */
export function sideOf(name: string, saved: SavedTrace): Side {
  const { parameters, trace } = saved;
  const facts = isNative(saved)
    ? describeNativeRun(saved)
    : { parameters: describeParameters(parameters), cost: describeTotals(trace.totals) };
  return { name, saved, facts };
}
