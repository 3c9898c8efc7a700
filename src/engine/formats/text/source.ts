/** The text of a graph file as its readers see it, with their errors and notices about places in it. */
import type { Place } from '../../base/errors';
import { ReadError, type Notice } from '../graph-file';
import { MAX_NESTING } from '../limits';
import { placeOf, type Stretch } from '../lines';
import type { Marks } from '../marks';
import { wholeNumber } from './numbers';
import { Advice, figure, quote } from './messages';

/** A stretch of the text that a message can point to. */
export interface Span extends Stretch {
  /** Set by `Source.keep`, where the offsets lose their meaning with the next part of the file. */
  readonly place?: Place;
}

/** A word or value, with where it stands. Scanners reuse their tokens, so `Source.keep` one to keep it. */
export interface Token extends Span {
  readonly text: string;
  /** If set, `text` is just this string from `start` to `end`. Reading it there saves making a string. */
  readonly within?: string;
}

/** Whole lines of a file. */
export interface Part {
  readonly text: string;
  /** How many lines come before it. */
  readonly linesBefore: number;
  readonly isLast: boolean;
}

/** Work that goes through a file. It yields the index of each further part that it needs, and is given that part. */
export type Reading<T = void> = Generator<number, T, Part>;

export const STOP = Symbol('stop');
export type Stop = typeof STOP | undefined;

export const ONLY_FIRST_GRAPH = 'The file holds more than one graph. Read only the first.';
const START: Span = { start: 0, end: 0 };
const LONGEST_CARRIED = 2 ** 25;

/**
 * The text being read, and the one way to say something about a place in it. Mostly the text is one part. Of a file
 * in many parts the first is in view, except within `eachPart`.
 */
export class Source {
  readonly notices: Notice[] = [];
  /** Set where an editor will show how the text was read. */
  marks?: Marks;
  private readonly first: Part;
  private part: Part;
  private carriedFrom?: number;

  constructor(text: string | Part) {
    this.part = this.first = typeof text === 'string' ? { text, linesBefore: 0, isLast: true } : text;
  }

  get text(): string {
    return this.part.text;
  }

  get isWhole(): boolean {
    return this.first.isLast;
  }

  get isAtFirstPart(): boolean {
    return this.part === this.first;
  }

  get isAtLastPart(): boolean {
    return this.part.isLast;
  }

  /** For a file that stops too soon: its last visible character. */
  get ending(): Span {
    const end = this.text.trimEnd().length;
    return { start: Math.max(0, end - 1), end };
  }

  /** The same text with notices of its own, for taking a look. */
  copy(): Source {
    return new Source(this.first);
  }

  /** Brings each part into view in turn, until `visit` returns `STOP`. */
  *eachPart(visit: () => Stop): Reading {
    for (let index = 1; visit() !== STOP && !this.part.isLast; index++) {
      const { text, carriedFrom } = this;
      const carried = carriedFrom === undefined ? undefined : this.placeOf({ start: carriedFrom, end: carriedFrom });
      const next = yield index;
      this.part = carried
        ? { ...next, text: text.slice(carriedFrom) + next.text, linesBefore: carried.line - 1 }
        : next;
      this.carriedFrom = undefined;
    }
    [this.part, this.carriedFrom] = [this.first, undefined];
  }

  /** For a text in one part, which no reading has to wait for. */
  readWhole<T>(reading: Reading<T>): T {
    const step = reading.next();
    if (!step.done) throw new Error('The text has more than one part.');
    return step.value;
  }

  /** For a row that may go on in the next part: puts the text from `start` before that part. False if it cannot. */
  carry(start: number): boolean {
    if (this.part.isLast || this.text.length - start > LONGEST_CARRIED) return false;
    this.carriedFrom = start;
    return true;
  }

  /** A copy that outlasts its scanner's row, and the part in view. */
  keep(at: Span | Token): Token {
    const kept = { text: 'text' in at ? at.text : '', start: at.start, end: at.end };
    return this.isAtFirstPart ? kept : { ...kept, place: this.placeOf(at) };
  }

  error(message: string | Advice, at: Span = START): ReadError {
    const advice = typeof message === 'string' ? new Advice(message) : message;
    return new ReadError(advice.message, this.placeOf(at), advice.fixes, advice.fault);
  }

  /** `isAtFault` where the span is what needs mending, and not just an example. */
  notice(message: string | Advice, at?: Span, isAtFault = false): void {
    const advice = typeof message === 'string' ? { message } : { message: message.message, fixes: message.fixes };
    const { line, ...cell } = this.placeOf(at ?? START);
    this.notices.push(at ? { ...advice, line, ...(isAtFault && { cell }) } : advice);
  }

  /** For what a file may do on every line: only the first time is noted. */
  noticeOnce(message: string | Advice, at?: Span): void {
    const text = typeof message === 'string' ? message : message.message;
    if (!this.notices.some((notice) => notice.message === text)) this.notice(message, at);
  }

  /** The value of a header's count. */
  count(token: Token, what: string): number {
    const count = wholeNumber(token.text);
    if (count < 0) throw this.expected(`the number of ${what}`, token);
    return count;
  }

  expected(what: string, found: Token): ReadError {
    return this.error(`Expected ${what}, but found ${found.text === '' ? 'nothing' : quote(found.text)}.`, found);
  }

  /** For a file that ends in the middle of something. */
  cutShort(inside: string, at = this.ending): ReadError {
    return this.error(`The file ends inside ${inside}. It may be cut short.`, at);
  }

  checkNesting(depth: number, at: Span): void {
    if (depth > MAX_NESTING) throw this.error(`Nesting is deeper than the limit of ${figure(MAX_NESTING)}.`, at);
  }

  private placeOf({ start, end, place }: Span): Place {
    if (place) return place;
    const { line, column } = placeOf(this.text, start);
    const firstLine = /^.*/.exec(this.text.slice(start, end))?.[0] ?? '';
    return { line: this.part.linesBefore + line, column, length: firstLine.length || undefined };
  }
}
