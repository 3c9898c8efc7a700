import { UserError } from '../../engine/base/errors';
import { amountOf, counted } from '../../engine/base/wording';
import { clean, describeFound, type FoundFolder, type FoundRun } from '../../engine/storage/clean';
import { hostOf } from '../shell';
import { aligned } from '../terminal';
import type { Command } from './command';

export const cleanCommand: Command = async (words, { store, remove, json }, shell) => {
  const { terminal } = shell;
  if (store === undefined)
    throw new UserError('Usage: oblivious clean --store SPEC [--remove] [<name>...]. See oblivious --help.');
  const names = words.length > 0 ? words : undefined;
  const { runs, graphs } = await clean(store, { remove, names, onWait: hostOf(shell).onWait });
  if (json) terminal.printJson({ runs, graphs });
  else {
    const rows = [
      ...runs.map((run) => [run.name, stateInWords(run), describeFound(run)]),
      ...graphs.map((graph) => [graph.name, 'stored graph', describeFound(graph)]),
    ];
    terminal.print(
      ...aligned(rows),
      ...(rows.length > 0 ? [''] : []),
      ...summary(runs, remove),
      ...aboutGraphs(graphs),
    );
  }
  const errors = runs.flatMap(({ error }) => error ?? []);
  if (errors.length > 0) throw new UserError([...new Set(errors)].join(' '));
  return 0;
};

function stateInWords(run: FoundRun): string {
  if (run.removed) return 'removed';
  return run.state === 'running' ? `under way (process ${run.pid})` : run.state;
}

function aboutGraphs(graphs: readonly FoundFolder[]): string[] {
  if (graphs.length === 0) return [];
  return [
    `${amountOf(graphs, 'stored graph')}, which this command never removes.`,
    '"oblivious delete" removes a graph, given its .ograph file. If that file is lost, delete the folder yourself.',
  ];
}

function summary(runs: readonly FoundRun[], removing = false): string[] {
  const due = runs.filter(({ state, removed }) => (removing ? removed : state === 'leftover'));
  const amount = amountOf(due, 'leftover');
  const unknown = runs.filter(({ state, removed }) => state === 'unknown' && !removed).length;
  const lines = [];
  if (due.length > 0)
    lines.push(
      removing ? `Removed ${amount}.` : `${amount}. Add --remove to remove ${due.length === 1 ? 'it' : 'them'}.`,
    );
  else if (removing) lines.push('Nothing was removed.');
  else if (unknown === 0) lines.push('No leftovers.');
  if (unknown > 0)
    lines.push(
      `${counted(unknown, 'run')} of another machine, container or release may still be under way.`,
      'Run this command where a run began, or, if you know that it has ended, add --remove and its name.',
    );
  return lines;
}
