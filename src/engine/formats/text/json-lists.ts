/** Finds the lists of a JSON document without building the document, which would take many times its size. */
import { printParseErrorCode, visit } from 'jsonc-parser';
import { NumberList } from '../builder/number-list';
import { ItemParser, LENIENT, SCALAR, STRING, type Item } from './json-items';
import type { Source, Span } from './source';

/** Lists lie at most this deep, as in `{"graphs": [{"edges": []}]}` or `{"data": {"elements": {"edges": []}}}`. */
const DEEPEST_LIST = 3;
const STRING_OR_NOT_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|Infinity/g;

const SPACE = '[ \\t\\r\\n]*';
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const KEY = new RegExp(STRING, 'y');
const LITERAL = new RegExp(SCALAR, 'y');
const listOf = (item: string): string => `${SPACE}${item}${SPACE}(?:,${SPACE}${item}${SPACE}){0,64}`;
/** An object or array of scalars. Most items are, and one match passes over them far faster than a walk. */
const FLAT = new RegExp(`\\{${listOf(`${STRING}${SPACE}:${SPACE}${SCALAR}`)}\\}|\\[${listOf(SCALAR)}\\]`, 'y');

const CAUSES = new Map([
  ['PropertyNameExpected', 'a key in double quotes is missing'],
  ['InvalidSymbol', 'text must be in double quotes'],
  ['UnexpectedEndOfString', 'a string is not closed'],
  ['EndOfFileExpected', 'there is more after the end of the document'],
]);

/** The keys and indices that lead to a value. */
type Path = readonly (string | number)[];

/** An array or object of a document. Only where its items lie is kept; each is parsed when its turn comes. */
export class JsonList implements Span {
  readonly bounds = new NumberList(Int32Array);
  readonly keys: { text: string; start: number; end: number }[] = [];
  end = 0;

  constructor(
    private readonly source: Source,
    private readonly json: string,
    readonly path: Path,
    readonly start: number,
  ) {}

  get isArray(): boolean {
    return this.json[this.start] === '[';
  }

  /** An item is valid until the next is asked for. */
  *[Symbol.iterator](): Generator<Item> {
    const parser = new ItemParser(this.source.text, this.json);
    for (let i = 0; 2 * i < this.bounds.length; i++) {
      const item = parser.parse(this.bounds.get(2 * i), this.bounds.get(2 * i + 1));
      if (item) yield this.isArray ? item : { ...item, key: this.keys[i] };
    }
  }
}

/** Checks the whole document, and finds the lists near its top whose key, or '' for the root, is wanted. */
export function findLists(source: Source, isWanted: (key: string) => boolean): JsonList[] {
  const json = respell(source.text);
  const lists: JsonList[] = [];
  let at = 0;

  const take = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    return pattern.test(json) && (at = pattern.lastIndex) > 0;
  };
  const skipSpace = (): string => {
    for (; ; at++) {
      const code = json.charCodeAt(at);
      if (code === 47 && take(COMMENT)) at--;
      else if (code !== 32 && code !== 10 && code !== 13 && code !== 9) return json[at];
    }
  };
  const fail = (): never => {
    throw syntaxError(source, json, 0, at);
  };

  /** `path` is absent where no list can be: too deep, or inside an item. */
  function walk(depth: number, path?: Path): void {
    const opener = json[at];
    if (opener !== '{' && opener !== '[') return void (take(LITERAL) || fail());
    source.checkNesting(depth + 1, { start: at, end: at + 1 });
    if (!path && take(FLAT)) return;
    const key = path && (path.at(-1) ?? '');
    const list = path && typeof key === 'string' && isWanted(key) ? new JsonList(source, json, path, at) : undefined;
    if (list) lists.push(list);
    const hasLists = path && depth < DEEPEST_LIST && !list?.isArray;
    const closer = opener === '{' ? '}' : ']';
    at++;
    for (let index = 0; skipSpace() !== closer; index++) {
      let name: string | number = index;
      if (opener === '{') {
        const start = at;
        if (!take(KEY)) fail();
        if (path) name = JSON.parse(json.slice(start, at)) as string;
        list?.keys.push({ text: String(name), start, end: at });
        if (skipSpace() !== ':') fail();
        at++;
        skipSpace();
      }
      list?.bounds.push(at);
      walk(depth + 1, hasLists ? [...path, name] : undefined);
      list?.bounds.push(at);
      const next = skipSpace();
      if (next === ',') at++;
      else if (next !== closer) fail();
    }
    at++;
    if (list) list.end = at;
  }

  skipSpace();
  walk(0, []);
  if (skipSpace() !== undefined) fail();
  return lists;
}

/** Says what is wrong with `json`, which stands at `base` in the source and was found to be wrong near `at`. */
export function syntaxError(source: Source, json: string, base: number, at: number): Error {
  const isLine = json.length < source.text.length;
  try {
    visit(
      json,
      {
        onError(code, offset, length) {
          const isLastToken = offset + length >= json.trimEnd().length && json[offset] !== ']' && json[offset] !== '}';
          const name = printParseErrorCode(code);
          const ending = isLine ? { start: base, end: base + json.length } : source.ending;
          if (isLastToken && offset > 0 && name !== 'EndOfFileExpected' && !isLine)
            throw source.cutShort('the JSON document');
          const cause = CAUSES.get(name) ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
          const start = base + offset;
          throw source.error(`This is not valid JSON: ${cause}.`, length > 0 ? { start, end: start + length } : ending);
        },
      },
      LENIENT,
    );
  } catch (error) {
    return error as Error;
  }
  return source.error('This is not valid JSON.', { start: at, end: at + 1 });
}

/** Python writes NaN and Infinity, which JSON lacks. Numbers of the same length stand in, so that offsets hold. */
export function respell(text: string): string {
  const json = text.replace(/^\ufeff/, ' ');
  if (!json.includes('NaN') && !json.includes('Infinity')) return json;
  return json.replace(STRING_OR_NOT_FINITE, (match) => (match[0] === '"' ? match : '1'.repeat(match.length)));
}
