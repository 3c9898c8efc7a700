/** Rearranges the columns of a result that the client holds, for hovers and pictures. */
import { NONE } from '../primitives/layout';

/** `values` rearranged so that each stands at its key. Other places hold NONE, and keys out of range are dropped. */
export function byKey(size: number, keys: Int32Array, values?: ArrayLike<number>): Int32Array {
  const column = new Int32Array(size).fill(NONE);
  keys.forEach((key, i) => (column[key] = values ? values[i] : i));
  return column;
}

/** Renumbers labels 0, 1, 2… in order of first appearance, and lists the places that have each. */
export function classes(labels: Int32Array): { classOf: Int32Array; members: number[][] } {
  const numbers = new Map<number, number>();
  const members: number[][] = [];
  const classOf = labels.map((label, place) => {
    const number = numbers.get(label) ?? members.push([]) - 1;
    numbers.set(label, number);
    members[number].push(place);
    return number;
  });
  return { classOf, members };
}

/** How often each number below `size` occurs. */
export function tally(size: number, keys: Int32Array): Int32Array {
  const counts = new Int32Array(size);
  for (const key of keys) counts[key]++;
  return counts;
}
