/** Calls of methods, with models of those of arrays, maps, sets, numbers and text. Other built-ins are suspects. */
import type { Node } from 'acorn';
import { mayFitBlock } from './block-lengths';
import { boundaryOf } from './boundary';
import { callBack, invoke, type Call } from './calls';
import { then } from './promises';
import { isInherited, iterate, listOf, pairOf, readFrom, store, type Key } from './properties';
import { textMethod } from './text';
import { ANY_TEXT, Container, entryOf, isPrimitive, type Cell, type Value } from './values';

/** The call's control, and its result, already depend on which object it is called on. */
type Method = (list: Container, call: Call) => Cell;

/** A key may list several names, with spaces between them, that share one model. */
const named = (methods: Record<string, Method>): Record<string, Method> =>
  Object.fromEntries(
    Object.entries(methods).flatMap(([names, method]) => names.split(' ').map((name) => [name, method])),
  );

function alike(list: Container, { here }: Call, element: Cell, ...counts: (Cell | undefined)[]): Cell {
  const made = here.container(list.kind);
  made.holes.dependsOn(list.holes);
  // What a typed array holds is numbers, of the same kind.
  if (list.kind === 'numbers') list.any.each((value) => value.kind === 'number' && made.rest.add(value));
  return listOf(here, { element, count: here.cell().dependsOn(list.shape, ...counts) }, list.kind);
}

/** For a method whose result is no longer than its list. */
const noLonger =
  (method: Method): Method =>
  (list, call) => (mayFitBlock(list, call), method(list, call));

/** The elements may change places, and be joined by these. */
function stir(list: Container, { here }: Call, added?: Cell, ...by: Cell[]): Cell {
  list.rest.takes(list.any, added).dependsOn(here.control.cell, ...by);
  return here.cell(list);
}

function resize(list: Container, call: Call, by?: Cell): void {
  list.mayGrow = true;
  list.shape.dependsOn(call.here.step('assignment').dependsOn(call.here.control.cell, by));
  stir(list, call);
}

/** Calls the first argument on each element. With `stops`, what it returns decides whether there is another call. */
function visit(list: Container, call: Call, { stops = false, before = [] as Cell[] } = {}): Cell {
  const turns = call.here.cell().dependsOn(list.holes);
  const here = call.here.decidedBy('elements', turns);
  const key = list.kind === 'map' ? list.shape : list.kind === 'set' ? list.any : here.number(turns);
  const result = callBack(here, call.argument(0), ...before, list.any, key, here.cell(list));
  if (stops) turns.dependsOn(result);
  return here.cell().takes(result).dependsOn(turns);
}

function order(list: Container, call: Call): Cell {
  const contents = call.here.cell().dependsOn(list.contents, call.argument(0));
  const here = call.here.decidedBy('elements', contents);
  return contents.dependsOn(here.contentsOf(callBack(here, call.argument(0), list.any, list.any)));
}

/** These, with each list among them replaced by its elements. */
function flattened(list: Container, call: Call, parts: Cell, deeply = false): Cell {
  const element = deeply ? call.here.cell().takes(parts) : call.here.cell().dependsOn(parts);
  const count = call.here.cell().dependsOn(parts, call.spread?.count);
  (deeply ? element : parts).each((part) => {
    if (!(part instanceof Container) || part.kind !== 'array') return void element.add(part);
    element.takes(part.any);
    count.dependsOn(part.holes, deeply ? part.any : undefined);
  });
  return alike(list, call, element, count);
}

const iterator = (list: Container, { here }: Call, element: Cell): Cell =>
  listOf(here, { element, count: list.shape }, 'iterator');

const LIST = named({
  forEach: (list, call) => (visit(list, call), call.here.cell()),
  map: noLonger((list, call) => alike(list, call, visit(list, call))),
  flatMap: (list, call) => flattened(list, call, visit(list, call)),
  filter: noLonger((list, call) => alike(list, call, list.any, visit(list, call))),
  'some every findIndex findLastIndex': (list, call) => call.here.number(visit(list, call, { stops: true })),
  'find findLast': (list, call) =>
    call.here
      .cell()
      .takes(list.any)
      .dependsOn(visit(list, call, { stops: true })),
  'reduce reduceRight'(list, call) {
    const total = call.here.cell().takes(call.argument(1), call.listed.length < 2 ? list.any : undefined);
    return total.takes(visit(list, call, { before: [total] }));
  },
  sort(list, call) {
    list.holes.dependsOn(call.here.control.cell);
    return stir(list, call, undefined, order(list, call));
  },
  toSorted: noLonger((list, call) => alike(list, call, call.here.cell().takes(list.any).dependsOn(order(list, call)))),
  'push unshift'(list, call) {
    list.rest.takes(call.from(0));
    resize(list, call, call.spread?.count);
    return call.here.number(list.shape);
  },
  'pop shift': (list, call) => (resize(list, call), list.any),
  splice(list, call) {
    list.rest.takes(call.from(2));
    resize(list, call, call.here.contentsOf(call.argument(0), call.argument(1), call.spread?.count));
    return alike(list, call, list.any);
  },
  fill(list, call) {
    const range = call.here.contentsOf(call.from(1));
    // Filling closes holes, which `forEach` would have skipped.
    if (list.kind === 'array') resize(list, call, range);
    return stir(list, call, call.argument(0), range);
  },
  'reverse copyWithin'(list, call) {
    if (list.kind === 'array') resize(list, call, call.contents);
    return stir(list, call, undefined, call.contents);
  },
  set: (list, call) => (stir(list, call, undefined, call.contents), call.here.cell()),
  'slice toReversed': noLonger((list, call) => alike(list, call, list.any, call.contents)),
  subarray: (list, call) => call.here.cell(list).dependsOn(call.contents),
  concat(list, call) {
    const joined = flattened(list, call, call.from(0));
    return joined.each((result) => result instanceof Container && result.rest.takes(list.any));
  },
  flat: (list, call) =>
    flattened(list, call, call.here.cell().takes(list.any).dependsOn(call.contents), call.nodes.length > 0),
  at: (list, call) => call.here.cell().takes(list.any).dependsOn(call.contents),
  'includes indexOf lastIndexOf': (list, call) =>
    call.here.number(list.any, call.argument(0), call.here.contentsOf(call.from(1))),
  'join toString': (list, call) => call.here.cell(ANY_TEXT).dependsOn(list.contents, call.contents),
  keys: (list, call) => iterator(list, call, call.here.number()),
  values: (list, call) => iterator(list, call, list.any),
  entries: (list, call) => iterator(list, call, pairOf(call.here, call.here.number(list.shape), list.any)),
});

/** A map keeps its keys in its shape. A set has its elements there too. */
const KEYED = named({
  forEach: LIST.forEach,
  values: LIST.values,
  keys: (map, call) => iterator(map, call, map.shape),
  entries: (map, call) => iterator(map, call, pairOf(call.here, map.shape, map.any)),
  get: (map, call) => call.here.cell().takes(map.any).dependsOn(call.argument(0)),
  has: (map, call) => call.here.number(map.shape, call.argument(0)),
  'set add'(map, call) {
    map.shape.takes(call.argument(0));
    map.rest.takes(call.argument(map.kind === 'map' ? 1 : 0));
    resize(map, call);
    return call.here.cell(map);
  },
  'delete clear': (map, call) => (resize(map, call, call.argument(0)), call.here.number(map.shape)),
});

const ITERATOR = named({
  next(iterator, { here }) {
    const { element, count } = iterate(here, here.cell(iterator));
    const step = here.container('object');
    store(here, step, 'value', element);
    store(here, step, 'done', here.number(count));
    return here.cell(step);
  },
});

const METHODS = {
  array: LIST,
  numbers: LIST,
  map: KEYED,
  set: KEYED,
  iterator: ITERATOR,
  object: {},
  stream: {},
  class: {},
};

function containerMethod(list: Container, name: string, call: Call): Cell | undefined {
  return isInherited(list.kind, name) ? entryOf<Method>(METHODS[list.kind], name)?.(list, call) : undefined;
}

/** Built-in methods are understood only where they are called on their own object. */
export function invokeMethod(receiver: Cell, key: Key, call: Call, receiverNode: Node): Cell {
  const { here } = call;
  const result = here.cell().dependsOn(receiver);
  const callee = here.cell().dependsOn(receiver, typeof key === 'string' ? undefined : here.contentsOf(key));
  const decided = call.under(here.at(receiverNode).decidedBy('receiver', receiver).at(here.node));
  const modelOf =
    (value: Value, name: string) =>
    (own: Call): Cell | undefined => {
      if (value instanceof Container) return containerMethod(value, name, own);
      if (isPrimitive(value) || value.kind === 'pattern') return textMethod(value, name, own);
      if (value.kind === 'promise') return name === 'then' ? then(value, own) : undefined;
      return entryOf(boundaryOf(here).methods[value.kind], name)?.(own);
    };
  receiver.each((value) => {
    const outcome = typeof key === 'string' ? decided.modelledBy(modelOf(value, key)) : undefined;
    if (outcome) result.takes(outcome);
    else readFrom(here, value, key, callee, call.given.self);
  });
  return result.takes(invoke(callee, call));
}
