/** What decides whether each kind of statement runs. A kind that is not listed here is a suspect. */
import type * as Ast from 'acorn';
import { balance } from './balance';
import { classOf } from './classes';
import { closureOf, evaluate, notFollowed } from './expressions';
import type { Here } from './here';
import { bind } from './patterns';
import { awaited } from './waits';
import { iterate, keysOf } from './properties';
import { LEASE, type Cell, type Control } from './values';

/** A way out of a statement other than its end. What it skips runs only if its control says so. */
interface Jump {
  readonly kind: 'break' | 'continue' | 'return';
  readonly label?: string;
  readonly control: Control;
}

/** What encloses a statement within its function. */
interface Within {
  /** The labels that stand just before it. */
  readonly labels?: readonly string[];
  readonly catch?: boolean;
  readonly finally?: boolean;
}

type Loop = Ast.WhileStatement | Ast.DoWhileStatement | Ast.ForStatement | Ast.ForOfStatement | Ast.ForInStatement;

const controlsOf = (jumps: readonly Jump[]): Control[] => jumps.map(({ control }) => control);

export function execute(outer: Here, node: Ast.Statement, { labels = [], ...within }: Within = {}): Jump[] {
  const here = outer.at(node);
  const { control } = here;
  switch (node.type) {
    case 'EmptyStatement':
    case 'DebuggerStatement':
      return [];
    case 'ExpressionStatement':
      evaluate(here, node.expression);
      return [];
    case 'FunctionDeclaration':
      closureOf(here, node);
      return [];
    case 'ClassDeclaration':
      classOf(here, node);
      return [];
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) declare(here, node, id, init ? evaluate(here, init) : here.cell());
      return [];
    case 'BlockStatement':
      return inOrder(here, node.body, within);
    case 'IfStatement': {
      const test = evaluate(here, node.test);
      const inside = here.at(node.test).decidedBy('branch', test);
      balance(here, node, test);
      return [node.consequent, node.alternate].flatMap((arm) => (arm ? execute(inside, arm, within) : []));
    }
    case 'SwitchStatement':
      return choose(here, node, within);
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
    case 'ForOfStatement':
    case 'ForInStatement':
      return loop(here, node, labels, within);
    case 'LabeledStatement': {
      const jumps = execute(here, node.body, { ...within, labels: [...labels, node.label.name] });
      return jumps.filter(({ label }) => label !== node.label.name);
    }
    case 'BreakStatement':
    case 'ContinueStatement':
      return [{ kind: node.type === 'BreakStatement' ? 'break' : 'continue', label: node.label?.name, control }];
    case 'ReturnStatement': {
      // A `finally` would run beside a promise that is returned.
      const value = node.argument ? evaluate(here, node.argument, !within.finally) : undefined;
      here.frame.returned.takes(here.step('result').takes(value).dependsOn(control.cell));
      return [{ kind: 'return', control }];
    }
    case 'ThrowStatement':
      here.analysis.thrown.takes(evaluate(here, node.argument));
      if (!within.catch) here.request('throw');
      return [];
    case 'TryStatement':
      return attempt(here, node, within);
    default:
      notFollowed(here);
      return [];
  }
}

export function inOrder(start: Here, statements: readonly Ast.Statement[], within: Within = {}): Jump[] {
  let here = start;
  return statements.flatMap((statement) => {
    const jumps = execute(here, statement, within);
    if (jumps.length > 0) here = here.after(...controlsOf(jumps));
    return jumps;
  });
}

function declare(here: Here, { kind }: Ast.VariableDeclaration, pattern: Ast.Pattern, value: Cell): void {
  // Only the engine's own buffers are known to do nothing more than return to the budget.
  if (kind.includes('using'))
    value.each((each) => each === LEASE || here.giveUp('The analysis does not follow `using`.'));
  bind(here, pattern, value, kind === 'var' ? 'assign' : 'declare');
}

function choose(here: Here, { discriminant, cases }: Ast.SwitchStatement, within: Within): Jump[] {
  const chosen = here.cell().dependsOn(evaluate(here, discriminant));
  const inside = here.at(discriminant).decidedBy('switch', chosen);
  for (const { test } of cases) if (test) chosen.dependsOn(evaluate(inside, test));
  const jumps = inOrder(
    inside,
    cases.flatMap(({ consequent }) => consequent),
    within,
  );
  return jumps.filter(({ kind, label }) => kind !== 'break' || label);
}

function loop(here: Here, node: Loop, labels: readonly string[], within: Within): Jump[] {
  const [length, stops] = [here.cell(), here.cell().dependsOn(here.control.cell)];
  const inside = here
    .at('right' in node ? node.right : (node.test ?? node))
    .decidedBy('right' in node ? 'list' : 'loop', length);
  if ('right' in node) {
    const list = evaluate(here, node.right);
    const { count, element: next } =
      node.type === 'ForOfStatement' ? iterate(inside, list, stops) : keysOf(inside, list);
    const element = node.type === 'ForOfStatement' && node.await ? awaited(inside, next) : next;
    length.dependsOn(count);
    if (node.left.type === 'VariableDeclaration') declare(inside, node.left, node.left.declarations[0].id, element);
    else bind(inside, node.left, element, 'assign');
  } else {
    if (node.type === 'ForStatement') {
      if (node.init?.type === 'VariableDeclaration') execute(here, node.init);
      else if (node.init) evaluate(here, node.init);
      if (node.update) evaluate(inside, node.update);
    }
    if (node.test) length.dependsOn(evaluate(inside, node.test));
  }
  const isOwn = ({ kind, label }: Jump): boolean =>
    kind !== 'return' && (label === undefined || labels.includes(label));
  const jumps = execute(inside, node.body, within);
  // Whatever leaves the loop decides whether there is another turn.
  const exits = controlsOf(jumps.filter((jump) => jump.kind !== 'continue' || !isOwn(jump)));
  inside.control.follows(...exits);
  stops.dependsOn(...exits.map(({ cell }) => cell));
  // A generator may be left for good at a `yield` in this loop.
  if (here.frame.yielded) stops.dependsOn(inside.control.cell);
  return jumps.filter((jump) => !isOwn(jump));
}

/** Almost anything can throw on some data. So where errors are caught, how far the block gets is secret. */
function attempt(here: Here, { block, handler, finalizer }: Ast.TryStatement, within: Within): Jump[] {
  const last = finalizer ? execute(here, finalizer, within) : [];
  const swallows = handler ?? (last.length > 0 ? finalizer : undefined);
  const error = swallows && here.at(swallows).step('source', 'whether an error is caught').add(here.analysis.error);
  if (error) here.analysis.solver.vagueSources.push(error);
  const inside = error ? here.at(swallows).decidedBy('catch', error) : here;
  const enclosed = { ...within, finally: within.finally === true || Boolean(finalizer) };
  if (error && handler?.param) bind(inside, handler.param, here.cell().takes(error, here.analysis.thrown), 'declare');
  return [
    ...execute(inside, block, { ...enclosed, catch: within.catch === true || Boolean(handler) }),
    ...(handler ? execute(inside, handler.body, enclosed) : []),
    ...last,
  ];
}
