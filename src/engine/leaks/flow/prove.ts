/**
 * The proof that a user's algorithm is oblivious. It follows secrets from rows to requests, and runs none of the code.
 * It works from lists of what it understands, and whatever is not on them is a suspect. Start reading at api.ts.
 */
import { messageOf, UserError } from '../../base/errors';
import type { Program } from '../../user-code/program';
import { API, returnedBy, startRows } from './api';
import { BoundedAnalysis, type Boundary } from './boundary';
import { Here } from './here';
import { defaultOf, moduleOf } from './modules';
import { read } from './properties';
import { candidatesOf, type Candidate, type Suspect } from './suspects';
import type { FilePlace, Syntax } from './syntax';

/** For each cell that the boundary allows. */
const MAX_STEPS = 20;

/** A value that the algorithm gives away on purpose. */
export interface Reveal {
  readonly file: string;
  readonly line: number;
  readonly what: string;
}

export interface Proof {
  /** With none, the algorithm is proved. */
  readonly suspects: readonly Suspect[];
  /** The suspects, and also those that only follow from them. */
  readonly candidates: readonly Candidate[];
  readonly reveals: readonly Reveal[];
  readonly files: readonly Syntax[];
  /** The names that may hold a secret. */
  secrets(): FilePlace[];
}

export function prove(program: Program, boundary: Boundary = API): Proof {
  const analysis = new BoundedAnalysis(program, boundary);
  let candidates: Candidate[];
  try {
    const { frame, variables } = moduleOf(analysis, program.entry);
    const top = Here.startOf(analysis, frame);
    const here = top.at(top.syntax.tree.body.find(({ type }) => type === 'ExportDefaultDeclaration'));
    const algorithm = defaultOf(here, read(here, here.cell(variables.module), 'exports'));
    startRows(here);
    const result = returnedBy(here, algorithm, boundary.contextAt(here));
    here.lastly(() => {
      if (analysis.overlaps) for (const show of analysis.pauses) show();
      // The engine refuses anything but rows, a number and nothing.
      if ([...result.values].some(({ kind }) => kind !== 'number' && kind !== 'rows')) here.request('refusal', result);
    });
    if (!analysis.solver.solve(MAX_STEPS * boundary.shareFramesFrom)) throw new Error('it is too intricate');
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
    reveals: [...new Map(analysis.reveals.map((each) => [each.site.node, each])).values()]
      .map(({ site: { syntax, node }, what }) => ({ file: syntax.file.name, line: syntax.placeOf(node).line, what }))
      .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line),
    files: [...analysis.modules.values()].map(({ frame }) => frame.syntax),
    secrets() {
      const sites = new Map(
        analysis.mentions.filter(({ cell }) => cell.secretFrom).map(({ site }) => [site.node, site]),
      );
      return [...sites.values()].map(({ syntax, node }) => syntax.placeOf(node));
    },
  };
}
