/** Reading, writing and going through what objects and lists hold. */
import { boundaryOf } from './boundary';
import { Call, invoke, refuseAccessors } from './calls';
import type { Here } from './here';
import { notAwaited } from './waits';
import {
  ANY_TEXT,
  Container,
  entryOf,
  isPrimitive,
  LEASE,
  NUMBER,
  OPAQUE,
  PLAIN_TEXT,
  SPECIAL_NAMES,
  UNKNOWN,
} from './values';
import type { Accessor, Cell, Value } from './values';

/** A name that the code spells out, or one that it computes. */
export type Key = string | Cell;

const PROTOTYPES = {
  object: Object.prototype,
  array: Array.prototype,
  numbers: Int32Array.prototype,
  iterator: (function* () {})(),
  stream: (async function* () {})(),
  class: function () {},
  map: Map.prototype,
  set: Set.prototype,
  number: Number.prototype,
  text: String.prototype,
};
const SIZES: Partial<Record<Value['kind'], string>> = { array: 'length', numbers: 'length', map: 'size', set: 'size' };

export const isInherited = (kind: keyof typeof PROTOTYPES, name: string): boolean => name in PROTOTYPES[kind];

/** Calls back if a computed key could be the name of something that the value inherits. */
function ifInherited({ kind }: Value, key: Cell, then: () => void): void {
  key.each(
    (value) =>
      value.kind !== 'number' && value.kind !== 'opaque' && (value !== PLAIN_TEXT || kind !== 'object') && then(),
  );
}

/** As the program's own code reads, which may call a getter. */
export function get(here: Here, object: Cell, key: Key, self = object): Cell {
  return read(here, object, key, self);
}

/** Without `self` it is a read that the language or the engine makes, who knows how often. */
export function read(here: Here, object: Cell, key: Key, self?: Cell): Cell {
  const out = here.cell().dependsOn(object, typeof key === 'string' ? undefined : here.contentsOf(key));
  object.each((value) => readFrom(here, value, key, out, self));
  return out;
}

/** Calls the getters or the setters that the key may name. */
function access(
  here: Here,
  { accessors }: Container,
  kind: Accessor['kind'],
  key: Key,
  self: Cell,
  ...listed: Cell[]
): Cell {
  const code = here.cell().dependsOn(self, typeof key === 'string' ? undefined : here.contentsOf(key));
  accessors?.each(
    (each) => each.kind === kind && (typeof key !== 'string' || key === each.name) && code.takes(each.code),
  );
  return notAwaited(here, invoke(code, new Call(here, { listed, self })));
}

export function readFrom(here: Here, value: Value, key: Key, out: Cell, self?: Cell): void {
  if (value instanceof Container) {
    if (value.accessors && self) out.takes(access(here, value, 'getter', key, self));
    else refuseAccessors(here, value);
    // Any other object may lack it, and then it is not B.
    if (key === 'block' && value !== here.analysis.context) out.add(NUMBER);
    if (typeof key !== 'string') ifInherited(value, key, () => out.add(UNKNOWN).add(NUMBER));
    if (typeof key !== 'string') out.takes(value.any);
    else if (key === SIZES[value.kind]) out.add(NUMBER).dependsOn(value.shape);
    else if (isInherited(value.kind, key)) out.add(inherited(here, value, key)).dependsOn(value.shape, value.any);
    else out.takes(value.field(key), value.rest);
  } else if (value.kind === 'number' || value.kind === 'text') {
    if (value.kind === 'text') out.add(key === 'length' ? NUMBER : PLAIN_TEXT);
    if (typeof key !== 'string') ifInherited(value, key, () => out.add(UNKNOWN));
    else if (key !== 'length' && isInherited(value.kind, key)) out.add(UNKNOWN);
  } else if (value.kind === 'opaque') out.add(value);
  else {
    const members = 'members' in value ? value.members : undefined;
    const member = typeof key === 'string' && entryOf(members, key);
    const field = typeof key === 'string' && entryOf(boundaryOf(here).fields?.[value.kind], key);
    if (member) out.add(member);
    else if (field) out.takes(field(here));
    else
      here.giveUp(`The analysis does not know ${typeof key === 'string' ? `\`${key}\`` : 'a computed property'} here.`);
  }
}

function inherited(here: Here, bytesOf: Container, name: string): Value {
  return bytesOf.kind === 'numbers' && name === 'buffer'
    ? here.once(bytesOf, () => ({ ...UNKNOWN, bytesOf }))
    : UNKNOWN;
}

/** `guard` is whatever decides if and where the value is stored. */
export function store(here: Here, target: Container, key: Key, value: Cell, guard?: Cell): void {
  const refuse = (): unknown =>
    here.giveUp(
      'This may replace something that objects inherit, which the analysis does not follow; use a Map or another name.',
    );
  const resize = (): unknown =>
    target.kind === 'array' && target.shape.dependsOn(here.contentsOf(value)) && target.rest.takes(target.any);
  target.mayGrow = true;
  // A typed array's length is fixed.
  if (target.kind !== 'numbers') target.shape.dependsOn(guard).add(PLAIN_TEXT);
  if (typeof key === 'string') {
    target.field(key).takes(value).dependsOn(guard);
    if (key === 'length') resize();
    else if (SPECIAL_NAMES.includes(key) || isInherited(target.kind, key)) refuse();
    return;
  }
  const keyed = here.contentsOf(key);
  target.rest.takes(value).dependsOn(guard, keyed);
  if (target.kind !== 'numbers') target.shape.dependsOn(keyed);
  ifInherited(target, key, () => {
    resize();
    target.shape.add(ANY_TEXT);
    value.each((stored) => isPrimitive(stored) || refuse());
  });
}

export function write(here: Here, object: Cell, key: Key, value: Cell): void {
  const guard = here.step('assignment', here.syntax.textOf(here.node)).dependsOn(here.control.cell, object);
  object.each((target) => {
    if (target instanceof Container) {
      store(here, target, key, value, guard);
      if (target.accessors) access(here, target, 'setter', key, object, value);
    } else if (!isPrimitive(target) && target !== LEASE)
      here.giveUp('This changes a function, a table or a built-in object, which the analysis does not follow.');
  });
}

/** Copies fields as `{ ...source }` does. */
export function copyFields(here: Here, source: Cell, target: Container, guard?: Cell): void {
  const decided = here.cell().dependsOn(source, guard);
  target.shape.dependsOn(decided, keysOf(here, source).count);
  refuseAccessors(here, target);
  source.each((value) => {
    if (value instanceof Container) {
      target.shape.add(PLAIN_TEXT).takes(value.shape);
      value.eachField((name, cell) => target.field(name).takes(cell).dependsOn(decided));
      target.rest.takes(value.rest).dependsOn(decided);
    } else if (value.kind === 'text') target.rest.add(PLAIN_TEXT).dependsOn(decided);
    else if (value.kind === 'opaque') target.rest.add(OPAQUE).dependsOn(decided);
  });
}

export interface Iteration {
  readonly element: Cell;
  readonly count: Cell;
}

/** @param stops decides whether it ends before the list does, where the elements themselves do not. */
export function iterate(here: Here, list: Cell, stops?: Cell): Iteration {
  const count = here.cell().dependsOn(list);
  const element = here.cell().dependsOn(count);
  list.each((value) => {
    if (value.kind === 'text') element.add(PLAIN_TEXT);
    else if (value instanceof Container) {
      count.dependsOn(value.shape);
      element.takes(value.kind === 'map' ? pairOf(here, value.shape, value.any) : value.any);
      // An iterator remembers how far it has come.
      value.pulled?.dependsOn(list, ...(stops ? [stops] : [here.control.cell, value.shape]));
      refuseAccessors(here, value);
    } else if (value.kind === 'opaque') element.add(OPAQUE);
    else if (value.kind === 'unknown') here.giveUp('The analysis does not know what this goes through.');
  });
  return { element, count };
}

/** Takes an element as `[a, b] = list` does. */
export function elementAt(here: Here, list: Cell, index: number): Cell {
  const out = here.cell().dependsOn(list);
  list.each((value) => {
    if (value.kind === 'array') readFrom(here, value, String(index), out);
    else out.takes(iterate(here, here.cell(value).dependsOn(list)).element);
  });
  return out;
}

export function listOf(here: Here, { element, count }: Iteration, kind: Container['kind'] = 'array'): Cell {
  const list = here.container(kind);
  list.rest.takes(element);
  list.shape.dependsOn(count);
  if (kind === 'numbers') list.rest.add(NUMBER);
  return here.cell(list);
}

export function pairOf(here: Here, ...both: [Cell, Cell]): Cell {
  const pair = here.container('array', 'pair');
  both.forEach((cell, i) => pair.field(String(i)).takes(cell));
  return here.cell(pair);
}

/** An object's keys, as `for … in` and `Object.keys` see them. */
export function keysOf(here: Here, object: Cell): Iteration {
  const count = here.cell().dependsOn(object);
  const element = here.cell(PLAIN_TEXT).dependsOn(count);
  object.each((value) => {
    if (value instanceof Container) {
      // A typed array can have fields beside its elements.
      count.dependsOn(value.holes, value.kind === 'numbers' ? value.any : undefined);
      value.shape.each((key) => key === ANY_TEXT && element.add(ANY_TEXT));
    } else if (!isPrimitive(value) && value.kind !== 'opaque')
      here.giveUp('The analysis does not know the fields of this value.');
  });
  return { element, count };
}
