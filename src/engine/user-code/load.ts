/** Runs a user's TypeScript or JavaScript. It has this process's rights, so the caller must trust it. */
import { createRequire } from 'node:module';
import { basename, dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { compileFunction } from 'node:vm';
import type * as Api from '../catalog/context/algorithm-api';
import type { Algorithm } from '../catalog/algorithm';
import { UserError, type Place } from '../base/errors';
import { float, NONE } from '../primitives/layout';
import { customAlgorithm } from './custom-algorithm';
import { LOADER_NAMES, PACKAGE, Program, scriptOf, type SourceFile } from './program';
import { ThrowPlaces, withThrowsMarked } from './throw-places';

/** It decides how the graph is read, and so must be known before any of the file runs. */
const USES_DIRECTION = /^(?![ \t]*(?:\/\/|\/?\*)).*\b(?:export\s+const\s+|exports\.)usesDirection\s*=\s*true\b/m;
const LARGE_HEAP_BYTES = 500e6;

export interface FileAlgorithm extends Algorithm {
  readonly program: Program;
  /** The same algorithm, from rewritten code that can report to a watcher. */
  rewritten(rewrite: (file: SourceFile) => string, watcher: object): Algorithm;
}

export interface LoadOptions {
  /** By path, texts that count in place of those on disk. */
  readonly unsaved?: Readonly<Record<string, string>>;
  /** Whether nothing else runs in this process, so that any rejection which nobody handles is the algorithm's. */
  readonly ownProcess?: boolean;
}

export const isAlgorithmPath = (name: string): boolean => /\.[cm]?[jt]s$/.test(name);
export const isFileAlgorithm = (algorithm: Algorithm): algorithm is FileAlgorithm => 'program' in algorithm;

export function loadAlgorithm(file: string, source: string, { unsaved, ownProcess }: LoadOptions = {}): FileAlgorithm {
  // The engine's own frames come first, and the user's must still be among those kept.
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, 60);
  const program = new Program(file, source, unsaved);
  const rewritten: FileAlgorithm['rewritten'] = (rewrite, watcher) => {
    const throws = new ThrowPlaces();
    const evaluate = evaluator(program, rewrite, watcher, throws);
    const load = (): Api.Algorithm => {
      const exports = evaluate();
      const exported = exports?.default ?? exports;
      if (typeof exported !== 'function')
        throw new UserError('The file must export an async function as its default.', { file, line: 1 });
      return exported as Api.Algorithm;
    };
    const algorithm = customAlgorithm(basename(file), load, (work, session) =>
      (ownProcess ? withStrays(work, session) : work()).catch((error: unknown) =>
        Promise.reject(located(program, error, throws)),
      ),
    );
    return {
      ...algorithm,
      usesDirection: USES_DIRECTION.test(program.entry.code),
      callerNow: () => placeIn(program, new Error().stack),
    };
  };
  return { ...rewritten(({ code }) => code, {}), program, rewritten };
}

/** Each call runs all files afresh, so that no state passes between runs. */
function evaluator(
  program: Program,
  rewrite: (file: SourceFile) => string,
  watcher: object,
  throws: ThrowPlaces,
): () => { default?: unknown } | undefined {
  const compiled = new Map<SourceFile, (...args: unknown[]) => void>();
  const compile = (file: SourceFile): ((...args: unknown[]) => void) => {
    const known = compiled.get(file);
    if (known) return known;
    const code = scriptOf(file, rewrite(file));
    const names = file.commonJs ? LOADER_NAMES : LOADER_NAMES.slice(0, -2);
    compiled.set(file, compileFunction(withThrowsMarked(code), names, { filename: file.path }) as never);
    return compile(file);
  };
  try {
    compile(program.entry);
  } catch (error) {
    throw located(program, error, throws);
  }

  return () => {
    const modules = new Map<SourceFile, { exports: object }>();
    function load(file: SourceFile): object {
      const known = modules.get(file);
      if (known) return known.exports;
      const module = { exports: {} };
      modules.set(file, module);
      const nearby = createRequire(file.path);
      const require = (name: string): unknown => {
        if (name === PACKAGE) return { ...(file !== program.entry && installed(nearby)), NONE, float };
        const imported = program.imported(file, name);
        return imported && !imported.leftToNode ? load(imported) : nearby(imported?.path ?? name);
      };
      const { exports } = module;
      compile(file).call(
        exports,
        watcher,
        throws.noterFor(file.name),
        exports,
        Object.assign(require, nearby),
        module,
        file.path,
        dirname(file.path),
      );
      return module.exports;
    }
    return load(program.entry);
  };
}

/** A helper may use the library too, if that is installed beside it. */
function installed(nearby: NodeJS.Require): object {
  try {
    return nearby(PACKAGE);
  } catch {
    return {};
  }
}

class NotAwaited extends Error {}

/** Lets calls that were not awaited come to their end, and fails if one of them does. */
async function withStrays<T>(work: () => Promise<T>, session: { readonly busy: boolean }): Promise<T> {
  let stray: { cause: unknown } | undefined;
  const note = (cause: unknown): void => void (stray ??= { cause });
  process.on('unhandledRejection', note);
  const [outcome] = await Promise.allSettled([work()]);
  do await setImmediate();
  while (session.busy && !stray && outcome.status === 'fulfilled');
  await setImmediate();
  process.off('unhandledRejection', note);
  if (stray) throw new NotAwaited('', stray);
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

/** The innermost of the user's lines in a stack trace. */
function placeIn(program: Program, stack = ''): Place | undefined {
  const places = program.sources.flatMap(({ path, name }) => {
    const at = stack.indexOf(`${path}:`);
    const line = at < 0 ? NaN : parseInt(stack.slice(at + path.length + 1));
    return line > 0 ? { at, place: { file: name, line } } : [];
  });
  return places.sort((a, b) => a.at - b.at)[0]?.place;
}

function located(program: Program, error: unknown, throws: ThrowPlaces): UserError {
  if (error instanceof NotAwaited) {
    const { message, place } = located(program, error.cause, throws);
    return new UserError(`A call that was not awaited failed: ${message}`, place);
  }
  const place = (error instanceof Error ? placeIn(program, error.stack) : undefined) ?? throws.placeOf(error);
  if (error instanceof UserError && (error.place || !place)) return error;
  if (error instanceof Error) return new UserError(explain(error), place);
  if (!place) return new UserError(`A promise in ${basename(program.name)} was rejected with ${inspect(error)}.`);
  return new UserError(typeof error === 'string' && error ? error : `This line threw ${inspect(error)}.`, place);
}

/** Depending on its version, V8 meets an endless list with a crash, which the host explains, or with a terse error. */
function explain(error: Error): string {
  // Node adds the files that led to a missing module, on further lines.
  const message = error.message.replace(/\nRequire stack:.*/s, '');
  const outgrown =
    /maximum size exceeded|Invalid string length|allocation failed/.test(message) ||
    // `new Array(-1)` says the same.
    (message === 'Invalid array length' && process.memoryUsage().heapUsed > LARGE_HEAP_BYTES);
  return outgrown && error instanceof RangeError
    ? `The algorithm ran out of memory (${message}). Look for a list that grows without end.`
    : message;
}
