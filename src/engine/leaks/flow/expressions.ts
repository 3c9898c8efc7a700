/** What each kind of expression can give. A kind that is not listed here is a suspect. */
import type * as Ast from 'acorn';
import { awaited, Call, invoke, NativeFunction, notAwaited } from './calls';
import { globalNamed } from './globals';
import { Here } from './here';
import { invokeMethod } from './methods';
import { bind, keyOf, targetOf } from './patterns';
import { copyFields, iterate, keysOf, read, store } from './properties';
import { execute } from './statements';
import { isOptional } from './syntax';
import { NUMBER, PLAIN_TEXT, textLike, textWith, type Cell, type Frame } from './values';

const NAMES: Readonly<Record<string, string>> = {
  ThisExpression: '`this`',
  ClassExpression: 'classes',
  ClassDeclaration: 'classes',
  NewExpression: 'this `new`',
  ImportExpression: '`import()`',
  MetaProperty: '`import.meta`',
  TaggedTemplateExpression: 'tagged templates',
};

export const notFollowed = (here: Here): Cell =>
  here.giveUp(
    `The analysis does not follow ${NAMES[here.node.type] ?? `a ${here.node.type}`}; use plain functions and objects.`,
  );

/** @param consumed whether a promise that it gives is awaited or returned at once. */
export function evaluate(
  outer: Here,
  node: Ast.Expression | Ast.Super | Ast.PrivateIdentifier,
  consumed = false,
): Cell {
  const here = outer.at(node);
  switch (node.type) {
    case 'Literal':
      if (node.regex) return here.giveUp('The analysis does not follow regular expressions.');
      return here.cell(typeof node.value === 'string' ? textLike(node.value) : NUMBER);
    case 'TemplateLiteral':
      return here
        .cell(textWith(node.quasis.map(({ value }) => value.cooked ?? '')))
        .dependsOn(here.contentsOf(...node.expressions.map((part) => evaluate(here, part))));
    case 'Identifier':
      return here.variable(node) ?? globalNamed(here, node.name);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return closureOf(here, node);
    case 'ArrayExpression':
      return arrayOf(here, node);
    case 'ObjectExpression':
      return objectOf(here, node);
    case 'MemberExpression': {
      const object = evaluate(here, node.object);
      const value = read(
        here.at(node.property),
        object,
        keyOf(unlessCutShort(here, node, object), node.property, node.computed),
      );
      if (!node.computed) here.analysis.mentions.push({ site: here.at(node.property), cell: value });
      return Object.assign(value, { name: here.syntax.textOf(node) });
    }
    case 'ChainExpression':
      return evaluate(here, node.expression, consumed);
    case 'CallExpression':
    case 'NewExpression':
      return call(here, node, consumed);
    case 'AwaitExpression':
      return awaited(here, evaluate(here, node.argument, true));
    case 'UnaryExpression':
      return unary(here, node);
    case 'BinaryExpression':
      return binary(here, node, evaluate(here, node.left), evaluate(here, node.right));
    case 'LogicalExpression': {
      const left = evaluate(here, node.left);
      return here.cell().takes(left, evaluate(here.at(node.left).decidedBy('branch', left), node.right, consumed));
    }
    case 'ConditionalExpression': {
      const test = evaluate(here, node.test);
      const inside = here.at(node.test).decidedBy('branch', test);
      const arms = [node.consequent, node.alternate].map((arm) => evaluate(inside, arm, consumed));
      return here
        .cell()
        .dependsOn(test)
        .takes(...arms);
    }
    case 'SequenceExpression':
      return node.expressions
        .map((part, i, all) => evaluate(here, part, consumed && i === all.length - 1))
        .reduce((_, last) => last);
    case 'UpdateExpression':
      return update(here, node.argument, (old) => here.number(here.contentsOf(old)));
    case 'AssignmentExpression':
      return assignment(here, node);
    default:
      return notFollowed(here);
  }
}

export function closureOf(here: Here, node: Ast.Function): Cell {
  const walk = (frame: Frame): void => walkFunction(Here.startOf(here.analysis, frame), node);
  const cell = here.cell({ kind: 'closure', node, frame: here.frame, walk });
  if (node.id) bind(here, node.id, cell, 'declare');
  return cell;
}

function walkFunction(here: Here, { params, body }: Ast.Function): void {
  const { parameters, returned } = here.frame;
  params.forEach((pattern, i) =>
    bind(here, pattern.type === 'RestElement' ? pattern.argument : pattern, parameters[i], 'parameter'),
  );
  if (body.type === 'BlockStatement') execute(here, body);
  else returned.takes(evaluate(here, body, true));
}

function arrayOf(here: Here, { elements }: Ast.ArrayExpression): Cell {
  const list = here.container('array');
  const { listed, spread } = callWith(here, elements);
  listed.forEach((cell, i) => list.field(String(i)).takes(cell));
  list.rest.takes(spread?.element);
  list.shape.dependsOn(spread?.count);
  return here.cell(list);
}

function objectOf(here: Here, { properties }: Ast.ObjectExpression): Cell {
  const object = here.container('object');
  for (const property of properties) {
    const at = here.at(property);
    if (property.type === 'SpreadElement') copyFields(at, evaluate(at, property.argument), object);
    else if (property.kind !== 'init') at.giveUp('The analysis does not follow getters and setters; use a function.');
    else store(at, object, keyOf(at, property.key, property.computed), evaluate(at, property.value));
  }
  return here.cell(object);
}

function callWith(here: Here, args: readonly (Ast.Expression | Ast.SpreadElement | null)[]): Call {
  const listed: Cell[] = [];
  let spread: Call['spread'];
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
  return new Call(
    here,
    listed,
    spread,
    args.map((node) => (node?.type === 'SpreadElement' ? node.argument : (node ?? here.node))),
  );
}

/** After a `?.` the rest of the chain runs only if there is a value. */
function unlessCutShort(here: Here, link: Ast.Node, soFar: Cell): Here {
  return isOptional(link) ? here.decidedBy('chain', soFar) : here;
}

function call(here: Here, node: Ast.CallExpression | Ast.NewExpression, consumed: boolean): Cell {
  const callee = node.callee.type === 'ChainExpression' ? node.callee.expression : node.callee;
  let result: Cell;
  let at = here;
  if (callee.type === 'MemberExpression' && node.type === 'CallExpression') {
    // In a chain of several lines, a call is on the line of its name.
    at = here.at(callee.property);
    const isThen = callee.property.type === 'Identifier' && callee.property.name === 'then' && !callee.computed;
    const receiver = evaluate(
      here,
      callee.object,
      isThen && node.arguments.every(({ type }) => /Function|Identifier/.test(type)),
    );
    const key = keyOf(unlessCutShort(at, callee, receiver), callee.property, callee.computed);
    const found = node.optional ? read(at, receiver, key) : receiver;
    result = invokeMethod(
      receiver,
      key,
      callWith(unlessCutShort(at, node, found), node.arguments).under(at),
      callee.object,
    );
  } else {
    const target = evaluate(here, callee);
    if (node.type === 'NewExpression')
      target.each((value) => (value instanceof NativeFunction && value.constructs) || notFollowed(here));
    result = invoke(target, callWith(unlessCutShort(here, node, target), node.arguments).under(here));
  }
  return consumed ? result : notAwaited(at, result);
}

function unary(here: Here, { operator, argument }: Ast.UnaryExpression): Cell {
  if (operator === 'delete') return update(here, argument, (old) => here.number(old));
  const value = evaluate(here, argument);
  if (operator === 'void') return here.cell();
  if (operator === 'typeof') return here.cell(PLAIN_TEXT).dependsOn(value);
  return here.number(operator === '!' ? value : here.contentsOf(value));
}

function binary(here: Here, node: Ast.BinaryExpression | Ast.AssignmentExpression, left: Cell, right: Cell): Cell {
  const { operator } = node;
  if (operator === '===' || operator === '!==') return here.number(left, right);
  if (operator === 'in') return here.number(here.contentsOf(left), keysOf(here, right).count);
  const result = here.number(here.contentsOf(left, right));
  if (operator !== '+' && operator !== '+=') return result;
  const pieces = [node.left, node.right].flatMap((side) => (side.type === 'Literal' ? String(side.value) : []));
  for (const side of [left, right]) side.each((value) => value !== NUMBER && result.add(textWith(pieces)));
  return result;
}

/** Gives a variable or a field a new value that follows from its old one. */
function update(here: Here, node: Ast.Expression | Ast.Pattern, change: (old: Cell) => Cell): Cell {
  if (node.type !== 'Identifier' && node.type !== 'MemberExpression') return notFollowed(here.at(node));
  const target = targetOf(here, node);
  const value = change(target.get());
  target.set(value);
  return value;
}

function assignment(here: Here, node: Ast.AssignmentExpression): Cell {
  const { operator, left, right } = node;
  if (operator === '=') {
    const value = evaluate(here, right);
    bind(here, left, value, 'assign');
    return value;
  }
  if (!['&&=', '||=', '??='].includes(operator))
    return update(here, left, (old) => binary(here, node, old, evaluate(here, right)));
  if (left.type !== 'Identifier' && left.type !== 'MemberExpression') return notFollowed(here);
  const target = targetOf(here, left);
  const old = target.get();
  const inside = here.decidedBy('default', old);
  const value = evaluate(inside, right);
  target.set(value, inside);
  return here.cell().takes(old, value);
}
