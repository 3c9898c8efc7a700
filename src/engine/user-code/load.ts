import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { transform } from 'sucrase';
import type * as Api from './algorithm-api';
import type { Algorithm } from '../catalog/algorithm';
import { messageOf, UserError, type Place } from '../base/errors';
import { float, NONE } from '../primitives/layout';
import { customAlgorithm } from './custom-algorithm';

const PACKAGE = 'oblivious-graph-explorer';
const LARGE_HEAP_BYTES = 500e6;

/** Compiles a user's TypeScript or JavaScript. It runs with this process's rights, so the caller must trust it. */
export function loadAlgorithm(file: string, source: string): Algorithm {
  const filename = resolve(file);
  const placeIn = (stack = ''): Place | undefined => {
    const at = stack.indexOf(`${filename}:`);
    const line = at < 0 ? NaN : parseInt(stack.slice(at + filename.length + 1));
    return line > 0 ? { file, line } : undefined;
  };
  const located = (error: unknown): unknown => {
    const place = error instanceof Error ? placeIn(error.stack) : undefined;
    return error instanceof UserError && !place ? error : new UserError(explain(error), place ?? { file, line: 1 });
  };

  // The engine's own frames come first, and the user's must still be among those kept.
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, 60);
  const evaluate = compile(file, filename, source, located);
  const nearby = createRequire(filename);
  const require = Object.assign((name: string) => (name === PACKAGE ? { NONE, float } : nearby(name)), nearby);
  const algorithm = customAlgorithm(basename(file), () => {
    const module: { exports: { default?: unknown } } = { exports: {} };
    evaluate(module.exports, require, module);
    const exported = module.exports.default ?? module.exports;
    if (typeof exported === 'function') return exported as Api.Algorithm;
    throw new UserError('The file must export an async function as its default.', { file, line: 1 });
  });
  return {
    ...algorithm,
    callerNow: () => placeIn(new Error().stack),
    run: (...args) => algorithm.run(...args).catch((error: unknown) => Promise.reject(located(error))),
  };
}

/** Depending on its version, V8 meets an endless list with a crash, which the host explains, or with a terse error. */
function explain(error: unknown): string {
  const message = messageOf(error);
  const outgrown =
    /maximum size exceeded|Invalid string length|allocation failed/.test(message) ||
    // `new Array(-1)` says the same.
    (message === 'Invalid array length' && process.memoryUsage().heapUsed > LARGE_HEAP_BYTES);
  return outgrown && error instanceof RangeError
    ? `The algorithm ran out of memory (${message}). Look for a list that grows without end.`
    : message;
}

/** Sucrase keeps every statement on its line, so stack traces need no source map. */
function compile(
  file: string,
  filename: string,
  source: string,
  located: (error: unknown) => unknown,
): (...args: unknown[]) => void {
  try {
    const { code } = transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true });
    return compileFunction(code, ['exports', 'require', 'module'], { filename }) as (...args: unknown[]) => void;
  } catch (error) {
    const { loc } = error as { loc?: { line: number; column: number } };
    if (!loc) throw located(error);
    throw new UserError(`Syntax error: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`, { file, ...loc });
  }
}
