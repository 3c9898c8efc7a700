/** Runs, compares and checks the functions of a compiled program. */
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { UserError } from '../base/errors';
import { about } from '../base/file-error';
import { checkNative } from '../native/check';
import { savedRun } from '../native/compare';
import { inputOf, inputsIn, inputsLike, type Input, type Inputs } from '../native/inputs';
import { KnownFindings } from '../native/known-findings';
import { declareAlike, unlikeDivisions } from '../native/observation';
import { parseRanges } from '../native/public-bytes';
import type { Traced } from '../native/search';
import { NeverCalled, Tracer, USUAL_BLOCK } from '../native/tracer';
import { summedUp } from '../native/verdict';
import { Random } from '../random/random';
import { readBytes, readText, type Host } from './host';
import type { CheckJob, JobOn, ProgramOnInput } from './job';
import { sideOf } from './on-traces';
import type { Outcome, Side } from './report';

export async function runProgram(job: JobOn<ProgramOnInput>, host: Host): Promise<Outcome> {
  const { subject } = job;
  const { files, cwd, supervisor } = host;
  const [{ block = USUAL_BLOCK }, names] = [subject, [...new Set([subject.function].flat())]];
  const publicBytes = subject.public === undefined ? undefined : parseRanges(subject.public);
  if (names.length > 1 && job.kind !== 'check')
    throw new UserError('A trace is of one function. Only a check takes several.');
  const program = files.pathOf(subject.program);
  host.onCodeRead?.([program, files.pathOf(subject.input)]);
  host.onProgress?.({ message: 'Preparing the tracer…' });
  const tracers: Tracer[] = [];
  for (const name of names)
    tracers.push(await Tracer.open({ ...subject, function: name, program, publicBytes, cwd }, supervisor));
  if (job.kind === 'check') return check(job, tracers, block, host);

  const [tracer] = tracers;
  const notice = (message: string): void => host.onNotice?.({ message });
  async function runOn(input: Input): Promise<Traced> {
    const traced = { input, ...(await tracer.observe(input.bytes)) };
    if (tracer.exitCode !== 0) notice(`${tracer.name} exited with code ${tracer.exitCode}.`);
    if (!traced.hadInput) notice(`The input never reached ${names[0]}, so the trace shows nothing about it.`);
    // A comparison says so itself.
    if (traced.recording.threads && job.kind === 'run')
      notice('Other threads ran meanwhile, and what they did is not in the trace.');
    return traced;
  }
  const side = async (name: string, traced: Traced): Promise<Side> =>
    sideOf(name, await savedRun(tracer.name, traced, block));
  const first = await runOn(await readInput(subject.input, host));
  const sides = [await side(files.nameOf(subject.input), first)];
  if (job.kind === 'run') return { sides };

  const { other } = job;
  const second = await runOn(
    other.kind === 'twin'
      ? inputsLike(first.input, new Random(other.seed), publicBytes).another()
      : await readInput(other.file, host),
  );
  if (Buffer.compare(first.input.bytes, second.input.bytes) === 0)
    notice('Both inputs are the same, so matching traces show nothing.');
  if (!declareAlike(first, second))
    notice('The values that are declared public differ, which may explain a difference. A check allows for that.');
  if (unlikeDivisions(first, second).length > 0)
    notice('The operands of a division differ, which no trace shows. A check says where.');
  return {
    sides: [...sides, await side(other.kind === 'twin' ? second.input.name : files.nameOf(other.file), second)],
  };
}

function readInput(file: string, host: Host): Promise<Input> {
  const name = file === '-' ? 'the input' : basename(host.files.nameOf(file));
  return about(file, async () => inputOf(name, await readBytes(host, file)));
}

async function readKnown(
  { subject: { known }, outputs }: CheckJob<ProgramOnInput>,
  host: Host,
): Promise<KnownFindings | undefined> {
  if (known === undefined) return undefined;
  const [path, isUpdated] = [host.files.pathOf(known), outputs?.known !== undefined];
  const text = isUpdated && !existsSync(path) ? undefined : (await readText(host, known)).text;
  return about(known, async () => KnownFindings.from(text, path, isUpdated));
}

async function check(job: CheckJob<ProgramOnInput>, tracers: Tracer[], block: number, host: Host): Promise<Outcome> {
  const { subject, seed, runs } = job;
  const path = host.files.pathOf(subject.input);
  const own = (await stat(path).catch(() => undefined))?.isDirectory()
    ? undefined
    : await readInput(subject.input, host);
  const [known, unsaved] = [await readKnown(job, host), Object.keys(host.files.unsaved ?? {})];
  const results = [];
  for (const tracer of tracers) {
    const [{ function: name, publicBytes }, random] = [tracer.target, new Random(seed)];
    const inputs = own
      ? inputsLike(own, random, publicBytes)
      : await about(subject.input, () => inputsIn(path, random));
    const onProgress = (step: string, done: number): void =>
      host.onProgress?.({ message: `Checking ${name} for leaks · ${step}`, done });
    const found = await checkNative(tracer, inputs, { block, seed, runs, known, unsaved, onProgress });
    const shown = host.preview === 'picture' ? found.pair : undefined;
    results.push({ tracer, inputs, shown, check: { ...found.check, function: name } });
  }
  const checks = results.map((each) => each.check);
  const { check: whole, worst } = checks.length > 1 ? summedUp(checks) : { check: checks[0], worst: 0 };
  const { tracer, inputs, shown = [] } = results[worst];
  const checked = { name: tracer.name, check: whole, known: known?.text };
  if (host.preview !== 'picture') return { checked, sides: [] };

  host.onProgress?.({ message: 'Looking up the lines…' });
  const pair = await twoRuns(tracer, inputs, shown);
  const sides = await Promise.all(
    pair.map(async (traced) => sideOf(traced.input.name, await savedRun(tracer.name, traced, block))),
  );
  const sources = pair.flatMap(({ recording }) =>
    recording.sites.flatMap(({ frames = [] }) => frames.flatMap(({ own, file }) => (own && file) || [])),
  );
  host.onCodeRead?.([tracer.target.program, path, ...new Set(sources)]);
  return { checked, sides };
}

/** Those that the search has, or else the first that reach the function. */
async function twoRuns(tracer: Tracer, { own, others }: Inputs, found: readonly Traced[]): Promise<Traced[]> {
  const runs = [...found];
  const unlessNeverCalled = (error: unknown): Promise<undefined> =>
    error instanceof NeverCalled ? Promise.resolve(undefined) : Promise.reject(error);
  for (const input of [own, ...others]) {
    const observation = runs.length < 2 && (await tracer.observe(input.bytes).catch(unlessNeverCalled));
    if (observation) runs.push({ input, ...observation });
  }
  return runs;
}
