/** The kinds of thing that the analysis tells apart. Null and undefined are the absence of any. */
import type { Function as FunctionNode } from 'acorn';
import type { Call } from './calls';
import type { Cell } from './cell';
import type { Container } from './container';
import type { Frame } from './here';

export type Value = Simple | Container | Closure | Native | Pending;

export interface Simple {
  readonly kind: 'number' | 'text' | 'unknown' | 'rows' | 'blocks' | 'tree';
}

export interface Closure {
  readonly kind: 'closure';
  readonly node: FunctionNode;
  /** Where it was made. */
  readonly frame: Frame;
  /** For calls that cannot have a frame of their own. */
  shared?: Frame;
}

/** A function or a namespace of the language or of our API. */
export interface Native {
  readonly kind: 'native';
  readonly call?: (call: Call) => Cell;
  /** Whether `new` gives what a call does. */
  readonly constructs?: boolean;
  readonly members?: Readonly<Record<string, Value>>;
}

export interface Pending {
  readonly kind: 'promise';
  readonly result: Cell;
}

/** Also booleans and big integers. */
export const NUMBER: Simple = { kind: 'number' };
/** Text that is surely none of the special names, and so is safe as a key. */
export const PLAIN_TEXT: Simple = { kind: 'text' };
export const ANY_TEXT: Simple = { kind: 'text' };
/** Something that objects inherit, such as `constructor`. Having it is harmless, and using it is not understood. */
export const UNKNOWN: Simple = { kind: 'unknown' };

/** Lengths and fields are suspects where they are given, so one value can stand for all tables. */
export const ROWS: Simple = { kind: 'rows' };
export const BLOCKS: Simple = { kind: 'blocks' };
export const TREE: Simple = { kind: 'tree' };

/** The language looks these up by itself, or they lead out of the program. */
export const SPECIAL_NAMES = [...Object.getOwnPropertyNames(Object.prototype), 'then', 'toJSON'];

export const textLike = (text: string): Simple => (SPECIAL_NAMES.includes(text) ? ANY_TEXT : PLAIN_TEXT);

/** For text that has these pieces somewhere in it. */
export function textWith(pieces: readonly string[]): Simple {
  return SPECIAL_NAMES.some((name) => pieces.every((piece) => name.includes(piece))) ? ANY_TEXT : PLAIN_TEXT;
}

export const isPrimitive = ({ kind }: Value): boolean => kind === 'number' || kind === 'text';

export const native = (call: Native['call'], members?: Native['members']): Native => ({
  kind: 'native',
  call,
  members,
});

/** Looks only at a table's own entries, since the name comes from the user's code. */
export function entryOf<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}
