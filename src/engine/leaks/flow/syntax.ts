/** A file's syntax tree, made from the very code that runs: the user's text with its types taken out. */
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse, type AnyNode, type Expression, type Identifier, type Node, type Program } from 'acorn';
import type { Function as FunctionNode } from 'acorn';
import { analyze, type Reference, type Scope } from 'eslint-scope';
import type { Place } from '../../base/errors';
import type { SourceFile } from '../../user-code/program';
import { scanCallbacksIn, splitIntoVersions, type Variable } from './variables';

export interface Site {
  readonly syntax: Syntax;
  readonly node: Node;
}

export type FilePlace = Place & { readonly file: string };

const MAX_QUOTE = 40;

export class Syntax {
  readonly tree: Program;
  readonly scopes: readonly Scope[];
  /** By callback of a scan, the variables whose versions count on its never running later. */
  readonly countingOn = new Map<Node, Variable[]>();
  private readonly variables = new Map<unknown, Variable>();
  private map?: TraceMap;

  constructor(readonly file: SourceFile) {
    ({ tree: this.tree, scopes: this.scopes } = parsed(file.code));
    for (const callback of scanCallbacksIn(this.tree)) this.countingOn.set(callback, []);
    for (const scope of this.scopes) this.declare(scope);
  }

  /** Undefined for a global. */
  variableOf(name: Identifier): Variable | undefined {
    return this.variables.get(name);
  }

  textOf({ start, end }: Node): string {
    const text = this.file.code.slice(start, end).replace(/\s+/g, ' ');
    return text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE - 1)}…` : text;
  }

  /** A node's place in the user's own text. What spans several lines is marked to the end of its first. */
  placeOf({ loc }: Node): FilePlace {
    if (!loc) return { file: this.file.name, line: 1 };
    const { start, end } = loc;
    const column = this.columnOf(start.line, start.column);
    const length = start.line === end.line ? this.columnOf(end.line, end.column - 1) + 1 - column : 0;
    return { file: this.file.name, line: start.line, column: column + 1, ...(length > 0 && { length }) };
  }

  /** Taking out types keeps the lines, and shifts the columns. */
  private columnOf(line: number, column: number): number {
    const { sourceMap } = this.file;
    if (!sourceMap) return column;
    const map = (this.map ??= new TraceMap(sourceMap));
    const originalOf = (at: number): number | null => originalPositionFor(map, { line, column: at }).column;
    let token = column;
    while (token > 0 && originalOf(token - 1) === originalOf(column)) token--;
    return (originalOf(column) ?? token) + column - token;
  }

  private declare(scope: Scope): void {
    for (const { identifiers, references, defs } of scope.variables) {
      // `arguments` has no declaration, and so passes for an unknown global.
      if (defs.length === 0 || identifiers[0]?.name === 'arguments') continue;
      const [definition] = defs;
      const isConstant =
        isConstantKind(definition) && definition.type === 'Variable' && definition.node.id === identifiers[0];
      const { name } = identifiers[0];
      const writes = references.filter((each) => each.isWrite());
      const isFixed =
        defs.length === 1 && (definition.type === 'Parameter' ? writes.length === 0 : isConstantKind(definition));
      // A class has its name twice: around it, and within it.
      const variable = (scope.type === 'class' && this.variables.get(identifiers[0])) || {
        ...{ name, owner: scope.variableScope.block as Node, from: [] },
        imported: definition.type === 'ImportBinding',
        constant: isConstant ? (definition.node.init as Expression) : undefined,
        field: isFixed ? fieldFor(identifiers[0] as Identifier, definition.node as AnyNode) : undefined,
      };
      for (const each of [...identifiers, ...references.map(({ identifier }) => identifier)])
        this.variables.set(each, variable);
      const isPlain = defs.length === 1 && (definition.type === 'Variable' || definition.type === 'Parameter');
      if (isPlain && scope.variableScope.type === 'function' && writes.some(({ init }) => !init))
        this.split(
          variable,
          definition.type === 'Parameter' ? identifiers[0] : undefined,
          references,
          scope.variableScope,
        );
    }
  }

  /** Another function may run at any time. So it reads every version, and if it assigns there is only one. */
  private split(whole: Variable, parameter: unknown, references: readonly Reference[], owner: Scope): void {
    const callbacksOf = ({ from: { variableScope } }: Reference): Variable[] | undefined =>
      variableScope.upper?.variableScope === owner ? this.countingOn.get(variableScope.block as Node) : undefined;
    const isInTurn = (each: Reference): boolean => each.from.variableScope === owner || callbacksOf(each) !== undefined;
    if (references.some((each) => each.isWrite() && !isInTurn(each))) return;
    for (const each of references) callbacksOf(each)?.push(whole);
    const { body } = owner.block as FunctionNode;
    const first = splitIntoVersions(whole, body, references.filter(isInTurn), (name, version) =>
      this.variables.set(name, version),
    );
    if (parameter) this.variables.set(parameter, first);
  }
}

export function parsed(code: string): { tree: Program; scopes: Scope[] } {
  const options = { ecmaVersion: 'latest', sourceType: 'module', locations: true, ranges: true } as const;
  const tree = parse(code, { ...options, allowReturnOutsideFunction: true });
  // With `optimistic`, names resolve even beside an `eval`, which is a suspect anyway.
  return { tree, scopes: analyze(tree as never, { ecmaVersion: 2022, sourceType: 'module', optimistic: true }).scopes };
}

const isConstantKind = (definition: Scope['variables'][0]['defs'][0]): boolean =>
  definition.type === 'Variable' && definition.parent.kind === 'const';

/** The key under which a declaration, or a function's parameters, take this name out of an object. */
function fieldFor(name: Identifier, declaration: AnyNode): string | undefined {
  const patterns = declaration.type === 'VariableDeclarator' ? [declaration.id] : (declaration as FunctionNode).params;
  const properties = patterns.flatMap((pattern) => (pattern.type === 'ObjectPattern' ? pattern.properties : []));
  const property = properties.find((each) => each.type === 'Property' && each.value === name && !each.computed);
  return property?.type === 'Property' && property.key.type === 'Identifier' ? property.key.name : undefined;
}

/** Whether a chain of properties and calls has a `?.` up to this link. */
export function isOptional(link: Node): boolean {
  const node = link as AnyNode;
  if (node.type === 'MemberExpression') return node.optional || isOptional(node.object);
  return node.type === 'CallExpression' && (node.optional || isOptional(node.callee));
}
