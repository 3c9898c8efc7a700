/** A file's syntax tree, made from the very code that runs: the user's text with its types taken out. */
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse, type AnyNode, type Expression, type Identifier, type Node, type Program } from 'acorn';
import { analyze, type Scope } from 'eslint-scope';
import type { Place } from '../../base/errors';
import type { SourceFile } from '../../user-code/program';

/** A variable, and the function or file whose every run has its own. */
export interface Variable {
  readonly owner: Node;
  readonly imported: boolean;
  /** What a constant is set to. */
  readonly constant?: Expression;
}

export interface Site {
  readonly syntax: Syntax;
  readonly node: Node;
}

export type FilePlace = Place & { readonly file: string };

const MAX_QUOTE = 40;

export class Syntax {
  readonly tree: Program;
  private readonly variables = new Map<unknown, Variable>();
  private map?: TraceMap;

  constructor(readonly file: SourceFile) {
    const options = { ecmaVersion: 'latest', sourceType: 'module', locations: true, ranges: true } as const;
    this.tree = parse(file.code, { ...options, allowReturnOutsideFunction: true });
    // With `optimistic`, names resolve even beside an `eval`, which is a suspect anyway.
    const { scopes } = analyze(this.tree as never, { ecmaVersion: 2022, sourceType: 'module', optimistic: true });
    for (const scope of scopes) this.declare(scope);
  }

  /** Undefined for a global. */
  variableOf(name: Identifier): Variable | undefined {
    return this.variables.get(name);
  }

  declares(name: string): boolean {
    return [...this.variables.keys()].some((identifier) => (identifier as Identifier).name === name);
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
        definition.type === 'Variable' && definition.parent.kind === 'const' && definition.node.id === identifiers[0];
      const variable = {
        owner: scope.variableScope.block as Node,
        imported: definition.type === 'ImportBinding',
        constant: isConstant ? (definition.node.init as Expression) : undefined,
      };
      for (const name of [...identifiers, ...references.map(({ identifier }) => identifier)])
        this.variables.set(name, variable);
    }
  }
}

/** Whether a chain of properties and calls has a `?.` up to this link. */
export function isOptional(link: Node): boolean {
  const node = link as AnyNode;
  if (node.type === 'MemberExpression') return node.optional || isOptional(node.object);
  return node.type === 'CallExpression' && (node.optional || isOptional(node.callee));
}
