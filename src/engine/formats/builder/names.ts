import { UserError } from '../../base/errors';
import { MAX_NAME_CHARACTERS } from '../limits';
import { figure } from '../text/messages';
import { NumberList } from './number-list';

/** Names that are numbers below this are looked up in an array, which is several times faster than hashing. */
const SMALL = 2 ** 25;
const ZERO = 48;
const LATIN_1 = 255;

/**
 * Numbers distinct names from 0. It holds no strings: a name costs its characters and some 35 bytes, where a `Map`
 * takes several times that and ends at 2^24 entries. A name is given as a stretch of a text, so none is made either.
 */
export class Names {
  /** By name: the small number that it is, or the complement of its index among the texts. */
  private readonly keys = new NumberList(Int32Array);
  /** A name's number plus one, so that 0 means none. */
  private bySmallNumber = new Int32Array(0);
  /** An open-addressed table, at most half full: a text's hash, and its index plus one. */
  private slots = new Int32Array(2 * 16);
  /** The texts end to end, in bytes until a character needs more. */
  private characters: Uint8Array | Uint16Array = new Uint8Array(64);
  /** For each text its start and its name's number, and last the end of all. Side by side, they share a cache line. */
  private readonly texts = new NumberList(Int32Array);
  /** No file can be made to collide with a seed that it cannot know. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  constructor() {
    this.texts.push(0);
  }

  get length(): number {
    return this.keys.length;
  }

  /** -1 if there is no such name. */
  find(text: string, start = 0, end = text.length): number {
    const small = smallNumber(text, start, end);
    if (small >= 0) return small < this.bySmallNumber.length ? this.bySmallNumber[small] - 1 : -1;
    const hash = this.hash(text, start, end);
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const index = slots[slot + 1] - 1;
      if (slots[slot] === hash && this.textIs(index, text, start, end)) return this.texts.get(2 * index + 1);
    }
    return -1;
  }

  /** For a name that is not there yet. */
  add(text: string, start = 0, end = text.length): number {
    const name = this.length;
    const small = smallNumber(text, start, end);
    this.keys.push(small >= 0 ? small : ~(this.texts.length >> 1));
    if (small >= 0) this.addNumber(name, small);
    else this.addText(name, text, start, end);
    return name;
  }

  isNumber(name: number): boolean {
    return this.keys.get(name) >= 0;
  }

  at(name: number): string {
    const key = this.keys.get(name);
    if (key >= 0) return String(key);
    const { buffer, BYTES_PER_ELEMENT: size } = this.characters;
    const [start, end] = [this.texts.get(2 * ~key), this.texts.get(2 * ~key + 2)];
    return Buffer.from(buffer, size * start, size * (end - start)).toString(size === 1 ? 'latin1' : 'utf16le');
  }

  all(): string[] {
    const all = new Array<string>(this.length);
    for (let name = 0; name < all.length; name++) all[name] = this.at(name);
    return all;
  }

  private addNumber(name: number, small: number): void {
    if (small >= this.bySmallNumber.length) {
      const grown = new Int32Array(Math.min(SMALL, 2 * small + 2));
      grown.set(this.bySmallNumber);
      this.bySmallNumber = grown;
    }
    this.bySmallNumber[small] = name + 1;
  }

  private addText(name: number, text: string, start: number, end: number): void {
    const index = this.texts.length >> 1;
    let at = this.texts.get(2 * index);
    const needed = at + end - start;
    if (needed > MAX_NAME_CHARACTERS)
      throw new UserError(`The names have more characters than the limit of ${figure(MAX_NAME_CHARACTERS)}.`);
    if (needed > this.characters.length) this.moveCharacters(Math.min(MAX_NAME_CHARACTERS, 2 * needed));
    for (let i = start; i < end; i++) {
      const code = text.charCodeAt(i);
      if (code > LATIN_1 && this.characters instanceof Uint8Array) this.moveCharacters(this.characters.length, true);
      this.characters[at++] = code;
    }
    this.texts.push(name);
    this.texts.push(at);
    this.enter(this.hash(text, start, end), index + 1);
    const full = this.slots;
    if (4 * (index + 1) <= full.length) return;
    this.slots = new Int32Array(2 * full.length);
    for (let slot = 0; slot < full.length; slot += 2) if (full[slot + 1] !== 0) this.enter(full[slot], full[slot + 1]);
  }

  private moveCharacters(room: number, isWide = this.characters instanceof Uint16Array): void {
    const moved = isWide ? new Uint16Array(room) : new Uint8Array(room);
    moved.set(this.characters);
    this.characters = moved;
  }

  private enter(hash: number, value: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = value;
  }

  private textIs(index: number, text: string, start: number, end: number): boolean {
    let at = this.texts.get(2 * index);
    if (this.texts.get(2 * index + 2) - at !== end - start) return false;
    for (let i = start; i < end; i++) if (this.characters[at++] !== text.charCodeAt(i)) return false;
    return true;
  }

  private hash(text: string, start: number, end: number): number {
    let hash = this.seed;
    for (let i = start; i < end; i++) {
      hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }
}

/** -1 unless the name is the one usual spelling of a small number: `007` is not `7`. */
function smallNumber(text: string, start: number, end: number): number {
  if (end === start || end - start > 8 || (end - start > 1 && text.charCodeAt(start) === ZERO)) return -1;
  let number = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = 10 * number + digit;
  }
  return number < SMALL ? number : -1;
}
