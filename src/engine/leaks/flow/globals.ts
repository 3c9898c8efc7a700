/** Models of the language's globals. One that is not listed here is a suspect. */
import { callBack, native, NativeFunction, refuseAccessors, type Call, type Model } from './calls';
import type { Here } from './here';
import { PROMISE, SET_TIMER, SLEEP } from './promises';
import { copyFields, iterate, keysOf, listOf, pairOf, read, store, type Iteration } from './properties';
import {
  ANY_TEXT,
  BIG_INTEGER,
  Container,
  entryOf,
  isPrimitive,
  namespace,
  NUMBER,
  type Cell,
  type Value,
} from './values';

const computesNumber = ({ here, contents }: Call): Cell => here.number(contents);
const NUMERIC = native(computesNumber);
const timeAt = ({ here, contents }: Call): Cell =>
  here.secret('the time that private work takes', NUMBER).dependsOn(contents);
const CLOCK = namespace({ now: native(timeAt) });
const SILENT = native((call) => (call.from(0), call.here.cell()));
const constructor = (call: Model, members?: Record<string, Value>): Value => new NativeFunction(call, members, true);
export const ERROR = constructor((call) => {
  const { error } = call.here.analysis;
  // Its `cause` can be anything, and is a field only if it is given.
  error.rest.takes(call.from(0), read(call.here, call.argument(1), 'cause'));
  error.shape.dependsOn(call.contents);
  return call.here.cell(error);
});

/** `Math` and `Number` hold only constants, and functions that give a number. `Math.random` knows no secret. */
function numericMembers(owner: object): Record<string, Value> {
  const members = Object.entries(Object.getOwnPropertyDescriptors(owner));
  const known = members.filter(([, { value }]) => ['number', 'function'].includes(typeof value));
  return Object.fromEntries(known.map(([name, { value }]) => [name, typeof value === 'number' ? NUMBER : NUMERIC]));
}

/** The elements of something iterable, or of an object with a `length`. */
function elementsOf(here: Here, source: Cell): Iteration {
  const { element, count } = iterate(here, source);
  source.each(
    (value) => value.kind === 'object' && count.dependsOn(here.contentsOf(read(here, here.cell(value), 'length'))),
  );
  return { element, count };
}

/** Given the `buffer` of another, the two share their numbers. */
function typedArray(call: Call): Cell {
  const { here } = call;
  const [given, made] = [call.argument(0), here.container('numbers')];
  const source = here.cell().dependsOn(given, here.contentsOf(call.from(1)));
  given.each((value) => {
    if (!('bytesOf' in value && value.bytesOf)) return source.add(value);
    made.rest.dependsOn(value.bytesOf.any);
    return value.bytesOf.rest.dependsOn(made.any);
  });
  return listOf(here, elementsOf(here, source), 'numbers');
}

function listType(kind: 'array' | 'numbers', element?: Value): Value {
  const holding =
    (model: Model): Model =>
    (call) => (element && call.here.container(kind).rest.add(element), model(call));
  const of = (call: Call, count = call.here.cell()): Cell =>
    listOf(call.here, { element: call.from(0), count: count.dependsOn(call.spread?.count) }, kind);
  const from = (call: Call): Cell => {
    const { element, count } = elementsOf(call.here, call.argument(0));
    if (call.listed.length < 2 && !call.spread) return listOf(call.here, { element, count }, kind);
    const here = call.here.decidedBy('elements', count);
    const mapped = callBack(here, call.argument(1), element, here.number(count));
    // Given `undefined` for a function, it takes the elements as they are.
    const given = call.listed.length > 1 && call.nodes[1]?.type.includes('Function');
    return listOf(here, { element: here.cell().takes(mapped, given ? undefined : element), count }, kind);
  };
  const construct = (call: Call): Cell =>
    kind === 'array' ? of(call, call.here.cell().dependsOn(call.argument(0))) : typedArray(call);
  return constructor(holding(construct), {
    from: native(holding(from)),
    of: native(holding(of)),
    isArray: native((call) => call.here.number(call.argument(0), call.from(1))),
  });
}

function keyedType(kind: 'map' | 'set'): Value {
  return constructor((call) => {
    const { here } = call;
    const { element, count } = iterate(here, call.argument(0));
    const made = here.container(kind);
    // A map's entries are read by index, and not iterated.
    const [key, value] = kind === 'map' ? [read(here, element, '0'), read(here, element, '1')] : [element, element];
    made.shape.takes(key).dependsOn(count);
    made.rest.takes(value);
    return here.cell(made);
  });
}

function entries(call: Call, pick: (key: Cell, value: Cell) => Cell): Cell {
  const { here } = call;
  const { element, count } = keysOf(here, call.argument(0));
  return listOf(here, { element: pick(element, read(here, call.argument(0), here.number())), count });
}

const OBJECT = namespace({
  keys: native((call) => entries(call, (key) => key)),
  values: native((call) => entries(call, (_, value) => value)),
  entries: native((call) => entries(call, (key, value) => pairOf(call.here, key, value))),
  fromEntries: native((call) => {
    const { here } = call;
    const { element, count } = iterate(here, call.argument(0));
    const object = here.container('object');
    store(here, object, read(here, element, '0'), read(here, element, '1'), count);
    return here.cell(object);
  }),
  assign: native((call) => {
    const { here } = call;
    const sources = call.from(1);
    const guard = here.step('assignment').dependsOn(here.control.cell, call.argument(0));
    return call.argument(0).each((target) => {
      if (target instanceof Container && target.kind === 'object') copyFields(here, sources, target, guard);
      else here.giveUp('The analysis follows `Object.assign` only onto plain objects.');
    });
  }),
  is: native((call) => call.here.number(call.argument(0), call.argument(1))),
  hasOwn: native((call) =>
    call.here.number(call.here.contentsOf(call.argument(1)), keysOf(call.here, call.argument(0)).count),
  ),
  // Freezing counts as a write, since it decides whether later writes are lost.
  freeze: native((call) => {
    const object = call.argument(0);
    return object.each(
      (target) =>
        target instanceof Container &&
        store(
          call.here,
          target,
          call.here.number(),
          call.here.cell(),
          call.here.cell().dependsOn(call.here.control.cell, object),
        ),
    );
  }),
});

const each = (names: string, value: Value): Record<string, Value> =>
  Object.fromEntries(names.split(' ').map((name) => [name, value]));

const GLOBALS: Readonly<Record<string, Value>> = {
  ...each('NaN Infinity', NUMBER),
  ...each('parseInt parseFloat isNaN isFinite Boolean', NUMERIC),
  BigInt: native(({ here, contents }) => here.cell(BIG_INTEGER).dependsOn(contents)),
  ...each('Error RangeError TypeError', ERROR),
  ...each(
    'Int8Array Uint8Array Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array',
    listType('numbers'),
  ),
  ...each('BigInt64Array BigUint64Array', listType('numbers', BIG_INTEGER)),
  ...each('setTimeout setImmediate', SET_TIMER),
  Promise: PROMISE,
  ...each('Date performance', CLOCK),
  Math: namespace(numericMembers(Math)),
  Number: native(computesNumber, numericMembers(Number)),
  String: native(({ here, contents }) => here.cell(ANY_TEXT).dependsOn(contents)),
  Array: listType('array'),
  Map: keyedType('map'),
  Set: keyedType('set'),
  Object: OBJECT,
  // Taking the copy for the original only loses precision.
  structuredClone: native((call) => call.argument(0)),
  console: namespace(each('log info warn error debug table assert time timeLog timeEnd', SILENT)),
  JSON: namespace({
    stringify: native((call) => {
      call.from(0);
      // Its second argument is called back with everything.
      call
        .argument(1)
        .each((value) => isPrimitive(value) || call.here.giveUp('The analysis does not follow a replacer.'));
      return call.here.secret('whatever JSON.stringify finds', ANY_TEXT);
    }),
  }),
};

/** It throws as its arguments decide. A comparison in depth reads every field. */
const asserting =
  (compared: number): Model =>
  (call) => {
    const { here } = call;
    const given = Array.from({ length: compared }, (_, i) => call.argument(i));
    const within = here.cell().takes(...given);
    if (compared > 1)
      within.each((value) => value instanceof Container && (refuseAccessors(here, value), within.takes(value.any)));
    here.request('assertion', compared > 1 ? here.contentsOf(...given) : given[0]);
    here.analysis.thrown.takes(call.from(0));
    here.analysis.error.rest.takes(call.from(0));
    // A message may be a function, which makes the text.
    call.from(compared).each(({ kind }) => kind === 'closure' && here.giveUp('An assertion’s message must be a text.'));
    return here.cell();
  };
const ASSERTIONS = {
  ok: native(asserting(1)),
  fail: native(asserting(0)),
  ...each(
    'equal notEqual strictEqual notStrictEqual deepEqual notDeepEqual deepStrictEqual notDeepStrictEqual',
    native(asserting(2)),
  ),
};
const ASSERT = native(asserting(1), { ...ASSERTIONS, strict: native(asserting(1), ASSERTIONS) });

const NODE_MODULES: Readonly<Record<string, Value>> = {
  ...each('assert assert/strict', ASSERT),
  'timers/promises': namespace(each('setTimeout setImmediate', SLEEP)),
  perf_hooks: namespace({ performance: CLOCK }),
};

export const nodeModuleNamed = (specifier: string): Value | undefined =>
  entryOf(NODE_MODULES, specifier.replace(/^node:/, ''));

export function globalNamed(here: Here, name: string): Cell {
  if (name === 'undefined') return here.cell();
  const file = here.analysis.modules.get(here.syntax.file.path);
  const value = entryOf(file?.variables, name) ?? entryOf(GLOBALS, name);
  return value ? here.cell(value) : here.giveUp(`The analysis does not know \`${name}\`, which could do anything.`);
}
