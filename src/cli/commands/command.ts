import { UserError } from '../../engine/base/errors';
import type { Flags } from '../arguments';
import type { Shell } from '../shell';

/** Resolves to the exit code. */
export type Command = (words: readonly string[], flags: Flags, shell: Shell) => Promise<0 | 1>;

type AtLeast<Count> = Count extends 2 ? readonly [string, string, ...string[]] : readonly string[];

export function expectWords<Least extends 0 | 1 | 2>(
  words: readonly string[],
  least: Least,
  most: number,
  usage: string,
): asserts words is AtLeast<Least> {
  if (words.length < least || words.length > most)
    throw new UserError(`Usage: oblivious ${usage}. See oblivious --help.`);
}
