/** All that the tracer tells of a run, and how far two runs can be held against each other. */
import { Kind, RECORD_WORDS, type Recording, type Site } from '../trace/recording';
import { withCall } from './align';
import type { ByteRange } from './public-bytes';

/** Bytes that the program calls public, or that the user does. */
export interface Declaration {
  readonly site?: Site;
  /** How many records come before it. */
  readonly at: number;
  readonly bytes: number;
  /** In hexadecimal, or after `#` its hash. */
  readonly value: string;
}

/** Only the recording is ever saved. */
export interface Observation {
  readonly recording: Recording;
  /** Those before the function's last return. */
  readonly declarations: readonly Declaration[];
  /** Where the program marks secrets of its own. Only memcheck can follow those. */
  readonly secretMarks: readonly Site[];
  readonly hadInput: boolean;
  /** Three words each: the site, how many records come before, and a hash of the operands. */
  readonly divisions: Uint32Array;
}

/** A shorter value may be in the input by chance. */
const LEAST_TELLING_BYTES = 8;

/** The index of the first declared value that differs, or -1. */
const firstUnlike = (a: Observation, b: Observation): number =>
  a.declarations.findIndex(({ value }, i) => value !== (b.declarations[i]?.value ?? value));

export const declareAlike = (a: Observation, b: Observation): boolean => firstUnlike(a, b) < 0;

/** The run up to one of its declarations, or all of it if there is no such. */
export function upTo({ recording, declarations }: Observation, index: number): Recording {
  const at = declarations[index]?.at;
  return at === undefined ? recording : { ...recording, records: recording.records.subarray(0, RECORD_WORDS * at) };
}

/** A declared value that differs explains whatever follows it, so the runs are cut there. */
export function comparable(a: Observation, b: Observation): [Recording, Recording] {
  const index = firstUnlike(a, b);
  return [upTo(a, index), upTo(b, index)];
}

/** Where the input itself has what the program declares, as a key may have its public seed. */
export function declaredIn(input: Uint8Array, { declarations }: Observation): ByteRange[] {
  const values = declarations.filter(({ bytes, value }) => bytes >= LEAST_TELLING_BYTES && !value.startsWith('#'));
  const whole = Buffer.from(input);
  return [...new Set(values.map(({ value }) => value))].flatMap((value): ByteRange[] => {
    const start = whole.indexOf(value, 0, 'hex');
    return start < 0 ? [] : [[start, start + value.length / 2]];
  });
}

/** Each division whose operands differ while the runs are in step, with the calls that led to it. */
export function unlikeDivisions(a: Observation, b: Observation): Site[][] {
  const [{ records, sites }, other] = comparable(a, b);
  const found = new Map<number, Site[]>();
  const [calls, paths] = [[] as Site[], [0]];
  for (let i = 0, done = 0; i < Math.min(a.divisions.length, b.divisions.length); i += 3) {
    const [site, at] = [sites[a.divisions[i]], a.divisions[i + 1]];
    const isInStep = at === b.divisions[i + 1] && site.address === other.sites[b.divisions[i]].address;
    if (!isInStep || RECORD_WORDS * at > records.length) break;
    if (a.divisions[i + 2] === b.divisions[i + 2]) continue;
    for (; done < at; done++) {
      const tag = records[RECORD_WORDS * done];
      if ((tag & 7) === Kind.return) [calls, paths].forEach((list) => list.pop());
      if ((tag & 7) !== Kind.call) continue;
      paths.push(withCall(paths, calls, sites[tag >>> 3]));
      calls.push(sites[tag >>> 3]);
    }
    const key = withCall(paths, [], site);
    if (!found.has(key)) found.set(key, [site, ...calls.toReversed()]);
  }
  return [...found.values()];
}
