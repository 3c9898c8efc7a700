/** Runs, compares and checks a function of a compiled program. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { about } from '../base/file-error';
import { checkNative, type Traced } from '../native/check';
import { savedRun } from '../native/compare';
import { inputOf, inputsIn, inputsLike, type Input } from '../native/inputs';
import { NeverCalled, Tracer, USUAL_BLOCK } from '../native/tracer';
import { Random } from '../random/random';
import { readBytes, type Host } from './host';
import type { CheckJob, JobOn, ProgramOnInput } from './job';
import { sideOf } from './on-traces';
import type { Outcome, Side } from './report';

export async function runProgram(job: JobOn<ProgramOnInput>, host: Host): Promise<Outcome> {
  const { subject } = job;
  const { files, cwd, supervisor } = host;
  const { block = USUAL_BLOCK } = subject;
  const program = files.pathOf(subject.program);
  host.onCodeRead?.([program, files.pathOf(subject.input)]);
  host.onProgress?.({ message: 'Preparing the tracer…' });
  const tracer = await Tracer.open({ ...subject, program, cwd }, supervisor);
  if (job.kind === 'check') return check(job, tracer, block, host);

  const notice = (message: string): void => host.onNotice?.({ message });
  async function runOn(name: string, input: Input): Promise<Side> {
    const recording = await tracer.record(input.bytes);
    if (tracer.exitCode !== 0) notice(`${tracer.name} exited with code ${tracer.exitCode}.`);
    // A comparison says so itself.
    if (recording.threads && job.kind === 'run')
      notice('Other threads ran meanwhile, and what they did is not in the trace.');
    return sideOf(name, await savedRun(tracer.name, { input, recording }, block));
  }
  const input = await readInput(subject.input, host);
  const first = await runOn(files.nameOf(subject.input), input);
  if (job.kind === 'run') return { sides: [first] };

  const { other } = job;
  const second =
    other.kind === 'twin' ? inputsLike(input, new Random(other.seed)).another() : await readInput(other.file, host);
  if (Buffer.compare(input.bytes, second.bytes) === 0)
    notice('Both inputs are the same, so matching traces show nothing.');
  return { sides: [first, await runOn(other.kind === 'twin' ? second.name : files.nameOf(other.file), second)] };
}

function readInput(file: string, host: Host): Promise<Input> {
  const name = file === '-' ? 'the input' : basename(host.files.nameOf(file));
  return about(file, async () => inputOf(name, await readBytes(host, file)));
}

async function check(job: CheckJob<ProgramOnInput>, tracer: Tracer, block: number, host: Host): Promise<Outcome> {
  const { subject, seed, runs } = job;
  const [path, random] = [host.files.pathOf(subject.input), new Random(seed)];
  const inputs = (await stat(path).catch(() => undefined))?.isDirectory()
    ? await about(subject.input, () => inputsIn(path, random))
    : inputsLike(await readInput(subject.input, host), random);
  const onProgress = (step: string, done: number): void =>
    host.onProgress?.({ message: `Checking for leaks · ${step}`, done });
  const { pair, ...found } = await checkNative(tracer, inputs, { block, seed, runs, onProgress });
  const checked = { name: tracer.name, check: found };
  if (host.preview !== 'picture') return { checked, sides: [] };

  host.onProgress?.({ message: 'Looking up the lines…' });
  const shown: Traced[] = [...(pair ?? [])];
  const unlessNeverCalled = (error: unknown): Promise<undefined> =>
    error instanceof NeverCalled ? Promise.resolve(undefined) : Promise.reject(error);
  for (const input of [inputs.own, ...inputs.others]) {
    const recording = shown.length < 2 && (await tracer.record(input.bytes).catch(unlessNeverCalled));
    if (recording) shown.push({ input, recording });
  }
  const sides = await Promise.all(
    shown.map(async (traced) => sideOf(traced.input.name, await savedRun(tracer.name, traced, block))),
  );
  const sources = shown.flatMap(({ recording }) =>
    recording.sites.flatMap(({ frames = [] }) => frames.flatMap(({ own, file }) => (own && file) || [])),
  );
  host.onCodeRead?.([tracer.target.program, path, ...new Set(sources)]);
  return { checked, sides };
}
