/** Declarations and assignments, with all their kinds of left-hand side. */
import type { Expression, Identifier, MemberExpression, Pattern, PrivateIdentifier } from 'acorn';
import { evaluate } from './expressions';
import type { Here } from './here';
import { copyFields, elementAt, iterate, get, listOf, write, type Key } from './properties';
import type { Cell } from './values';

/** A declaration makes a fresh variable each time, so whether it runs tells nothing. An assignment does tell. */
export type Binding = 'declare' | 'parameter' | 'assign';

export function bind(outer: Here, pattern: Pattern, value: Cell, binding: Binding): void {
  const here = outer.at(pattern);
  switch (pattern.type) {
    case 'Identifier':
      return bindName(here, pattern, value, binding);
    case 'MemberExpression':
      return targetOf(here, pattern).set(value);
    case 'AssignmentPattern': {
      const fallback = evaluate(here.decidedBy('default', value), pattern.right);
      return bind(here, pattern.left, here.cell().takes(value, fallback), binding);
    }
    case 'ArrayPattern':
      return pattern.elements.forEach((element, i) => {
        if (element?.type === 'RestElement') bind(here, element.argument, listOf(here, iterate(here, value)), binding);
        else if (element) bind(here, element, elementAt(here, value, i), binding);
        else elementAt(here, value, i);
      });
    case 'ObjectPattern':
      return pattern.properties.forEach((property) => {
        if (property.type === 'Property') {
          const key = keyOf(here, property.key, property.computed);
          return bind(here, property.value, get(here.at(property), value, key), binding);
        }
        const others = here.container('object');
        copyFields(here, value, others);
        bind(here, property.argument, here.cell(others), binding);
      });
    default:
      here.giveUp(`The analysis does not follow a ${pattern.type} here.`);
  }
}

function bindName(here: Here, name: Identifier, value: Cell, binding: Binding): void {
  const variable = here.variable(name);
  if (!variable || (binding === 'assign' && here.syntax.variableOf(name)?.imported))
    return void here.giveUp(`This assigns to \`${name.name}\`, which is not a variable of this file.`);
  if (binding === 'parameter') return void variable.takes(value);
  const assigned = here.step('assignment', name.name).takes(value);
  variable.takes(binding === 'assign' ? assigned.dependsOn(here.control.cell) : assigned);
}

/** A place that can be both read and written, whose parts are evaluated once. */
export function targetOf(
  here: Here,
  node: Identifier | MemberExpression,
): { get(): Cell; set(value: Cell, from?: Here): void } {
  if (node.type === 'Identifier')
    return {
      get: () => evaluate(here, node),
      set: (value, from = here) => bindName(from.at(node), node, value, 'assign'),
    };
  const object = evaluate(here, node.object);
  const key = keyOf(here, node.property, node.computed);
  const set = (value: Cell, from = here): void => {
    const stored = from.at(node).step('assignment', here.syntax.textOf(node)).takes(value);
    write(from.at(node), object, key, stored);
  };
  return { get: () => get(here.at(node), object, key), set };
}

export function keyOf(here: Here, node: Expression | PrivateIdentifier, computed: boolean): Key {
  if (node.type === 'PrivateIdentifier') return `#${node.name}`;
  if (node.type === 'Identifier' && !computed) return node.name;
  return node.type === 'Literal' && !node.regex ? String(node.value) : evaluate(here, node);
}
