/** A vertex's name and label as the bytes of a stored graph. docs/stored-graphs.md describes them. */
import type { VertexName } from '../base/graph';
import { PADDING } from '../storage/stored-layout';

/** Each stands between a name and its label. */
const OWN_LABEL = 0xfe;
const SHARED_LABEL = 0xfd;

export function bytesOfName({ name, label }: VertexName): number {
  return Buffer.byteLength(name) + (label === undefined ? 0 : 1 + Buffer.byteLength(label));
}

export function writeName({ name, label, shown }: VertexName, bytes: Buffer): void {
  const end = bytes.fill(PADDING).write(name);
  if (label === undefined) return;
  bytes[end] = shown === label ? OWN_LABEL : SHARED_LABEL;
  bytes.write(label, end + 1);
}

/** From so many words, `index` times that many in. */
export function readName(words: Int32Array, length = words.length, index = 0): VertexName {
  const bytes = Buffer.from(words.buffer, words.byteOffset + 4 * index * length, 4 * length);
  let end = 0;
  while (end < bytes.length && bytes[end] < SHARED_LABEL) end++;
  const name = bytes.toString('utf8', 0, end);
  if (end === bytes.length || bytes[end] === PADDING) return { name, label: undefined, shown: name };
  const padding = bytes.indexOf(PADDING, end);
  const label = bytes.toString('utf8', end + 1, padding < 0 ? bytes.length : padding);
  return { name, label, shown: bytes[end] === OWN_LABEL ? label : `${label} (${name})` };
}
