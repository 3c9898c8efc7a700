/** Parses the items of a JSON list, one at a time. */
import { parseTree, type Node, type ParseError } from 'jsonc-parser';
import { MAX_NESTING } from '../limits';
import type { Token } from './source';

export const LENIENT = { allowTrailingComma: true };
const PLAIN_TEXT = String.raw`[^"\\\x00-\x1f]*`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
export const STRING = String.raw`"${PLAIN_TEXT}(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})${PLAIN_TEXT})*"`;
export const SCALAR = `(?:${STRING}|${NUMBER}|true|false|null)`;

const PLAIN_STRING = new RegExp(`"${PLAIN_TEXT}"`, 'y');
const ANY_NUMBER = new RegExp(NUMBER, 'y');
const [ZERO, NINE, POINT, E, LOWER_CASE] = [48, 57, 46, 101, 32];

export interface Item {
  /** The same object as for the item before, if the two have the same shape. A number's `value` is not kept up. */
  readonly node: Node;
  /** Its key, if the list is an object. */
  readonly key?: Token;
  /** A value inside the item as text. Numbers stay as written, so that 64-bit ids stay whole. */
  readonly token: (node: Node) => Token;
}

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** A string or a number, or a bracket, and the text that comes before it. */
interface Slot {
  readonly before: string;
  readonly node: Mutable<Node>;
  readonly isLeaf: boolean;
  readonly closes: boolean;
}

/** Its text is made only if it is asked for. */
class Stretch implements Token {
  constructor(
    readonly within: string,
    readonly start: number,
    readonly end: number,
  ) {}

  get text(): string {
    return this.within.slice(this.start, this.end);
  }
}

/**
 * A program writes all its edges alike but for their strings and numbers. So the tree of the last item is filled in
 * again where the rest of the text is the same, which is some ten times as fast as parsing.
 */
export class ItemParser {
  private item?: Item;
  private slots: Slot[] = [];
  private base = 0;

  /** `json` is `text` with what JSON lacks respelled. */
  constructor(
    private readonly text: string,
    private readonly json: string,
  ) {}

  /** Undefined if the text there is not one value. */
  parse(start: number, end: number): Item | undefined {
    this.base = start;
    if (this.item && this.refill(start) === end) return this.item;
    const [written, errors] = [this.json.slice(start, end), [] as ParseError[]];
    const node = isTooDeep(written) ? undefined : parseTree(written, errors, LENIENT);
    this.item = node && errors.length === 0 ? { node, token: this.token } : undefined;
    this.slots = this.item ? slotsOf(this.item.node, written) : [];
    return this.item;
  }

  private readonly token = ({ type, value, offset, length }: Node): Token => {
    const start = this.base + offset;
    const end = start + length;
    if (type === 'string') return { text: value as string, start, end };
    if (type === 'array') return { text: this.text.slice(start, end).replace(/\s+/g, ''), start, end };
    return new Stretch(this.text, start, end);
  };

  /** Returns where the item ends, or -1 if it has another shape. */
  private refill(start: number): number {
    const { json } = this;
    let at = start;
    for (const { before, node, isLeaf, closes } of this.slots) {
      if (json.substring(at, at + before.length) !== before) return -1;
      at += before.length;
      if (!closes) node.offset = at - start;
      if (isLeaf) {
        const first = at;
        at = node.type === 'string' ? endOf(PLAIN_STRING, json, at) : endOfNumber(json, at);
        if (at < 0) return -1;
        if (node.type === 'string') node.value = json.slice(first + 1, at - 1);
      }
      if (isLeaf || closes) node.length = at - start - node.offset;
    }
    return at;
  }
}

/** -1 if the pattern does not match at `start`. */
function endOf(pattern: RegExp, json: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(json) ? pattern.lastIndex : -1;
}

/** Most numbers are a few digits, and need no pattern. */
function endOfNumber(json: string, start: number): number {
  let [end, code] = [start, json.charCodeAt(start)];
  if (code !== ZERO) while (code >= ZERO && code <= NINE) code = json.charCodeAt(++end);
  return end > start && code !== POINT && (code | LOWER_CASE) !== E ? end : endOf(ANY_NUMBER, json, start);
}

function slotsOf(root: Node, written: string): Slot[] {
  const slots: Slot[] = [];
  let done = 0;
  const add = (node: Node): void => {
    const isLeaf = node.type === 'string' || node.type === 'number';
    slots.push({ before: written.slice(done, node.offset), node, isLeaf, closes: false });
    done = node.offset;
    for (const child of node.children ?? []) add(child.type === 'property' ? (child.children?.[1] ?? child) : child);
    const end = node.offset + node.length;
    if (!isLeaf) slots.push({ before: written.slice(done, end), node, isLeaf, closes: true });
    done = end;
  };
  add(root);
  return slots;
}

/** The parser recurses, so it must not be given more than its stack holds. */
function isTooDeep(json: string): boolean {
  if (json.length <= MAX_NESTING) return false;
  let depth = 0;
  for (const [piece] of json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]/g)) {
    if (piece[0] !== '"' && (depth += '[{'.includes(piece) ? 1 : -1) > MAX_NESTING) return true;
  }
  return false;
}
