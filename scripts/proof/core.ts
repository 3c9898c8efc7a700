/**
 * The boundary of the proof for the built-in algorithms: models of the trusted core, in place of its sources. Whatever
 * the core exports and has no model here is a suspect where it is used.
 */
import { relative, sep } from 'node:path';
import {
  contextAt,
  describes,
  labelled,
  METHODS,
  onRows,
  PACKAGE_EXPORTS,
  part,
  requests,
  returnedBy,
  round,
  rowAt,
  ROWS,
  shown,
  shownPart,
} from '../../src/engine/leaks/flow/api';
import type { Boundary } from '../../src/engine/leaks/flow/boundary';
import { Call, invoke, native, type Model } from '../../src/engine/leaks/flow/calls';
import type { Here } from '../../src/engine/leaks/flow/here';
import { listOf, read, store, write } from '../../src/engine/leaks/flow/properties';
import { ANY_TEXT, LEASE, namespace, NUMBER, OPAQUE, PLAIN_TEXT, UNKNOWN } from '../../src/engine/leaks/flow/values';
import type { Cell, Members, Value } from '../../src/engine/leaks/flow/values';
import { awaited, promiseOf } from '../../src/engine/leaks/flow/waits';
import { PACKAGE } from '../../src/engine/user-code/program';

/** Under src/engine. The analytics stand on the users' API, with its own model. The last only turns bytes into a name. */
export const TRUSTED = ['primitives/', 'storage/', 'catalog/context/context.ts', 'stored/vertex-name.ts'];

const SESSION: Value = {
  kind: 'session',
  members: { block: NUMBER, memory: NUMBER, shortcuts: NUMBER, dryRun: NUMBER, currentRound: NUMBER },
};
const LAYOUT: Value = { kind: 'layout', members: { width: NUMBER } };
const STORED_TABLE: Value = { kind: 'stored' };

const privateData = (here: Here): Cell => here.secret('private data', OPAQUE);
const names = (here: Here): Cell => listOf(here, { element: here.cell(PLAIN_TEXT), count: here.cell() });
const computes = native(({ here, contents }) => here.number(contents));
/** It only computes, and gives data of any shape. */
const derives = native(({ here, contents }) => here.cell(OPAQUE).dependsOn(contents));
const ignoring =
  (...given: Value[]): Model =>
  (call) => (call.from(0), call.here.cell(...given));

/** The core calls it between requests, with private data, and waits for it. */
function waitsFor(outer: Here, callback: Cell): void {
  const here = outer.decidedBy('callback', privateData(outer));
  awaited(here, invoke(callback, new Call(here, { listed: [privateData(here), privateData(here)] })));
}

function inSession(call: Call): void {
  call.here.demand('table', call.argument(0));
}

const COPY = native((call) => {
  call.from(2);
  const { here } = call;
  write(here, call.argument(1), here.number(), here.number(read(here, call.argument(0), here.number())));
  return here.cell();
});

const EXPORTS: Members = {
  ...PACKAGE_EXPORTS.members,
  INFINITE: NUMBER,
  contextFor: native((call) => (call.from(0), contextAt(call.here))),
  ...Object.fromEntries(
    'blocksFor bufferRows privateTableRows followCost groupCost joinCost joinAndSortsCost sortCost sortsCost doubleOf piecesOf'
      .split(' ')
      .map((name) => [name, computes]),
  ),
  ...{
    arraysOf: derives,
    attributeArraysOf: derives,
    keyedHash: derives,
    inOrder: derives,
    placeOf: derives,
    readName: derives,
  },
  range: native(describes((call) => (inSession(call), shown(call, 'length', 1), shown(call, 'fields', 2)))),
  dummies: native(describes((call) => (inSession(call), shown(call, 'length', 1), shown(call, 'fields', 2)))),
  register: native((call) => {
    const { here } = call;
    const made = here.container('object');
    shown(call, 'fields');
    store(here, made, 'held', rowAt(here));
    store(here, made, 'copy', here.cell(COPY));
    return here.cell(made);
  }),
  privateTable: native((call) => {
    call.here.request('refusal');
    inSession(call);
    shown(call, 'length', 1, 3);
    return call.here.secret('a private table', LEASE);
  }),
  download: native(requests((call) => (shown(call, 'table'), call.argument(1), ROWS))),
  firstRows: native(requests((call) => (shown(call, 'table'), call.argument(1), privateData(call.here)))),
  forEachWith: native(
    requests((call) => {
      shown(call, 'table', 0, 2);
      return void waitsFor(call.here, call.from(2));
    }),
  ),
  Session: namespace({ inClient: native(ignoring(SESSION)) }),
  StoredTable: namespace({
    open: native(
      requests(
        (call) => (
          inSession(call),
          call.here.demand('length', call.here.contentsOf(call.argument(1), call.argument(3))),
          call.argument(2),
          STORED_TABLE
        ),
      ),
    ),
  }),
};

export function coreOf(engine: string): Boundary {
  return {
    methods: {
      ...METHODS,
      rows: {
        ...METHODS.rows,
        joinUnordered: METHODS.rows.join,
        saveForSort: requests((call) => (labelled(call, 0), shown(call, 'length', 1), ROWS)),
        followPaths: requests(
          (call) => (shownPart(call, 0, 'fields', 'fields'), onRows(call.here, part(call, 0, 'compose').cell), ROWS),
        ),
        gatherUp: requests((call) => (onRows(call.here, call.from(0)), ROWS)),
      },
      session: {
        round,
        stretch: round,
        scope: (call) => promiseOf(call.here, returnedBy(call.here, call.argument(0))),
        fail: ignoring(),
        // They are held to be secret, so the proof shows that the trace is the same however they fall.
        coins: ({ here }) => here.secret('a coin', NUMBER),
      },
      layout: { select: (call) => (shown(call, 'fields'), call.here.cell(LAYOUT)) },
      stored: { numbered: METHODS.rows.numbered, scan: requests((call) => void waitsFor(call.here, call.argument(0))) },
    },
    fields: {
      rows: { session: (here) => here.cell(SESSION), layout: (here) => here.cell(LAYOUT) },
      // An observer is outside the model, and nothing comes back from it.
      session: { observer: (here) => here.cell(), failure: (here) => here.secret('the failure', ANY_TEXT) },
      layout: { names, fields: names },
    },
    moduleAt(here, specifier, file) {
      if (specifier === PACKAGE) return here.cell(PACKAGE_EXPORTS);
      const path = file && relative(engine, file.path).split(sep).join('/');
      if (!file || !TRUSTED.some((start) => path?.startsWith(start))) return undefined;
      const exported = Array.from(
        file.code.matchAll(/^export (?:async )?(?:function\*?|const|class) (\w+)/gm),
        ([, name]) => name,
      );
      return here.cell(namespace(Object.fromEntries(exported.map((name) => [name, EXPORTS[name] ?? UNKNOWN]))));
    },
    contextAt(here) {
      const context = here.container('object', 'context');
      store(here, context, 'session', here.cell(SESSION));
      store(here, context, 'secret', privateData(here));
      return here.cell(context);
    },
    shareFramesFrom: 5_000_000,
  };
}
