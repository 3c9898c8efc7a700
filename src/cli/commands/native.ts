/** `run`, `diff` and `check` on a function of a compiled program. */
import { writeFile } from 'node:fs/promises';
import { UserError } from '../../engine/base/errors';
import { CATALOG } from '../../engine/catalog/catalog';
import { align } from '../../engine/native/align';
import { checkNative } from '../../engine/native/check';
import { countsOf, describeNativeRun, savedRun, type NativeTrace } from '../../engine/native/compare';
import { describeNativeFindings, type NativeFindings } from '../../engine/native/findings';
import { inputsAt, inputsLike, readInput, type Input } from '../../engine/native/inputs';
import { AlignedDifferences } from '../../engine/native/picture';
import { isExecutable } from '../../engine/native/symbols';
import { Tracer, USUAL_BLOCK } from '../../engine/native/tracer';
import { freshSeed, Random } from '../../engine/random/random';
import { nest } from '../../engine/runs/report';
import { exportTrace, TRACE_FORMATS } from '../../engine/trace/export';
import { isAlgorithmPath } from '../../engine/user-code/load';
import { wholeNumber, type Flags } from '../arguments';
import { about, outputFile, readBytes } from '../files';
import { lineOf, placeAsJson, placeInWords } from '../native-places';
import { parent } from '../parent';
import { sarifOf } from '../sarif';
import { aligned, located, print, printJson, showProgress, warn } from '../terminal';
import { expectWords } from './command';
import { printComparison } from './diff';

interface Setup {
  readonly tracer: Tracer;
  readonly block: number;
  readonly seed: number;
  readonly flags: Flags;
}

/** A program that is called `sort` does not take the place of our own, unless a function is named. */
export function isNativeCommand([command = '', program = '']: readonly string[], flags: Flags): boolean {
  if (!['run', 'diff', 'check'].includes(command)) return false;
  const isAlgorithm = isAlgorithmPath(program) || CATALOG.some(({ name }) => name === program);
  return flags.function !== undefined || (!isAlgorithm && isExecutable(program));
}

export async function nativeCommand(
  [command, ...words]: readonly string[],
  flags: Flags,
  args?: readonly string[],
): Promise<0 | 1> {
  expectWords(
    words,
    2,
    command === 'diff' ? 3 : 2,
    `${command} <program> <input>${command === 'diff' ? ' [<other>]' : ''} --function NAME`,
  );
  const [program, path, other] = words;
  if (flags.function === undefined)
    throw new UserError(`Say which function of ${program} to trace, with --function NAME.`);
  const target = { program, function: flags.function, args, seconds: wholeNumber(flags, 'timeout', 1) };
  const [block, seed] = [wholeNumber(flags, 'block', 1) ?? USUAL_BLOCK, wholeNumber(flags, 'seed') ?? freshSeed()];
  const saveTrace = outputFile(flags.trace, TRACE_FORMATS);
  const setup = { tracer: await Tracer.open(target, parent.notify), block, seed, flags };
  if (command === 'check') return check(setup, path);

  const input = await inputAt(path);
  const first = await runOn(setup, input);
  await saveTrace?.((format) => exportTrace(format, first));
  if (command === 'run') return printRun(first, flags);
  const second = other === undefined ? inputsLike(input, new Random(seed)).another() : await inputAt(other);
  if (Buffer.compare(input.bytes, second.bytes) === 0)
    warn(located('note: Both inputs are the same, so matching traces show nothing.'));
  const name = other ?? `a random input (seed ${seed})`;
  return printComparison(
    [
      { name: path, saved: first },
      { name, saved: await runOn(setup, second) },
    ],
    flags,
  );
}

function inputAt(path: string): Promise<Input> {
  return about(path, async () =>
    path === '-' ? { name: 'the input', bytes: await readBytes(path) } : readInput(path),
  );
}

async function runOn({ tracer, block }: Setup, input: Input): Promise<NativeTrace> {
  const recording = await tracer.record(input.bytes);
  if (tracer.exitCode !== 0) warn(located(`note: ${tracer.name} exited with code ${tracer.exitCode}.`));
  return savedRun(tracer.name, { input, recording }, block);
}

function printRun(saved: NativeTrace, flags: Flags): 0 {
  const { algorithm, parameters, trace, recording } = saved;
  const facts = describeNativeRun(saved);
  if (recording.threads) warn(located('note: Other threads ran meanwhile, and what they did is not in the trace.'));
  if (flags.json)
    printJson({
      algorithm,
      parameters,
      io: { ...trace.totals, ...countsOf(recording) },
      rounds: nest(trace.rounds),
      digest: trace.digest,
    });
  else
    print(
      ...aligned([
        ['Program', algorithm],
        ['Public', facts.parameters],
        ['Cost', facts.cost],
        ['Digest', trace.digest],
      ]),
    );
  return 0;
}

async function check({ tracer, block, seed, flags }: Setup, path: string): Promise<0 | 1> {
  const random = new Random(seed);
  const inputs =
    path === '-' ? inputsLike(await inputAt(path), random) : await about(path, () => inputsAt(path, random));
  const onProgress = (message: string): void => showProgress({ message });
  const findings = await checkNative(tracer, inputs, { block, seed, runs: wholeNumber(flags, 'runs', 2), onProgress });
  const { leaks, suspects, pair } = findings;
  const { title, detail } = describeNativeFindings(findings);
  if (flags.json) printJson({ algorithm: tracer.name, summary: `${title} ${detail}`, ...asJson(findings) });
  else {
    const places = [
      ...leaks.flatMap((leak) => placeInWords('leak', leak)),
      ...suspects.flatMap((each) => placeInWords('suspect', each)),
    ];
    print(title, detail, ...places, '', `Replay with --seed ${seed}.`);
  }
  const { sarif } = flags;
  const marks = { leaks: leaks.map((cause) => ({ cause, text: cause.reason })), suspects };
  if (sarif !== undefined) await about(sarif, () => writeFile(sarif, sarifOf(marks)));
  return pair || (flags.strict && suspects.length > 0) ? 1 : 0;
}

function asJson({
  verdict,
  seed,
  inputs,
  runs,
  statistics,
  leaks,
  suspects,
  pair,
  block,
  notes,
}: NativeFindings): object {
  const found = {
    verdict,
    seed,
    inputs,
    runs,
    statistics,
    proved: false,
    suspects: suspects.map(placeAsJson),
    leaks: leaks.map(placeAsJson),
    notices: notes,
  };
  if (!pair) return found;
  const [a, b] = [pair[0].recording, pair[1].recording];
  const first = lineOf(leaks[0] ?? {});
  const leak = {
    inputs: pair.map(({ input }) => Buffer.from(input.bytes).toString('base64')),
    firstDifference: new AlignedDifferences([a, b], align(a, b, block)).first ?? 0,
  };
  return { ...found, leak: { ...leak, ...first, ...(first.line && { cause: first }) } };
}
