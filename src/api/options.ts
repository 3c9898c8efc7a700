import { inspect } from 'node:util';
import { UserError } from '../engine/base/errors';
import { MODES } from '../engine/catalog/parameters';
import { parseGraphClass } from '../engine/graphs/graph-class';
import type { RunOptions } from '../engine/runs/run';
import type * as Api from './oblivious';

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const TEXT: Rule = ['a string', isText];
const WHOLE: Rule = ['a whole number', (value) => Number.isSafeInteger(value) && Number(value) >= 0];
const MODE: Rule = ['"auto", "always" or "never"', (value) => MODES.some((mode) => mode === value)];

const RULES: Record<keyof Api.Options | keyof Api.CleanOptions | 'seed', Rule> = {
  ...{ block: WHOLE, memory: WHOLE, padVertices: WHOLE, padEdges: WHOLE, shortcuts: MODE, trim: MODE },
  ...{ class: TEXT, root: TEXT, source: TEXT, sink: TEXT, store: TEXT },
  seed: ['a number', Number.isFinite],
  pairs: [
    'a list of pairs of names',
    (value) =>
      Array.isArray(value) &&
      value.every((pair) => Array.isArray(pair) && pair.slice(0, 2).filter(isText).length === 2),
  ],
  settings: [
    'an object of numbers',
    (value) => typeof value === 'object' && Object.values(value ?? {}).every(Number.isFinite),
  ],
  remove: ['true or false', (value) => typeof value === 'boolean'],
  names: ['a list of strings', (value) => Array.isArray(value) && value.every(isText)],
  signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
  onProgress: ['a function', (value) => typeof value === 'function'],
};

/** JavaScript callers have no compiler to catch a bad value. */
export function checkOptions(options: Api.Options): void {
  for (const [name, [expected, holds]] of Object.entries(RULES)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && value !== null && !holds(value))
      throw new UserError(`The option ${name} must be ${expected}, not ${inspect(value)}.`);
  }
}

/** The options in the engine's terms. */
export function runOptions(options: Api.Options): RunOptions {
  checkOptions(options);
  const { class: graphClass = 'any', pairs, ...rest } = options;
  return { ...rest, graphClass: parseGraphClass(graphClass), pairs: pairs?.map(([u, v]) => ({ u, v })) };
}
