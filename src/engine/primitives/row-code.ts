/**
 * Moves rows between words and objects. The functions are generated per layout, because `row[name]` with a variable
 * name costs several times as much as `row.name`, and every row of every scan passes through here.
 */
import { DUMMY, nameOf, NONE, type Field, type Layout, type Row } from './layout';

export type Load = (words: Int32Array, at: number, row: Row) => void;
export type Store = (row: Row, words: Int32Array, at: number) => void;
export type ChangeListener = (field: string, value: number, stored: number) => void;
export type Copy = (from: Row, to: Row) => void;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);
const SIGN = 1 << 31;

/** Stores a double as two words whose order as signed integers is the order of the doubles. */
function writeFloat(value: number, words: Int32Array, at: number): void {
  // Adding zero turns -0 into 0. A NaN could pass for a dummy.
  double[0] = Number.isNaN(value) ? Infinity : value + 0;
  const negative = halves[1] >> 31;
  words[at] = halves[1] ^ (negative >>> 1);
  words[at + 1] = halves[0] ^ negative ^ SIGN;
}

function readFloat(words: Int32Array, at: number): number {
  const negative = words[at] >> 31;
  halves[1] = words[at] ^ (negative >>> 1);
  halves[0] = words[at + 1] ^ negative ^ SIGN;
  return double[0];
}

/** The double that has these bits. */
export function doubleOf(low: number, high: number): number {
  halves[0] = low;
  halves[1] = high;
  return double[0];
}

/** The most entries in each cache below. A host of the library may run any number of different algorithms. */
export const CACHE_LIMIT = 4096;

/** A cache that drops its oldest entry when it is full. `make` is given a number that no other entry ever had. */
function boundedCache<T>(): (key: string, make: (serial: number) => T) => T {
  const entries = new Map<string, T>();
  let made = 0;
  return (key, make) => {
    if (!entries.has(key)) entries.set(key, make(made++));
    if (entries.size > CACHE_LIMIT) entries.delete(entries.keys().next().value as string);
    return entries.get(key) as T;
  };
}

const compiled = boundedCache<unknown>();
const origins = boundedCache<number>();

/** Compiles `source` once for a `key`, which names the shapes of row that it will meet: others would slow it down. */
export function compile<T>(key: string, source: () => string): T {
  // V8 would give equal texts one compiled function, so each is numbered.
  return compiled(key, (serial) =>
    new Function('readFloat', 'writeFloat', `return ${source()} // ${serial}`)(readFloat, writeFloat),
  ) as T;
}

/** A number for each place in the code that callbacks come from. Nothing that a user wrote is called to find it. */
export function originOf(callback: unknown): number {
  return origins(typeof callback === 'function' ? Function.prototype.toString.call(callback) : '', (serial) => serial);
}

const property = (field: Field): string => `[${JSON.stringify(nameOf(field))}]`;
const each = (fields: readonly Field[], line: (field: Field) => string): string => fields.map(line).join(';');

/** A row with the fields of `shape`, all NONE. */
export function blankRow(shape: Layout): Row {
  return compile<() => Row>(`blank${shape.signature}`, () => {
    // A literal with plain keys is made much faster, but `__proto__` as a plain key sets the prototype.
    const key = (name: string): string => (name === '__proto__' ? property(name) : JSON.stringify(name));
    return `() => ({ ${shape.names.map((name) => `${key(name)}: ${NONE}`).join()} })`;
  })();
}

/** Loads the fields of `layout` into a row of `shape`, and with `reset` sets its other fields to NONE. */
export function loader(layout: Layout, shape: Layout = layout, reset = false): Load {
  return compile(`load${reset}${layout.signature}${shape.signature}`, () => {
    const others = reset ? shape.names.filter((name) => !layout.names.includes(name)) : [];
    const clear = (fields: readonly Field[]): string => each(fields, (field) => `row${property(field)} = ${NONE}`);
    const load = each(layout.fields, (field) => {
      const at = `at + ${layout.offsetOf(nameOf(field))}`;
      return `row${property(field)} = ${typeof field === 'string' ? `words[${at}]` : `readFloat(words, ${at})`}`;
    });
    return `(words, at, row) => { ${clear(others)}; if (words[at] === ${DUMMY}) { ${clear(layout.fields)} } else { ${load} } }`;
  });
}

/** Stores the fields of `layout` from a row of `shape`. */
export function storer(layout: Layout, shape: Layout = layout, onChanged?: ChangeListener): Store {
  return onChanged
    ? checked(storer(layout, shape), layout, onChanged)
    : compile(`store${layout.signature}${shape.signature}`, () => {
        const store = each(layout.fields, (field) => {
          const at = `at + ${layout.offsetOf(nameOf(field))}`;
          const value = `row${property(field)}`;
          return typeof field === 'string' ? `words[${at}] = ${value}` : `writeFloat(${value}, words, ${at})`;
        });
        return `(row, words, at) => { ${store} }`;
      });
}

/** Stores a row as `store` does, and tells of each number that its integer field cannot hold. */
function checked(store: Store, layout: Layout, onChanged: ChangeListener): Store {
  const check = compile<(row: Row, tell: ChangeListener) => void>(`check${layout.signature}`, () => {
    // The engine carries a user's field as `#group.rank`, and has some of its own, such as `#key`.
    const fields = layout.fields.filter((field) => typeof field === 'string' && !/^#\w+$/.test(field));
    const lines = each(fields, (field) => {
      const name = JSON.stringify(nameOf(field).replace(/^#\w+\./, ''));
      return `v = row${property(field)}; if ((v | 0) !== v && typeof v === 'number') tell(${name}, v, v | 0)`;
    });
    return `(row, tell) => { let v; ${lines} }`;
  });
  return (row, words, at) => {
    store(row, words, at);
    check(row, onChanged);
  };
}

/** Copies each field of `from` to the field in the same place in `to`. */
export function copier(from: readonly Field[], to: readonly Field[] = from): Copy {
  const source = `(from, to) => { ${from.map((field, i) => `to${property(to[i])} = from${property(field)}`).join(';')} }`;
  return compile(source, () => source);
}

/** Copies the rows at `order[first]`, `order[first + step]`, … to `out` from `at` on, and returns where they end. */
export function gatherer(
  width: number,
): (words: Int32Array, order: Int32Array, first: number, step: number, out: Int32Array, at: number) => number {
  return compile(`gather${width}`, () => {
    const copy = Array.from({ length: width }, (_, word) => `out[at + ${word}] = words[from + ${word}]`).join(';');
    return `(words, order, first, step, out, at) => {
      for (let i = first; i < order.length; i += step, at += ${width}) { const from = order[i]; ${copy} }
      return at;
    }`;
  });
}

/** The rows of a block for display, with null for a dummy. */
export function decodeRows(layout: Layout, words: Int32Array): (number[] | null)[] {
  const load = loader(layout);
  const row = blankRow(layout);
  return Array.from({ length: words.length / layout.width }, (_, i) => {
    if (words[i * layout.width] === DUMMY) return null;
    load(words, i * layout.width, row);
    return layout.names.map((name) => row[name]);
  });
}

/** The row whose words begin at `at`, as an object of its own, or null for a dummy. */
export function rowAt(layout: Layout, words: Int32Array, at: number): Row | null {
  if (words[at] === DUMMY) return null;
  const row = blankRow(layout);
  loader(layout)(words, at, row);
  return row;
}

/** The opposite. */
export function storeAt(
  layout: Layout,
  row: Row | null,
  words: Int32Array,
  at: number,
  onChanged?: ChangeListener,
): void {
  if (row) storer(layout, layout, onChanged)(row, words, at);
  else words.fill(DUMMY, at, at + layout.width);
}
