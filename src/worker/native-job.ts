/** A panel's job on a native program, and its runs in the form that the panel shows. */
import { basename } from 'node:path';
import { checkNative } from '../engine/native/check';
import { compareNative, describeNativeRun, savedRun, type NativeTrace } from '../engine/native/compare';
import { describeNativeFindings, type NativeFindings } from '../engine/native/findings';
import { inputsAt } from '../engine/native/inputs';
import { picture } from '../engine/native/picture';
import { NeverCalled, Tracer, USUAL_BLOCK } from '../engine/native/tracer';
import { Random } from '../engine/random/random';
import type { Chunker } from '../engine/trace/chunker';
import type { Task } from '../protocol/engine';
import { FinishedRuns } from './finished-runs';
import { NativeRun } from './native-run';
import type { JobHooks } from './run-job';

export async function runNativeJob(
  { job, native }: Task,
  { report, chunkers, filesRead, guardian }: JobHooks,
): Promise<FinishedRuns> {
  if (!native || !job.native) throw new Error('The job names no program.');
  const {
    checkSeed: seed = 0,
    options: { block = USUAL_BLOCK },
  } = job;
  filesRead?.([native.program, native.input]);
  report({ message: 'Preparing the tracer…' });
  const tracer = await Tracer.open({ ...native, ...job.native }, guardian);
  const inputs = await inputsAt(native.input, new Random(seed));
  const onProgress = (step: string, done: number): void => report({ message: `Checking for leaks · ${step}`, done });
  const findings = await checkNative(tracer, inputs, { block, seed, onProgress });

  report({ message: 'Looking up the lines…' });
  const shown = [...(findings.pair ?? [])];
  for (const input of [inputs.own, ...inputs.others]) {
    const recording =
      shown.length < 2 &&
      (await tracer
        .record(input.bytes)
        .catch((error) => (error instanceof NeverCalled ? undefined : Promise.reject(error))));
    if (recording) shown.push({ input, recording });
  }
  const saved = await Promise.all(shown.map((traced) => savedRun(tracer.name, traced, block)));
  const sources = saved.flatMap(({ recording }) =>
    recording.sites.flatMap(({ frames = [] }) => frames.flatMap(({ own, file }) => (own && file) || [])),
  );
  filesRead?.([native.program, native.input, ...new Set(sources)]);
  return nativeRuns(
    saved,
    shown.map(({ input }) => input.name),
    chunkers,
    findings,
  );
}

export function nativeRuns(
  saved: readonly NativeTrace[],
  names: readonly string[],
  chunkers: readonly Chunker[],
  found?: NativeFindings,
): FinishedRuns {
  const comparison = saved.length > 1 ? compareNative(saved[0], saved[1], found?.verdict === 'randomised') : undefined;
  const pictures = picture(
    saved.map(({ recording }) => recording),
    Number(saved[0].parameters.block),
    comparison?.alignment,
  );
  const sides = saved.map((each, i) => ({
    name: basename(names[i]),
    headline: `a trace of ${each.recording.function} in ${each.algorithm}`,
    failed: false,
    facts: describeNativeRun(each),
    saved: each,
    native: new NativeRun(pictures[i]),
    chunks: chunkers[i].finish(pictures[i].trace.events),
  }));
  const leaks = found?.leaks ?? comparison?.leaks ?? [];
  const lines = [
    ...leaks.map((leak) => ({ ...leak, leaks: true })),
    ...(found?.suspects ?? []).map((suspect) => ({ ...suspect, leaks: false })),
  ];
  const findings = found && { ...describeNativeFindings(found), leak: found.pair && { inputs: [] } };
  // The verdict has said all that the comparison's notes would.
  return new FinishedRuns(sides, [], findings, {
    comparison: comparison && (found ? { ...comparison, notes: [] } : comparison),
    lines,
  });
}
