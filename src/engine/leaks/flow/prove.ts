/**
 * The proof that a user's algorithm is oblivious. It follows secrets from rows to requests, and runs none of the code.
 * It works from lists of what it understands, and whatever is not on them is a suspect. Start reading at api.ts.
 */
import { messageOf, UserError } from '../../base/errors';
import type { Program } from '../../user-code/program';
import { Analysis } from './analysis';
import { contextAt, returnedBy } from './api';
import { Here } from './here';
import { defaultOf, moduleOf } from './modules';
import { read } from './properties';
import { candidatesOf, type Candidate, type Suspect } from './suspects';
import type { FilePlace, Syntax } from './syntax';

const MAX_STEPS = 2_000_000;

export interface Proof {
  /** With none, the algorithm is proved. */
  readonly suspects: readonly Suspect[];
  /** The suspects, and also those that only follow from them. */
  readonly candidates: readonly Candidate[];
  readonly files: readonly Syntax[];
  /** The names that may hold a secret. */
  secrets(): FilePlace[];
}

export function prove(program: Program): Proof {
  const analysis = new Analysis(program);
  let candidates: Candidate[];
  try {
    const { frame, variables } = moduleOf(analysis, program.entry);
    const top = Here.startOf(analysis, frame);
    const here = top.at(top.syntax.tree.body.find(({ type }) => type === 'ExportDefaultDeclaration'));
    const algorithm = defaultOf(here, read(here, here.cell(variables.module), 'exports'));
    returnedBy(here, algorithm, contextAt(here));
    if (!analysis.solver.solve(MAX_STEPS)) throw new Error('it is too intricate');
    if (![...algorithm.values].some(({ kind }) => kind === 'closure'))
      here.giveUp('The file must export an async function as its default.');
    candidates = candidatesOf(analysis);
  } catch (error) {
    const line = (error instanceof UserError ? error.place : (error as { loc?: { line: number } }).loc)?.line ?? 1;
    const reason = `The analysis cannot read this file: ${messageOf(error)}`;
    candidates = [{ suspect: { file: program.name, line, reason, path: [] }, follows: false }];
  }
  const first = candidates.filter(({ follows }) => !follows);
  return {
    candidates,
    suspects: (first.length > 0 ? first : candidates).map(({ suspect }) => suspect),
    files: [...analysis.modules.values()].map(({ frame }) => frame.syntax),
    secrets() {
      const sites = new Map(
        analysis.mentions.filter(({ cell }) => cell.secretFrom).map(({ site }) => [site.node, site]),
      );
      return [...sites.values()].map(({ syntax, node }) => syntax.placeOf(node));
    },
  };
}
