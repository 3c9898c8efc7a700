/**
 * Lets a variable be secret in one part of a function and public in another. Each statement that assigns to it gets a
 * version of its own, which holds what the one before held, unless the statement begins by overwriting it.
 */
import type * as Ast from 'acorn';
import { simple } from 'acorn-walk';
import type { Reference } from 'eslint-scope';

/** A variable, or a version of one, and the function or file whose every run has its own. */
export interface Variable {
  readonly name: string;
  readonly owner: Ast.Node;
  readonly imported: boolean;
  /** What a constant is set to. */
  readonly constant?: Ast.Expression;
  /** The field that it is taken from, as in `const { field } = …`, if it is never given anything else. */
  readonly field?: string;
  /** The versions whose values it may hold too. */
  readonly from: Variable[];
  /** Set for a version. */
  readonly whole?: Variable;
}

export function namesIn(pattern: Ast.Pattern | Ast.AssignmentProperty | null): Ast.Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap(namesIn);
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'Property':
      return namesIn(pattern.value);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

const isWithin = (inner: Ast.Node, outer?: Ast.Node | null): boolean =>
  Boolean(outer && outer.start <= inner.start && inner.end <= outer.end);
const nameOf = ({ identifier }: Reference): Ast.Identifier => identifier as Ast.Identifier;

/**
 * The callbacks that are written into a scan which is awaited at once, as in `await rows.filter(callback).save(…)`. They
 * never run after their statement, as long as that really is a scan.
 */
export function scanCallbacksIn(tree: Ast.Program): Set<Ast.Node> {
  const found = new Set<Ast.Node>();
  simple(tree, {
    AwaitExpression({ argument }) {
      for (let link: Ast.AnyNode = argument; link.type === 'CallExpression'; link = link.callee.object) {
        if (link.callee.type !== 'MemberExpression' || link.callee.computed) return;
        if (link === argument && !/^(?:forEach|save)$/.test((link.callee.property as Ast.Identifier).name)) return;
        for (const each of link.arguments) if (each.type === 'ArrowFunctionExpression' && !each.async) found.add(each);
      }
    },
  });
  return found;
}

/**
 * @param whole comes to hold all that any version does.
 * @param references those that run when their statement does.
 * @param assign is told the version of each.
 * @returns the version that the function starts with.
 */
export function splitIntoVersions(
  whole: Variable,
  body: Ast.Node,
  references: readonly Reference[],
  assign: (name: Ast.Identifier, version: Variable) => void,
): Variable {
  function newVersion(...from: Variable[]): Variable {
    const version = { ...whole, whole, from };
    whole.from.push(version);
    return version;
  }

  /** A block may be left anywhere and entered again, so it starts from `around`, and gives all its versions back to it. */
  function split(statements: readonly Ast.Node[], around: Variable, isBody = false): void {
    let current = around;
    for (const statement of statements) {
      const inside = references.filter((each) => isWithin(nameOf(each), statement));
      const before = current;
      const restart = restartIn(statement as Ast.AnyNode, inside);
      if (inside.some((each) => each.isWrite())) {
        current = restart ? newVersion() : newVersion(before);
        if (!isBody) around.from.push(current);
      }
      for (const each of inside) assign(nameOf(each), isWithin(nameOf(each), restart?.value) ? before : current);
      if (current !== before) for (const block of blocksIn(statement as Ast.AnyNode)) split(block.body, current);
    }
  }

  const first = newVersion();
  for (const each of references) assign(nameOf(each), first);
  if (body.type === 'BlockStatement') split((body as Ast.BlockStatement).body, first, true);
  return first;
}

/** The assignment with which the statement surely overwrites the variable, before anything but `value` has read it. */
function restartIn(statement: Ast.AnyNode, references: readonly Reference[]): { value?: Ast.Node | null } | undefined {
  const head =
    statement.type === 'ForStatement'
      ? statement.init
      : statement.type === 'ExpressionStatement'
        ? statement.expression
        : statement;
  const parts =
    head?.type === 'SequenceExpression'
      ? head.expressions
      : head?.type === 'VariableDeclaration'
        ? head.declarations
        : [head];
  const part = parts.find((each) => references.some((reference) => isWithin(nameOf(reference), each)));
  const [target, value] =
    part?.type === 'VariableDeclarator'
      ? [part.id, part.init]
      : part?.type === 'AssignmentExpression' && part.operator === '='
        ? [part.left, part.right]
        : [];
  if (!target) return undefined;
  const own = references.filter((each) => isWithin(nameOf(each), part));
  const written = own.filter((each) => namesIn(target).includes(nameOf(each)));
  const isPlain = own.every((each) => written.includes(each) || (each.isReadOnly() && isWithin(nameOf(each), value)));
  return written.length > 0 && isPlain ? { value } : undefined;
}

function blocksIn(node?: Ast.AnyNode | null): Ast.BlockStatement[] {
  if (!node) return [];
  if (node.type === 'BlockStatement') return [node];
  if (node.type === 'IfStatement') return [node.consequent, node.alternate].flatMap(blocksIn);
  if (node.type === 'TryStatement') return [node.block, node.handler?.body, node.finalizer].flatMap(blocksIn);
  return /^(?:While|DoWhile|For|ForIn|ForOf|Labeled)Statement$/.test(node.type)
    ? blocksIn((node as Ast.WhileStatement).body)
    : [];
}
