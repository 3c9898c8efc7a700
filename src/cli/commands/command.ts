import { UserError } from '../../engine/base/errors';
import type { Flags } from '../arguments';

/** Resolves to the exit code. */
export type Command = (words: readonly string[], flags: Flags) => Promise<0 | 1>;

export function expectWords(words: readonly string[], least: number, most: number, usage: string): void {
  if (words.length < least || words.length > most)
    throw new UserError(`Usage: oblivious ${usage}. See oblivious --help.`);
}
