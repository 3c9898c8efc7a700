import { createHmac } from 'node:crypto';

/** Texts are few, and come again and again. */
const MOST_REMEMBERED = 10_000;

/** Turns a text into a whole number of 48 bits, which says nothing of it to one who lacks the key. */
export function keyedHash(key: NodeJS.ArrayBufferView): (text: string) => number {
  const known = new Map<string, number>();
  return (text) => {
    const hash = known.get(text) ?? createHmac('sha256', key).update(text).digest().readUIntLE(0, 6);
    if (known.size < MOST_REMEMBERED) known.set(text, hash);
    return hash;
  };
}
