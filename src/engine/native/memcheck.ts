/** Suspects from one run under memcheck, which follows the input's bytes to the branches and addresses that they decide. */
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { SaxesParser } from 'saxes';
import { Kind, RECORD_WORDS, type Recording } from '../trace/recording';
import { PRELOAD } from './build-tools';
import { disassemble } from './instructions';
import type { Spot } from './leaking-lines';
import type { Observation } from './observation';
import { frameAt, sourcePath } from './source-lines';
import type { Tracer } from './tracer';

type Fields = Partial<Record<string, string>>;

const KINDS: Partial<Record<string, Spot['kind']>> = { UninitCondition: 'branch', UninitValue: 'address' };

/** Valgrind carries out a bit test on two registers by way of the stack, which the processor does not. */
const BIT_TEST = /^bt[src]? %\w+,%/;

/** `isMarked` is false if the input could not be, as in a static binary. The observation is of the same input. */
export function taintedPlaces(
  tracer: Tracer,
  input: Uint8Array,
  { recording }: Observation,
): Promise<{ isMarked: boolean; spots: Spot[] }> {
  const flags = (folder: string): string[] => [
    '--tool=memcheck',
    '--xml=yes',
    `--xml-file=${join(folder, 'report')}`,
    '--child-silent-after-fork=yes',
    '--error-limit=no',
    '--num-callers=100',
    '--leak-check=no',
    // Otherwise `secret && public` is one branch, and a function's first instruction counts as its caller's.
    '--vex-guest-chase=no',
  ];
  const variables = (path: string): NodeJS.ProcessEnv => ({
    OBLIVIOUS_INPUT: path,
    OBLIVIOUS_PUBLIC: tracer.target.publicBytes?.flat().join(' ') ?? '',
    LD_PRELOAD: [join(tracer.tools, PRELOAD), process.env.LD_PRELOAD].filter(Boolean).join(':'),
  });
  return tracer.underValgrind(input, flags, variables, async (folder) => {
    const report = await readFile(join(folder, 'report'), 'utf8').catch(() => '');
    const { names, callers } = entriesOf(recording);
    const offsetOf = offsetsIn(report);
    const found = errorsIn(report).flatMap(({ kind = '', stack }) => {
      // After a tail call the function is off the stack, and only its caller is left to go by.
      const [own, caller] = [
        stack.findLastIndex(({ fn = '' }) => names.has(fn.replace(/@.*/, ''))),
        stack.findIndex(({ ip }) => callers.has(Number(ip))),
      ];
      const inOtherThread = recording.threads && stack.some(({ fn }) => fn === 'start_thread');
      const end = own >= 0 ? own + 1 : caller > 0 ? caller + 1 : inOtherThread ? stack.length : 0;
      const frames = stack
        .slice(0, end)
        .map(({ fn, obj = '', dir, file, line }) =>
          fn
            ? frameAt(obj, fn, file && sourcePath(dir ?? '', file), Number(line))
            : { function: `unnamed code of ${basename(obj)}` },
        );
      const [what, { obj: object = '', ip }] = [KINDS[kind], stack[0] ?? {}];
      // Memcheck puts its own copies in the place of functions such as memcmp.
      const offset = basename(object).startsWith('vgpreload') ? undefined : offsetOf(Number(ip));
      return what && frames.length > 0 ? { kind: what, frames, object, offset } : [];
    });
    const texts = new Map<string, Map<number, string>>();
    for (const object of new Set(found.map((each) => each.object)))
      texts.set(
        object,
        await disassemble(
          object,
          found.flatMap((each) => (each.object === object && each.offset) || []),
        ),
      );
    const spots = found.flatMap(({ kind, frames, object, offset = 0 }): Spot[] => {
      const instruction = texts.get(object)?.get(offset);
      if (BIT_TEST.test(instruction ?? '')) return [];
      return [{ kind, frames, site: frames[0].file ? undefined : { object, offset, instruction } }];
    });
    return { isMarked: report.includes('input marked'), spots };
  });
}

/** From an address in memory to that in its object's file, by what mark-input.c has printed. */
function offsetsIn(report: string): (address: number) => number | undefined {
  const parts = Array.from(report.matchAll(/<text>code (\d+) (\d+) (\d+)/g), (match) => match.slice(1).map(Number));
  return (address) =>
    parts
      .flatMap(([bias, start, size]) =>
        address - bias >= start && address - bias < start + size ? address - bias : [],
      )
      .at(0);
}

/** What Valgrind calls the function, and the addresses that it is called from. */
function entriesOf({ records, sites }: Recording): { names: Set<string>; callers: Set<number> } {
  const [names, callers] = [new Set<string>(), new Set<number>()];
  for (let at = 0, depth = 0; at < records.length; at += RECORD_WORDS) {
    const kind = records[at] & 7;
    if (kind === Kind.return) depth--;
    if (kind !== Kind.call || depth++ > 0) continue;
    names.add(sites[records[at + 2]].function);
    callers.add(sites[records[at] >>> 3].address);
  }
  return { names, callers };
}

function errorsIn(report: string): { kind?: string; stack: Fields[] }[] {
  const errors: ReturnType<typeof errorsIn> = [];
  const [parser, path] = [new SaxesParser(), [] as string[]];
  let stacks = 0;
  parser.on('opentag', ({ name }) => {
    path.push(name);
    if (name === 'error') stacks = (errors.push({ stack: [] }), 0);
    if (name === 'stack') stacks++;
    if (name === 'frame' && path[1] === 'error' && stacks === 1) errors.at(-1)?.stack.push({});
  });
  parser.on('closetag', () => path.pop());
  parser.on('text', (text) => {
    const error = path[1] === 'error' ? errors.at(-1) : undefined;
    const frame = path[3] === 'frame' && stacks === 1 ? error?.stack.at(-1) : undefined;
    if (error && path[2] === 'kind') error.kind = text;
    if (frame && path[4]) frame[path[4]] = text;
  });
  parser.write(report);
  return errors;
}
