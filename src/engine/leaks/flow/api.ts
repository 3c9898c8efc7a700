/** The model of what algorithm-api.d.ts declares: where secrets come from, and what Bob sees of each call. */
import type { Node, ObjectExpression } from 'acorn';
import { awaited, Call, callBack, invoke, native, promiseOf, type Model } from './calls';
import type { Here } from './here';
import { keysOf, listOf, read, store } from './properties';
import type { Demand } from './reasons';
import { ANY_TEXT, Cell, Container, isPrimitive, namespace, NUMBER, type Value } from './values';

/** Lengths and fields are suspects where they are given, so one value can stand for all tables. */
export const ROWS: Value = { kind: 'rows', members: { length: NUMBER } };
export const BLOCKS: Value = { kind: 'blocks', members: { length: NUMBER, blocks: NUMBER, table: ROWS } };
export const TREE: Value = { kind: 'tree', members: { vertices: ROWS } };

const rowAt = (here: Here): Cell => here.secret('a row', here.analysis.row);

/** Bob sees these arguments. */
function shown(call: Call, kind: Demand, from = 0, to = from + 1): void {
  const { here, listed, spread, nodes } = call;
  for (let i = from; i < Math.min(to, listed.length); i++) show(here.at(nodes[i]), kind, listed[i]);
  if (spread && to > listed.length) show(here.at(nodes[listed.length]), kind, spread.element);
}

function show(here: Here, kind: Demand, cell: Cell, probe?: Node): void {
  here.demand(kind, here.contentsOf(cell), probe);
  if (kind === 'callback') return;
  // The engine would call the functions of an object that poses as a table or a list.
  const within = here.cell().takes(cell);
  within.each((value) => {
    if (kind !== 'table' && value instanceof Container) within.takes(value.any);
    else if (!isPrimitive(value) && value !== ROWS)
      here.giveUp('The analysis does not know what the engine does with such an argument.');
  });
}

/** Whether and how often a callback runs is secret, since it never sees a dummy. */
function onRows(outer: Here, callback: Cell): void {
  const here = outer.decidedBy('callback', rowAt(outer));
  callBack(here, callback, rowAt(here), rowAt(here));
}

/** An object with a callback for each key field. */
function byKey(here: Here, callbacks: Cell, probe = here.node): void {
  here.demand('keys', keysOf(here, callbacks).count, probe);
  onRows(here, read(here, callbacks, here.number()));
}

/** A part of an argument that is an object, and where it is written. */
function part(call: Call, index: number, name: string): { here: Here; cell: Cell } {
  const node = call.nodes[index];
  const properties = node?.type === 'ObjectExpression' ? (node as ObjectExpression).properties : [];
  const written = properties.find(
    (each) => each.type === 'Property' && each.key.type === 'Identifier' && each.key.name === name,
  );
  const here = call.here.at(written?.type === 'Property' ? written.key : node);
  return { here, cell: read(here, call.argument(index), name) };
}

function shownPart(call: Call, index: number, name: string, kind: Demand): void {
  const { here, cell } = part(call, index, name);
  show(here, kind, cell, call.nodes[index]);
}

function startsRows({ here, cell }: ReturnType<typeof part>): void {
  here.analysis.row.rest.takes(read(here, cell, here.number()));
}

/** Describing rows makes no request. */
const describes =
  (model: (call: Call) => void): Model =>
  (call) => (model(call), call.here.cell(ROWS));

const requests =
  (model: (call: Call) => Cell | Value | undefined): Model =>
  (call) => {
    const { here } = call;
    here.request();
    const result = model(call) ?? here.cell();
    return promiseOf(here, result instanceof Cell ? result : here.cell(result));
  };

/** Without a callback a scan is a plain copy, which some plans can skip. So having one is public too. */
function scans(call: Call, index: number): void {
  shown(call, 'callback', index);
  onRows(call.here, call.argument(index));
}

const maps = describes((call) => (shown(call, 'fields'), scans(call, 1)));
const filters = describes((call) => scans(call, 0));
const names = describes((call) => shown(call, 'fields', 0, Infinity));
const combines = describes((call) => shown(call, 'table', 0, Infinity));

const computesOnTree = requests((call) => {
  shown(call, 'table');
  shownPart(call, 1, 'fields', 'fields');
  startsRows(part(call, 1, 'identity'));
  onRows(call.here, part(call, 1, 'combine').cell);
  return ROWS;
});

export const API_METHODS: Partial<Record<Value['kind'], Record<string, Model>>> = {
  rows: {
    ...{ map: maps, with: maps, filter: filters, update: filters, concat: combines, zip: combines },
    ...{ numbered: names, counted: names, without: names, renamed: names, reversed: names },
    sort: describes((call) => shown(call, 'keys', 0, Infinity)),
    truncate: describes((call) => shown(call, 'length')),
    slice: describes((call) => shown(call, 'length', 0, 2)),
    join: describes((call) => (shown(call, 'table'), byKey(call.here.at(call.nodes[1]), call.argument(1)))),
    group: describes((call) => {
      shownPart(call, 0, 'size', 'length');
      shownPart(call, 0, 'fields', 'fields');
      const by = part(call, 0, 'by');
      byKey(by.here, by.cell, call.nodes[0]);
      startsRows(part(call, 0, 'initial'));
    }),
    save: requests(() => ROWS),
    free: requests(() => undefined),
    forEach: requests((call) => void onRows(call.here, call.argument(0))),
  },
  blocks: {
    get: requests((call) => (shown(call, 'index'), rowAt(call.here))),
    readBlock: requests(
      (call) => (shown(call, 'index'), listOf(call.here, { element: rowAt(call.here), count: call.here.cell() })),
    ),
    set: requests((call) => void shown(call, 'index')),
    writeBlock: requests((call) => {
      shown(call, 'index');
      // The engine calls the list's own `forEach`.
      call.argument(1).each((list) => list.kind !== 'array' && call.here.giveUp('A block must be an array.'));
      return undefined;
    }),
  },
  tree: { topDown: computesOnTree, bottomUp: computesOnTree },
};

const FUNCTIONS: Record<string, Model> = {
  range: describes((call) => (shown(call, 'length'), shown(call, 'fields', 1))),
  array: requests((call) => (shown(call, 'table'), BLOCKS)),
  round: ({ here, listed, spread }) => promiseOf(here, returnedBy(here, listed[1] ?? spread?.element ?? here.cell())),
  // Coins are drawn apart from the data, so showing them to Bob tells him nothing.
  random: ({ here, contents }) => here.number(contents),
  setting: (call) => call.here.number(call.contents).takes(call.argument(1)),
  fail: ({ here }) => here.cell(),
  spanningForest: requests((call) => (shown(call, 'table'), ROWS)),
  components: requests((call) => (shown(call, 'table'), ROWS)),
  rootedTree: requests((call) => (shown(call, 'table'), TREE)),
};

const PRIVATE_INPUTS = {
  root: 'the root',
  source: 'the source',
  sink: 'the sink',
  realVertices: 'the true number of vertices',
};

/** Calls a round's work or the algorithm itself. */
export function returnedBy(here: Here, work: Cell, ...args: Cell[]): Cell {
  const cell = awaited(here, invoke(work, new Call(here, args)));
  here.analysis.results.push({ site: here, cell });
  return cell;
}

export function contextAt(here: Here): Cell {
  // A row's fields are secret because whatever refers to it is.
  here.analysis.row.rest.add(NUMBER);
  here.analysis.row.shape.add(ANY_TEXT);
  here.analysis.error.rest.takes(here.secret('an error', ANY_TEXT));
  const context = here.container('object', 'context');
  const give = (name: string, cell: Cell): void => store(here, context, name, cell);
  give('edges', here.cell(ROWS));
  for (const name of ['vertices', 'block', 'memory']) give(name, here.number());
  for (const [name, meaning] of Object.entries(PRIVATE_INPUTS)) give(name, here.secret(meaning, NUMBER));
  for (const [name, model] of Object.entries(FUNCTIONS)) give(name, here.cell(native(model)));
  return here.cell(context);
}

export const PACKAGE_EXPORTS = namespace({
  NONE: NUMBER,
  float: native((call) => {
    const field = call.here.container('object');
    store(call.here, field, 'float', call.argument(0));
    return call.here.cell(field);
  }),
});
