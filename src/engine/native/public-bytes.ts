/** The bytes of an input that are no secret. */
import { UserError } from '../base/errors';
import { counted } from '../base/wording';

/** From its start up to, and not including, its end. */
export type ByteRange = readonly [start: number, end: number];

/** From text such as `0-15,64-95`, in which both ends are included. */
export function parseRanges(text: string): ByteRange[] {
  return text.split(',').map((part) => {
    const [, first, last = first] = /^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/.exec(part) ?? [];
    if (first !== undefined && Number(first) <= Number(last)) return [Number(first), Number(last) + 1];
    throw new UserError(`Public bytes are ranges that count from 0, such as 0-15,64-95, and not "${part.trim()}".`);
  });
}

export const describeRanges = (ranges: readonly ByteRange[]): string =>
  ranges.map(([start, end]) => (end - start > 1 ? `${start}–${end - 1}` : start)).join(', ');

/** For each byte, 1 if it is in none of the ranges. */
export function outside(ranges: readonly ByteRange[], length: number): Uint8Array {
  return ranges.reduce((mask, [start, end]) => mask.fill(0, start, end), new Uint8Array(length).fill(1));
}

export function checkRanges(ranges: readonly ByteRange[], length: number): void {
  const beyond = ranges.filter(([, end]) => end > length);
  if (beyond.length > 0)
    throw new UserError(
      `The input has only ${counted(length, 'byte')}, so ${describeRanges(beyond)} cannot be public.`,
    );
  if (!outside(ranges, length).includes(1)) throw new UserError('All of the input is public, so it holds no secret.');
}
