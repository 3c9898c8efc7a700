/** The analysis of a program's files, and of what they import from each other. */
import type * as Ast from 'acorn';
import { messageOf } from '../../base/errors';
import type { SourceFile } from '../../user-code/program';
import type { Analysis, Module } from './analysis';
import { boundaryOf } from './boundary';
import { native } from './calls';
import { classOf } from './classes';
import { closureOf, evaluate } from './expressions';
import { Here } from './here';
import { checkLoading } from './loading';
import { bind } from './patterns';
import { notAwaited } from './waits';
import { copyFields, read, store } from './properties';
import { execute } from './statements';
import { Syntax } from './syntax';
import { namesIn } from './variables';
import { Frame, type Cell, type Container, type Control, type Value } from './values';

/** A file runs once, when it is first imported. Throws if it cannot be parsed. */
export function moduleOf(analysis: Analysis, file: SourceFile): Module {
  const known = analysis.modules.get(file.path);
  if (known) return known;
  const syntax = new Syntax(file);
  const frame = new Frame(analysis.solver, syntax);
  const here = Here.startOf(analysis, frame);
  const [module, exports] = [here.container('object', 'module'), here.container('object', 'exports')];
  store(here, module, 'exports', here.cell(exports));
  const made = { frame, variables: { module, exports, require: requireIn(syntax) } };
  analysis.modules.set(file.path, made);
  checkLoading(here);
  notAwaited(here, frame.returned);
  syntax.tree.body.reduce((at, node) => at.after(...topLevel(at.at(node), node, exports)), here);
  return made;
}

function requireIn(syntax: Syntax): Value {
  return native((call) => {
    const {
      here: caller,
      nodes: [node],
    } = call;
    call.argument(0);
    const specifier = node?.type === 'Literal' && (node as Ast.Literal).value;
    // Under another name it could be called from a file in another folder.
    if (typeof specifier === 'string' && caller.syntax === syntax) return imported(caller, specifier);
    return caller.giveUp('The analysis follows `require` only with a name in quotes.');
  });
}

/** What `import x from` gives: the default export, or for CommonJS the module itself. */
export function defaultOf(here: Here, exported: Cell): Cell {
  const value = here.cell().takes(exported);
  exported.each((each) => each.kind === 'object' && value.takes(read(here, here.cell(each), 'default')));
  return value;
}

/** What `import * as x from` gives: the exports, and for CommonJS the module itself as `default`. */
function namespaceOf(here: Here, exported: Cell): Cell {
  const wrapper = here.container('object', 'namespace');
  store(here, wrapper, 'default', exported);
  return here.cell(wrapper).takes(exported);
}

function imported(here: Here, specifier: string): Cell {
  const { analysis } = here;
  try {
    const file = analysis.program.imported(here.syntax.file, specifier);
    const modelled = boundaryOf(here).moduleAt(here, specifier, file);
    if (modelled) return modelled;
    if (!file) return here.giveUp(`The analysis reads only your own files, and “${specifier}” could do anything.`);
    const { frame, variables } = moduleOf(analysis, file);
    frame.control.follows(here.control);
    // What a file exports can tell when it was first imported.
    return read(here, here.cell(variables.module), 'exports').dependsOn(frame.control.cell);
  } catch (error) {
    return here.giveUp(`The analysis cannot read “${specifier}”: ${messageOf(error)}`);
  }
}

const nameOf = (node: Ast.Identifier | Ast.Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

/** Returns the controls of the statement's early returns. */
function topLevel(here: Here, node: Ast.Statement | Ast.ModuleDeclaration, exports: Container): Control[] {
  const member = (from: Cell, name: string): Cell =>
    name === 'default' ? defaultOf(here, from) : read(here, from, name);
  // The variable and the field are one and the same once the code has been compiled.
  const share = (name: string, local: Ast.Identifier): void => {
    const variable = evaluate(here, local);
    store(here, exports, name, variable);
    variable.takes(exports.field(name), exports.rest);
  };
  const from = 'source' in node && node.source ? imported(here.at(node.source), String(node.source.value)) : undefined;
  if (node.type === 'ImportDeclaration' && from) {
    for (const each of node.specifiers) {
      const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : 'default';
      bind(
        here,
        each.local,
        each.type === 'ImportNamespaceSpecifier' ? namespaceOf(here, from) : member(from, name),
        'declare',
      );
    }
  } else if (node.type === 'ExportAllDeclaration' && from) {
    if (node.exported) store(here, exports, nameOf(node.exported), namespaceOf(here, from));
    else copyFields(here, from, exports);
  } else if (node.type === 'ExportNamedDeclaration') {
    const { declaration, specifiers } = node;
    if (declaration) execute(here, declaration);
    const patterns =
      declaration?.type === 'VariableDeclaration'
        ? declaration.declarations.map(({ id }) => id)
        : declaration
          ? [declaration.id]
          : [];
    for (const name of patterns.flatMap(namesIn)) share(name.name, name);
    for (const { local, exported } of specifiers) {
      if (from) store(here, exports, nameOf(exported), member(from, nameOf(local)));
      else if (local.type === 'Identifier') share(nameOf(exported), local);
    }
  } else if (node.type === 'ExportDefaultDeclaration') {
    const { declaration } = node;
    const at = here.at(declaration);
    if (declaration.type !== 'FunctionDeclaration' && declaration.type !== 'ClassDeclaration')
      store(here, exports, 'default', evaluate(at, declaration));
    else {
      store(
        here,
        exports,
        'default',
        declaration.type === 'ClassDeclaration' ? classOf(at, declaration) : closureOf(at, declaration),
      );
      if (declaration.id) share('default', declaration.id);
    }
  } else return execute(here, node as Ast.Statement).map(({ control }) => control);
  return [];
}
