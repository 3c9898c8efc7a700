/** Runs a program under Valgrind, and reads what tracer.c wrote. Whatever would make a trace worthless is an error. */
import { closeSync, openSync, rmSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { UserError } from '../base/errors';
import { count } from '../base/wording';
import { RECORD_WORDS, type Region, type Site } from '../trace/recording';
import { cachedTools } from './build-tools';
import type { Declaration, Observation } from './observation';
import { execute, type Ending, type Guardian } from './programs';
import { checkRanges, type ByteRange } from './public-bytes';
import { sourcePath } from './source-lines';
import { findFunction, type FunctionSymbol } from './symbols';

export const MAX_RECORDS = 20_000_000;
export const USUAL_SECONDS = 120;
/** A cache line. */
export const USUAL_BLOCK = 64;

export interface Target {
  readonly program: string;
  readonly function: string;
  /** `{}` stands for the input's path. Without it the input goes to standard input. By default, `{}` alone. */
  readonly args?: readonly string[];
  readonly publicBytes?: readonly ByteRange[];
  readonly cwd?: string;
  /** For each run. */
  readonly seconds?: number;
}

/** The program ran well, and did not call the function. */
export class NeverCalled extends UserError {}

export class Tracer {
  runs = 0;
  /** Of the last run. */
  exitCode = 0;

  private constructor(
    readonly target: Target,
    readonly entries: readonly FunctionSymbol[],
    readonly tools: string,
    private readonly guardian?: Guardian,
  ) {}

  static async open(target: Target, guardian?: Guardian): Promise<Tracer> {
    const tools = await cachedTools();
    return new Tracer(target, await findFunction(target.program, target.function), tools, guardian);
  }

  get name(): string {
    return basename(this.target.program);
  }

  observe(input: Uint8Array): Promise<Observation> {
    const { entries, target, name } = this;
    const { publicBytes = [] } = target;
    checkRanges(publicBytes, input.length);
    const flags = (folder: string): string[] => [
      ...['--tool=tracer', `--folder=${folder}`, `--limit=${MAX_RECORDS}`, `--object=${entries[0].object}`],
      ...entries.map(({ offset }) => `--entry=0x${offset.toString(16)}`),
    ];
    return this.underValgrind(
      input,
      flags,
      () => ({ VALGRIND_LIB: this.tools }),
      async (folder, { code, stderr }, log) => {
        const lines = (await readFile(join(folder, 'notes'), 'utf8').catch(() => ''))
          .split('\n')
          .map((line) => line.split('\t'));
        const [, tooLong, readInput, hadInput, threads] =
          lines.find(([kind]) => kind === 'end')?.map((flag) => flag === '1') ?? [];
        const said = lastLineOf(stderr);
        const exit = code === 0 ? '' : ` It exited with code ${code}${said && `, and said: ${said}`}`;
        if (tooLong === undefined)
          throw new UserError(
            `Valgrind could not follow ${name} to its end. If it starts another program, give that one. ${lastLineOf(log) || said}`,
          );
        if (tooLong)
          throw new UserError(
            `${target.function} makes more than ${count(MAX_RECORDS)} accesses, the most that a trace may have. Use a smaller input, or check a function that it calls.`,
          );
        const hasOwnSecrets = lines.some(([kind]) => kind === 'secret');
        if (!readInput && !hasOwnSecrets)
          throw new UserError(
            `${name} never read its input. It gets the path as its argument; to pass it otherwise, give the arguments after --, with {} for the path, or without {} for standard input.${exit}`,
          );
        const [records, divisions] = await Promise.all(
          ['records', 'divisions'].map((file) => wordsIn(join(folder, file))),
        );
        if (records.length === 0)
          throw new NeverCalled(
            `${name} never called ${target.function}, so its trace is empty. If the call was inlined, mark the function __attribute__((noinline)), or in Rust #[inline(never)].${exit}`,
          );
        const { sites, regions } = tablesOf(lines);
        const declared = (wanted: string): (Declaration & { site: Site })[] =>
          lines.flatMap(([kind, site, at, bytes, value]) =>
            kind === wanted && RECORD_WORDS * Number(at) < records.length
              ? { site: sites[Number(site)], at: Number(at), bytes: Number(bytes), value }
              : [],
          );
        const secretMarks = [...new Set(declared('secret').map(({ site }) => site))];
        if (!hadInput && secretMarks.length === 0)
          throw new UserError(
            `${target.function} had ended before ${name} read its input, so it saw no secret. Name the function that gets it.`,
          );
        this.exitCode = code ?? 0;
        const given = publicBytes.map(([start, end]) => ({
          ...{ at: 0, bytes: end - start },
          value: Buffer.from(input.subarray(start, end)).toString('hex'),
        }));
        return {
          recording: { function: target.function, records, threads, sites, regions },
          declarations: [...given, ...declared('public')],
          ...{ secretMarks, hadInput, divisions },
        };
      },
    );
  }

  /** Every run has a folder with a path of the same length, since a longer argument would move the stack. */
  async underValgrind<T>(
    input: Uint8Array,
    flags: (folder: string) => string[],
    variables: (inputPath: string) => NodeJS.ProcessEnv,
    read: (folder: string, ending: Ending, log: string) => Promise<T>,
  ): Promise<T> {
    const { target, guardian, name } = this;
    const { args = ['{}'], cwd, seconds = USUAL_SECONDS } = target;
    const folder = await mkdtemp(join(resolve(tmpdir()), 'oblivious-native-'));
    const [path, logPath] = [join(folder, 'input'), join(folder, 'log')];
    const cleanUp = (): void => rmSync(folder, { recursive: true, force: true });
    await guardian?.draftBegun(folder);
    process.once('exit', cleanUp);
    try {
      await writeFile(path, input);
      const stdin = openSync(args.some((arg) => arg.includes('{}')) ? '/dev/null' : path, 'r');
      const ending = await execute(
        'valgrind',
        [
          // Otherwise a load whose value is never used is dropped, and with it a leak.
          ...['--command-line-only=yes', '--vgdb=no', '--vex-iropt-register-updates=allregs-at-each-insn'],
          ...[
            `--log-file=${logPath}`,
            ...flags(folder),
            resolve(target.program),
            ...args.map((arg) => arg.split('{}').join(path)),
          ],
        ],
        // Binding at start keeps the dynamic linker out of the trace.
        {
          env: { ...process.env, LD_BIND_NOW: '1', ...variables(path) },
          cwd,
          stdin,
          keepsOutput: false,
          seconds,
          guardian,
        },
      ).finally(() => closeSync(stdin));
      this.runs++;
      const log = await readFile(logPath, 'utf8').catch(() => '');
      if (ending.timedOut)
        throw new UserError(
          `${name} had not ended after ${seconds} s under Valgrind. Use a smaller input, or allow more time (--timeout).`,
        );
      if (/unhandled instruction/.test(log))
        throw new UserError(
          `${name} has an instruction that Valgrind lacks, most likely one of AVX-512. Build it for AVX2 at most, as with -march=haswell.`,
        );
      if (/debuginfo reader: Possibly corrupted/.test(log))
        throw new UserError(`Valgrind cannot read the debug information of ${name}. Build it with -gdwarf-4.`);
      if (ending.signal) {
        const where = /at 0x\w+: (.*)/.exec(log)?.[1];
        throw new UserError(
          `${name} crashed with ${ending.signal}${where ? ` in ${where}` : ''}. Run it by itself on this input, and mend that first.`,
        );
      }
      return await read(folder, ending, log);
    } finally {
      process.off('exit', cleanUp);
      await rm(folder, { recursive: true, force: true });
    }
  }
}

async function wordsIn(path: string): Promise<Uint32Array> {
  const read = await readFile(path);
  const bytes = read.byteOffset % 4 ? Uint8Array.from(read) : read;
  return new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

const lastLineOf = (text: string): string =>
  text
    .replace(/^==\d+== ?/gm, '')
    .trim()
    .split('\n')
    .at(-1) ?? '';

function tablesOf(lines: readonly string[][]): { sites: Site[]; regions: Region[] } {
  const sites = lines.flatMap(([kind, address, offset, object, folder, source, name]) =>
    kind === 'site'
      ? {
          address: Number(address),
          offset: Number(offset),
          object,
          function: name.replace(/@.*/, ''),
          file: source && sourcePath(folder, source),
        }
      : [],
  );
  let blocks = 0;
  const regions = lines.flatMap(([kind, base, text]): Region | [] => {
    if (kind === 'heap') {
      const [ordinal, ...origin] = text.split(' ').map(Number);
      return {
        key: [kind, ordinal, ...origin.map((site) => sites[site].address)].join(' '),
        name: `heap block ${++blocks}`,
        origin,
      };
    }
    const name = { stack: 'stack', global: text, mapped: text ? `data of ${basename(text)}` : 'other memory' }[kind];
    return name === undefined ? [] : { key: `${kind} ${base} ${name}`, name, base: Number(base) };
  });
  return { sites, regions };
}
