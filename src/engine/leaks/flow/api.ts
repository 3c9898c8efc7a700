/** The model of what algorithm-api.d.ts declares: where secrets come from, and what Bob sees of each call. */
import type { AnyNode, Node, ObjectExpression } from 'acorn';
import { PACKAGE } from '../../user-code/program';
import { demandFit, markAsBlock } from './block-lengths';
import type { Boundary } from './boundary';
import { Call, callBack, invoke, native, refuseAccessors, type Model } from './calls';
import { nodeModuleNamed } from './globals';
import type { Here } from './here';
import { awaited, promiseOf } from './waits';
import { keysOf, listOf, read, store } from './properties';
import type { Demand } from './reasons';
import {
  ANY_TEXT,
  BIG_INTEGER,
  BLOCK_SIZE,
  Cell,
  Container,
  mayBePrimitive,
  namespace,
  NUMBER,
  type Value,
} from './values';

/** Lengths and fields are suspects where they are given, so one value can stand for all tables. */
export const ROWS: Value = { kind: 'rows', members: { length: NUMBER } };
export const BLOCKS: Value = { kind: 'blocks', members: { length: NUMBER, blocks: NUMBER, table: ROWS } };
export const TREE: Value = { kind: 'tree', members: { vertices: ROWS } };
export const ORAM: Value = { kind: 'oram', members: { length: NUMBER } };
export const LINKS: Value = { kind: 'links' };

export const rowAt = (here: Here): Cell => here.secret('a row', here.analysis.row);

/** Bob sees these arguments. */
export function shown(call: Call, kind: Demand, from = 0, to = from + 1): void {
  const { here, listed, spread, nodes } = call;
  for (let i = from; i < Math.min(to, listed.length); i++) show(here.at(nodes[i]), kind, call.argument(i));
  if (spread && to > listed.length) show(here.at(nodes[listed.length]), kind, call.from(listed.length));
}

/** A name or a message, which Bob does not see. */
export function labelled(call: Call, index: number): void {
  const reason = 'The analysis does not know what the engine does with such a name; give a text.';
  call.argument(index).each((value) => mayBePrimitive(value) || call.here.giveUp(reason));
}

/** The engine takes these for numbers, which throws if one is a big integer. */
function asNumbers(here: Here, numbers: Cell): void {
  numbers.each(
    (value) =>
      value === BIG_INTEGER &&
      here.giveUp('The engine would refuse a big integer, and so cut the run short; use `Number`.'),
  );
}

/** The engine stores the fields of these rows. */
function stored(here: Here, rows: Cell): void {
  asNumbers(here, read(here, rows, here.number()));
}

function show(here: Here, kind: Demand, cell: Cell, probe?: Node): void {
  here.demand(kind, here.contentsOf(cell), probe);
  // The engine would call the functions of an object that poses as a table or a list.
  const within = here.cell().takes(cell);
  within.each((value) => {
    if (kind !== 'table' && value instanceof Container) {
      refuseAccessors(here, value);
      within.takes(value.any);
    } else if (!mayBePrimitive(value) && value !== ROWS)
      here.giveUp('The analysis does not know what the engine does with such an argument.');
  });
}

/** Whether and how often a callback runs is secret, since it never sees a dummy. */
export function onRows(outer: Here, callback: Cell): void {
  const here = outer.decidedBy('callback', rowAt(outer));
  callBack(here, callback, rowAt(here), rowAt(here), rowAt(here));
}

/** The engine refuses what is no function, and a scan without one may be skipped. So which there is must be public. */
function given(here: Here, callback: Cell, node?: Node): void {
  if (!node?.type.includes('Function')) here.demand('callback', callback, node ?? here.node);
}

/** An object with a callback for each key field. */
function byKey(here: Here, callbacks: Cell, probe = here.node): void {
  here.demand('keys', keysOf(here, callbacks).count, probe);
  const each = read(here, callbacks, here.number());
  given(here, each, probe);
  onRows(here, each);
}

/** A part of an argument that is an object, and where it is written. */
export function part(call: Call, index: number, name: string): { here: Here; cell: Cell } {
  const node = call.nodes[index];
  const properties = node?.type === 'ObjectExpression' ? (node as ObjectExpression).properties : [];
  const written = properties.find(
    (each) => each.type === 'Property' && each.key.type === 'Identifier' && each.key.name === name,
  );
  const here = call.here.at(written?.type === 'Property' ? written.key : node);
  return { here, cell: read(here, call.argument(index), name) };
}

export function shownPart(call: Call, index: number, name: string, kind: Demand): void {
  const { here, cell } = part(call, index, name);
  show(here, kind, cell, call.nodes[index]);
}

function startsRows({ here, cell }: ReturnType<typeof part>): void {
  here.analysis.row.rest.takes(read(here, cell, here.number()));
}

/** Describing rows makes no request, but a description that makes no sense ends the run. */
export const describes =
  (model: (call: Call) => void): Model =>
  (call) => (call.here.request('refusal'), model(call), call.here.cell(ROWS));

export const requests =
  (model: (call: Call) => Cell | Value | undefined): Model =>
  (call) => {
    const { here } = call;
    here.request();
    const result = model(call) ?? here.cell();
    return promiseOf(here, result instanceof Cell ? result : here.cell(result));
  };

function scans(call: Call, index: number): void {
  given(call.here.at(call.nodes[index]), call.argument(index), call.nodes[index]);
  onRows(call.here, call.argument(index));
}

const maps = describes((call) => (shown(call, 'fields'), scans(call, 1)));
const filters = describes((call) => scans(call, 0));
const names = describes((call) => shown(call, 'fields', 0, Infinity));
const combines = describes((call) => shown(call, 'table', 0, Infinity));

/** An argument with `fields`, perhaps a row that they start as, and a callback. */
function totals(call: Call, index: number, start: string, callback: string): void {
  shownPart(call, index, 'fields', 'fields');
  startsRows(part(call, index, start));
  const { here, cell } = part(call, index, callback);
  given(here, cell, call.nodes[index]);
  onRows(call.here, cell);
}

const computesOnTree = requests((call) => (shown(call, 'table'), totals(call, 1, 'identity', 'combine'), ROWS));
const bySegments = describes((call) => (shown(call, 'keys'), totals(call, 1, 'initial', 'step')));
const sorts = describes((call) => shown(call, 'keys', 0, Infinity));
const saves = requests((call) => (labelled(call, 0), ROWS));

export const METHODS = {
  rows: {
    ...{ map: maps, with: maps, filter: filters, update: filters, concat: combines, zip: combines },
    ...{ numbered: names, counted: names, without: names, renamed: names, reversed: names },
    ...{ sort: sorts, distinct: sorts, scanBy: bySegments, reduceBy: bySegments },
    joinOn: describes((call) => (shown(call, 'table'), shown(call, 'keys', 1), scans(call, 2))),
    truncate: describes((call) => (shown(call, 'length'), labelled(call, 1))),
    slice: describes((call) => shown(call, 'length', 0, 2)),
    join: describes((call) => (shown(call, 'table'), byKey(call.here.at(call.nodes[1]), call.argument(1)))),
    group: describes((call) => {
      shownPart(call, 0, 'size', 'length');
      shownPart(call, 0, 'fields', 'fields');
      const by = part(call, 0, 'by');
      byKey(by.here, by.cell, call.nodes[0]);
      startsRows(part(call, 0, 'initial'));
    }),
    save: saves,
    free: requests(() => undefined),
    forEach: requests((call) => void scans(call, 0)),
  },
  blocks: {
    get: requests((call) => (shown(call, 'index'), rowAt(call.here))),
    readBlock: requests((call) => {
      shown(call, 'index');
      markAsBlock(call.here.container('array'));
      return listOf(call.here, { element: rowAt(call.here), count: call.here.cell() });
    }),
    set: requests((call) => void (shown(call, 'index'), stored(call.here, call.argument(1)))),
    writeBlock: requests((call) => {
      const { here } = call;
      shown(call, 'index');
      demandFit(call, call.argument(1));
      return void stored(here, read(here, call.argument(1), here.number()));
    }),
  },
  // Any index will do: one that is none makes a dummy access.
  oram: {
    get: requests((call) => (call.argument(0), rowAt(call.here))),
    set: requests((call) => void (call.argument(0), stored(call.here, call.argument(1)))),
    save: saves,
  },
  links: { send: requests((call) => (shown(call, 'table'), totals(call, 1, 'initial', 'receive'), ROWS)) },
  tree: { topDown: computesOnTree, bottomUp: computesOnTree },
} satisfies Boundary['methods'];

export const round: Model = (call) => {
  const { here } = call;
  labelled(call, 0);
  if (!call.nodes[1]?.type.includes('Function')) here.request('refusal', call.argument(1));
  return promiseOf(here, returnedBy(here, call.argument(1)));
};

function textOf(node?: AnyNode): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0].value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

const FUNCTIONS: Record<string, Model> = {
  range: describes((call) => (shown(call, 'length'), shown(call, 'fields', 1))),
  array: requests((call) => (shown(call, 'table'), labelled(call, 1), BLOCKS)),
  oram: requests((call) => (shown(call, 'table'), labelled(call, 1), ORAM)),
  round,
  links: requests((call) => (shown(call, 'table'), shown(call, 'fields', 1), LINKS)),
  triangles: requests((call) => (shown(call, 'table'), totals(call, 1, 'initial', 'visit'), ROWS)),
  // It reveals only if the user asks for that, and then the run's own list has it.
  settle: requests((call) => {
    const { here } = call;
    const changed = native((inner) => (inner.from(0), inner.here.cell()));
    shown(call, 'table');
    given(here.at(call.nodes[1]), call.argument(1), call.nodes[1]);
    show(
      here.at(call.nodes[1]),
      'table',
      returnedBy(here, call.argument(1), here.cell(ROWS), here.cell(here.once('changed', () => changed))),
    );
    return ROWS;
  }),
  vertexRows: requests((call) => (shown(call, 'fields', 0, Infinity), ROWS)),
  edgeRows: requests((call) => (shown(call, 'fields', 0, Infinity), ROWS)),
  category(call) {
    const { here, nodes } = call;
    labelled(call, 1);
    here.request('refusal', here.contentsOf(call.argument(0)));
    return here.at(nodes[1]).secret('a category', NUMBER);
  },
  // Coins are drawn apart from the data, so showing them to Bob tells him nothing.
  random: (call) => (asNumbers(call.here, call.argument(0)), call.here.number(call.contents)),
  setting(call) {
    const { here, contents, nodes } = call;
    // Without a usual value it may be missing, and with a range it may be outside.
    const isSafe = nodes.length === 2 && nodes.every(({ type }) => type === 'Literal');
    if (!isSafe) here.request('refusal', contents);
    return here.number(contents).takes(call.argument(1));
  },
  reveal(call) {
    const { here } = call;
    const what = call.spread ? undefined : textOf(call.nodes[1] as AnyNode);
    call.from(0);
    here.request('reveal');
    if (what) here.analysis.reveals.push({ site: here, what });
    else here.giveUp('Say in words what this reveals, with a text in quotes as the second argument.');
    return here.number();
  },
  fail: (call) => (call.from(0), call.here.cell()),
  spanningForest: requests((call) => (shown(call, 'table'), ROWS)),
  components: requests((call) => (shown(call, 'table'), ROWS)),
  rootedTree: requests((call) => (shown(call, 'table'), call.argument(1), TREE)),
};

const PRIVATE_INPUTS = {
  root: 'the root',
  source: 'the source',
  sink: 'the sink',
  realVertices: 'the true number of vertices',
};

/** Calls a round's work or the algorithm itself. */
export function returnedBy(here: Here, work: Cell, ...listed: Cell[]): Cell {
  const cell = awaited(here, invoke(work, new Call(here, { listed })));
  here.analysis.results.push({ site: here, cell });
  return cell;
}

/** To call before any code is walked. */
export function startRows(here: Here): void {
  asNumbers(here, here.analysis.row.any);
  // A row's fields are secret because whatever refers to it is.
  here.analysis.row.rest.add(NUMBER);
  here.analysis.row.shape.add(ANY_TEXT);
  here.analysis.error.rest.takes(here.secret('an error', ANY_TEXT));
}

export function contextAt(here: Here): Cell {
  const context = (here.analysis.context = here.container('object', 'context'));
  const give = (name: string, cell: Cell): void => store(here, context, name, cell);
  give('edges', here.cell(ROWS));
  for (const name of ['vertices', 'memory', 'directed']) give(name, here.number());
  give('block', here.cell(BLOCK_SIZE));
  for (const [name, meaning] of Object.entries(PRIVATE_INPUTS)) give(name, here.secret(meaning, NUMBER));
  for (const [name, model] of Object.entries(FUNCTIONS)) give(name, here.cell(native(model)));
  return here.cell(context);
}

export const PACKAGE_EXPORTS = namespace({
  NONE: NUMBER,
  float: native((call) => {
    const field = call.here.container('object');
    // As the callback of `map`, it is given more, and ignores that.
    call.from(1);
    store(call.here, field, 'float', call.argument(0));
    return call.here.cell(field);
  }),
});

/** A user's algorithm ends at the API. */
export const API: Boundary = {
  methods: METHODS,
  contextAt,
  moduleAt(here, specifier, file) {
    const model = specifier === PACKAGE ? PACKAGE_EXPORTS : file ? undefined : nodeModuleNamed(specifier);
    return model && here.cell(model);
  },
  shareFramesFrom: 120_000,
};
