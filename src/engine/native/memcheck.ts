/** Suspects from one run under memcheck, which follows the input's bytes to the branches and addresses that they decide. */
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { SaxesParser } from 'saxes';
import { Kind, RECORD_WORDS, type Frame, type Recording } from '../trace/recording';
import type { Parting } from './align';
import { PRELOAD } from './build-tools';
import { frameAt, sourcePath } from './source-lines';
import type { Tracer } from './tracer';

export interface Tainted {
  readonly kind: Parting['kind'];
  /** Innermost first. */
  readonly frames: readonly Frame[];
}

type Fields = Partial<Record<string, string>>;

const KINDS: Partial<Record<string, Tainted['kind']>> = { UninitCondition: 'branch', UninitValue: 'address' };

/** Undefined if the input could not be marked, as in a static binary. `recording` is of the same input. */
export function taintedPlaces(tracer: Tracer, input: Uint8Array, recording: Recording): Promise<Tainted[] | undefined> {
  const flags = (folder: string): string[] => [
    '--tool=memcheck',
    '--xml=yes',
    `--xml-file=${join(folder, 'report')}`,
    '--child-silent-after-fork=yes',
    '--error-limit=no',
    '--num-callers=100',
    '--leak-check=no',
  ];
  const variables = (path: string): NodeJS.ProcessEnv => ({
    OBLIVIOUS_INPUT: path,
    LD_PRELOAD: [join(tracer.tools, PRELOAD), process.env.LD_PRELOAD].filter(Boolean).join(':'),
  });
  return tracer.underValgrind(input, flags, variables, async (folder) => {
    const report = await readFile(join(folder, 'report'), 'utf8').catch(() => '');
    if (!report.includes('input marked')) return undefined;
    const { names, callers } = entriesOf(recording);
    return errorsIn(report).flatMap(({ kind = '', stack }) => {
      // After a tail call the function is off the stack, and only its caller is left to go by.
      const [own, caller] = [
        stack.findLastIndex(({ fn = '' }) => names.has(fn.replace(/@.*/, ''))),
        stack.findIndex(({ ip }) => callers.has(Number(ip))),
      ];
      const inOtherThread = recording.threads && stack.some(({ fn }) => fn === 'start_thread');
      const end = own >= 0 ? own + 1 : caller > 0 ? caller + 1 : inOtherThread ? stack.length : 0;
      const frames = stack
        .slice(0, end)
        .map(({ fn, obj, dir, file, line }) =>
          fn
            ? frameAt(fn, file && sourcePath(dir ?? '', file), Number(line))
            : { function: `unnamed code of ${basename(obj ?? '')}` },
        );
      const found = KINDS[kind];
      return found && frames.length > 0 ? { kind: found, frames } : [];
    });
  });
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
