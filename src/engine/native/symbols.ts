/** The functions of a program, and which of them a name means. */
import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { UserError } from '../base/errors';
import { outputOf } from './programs';

export interface FunctionSymbol {
  readonly object: string;
  readonly offset: number;
  readonly mangled: string;
  /** Demangled, with its parameters. */
  readonly signature: string;
}

/** As many as the tracer takes. */
const MAX_ENTRIES = 64;

/** Whether a file is a compiled program, of any system. */
export function isExecutable(path: string): boolean {
  return /^(7f454c46|4d5a|cffaedfe|cafebabe)/.test(headOf(path).toString('hex'));
}

function headOf(path: string): Buffer {
  if (!existsSync(path) || !statSync(path).isFile()) return Buffer.alloc(0);
  const [head, file] = [Buffer.alloc(20), openSync(path, 'r')];
  readSync(file, head);
  closeSync(file);
  return head;
}

export async function functionsOf(path: string): Promise<FunctionSymbol[]> {
  if (!existsSync(path)) throw new UserError(`There is no program ${path}.`);
  const head = headOf(path).toString('hex');
  if (!/^7f454c4602.{26}3e00$/.test(head))
    throw new UserError(`${basename(path)} is not a program for Linux on x86-64.`);
  const object = realpathSync(path);
  const listed = await Promise.all(
    [[], ['--dynamic']].map((flags) => outputOf('nm', [...flags, '--defined-only', object])),
  );
  const found = [
    ...new Set(
      listed
        .join('')
        .replace(/@.*/g, '')
        .match(/^[0-9a-f]+ [TtWw] .+$/gm),
    ),
  ].map((line) => line.split(' '));
  const signatures = await demangled(found.map(([, , mangled]) => mangled));
  return found.map(([offset, , mangled], i) => ({
    object,
    offset: parseInt(offset, 16),
    mangled,
    signature: signatures[i],
  }));
}

/** Those of the runtime and of the standard libraries come last. */
export async function traceableNames(program: string): Promise<string[]> {
  const names = new Set((await functionsOf(program)).filter(isWhole).map(({ signature }) => plainName(signature)));
  const isRuntime = (name: string): number =>
    Number(/^([_<]|(std|core|alloc|gimli|addr2line|main|frame_dummy|data_start|(de)?register_tm_clones)\b)/.test(name));
  return [...names].sort((a, b) => isRuntime(a) - isRuntime(b) || a.localeCompare(b));
}

/** The rarely used part of a function is jumped to from the rest. */
const isWhole = ({ mangled }: FunctionSymbol): boolean => !/\.cold(\.\d+)?$/.test(mangled);

export async function demangled(names: readonly string[]): Promise<string[]> {
  const lines = names.length > 0 ? await outputOf('c++filt', ['--no-verbose'], names.join('\n')) : '';
  return lines.split('\n').map((name) => name.replace(/::h[0-9a-f]{16}(\.llvm\.\d+)?$/, ''));
}

/** Without the return type, template arguments and parameters, or the suffix of a copy that the compiler made. */
export function plainName(signature: string): string {
  // An operator's brackets are set aside, since they pair with nothing.
  const pattern = /\boperator(\(\)|\[\]| (new|delete)(\[\])?|[-+*/%^&|~!=<>]+)/;
  const operator = pattern.exec(signature)?.[0] ?? 'operator';
  let name = signature.replace(pattern, 'operator').replace(/\(anonymous namespace\)::|(?<=operator) (?=<)/g, '');
  for (let before = ''; name !== before;)
    [before, name] = [name, name.replace(/(?<=\w)(::)?<[^<>]*>|\[[^[\]]*\]|\([^()]*\)( const)?/g, '')];
  name = name.replace(/\.(constprop|isra|part|lto_priv|llvm)\b.*/, '').trim();
  return (name.startsWith('<') ? name : name.replace(/.* /, '')).replace(/\boperator\b/, () => operator);
}

/** In the program, or failing that in a library that it loads. Overloads and copies of one function all count. */
export async function findFunction(program: string, wanted: string): Promise<FunctionSymbol[]> {
  const own = await functionsOf(program);
  let [found, searched] = [matching(own, wanted), own];
  if (found.length === 0) {
    const libraries = (await outputOf('ldd', [realpathSync(program)])).match(/(?<==> |\t)\/.*(?= \(0x)/g) ?? [];
    for (const library of libraries) {
      const symbols = found.length === 0 ? await functionsOf(library) : [];
      [found, searched] = [
        [...found, ...matching(symbols, wanted)],
        [...searched, ...symbols],
      ];
    }
  }
  const names = [...new Set(found.map(({ signature }) => plainName(signature)))];
  if (names.length > 1 || found.length > MAX_ENTRIES)
    throw new UserError(
      `“${wanted}” could be ${names.length > 1 ? names.slice(0, 8).join(' or ') : `any of ${found.length} functions`}. Give the whole name.`,
    );
  if (found.length > 0) return found;
  // Libraries often put a prefix on their names with a macro.
  const alike = new Set(searched.map(({ signature }) => plainName(signature)).filter((name) => name.endsWith(wanted)));
  if (alike.size > 0)
    throw new UserError(
      `${basename(program)} has no function “${wanted}”. Did you mean ${[...alike].slice(0, 8).join(' or ')}?`,
    );
  const stripped = !own.some(({ mangled }) => mangled === 'main');
  const advice = stripped
    ? 'It has been stripped of its symbols: build it with -g, and do not strip it.'
    : 'If it was inlined, mark it __attribute__((noinline)), or in Rust #[inline(never)].';
  throw new UserError(`${basename(program)} has no function “${wanted}”. ${advice}`);
}

function matching(symbols: readonly FunctionSymbol[], wanted: string): FunctionSymbol[] {
  const whole = symbols.filter(isWhole);
  const ways = [
    ({ signature }: FunctionSymbol) => plainName(signature) === wanted,
    ({ signature, mangled }: FunctionSymbol) =>
      [mangled, signature].includes(wanted) || signature.includes(` ${wanted}(`),
    ({ signature }: FunctionSymbol) => plainName(signature).endsWith(`::${wanted}`),
  ];
  return ways.map((fits) => whole.filter(fits)).find(({ length }) => length > 0) ?? [];
}
