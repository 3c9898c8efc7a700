import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import type { Syntax } from '../flow/syntax';

const OPERATORS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
};

/** The numbers that a program spells out, such as 4242 or 2 ** 20. The largest come first, being the least likely to be tried anyway. */
export function constantsIn(files: readonly Syntax[]): number[] {
  const values = new Map<AnyNode, number>();
  for (const { tree } of files) {
    // The walk reaches a node after its parts.
    full(tree, (node: AnyNode) => {
      const of = (part: AnyNode): number => values.get(part) ?? NaN;
      if (node.type === 'Literal' && typeof node.value === 'number') values.set(node, node.value);
      else if (node.type === 'UnaryExpression' && node.operator === '-') values.set(node, -of(node.argument));
      else if (node.type === 'BinaryExpression' && values.has(node.left) && values.has(node.right))
        values.set(node, OPERATORS[node.operator]?.(of(node.left), of(node.right)));
    });
  }
  return [...new Set(values.values())].filter(Number.isFinite).sort((a, b) => Math.abs(b) - Math.abs(a));
}
