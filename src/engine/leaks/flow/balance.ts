/**
 * Finds the calls that a branch makes whichever arm it takes, as in `if (c) await list.set(i, a); else await list.set(i, b)`.
 * Such a call is made as often as the branch is reached, and only the arguments that differ depend on its test. Any
 * other call in an arm stays under the branch, so pairing too few is safe.
 */
import type * as Ast from 'acorn';
import type { Here } from './here';
import type { Syntax } from './syntax';
import type { Cell } from './values';

type Branch = Ast.IfStatement | Ast.ConditionalExpression;
/** Calls of which exactly one is made. */
type Alternatives = Ast.CallExpression[];

const POSITION = new Set(['start', 'end', 'loc', 'range']);

/** @param consumed whether the value of a `?:` is awaited or returned at once. */
export function balance(here: Here, branch: Branch, test: Cell, consumed = false): void {
  const { syntax, frame, control } = here;
  for (const calls of callsIn(syntax, branch, consumed)) {
    const differs = calls[0].arguments.map((first, i) =>
      calls.some((call) => !isSame(syntax, first, call.arguments[i])),
    );
    for (const call of calls) {
      // An outer branch has come first.
      const known = frame.balanced.get(call) ?? { control, choices: differs.map((): Cell[] => []) };
      frame.balanced.set(call, known);
      differs.forEach((isChosen, i) => isChosen && known.choices[i].push(test));
    }
  }
}

/** In order, the awaited calls that are made whenever the code runs. */
function callsIn(syntax: Syntax, node: Ast.AnyNode | null | undefined, consumed = false): Alternatives[] {
  const inner = (part: typeof node, isConsumed = false): Alternatives[] => callsIn(syntax, part, isConsumed);
  switch (node?.type) {
    case 'BlockStatement': {
      const last = node.body.findIndex(mayJump);
      return node.body.slice(0, last < 0 ? undefined : last + 1).flatMap((statement) => inner(statement));
    }
    case 'ExpressionStatement':
      return inner(node.expression);
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ init }) => inner(init));
    case 'AssignmentExpression':
      return node.operator === '=' ? inner(node.right) : [];
    case 'ReturnStatement':
    case 'AwaitExpression':
      return inner(node.argument, true);
    case 'CallExpression':
      if (!consumed || node.arguments.some(({ type }) => type === 'SpreadElement')) return [];
      return [...inner(receiverOf(node), true), [node]];
    case 'IfStatement':
    case 'ConditionalExpression': {
      const [first, second] = [inner(node.consequent, consumed), inner(node.alternate, consumed)];
      const areAlike =
        first.length === second.length && first.every(([call], i) => isSameCall(syntax, call, second[i][0]));
      return areAlike ? first.map((calls, i) => [...calls, ...second[i]]) : [];
    }
    default:
      return [];
  }
}

function receiverOf({ callee }: Ast.CallExpression): Ast.CallExpression | undefined {
  const isChained = callee.type === 'MemberExpression' && callee.object.type === 'CallExpression';
  return isChained ? (callee.object as Ast.CallExpression) : undefined;
}

/** In a chain, the calls before this one are compared in their own turn. */
function isSameCall(syntax: Syntax, a: Ast.CallExpression, b: Ast.CallExpression): boolean {
  const named = (call: Ast.CallExpression): object =>
    receiverOf(call) ? { ...call.callee, object: 'chain' } : call.callee;
  const isWhole = (call: Ast.CallExpression): boolean =>
    callsIn(syntax, receiverOf(call), true).length > 0 || !receiverOf(call);
  return a.arguments.length === b.arguments.length && isWhole(a) && isWhole(b) && isSame(syntax, named(a), named(b));
}

/** The same code on the same variables. One that an arm assigns to is secret anyway. */
function isSame(syntax: Syntax, a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const [first, second] = [a, b].map((node) => syntax.variableOf(node as Ast.Identifier));
  if ((first?.whole ?? first) !== (second?.whole ?? second)) return false;
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])].filter((key) => !POSITION.has(key));
  return keys.every((key) => isSame(syntax, Reflect.get(a, key), Reflect.get(b, key)));
}

/** A generator may be left for good at a `yield`. */
function mayJump(node: unknown): boolean {
  if (typeof node !== 'object' || !node) return false;
  const { type = '' } = node as Partial<Ast.Node>;
  if (type.includes('Function')) return false;
  return /^(?:Return|Break|Continue|Throw|Yield)/.test(type) || Object.values(node).some(mayJump);
}
