/** The analysis reads a file as a module, and the loader runs it as a script. Wherever those may differ is a suspect. */
import type * as Ast from 'acorn';
import { simple } from 'acorn-walk';
import type { Scope } from 'eslint-scope';
import { LOADER_NAMES, scriptOf } from '../../user-code/program';
import type { Here } from './here';
import { parsed } from './syntax';

export function checkLoading(here: Here): void {
  const { file, scopes } = here.syntax;
  if (file.leftToNode) here.giveUp('Node itself loads this file, in a way that the analysis does not follow.');
  // In a script, this begins a comment.
  if (file.code.includes('<!--')) here.giveUp('The analysis does not follow HTML comments.');
  for (const { name, identifiers, scope } of scopes.flatMap(({ variables }) => variables)) {
    // The loader writes these into any function of a module.
    const isAnywhere = name.startsWith('__oblivious') || (name === 'exports' && !file.commonJs);
    if (LOADER_NAMES.includes(name) && (isAnywhere || scope.type === 'module'))
      here
        .at(identifiers[0] as Ast.Identifier)
        .giveUp(`A variable named \`${name}\` changes how this file is loaded; rename it.`);
  }
  if (file.commonJs) refuseHoisting(here);
  else compareShadowing(here);
}

/** Outside strict mode, a function that is declared in a block is also assigned to a variable around the block. */
function refuseHoisting(here: Here): void {
  const plain = new Set<Ast.Node>(here.syntax.tree.body);
  simple(here.syntax.tree, {
    Function: ({ body }) => body.type === 'BlockStatement' && body.body.forEach((node) => plain.add(node)),
  });
  simple(here.syntax.tree, {
    FunctionDeclaration: (node) =>
      plain.has(node) || here.at(node).giveUp('The analysis follows a function in a block only in strict mode.'),
  });
}

/** The loader rewrites each use of an imported or exported name, by its own idea of which inner variables hide it. */
function compareShadowing(here: Here): void {
  const { file, scopes } = here.syntax;
  const outer = scopes.find(({ type }) => type === 'module')?.variables ?? [];
  const innerUses = (all: readonly Scope[], name: string): number =>
    all.reduce((sum, { type, set }) => sum + (type === 'module' ? 0 : (set.get(name)?.references.length ?? 0)), 0);
  const hidden = outer.filter(({ name, identifiers }) =>
    scopes.some(
      ({ type, set }) => type !== 'module' && set.has(name) && set.get(name)?.identifiers[0] !== identifiers[0],
    ),
  );
  if (hidden.length === 0) return;
  const loaded = parsed(scriptOf(file, file.code)).scopes;
  for (const { name, identifiers, defs } of hidden) {
    const isLost =
      defs[0]?.type === 'ImportBinding' && loaded[0].through.some(({ identifier }) => identifier.name === name);
    if (isLost || innerUses(scopes, name) !== innerUses(loaded, name))
      here
        .at(identifiers[0] as Ast.Identifier)
        .giveUp(`An inner variable is called \`${name}\` too, which misleads the loader; rename it.`);
  }
}
