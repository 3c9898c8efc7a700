/** Models of the language's globals. One that is not listed here is a suspect. */
import { callBack, native, NativeFunction, type Call, type Model } from './calls';
import type { Here } from './here';
import { copyFields, iterate, keysOf, listOf, pairOf, read, store, type Iteration } from './properties';
import { ANY_TEXT, Container, entryOf, isPrimitive, namespace, NUMBER, type Cell, type Value } from './values';

const computesNumber = ({ here, contents }: Call): Cell => here.number(contents);
const NUMERIC = native(computesNumber);
const CLOCK = namespace({ now: native(({ here }) => here.secret('the time that private work takes', NUMBER)) });
const SILENT = native(({ here }) => here.cell());
const constructor = (call: Model, members?: Record<string, Value>): Value => new NativeFunction(call, members, true);
const ERROR = constructor((call) => {
  const { error } = call.here.analysis;
  // Its `cause` can be anything.
  error.rest.takes(call.from(0), read(call.here, call.argument(1), 'cause'));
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

function listType(kind: 'array' | 'numbers'): Value {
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
    kind === 'array'
      ? of(call, call.here.cell().dependsOn(call.argument(0)))
      : listOf(call.here, elementsOf(call.here, call.argument(0)), kind);
  return constructor(construct, {
    from: native(from),
    of: native(of),
    isArray: native((call) => call.here.number(call.argument(0))),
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
    const guard = here.step('assignment').dependsOn(here.control.cell, call.argument(0));
    return call.argument(0).each((target) => {
      if (target instanceof Container && target.kind === 'object') copyFields(here, call.from(1), target, guard);
      else here.giveUp('The analysis follows `Object.assign` only onto plain objects.');
    });
  }),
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
  ...each('parseInt parseFloat isNaN isFinite Boolean BigInt', NUMERIC),
  ...each('Error RangeError TypeError', ERROR),
  ...each(
    'Int8Array Uint8Array Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array',
    listType('numbers'),
  ),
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
  console: namespace(each('log info warn error debug table assert time timeEnd', SILENT)),
  JSON: namespace({
    stringify: native((call) => {
      // Its second argument is called back with everything.
      call
        .argument(1)
        .each((value) => isPrimitive(value) || call.here.giveUp('The analysis does not follow a replacer.'));
      return call.here.secret('whatever JSON.stringify finds', ANY_TEXT);
    }),
  }),
};

export function globalNamed(here: Here, name: string): Cell {
  if (name === 'undefined') return here.cell();
  const file = here.analysis.modules.get(here.syntax.file.path);
  const value = entryOf(file?.variables, name) ?? entryOf(GLOBALS, name);
  return value ? here.cell(value) : here.giveUp(`The analysis does not know \`${name}\`, which could do anything.`);
}
