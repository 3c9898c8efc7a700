/** Only an Error has a stack trace. So that any other thrown value has a line too, each `throw` notes what it throws. */
import { parse } from 'acorn';
import { simple } from 'acorn-walk';
import type { Place } from '../base/errors';

/** What marked code calls `ThrowPlaces.noterFor` its file. */
export const NOTER = '__obliviousThrow';

export class ThrowPlaces {
  private last?: { value: unknown; place: Place };

  placeOf(thrown: unknown): Place | undefined {
    return Object.is(this.last?.value, thrown) ? this.last?.place : undefined;
  }

  noterFor(file: string): (line: number, value: unknown) => unknown {
    return (line, value) => (this.last = { value, place: { file, line } }).value;
  }
}

/** Every statement stays on its line. Code that cannot be parsed is left for the compiler to refuse. */
export function withThrowsMarked(code: string): string {
  if (!/\bthrow\b(?! new \w*Error\()/.test(code)) return code;
  const insertions: { at: number; text: string }[] = [];
  try {
    simple(parse(code, { ecmaVersion: 'latest', locations: true, allowReturnOutsideFunction: true }), {
      ThrowStatement: ({ argument: { start, end }, loc }) =>
        void insertions.push({ at: start, text: ` ${NOTER}(${loc?.start.line}, (` }, { at: end, text: '))' }),
    });
  } catch {
    return code;
  }
  return insertions
    .sort((a, b) => b.at - a.at)
    .reduce((marked, { at, text }) => marked.slice(0, at) + text + marked.slice(at), code);
}
