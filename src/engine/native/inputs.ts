/** Other secrets of the same length and kind as the user's. */
import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { UserError } from '../base/errors';
import { counted } from '../base/wording';
import type { Random } from '../random/random';
import { outside, type ByteRange } from './public-bytes';

export interface Input {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Inputs {
  readonly own: Input;
  /** For an algorithm that has no coins. The first is the least random. */
  readonly others: readonly Input[];
  /** For sampling. */
  another(): Input;
  /** Where the others come from, which may be a guess. */
  readonly origin: string;
  /** The same, but where the others are made, they have the user's bytes in these ranges too. */
  keeping(ranges: readonly ByteRange[]): Inputs;
}

/** `pick` chooses a number below its argument. */
type Fill = (pick: (limit: number) => number) => Uint8Array;

export function inputOf(name: string, bytes: Uint8Array): Input {
  if (bytes.length === 0) throw new UserError(`${name} is empty, so it holds no secret.`);
  return { name, bytes };
}

/** All the files of a folder. */
export async function inputsIn(path: string, random: Random): Promise<Inputs> {
  const files = (await readdir(path, { withFileTypes: true })).filter(
    (entry) => !entry.isDirectory() && !entry.name.startsWith('.'),
  );
  const [own, ...rest] = await Promise.all(
    files
      .map(({ name }) => join(path, name))
      .sort()
      .map(async (file) => inputOf(basename(file), await readFile(file))),
  );
  const others = rest.filter(({ bytes }) => Buffer.compare(bytes, own.bytes) !== 0);
  if (others.length === 0) throw new UserError(`The folder ${basename(path)} must hold at least two different inputs.`);
  const odd = others.find(({ bytes }) => bytes.length !== own.bytes.length);
  if (odd)
    throw new UserError(
      `An input’s length is public, so all must have the same. ${own.name} has ${counted(own.bytes.length, 'byte')}, and ${odd.name} ${odd.bytes.length}.`,
    );
  const another = (): Input => others[random.below(others.length)];
  const inputs: Inputs = { own, others, another, origin: `the files of ${basename(path)}`, keeping: () => inputs };
  return inputs;
}

export function inputsLike(own: Input, random: Random, kept: readonly ByteRange[] = []): Inputs {
  const isSecret = outside(kept, own.bytes.length);
  const { kind, fill: fillAll, units: all } = kindOf(own.bytes, isSecret);
  const fill: Fill = (pick) => fillAll(pick).map((byte, at) => (isSecret[at] ? byte : own.bytes[at]));
  const units = all.filter(([start, end]) => isSecret.subarray(start, end).includes(1));
  const another = (): Input => ({ name: 'a random input', bytes: fill((limit) => random.below(limit)) });
  // A comparison that stops at the first difference behaves alike on all random inputs.
  const near = [0, 0.5, 1].map((share): Input => {
    const [start, end] = units[Math.floor(share * (units.length - 1))] ?? [0, 0];
    const bytes = Uint8Array.from(own.bytes);
    for (let tries = 0; tries < 8 && Buffer.compare(bytes, own.bytes) === 0; tries++)
      bytes.set(another().bytes.subarray(start, end), start);
    return { name: `a copy that differs at byte ${start}`, bytes };
  });
  const extremes = [
    { name: 'the least input', bytes: fill(() => 0) },
    { name: 'the greatest input', bytes: fill((limit) => limit - 1) },
  ];
  const others = [extremes[0], another(), ...near, extremes[1], another(), another(), another()];
  return {
    own,
    another,
    keeping(more) {
      const ranges = [...kept, ...more];
      return more.length > 0 && outside(ranges, own.bytes.length).includes(1) ? inputsLike(own, random, ranges) : this;
    },
    others: others.filter(({ bytes }) => Buffer.compare(bytes, own.bytes) !== 0),
    origin: `made like ${own.name}, which was taken for ${kind}`,
  };
}

const DIGITS = '0123456789';
const LOWER = 'abcdefghijklmnopqrstuvwxyz';

/** `units` are the stretches that can be changed one at a time. */
function kindOf(bytes: Uint8Array, isSecret: Uint8Array): { kind: string; fill: Fill; units: [number, number][] } {
  const text = Buffer.from(bytes).toString('latin1');
  if (!/^[\t\n\r -~]*$/.test(text) || !/\w/.test(text)) {
    const [first, last] = [isSecret.indexOf(1), isSecret.lastIndexOf(1)];
    const units = [first, isSecret.indexOf(1, (first + last + 1) >> 1), last].map((at): [number, number] => [
      at,
      at + 1,
    ]);
    return { kind: 'bytes', fill: (pick) => Uint8Array.from(bytes, () => pick(256)), units };
  }
  const replacing = (
    kind: string,
    pattern: RegExp,
    replace: (old: string, pick: (limit: number) => number) => string,
  ): ReturnType<typeof kindOf> => ({
    kind,
    fill: (pick) =>
      Buffer.from(
        text.replace(pattern, (old) => replace(old, pick)),
        'latin1',
      ),
    units: Array.from(text.matchAll(pattern), ({ index, 0: old }) => [index, index + old.length]),
  });
  const from = (alphabets: string[]) => (old: string, pick: (limit: number) => number) => {
    const alphabet = alphabets.find((each) => each.includes(old)) ?? old;
    return alphabet[pick(alphabet.length)];
  };
  if (/^[\s0-9a-f]*$/i.test(text) && /[a-f]/i.test(text)) {
    const letters = /[a-f]/.test(text) ? 'abcdef' : 'ABCDEF';
    return replacing('hexadecimal text', /\w/g, from([DIGITS + letters]));
  }
  if (/[^\s\d.,;+-]/.test(text)) return replacing('text', /[a-z\d]/gi, from([DIGITS, LOWER, LOWER.toUpperCase()]));

  // A number keeps its length, and stays within the greatest, so that it still fits the program's type.
  const numbers = text.match(/\d+/g) ?? [];
  const greatest = numbers.reduce((most, each) => Math.max(most, Number(each)), 9);
  const isCount =
    numbers.length > 2 && [numbers.length - 1, text.trim().split('\n').length - 1].includes(Number(numbers[0]));
  return replacing(
    `decimal text${isCount ? ' that begins with a public count' : ''}`,
    isCount ? /(?<=\d\D+)\d+/g : /\d+/g,
    (old, pick) => {
      if (old.length > 15) return old.replace(/(?<=.)./g, () => String(pick(10)));
      const least = old.length > 1 && old[0] !== '0' ? 10 ** (old.length - 1) : 0;
      return String(least + pick(Math.min(10 ** old.length, greatest + 1) - least)).padStart(old.length, '0');
    },
  );
}
