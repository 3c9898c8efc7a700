/** What each kind of expression can give. A kind that is not listed here is a suspect. */
import type * as Ast from 'acorn';
import { balance } from './balance';
import { callOf, argumentsOf, unlessCutShort } from './call-sites';
import { classOf } from './classes';
import { globalNamed } from './globals';
import { Here } from './here';
import { bind, keyOf, targetOf } from './patterns';
import { patternLike } from './text';
import { awaited } from './waits';
import { copyFields, get, iterate, keysOf, store } from './properties';
import { execute } from './statements';
import { BIG_INTEGER, mayBePrimitive, NUMBER, PLAIN_TEXT, textLike, textWith } from './values';
import type { Cell, Closure, Frame } from './values';

const NAMES: Readonly<Record<string, string>> = {
  ThisExpression: '`this` outside a function',
  Super: 'this use of `super`',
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
      if (node.regex) return here.cell(patternLike(node.regex));
      return here.cell(typeof node.value === 'string' ? textLike(node.value) : node.bigint ? BIG_INTEGER : NUMBER);
    case 'TemplateLiteral':
      return here
        .cell(textWith(node.quasis.map(({ value }) => value.cooked ?? '')))
        .dependsOn(here.contentsOf(...node.expressions.map((part) => evaluate(here, part))));
    case 'Identifier':
      return here.variable(node) ?? globalNamed(here, node.name);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return closureOf(here, node);
    case 'ClassExpression':
      return classOf(here, node);
    case 'ThisExpression':
      return here.method?.self ?? notFollowed(here);
    case 'ArrayExpression':
      return arrayOf(here, node);
    case 'ObjectExpression':
      return objectOf(here, node);
    case 'MemberExpression': {
      const { object, self } = ownerOf(here, node);
      const reached = unlessCutShort(here, node, object);
      const value = get(here.at(node.property), object, keyOf(reached, node.property, node.computed), self);
      if (!node.computed) here.analysis.mentions.push({ site: here.at(node.property), cell: value });
      return Object.assign(value, { name: here.syntax.textOf(node) });
    }
    case 'ChainExpression':
      return evaluate(here, node.expression, consumed);
    case 'CallExpression':
    case 'NewExpression':
      return callOf(here, node, consumed);
    case 'AwaitExpression':
      return awaited(here, evaluate(here, node.argument, true));
    case 'YieldExpression':
      return handOver(here, node);
    case 'UnaryExpression':
      return unary(here, node);
    case 'BinaryExpression':
      return binary(here, node, evaluate(here, node.left), evaluate(here, node.right));
    case 'LogicalExpression': {
      const left = evaluate(here, node.left);
      const result = here.cell().dependsOn(left);
      // `&&` gives its left side only if that is false, which no object is.
      left.each(
        (value) => (node.operator !== '&&' || mayBePrimitive(value) || value.kind === 'unknown') && result.add(value),
      );
      return result.takes(evaluate(here.at(node.left).decidedBy('branch', left), node.right, consumed));
    }
    case 'ConditionalExpression': {
      const test = evaluate(here, node.test);
      const inside = here.at(node.test).decidedBy('branch', test);
      balance(here, node, test, consumed);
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
      return update(here, node.argument, (old) => arithmetic(here, old));
    case 'AssignmentExpression':
      return assignment(here, node);
    default:
      return notFollowed(here);
  }
}

/** The object that a member is looked up in, and what `this` is for it. They differ only after `super`. */
export function ownerOf(
  here: Here,
  { object: node }: Ast.MemberExpression,
  consumed = false,
): Record<'object' | 'self', Cell> {
  const { method } = here;
  const home = node.type === 'Super' ? method?.closure?.home : undefined;
  if (method && home) return { object: here.cell(home.inherited).dependsOn(home.parents), self: method.self };
  const object = evaluate(here, node, consumed);
  return { object, self: object };
}

function handOver(here: Here, { argument, delegate }: Ast.YieldExpression): Cell {
  const given = argument ? evaluate(here, argument) : here.cell();
  const { element, count } = delegate ? iterate(here, given) : { element: given, count: undefined };
  const { yielded } = here.frame;
  const isAsync = yielded?.kind === 'stream';
  yielded?.rest.takes(isAsync ? awaited(here.decidedBy('elements', count ?? here.cell()), element) : element);
  yielded?.shape.dependsOn(here.control.cell, count);
  return delegate ? element : here.cell();
}

export function closureOf(here: Here, node: Ast.Function, home?: Closure['home']): Cell {
  const walk = (frame: Frame): void => walkFunction(Here.startOf(here.analysis, frame), node);
  const cell = here.cell({ kind: 'closure', node, frame: here.frame, walk, home });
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
  const { listed, spread } = argumentsOf(here, elements);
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
    else if (property.kind !== 'init') at.giveUp('The analysis follows getters and setters only in classes.');
    else store(at, object, keyOf(at, property.key, property.computed), evaluate(at, property.value));
  }
  return here.cell(object);
}

function unary(here: Here, { operator, argument }: Ast.UnaryExpression): Cell {
  if (operator === 'delete') return update(here, argument, (old) => here.number(old));
  const value = evaluate(here, argument);
  if (operator === 'void') return here.cell();
  if (operator === 'typeof') return here.cell(PLAIN_TEXT).dependsOn(value);
  return operator === '!' ? here.number(value) : arithmetic(here, value);
}

function arithmetic(here: Here, ...operands: Cell[]): Cell {
  const result = here.number(here.contentsOf(...operands));
  for (const operand of operands) operand.each((value) => value === BIG_INTEGER && result.add(value));
  return result;
}

function binary(here: Here, node: Ast.BinaryExpression | Ast.AssignmentExpression, left: Cell, right: Cell): Cell {
  const { operator } = node;
  if (operator === '===' || operator === '!==' || operator === 'instanceof') return here.number(left, right);
  if (operator === 'in') return here.number(here.contentsOf(left), keysOf(here, right).count);
  if (/^(?:[=!]=|[<>]=?)$/.test(operator)) return here.number(here.contentsOf(left, right));
  const result = arithmetic(here, left, right);
  if (operator !== '+' && operator !== '+=') return result;
  const pieces = [node.left, node.right].flatMap((side) => (side.type === 'Literal' ? String(side.value) : []));
  for (const side of [left, right]) side.each((value) => value.kind !== 'number' && result.add(textWith(pieces)));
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
