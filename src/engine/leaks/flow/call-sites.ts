/** A call as it is written: its function, its `this` and its arguments. One that leads nowhere is a suspect. */
import type * as Ast from 'acorn';
import { Call, invoke, type Arguments } from './calls';
import { construct, initialise } from './classes';
import { evaluate, notFollowed, ownerOf } from './expressions';
import type { Here } from './here';
import { invokeMethod } from './methods';
import { keyOf } from './patterns';
import { notAwaited } from './waits';
import { get, iterate } from './properties';
import { isOptional } from './syntax';
import type { Cell } from './values';

type Written = Ast.CallExpression | Ast.NewExpression;

export function argumentsOf(here: Here, args: readonly (Ast.Expression | Ast.SpreadElement | null)[]): Arguments {
  const listed: Cell[] = [];
  let spread: Arguments['spread'];
  for (const node of args) {
    if (node?.type === 'SpreadElement') {
      const { element, count } = iterate(here.at(node), evaluate(here, node.argument));
      spread ??= { element: here.cell(), count: here.cell() };
      spread.element.takes(element);
      spread.count.dependsOn(count);
    } else {
      const value = node ? evaluate(here, node) : here.cell();
      if (spread) spread.element.takes(value);
      else listed.push(value);
    }
  }
  return {
    listed,
    spread,
    nodes: args.map((node) => (node?.type === 'SpreadElement' ? node.argument : (node ?? here.node))),
  };
}

/** After a `?.` the rest of the chain runs only if there is a value. */
export function unlessCutShort(here: Here, link: Ast.Node, soFar: Cell): Here {
  return isOptional(link) ? here.decidedBy('chain', soFar) : here;
}

/** @param consumed whether a promise that it gives is awaited or returned at once. */
export function callOf(here: Here, node: Written, consumed: boolean): Cell {
  const callee = node.callee.type === 'ChainExpression' ? node.callee.expression : node.callee;
  const isMethod = callee.type === 'MemberExpression' && node.type === 'CallExpression';
  // In a chain of several lines, a call is on the line of its name.
  const at = isMethod ? here.at(callee.property) : here;
  let call: Call;
  let result: Cell;
  if (isMethod) {
    const isThen = callee.property.type === 'Identifier' && callee.property.name === 'then' && !callee.computed;
    const { object, self } = ownerOf(
      here,
      callee,
      isThen && node.arguments.every(({ type }) => /Function|Identifier/.test(type)),
    );
    const key = keyOf(unlessCutShort(at, callee, object), callee.property, callee.computed);
    call = callWith(at, node, node.optional ? get(at, object, key, self) : object, self);
    result = invokeMethod(object, key, call, callee.object);
    object.each(({ kind }) => kind === 'rows' || mayKeepCallbacks(here, node));
  } else if (callee.type === 'Super') {
    const home = here.method?.closure?.home;
    call = callWith(at, node, here.cell(), here.method?.self);
    initialise(home?.parents ?? notFollowed(here.at(callee)), call);
    result = here.cell().takes(here.method?.self);
  } else {
    const target = evaluate(here, callee);
    call = callWith(at, node, target);
    result = node.type === 'NewExpression' ? construct(target, call) : invoke(target, call);
  }
  here.lastly(() => {
    if (call.outcome.isFollowed) return;
    if (mayBeAbsent(here, node)) result.dependsOn(here.contentsOf(call.from(0)));
    else at.giveUp('The analysis finds no function that this could call.');
  });
  return consumed ? result : notAwaited(at, result);
}

function callWith(here: Here, node: Written, callee: Cell, self?: Cell): Call {
  const given = argumentsOf(unlessCutShort(here, node, callee), node.arguments);
  const balanced = here.frame.balanced.get(node);
  if (!balanced) return new Call(here, { ...given, self });
  const listed = given.listed.map((cell, i) =>
    here
      .cell()
      .takes(cell)
      .dependsOn(...balanced.choices[i]),
  );
  return new Call(here.under(balanced.control), { ...given, listed, self });
}

/** What looked like a scan is none. So its callbacks may run at any time, and their variables have one version. */
function mayKeepCallbacks(here: Here, node: Written): void {
  for (const whole of node.arguments.flatMap((each) => here.syntax.countingOn.get(each) ?? []))
    for (const version of whole.from) here.cellOf(version).takes(here.cellOf(whole));
}

/** Whether the code itself allows for there being no function, as in `done?.()` or `if (done) done()`. */
function mayBeAbsent({ control, syntax }: Here, node: Written): boolean {
  if (isOptional(node)) return true;
  const textOf = ({ start, end }: Ast.Node): string => syntax.file.code.slice(start, end);
  const { callee } = node;
  const names = [callee, ...(callee.type === 'MemberExpression' ? [callee.object] : [])].map(textOf);
  const around = new Set([control]);
  for (const { decided, parents } of around) {
    const test = decided?.kind === 'branch' && decided.site.syntax === syntax ? textOf(decided.site.node) : '';
    if (test && decided?.by.values.size === 0) return true;
    if (test.split(/[^\w$.#]+/).some((word) => names.includes(word))) return true;
    for (const parent of parents) around.add(parent);
  }
  return false;
}
