/** Ties a native check to the program's source: its leaks and suspects as problems, and a line's accesses on hover. */
import * as vscode from 'vscode';
import { counted } from '../../engine/base/wording';
import { ignoreObsolete } from '../../protocol/rpc';
import { inMarkdown } from '../escape';
import type { Explorer } from '../panels/explorer';
import type { Explorers } from '../panels/explorers';
import { ProblemMarks } from './problem-marks';
import { problemOf } from './problems';

export function registerNativeLines(explorers: Explorers): vscode.Disposable {
  const marks = new ProblemMarks('oblivious-native');
  const current = (): Explorer[] =>
    explorers.all.filter(({ summary, runner }) => summary?.native && runner.status.kind === 'done');
  let marked: unknown[] = [];

  function mark(): void {
    const summaries = current().map(({ summary }) => summary);
    if (summaries.length === marked.length && summaries.every((each) => marked.includes(each))) return;
    marked = summaries;
    const findings = summaries.flatMap((summary) => summary?.findings.filter(({ line }) => line > 0) ?? []);
    marks.set(findings.map((each) => ({ uri: vscode.Uri.file(each.file), problem: problemOf(each, vscode.Uri.file) })));
  }

  return vscode.Disposable.from(
    marks,
    explorers.onDidChange(mark),
    vscode.languages.registerHoverProvider(
      { scheme: 'file' },
      {
        async provideHover({ uri }, { line }) {
          const explorer = current().at(-1);
          const counts = await explorer?.runner.engine.countsAt(uri.fsPath, line + 1).catch(ignoreObsolete);
          if (!counts) return undefined;
          const figures = `${counted(counts.loads, 'load')}, ${counted(counts.stores, 'store')} and ${counted(counts.branches, 'branch', 'branches')}`;
          const run = inMarkdown(explorer?.summary?.sides[0].name ?? '');
          return new vscode.Hover(
            new vscode.MarkdownString(`**${figures}** on ${run}, with what this line calls in libraries.`),
          );
        },
      },
    ),
  );
}
