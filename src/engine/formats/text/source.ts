import { UserError } from '../../base/errors';
import type { Notice } from '../graph-file';
import { MAX_NESTING } from '../limits';
import { placeOf } from '../lines';
import { wholeNumber } from './numbers';
import { figure, quote } from './messages';

/** The text from offset `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A word or value, with where it stands. Scanners reuse their tokens, so copy one to keep it. */
export interface Token extends Span {
  readonly text: string;
}

export const ONLY_FIRST_GRAPH = 'The file holds more than one graph. Read only the first.';

/** The text being read, and the one way to say something about a place in it. */
export class Source {
  readonly notices: Notice[] = [];

  constructor(readonly text: string) {}

  /** For a file that stops too soon: its last visible character. */
  get ending(): Span {
    const end = this.text.trimEnd().length;
    return { start: Math.max(0, end - 1), end };
  }

  error(message: string, { start, end }: Span): UserError {
    const firstLine = /^.*/.exec(this.text.slice(start, end))?.[0] ?? '';
    return new UserError(message, { ...placeOf(this.text, start), length: firstLine.length || undefined });
  }

  notice(message: string, at?: Span): void {
    this.notices.push(at ? { message, line: placeOf(this.text, at.start).line } : { message });
  }

  /** For what a file may do on every line: only the first time is noted. */
  noticeOnce(message: string, at?: Span): void {
    if (!this.notices.some((notice) => notice.message === message)) this.notice(message, at);
  }

  /** The value of a header's count. */
  count(token: Token, what: string): number {
    const count = wholeNumber(token.text);
    if (count < 0) throw this.expected(`the number of ${what}`, token);
    return count;
  }

  expected(what: string, found: Token): UserError {
    return this.error(`Expected ${what}, but found ${found.text === '' ? 'nothing' : quote(found.text)}.`, found);
  }

  /** For a file that ends in the middle of something. */
  cutShort(inside: string, at = this.ending): UserError {
    return this.error(`The file ends inside ${inside}. It may be cut short.`, at);
  }

  checkNesting(depth: number, at: Span): void {
    if (depth > MAX_NESTING) throw this.error(`Nesting is deeper than the limit of ${figure(MAX_NESTING)}.`, at);
  }
}
