import * as vscode from 'vscode';
import type { ReadProblem } from '../../protocol/reading';
import { NOT_A_GRAPH, type ChosenReading, type ChosenReadings } from '../chosen-readings';
import { inLabel } from '../escape';
import { isEnabled } from '../settings';
import type { LiveReadings } from './live-readings';
import { ProblemMarks } from './problem-marks';
import { diagnostic } from './problems';

const FIRST_LINE = { line: 1 };

/** Shows the error or the notices of each graph's reading, with a quick fix for each other way to read it. */
export function registerGraphDiagnostics(readings: LiveReadings, chosen: ChosenReadings): vscode.Disposable {
  const marks = new ProblemMarks('oblivious-graphs');

  function problemsOf(document: vscode.TextDocument): (ReadProblem & { shown: vscode.Diagnostic })[] {
    const { reading, problems = [] } = (isEnabled('diagnostics') && readings.of(document)) || {};
    const severity = vscode.DiagnosticSeverity[reading ? 'Information' : 'Error'];
    return problems
      .filter(({ place, fixes }) => !reading || place || fixes.length > 0)
      .map((each) => ({ ...each, shown: diagnostic(document, each.place ?? FIRST_LINE, each.message, severity) }));
  }

  function fixesAt(document: vscode.TextDocument, { start, end }: vscode.Range): vscode.CodeAction[] {
    const choices = chosen.of(document.uri) ?? {};
    const action = (title: string, options: ChosenReading, shown: vscode.Diagnostic): vscode.CodeAction => ({
      title: inLabel(title),
      kind: vscode.CodeActionKind.QuickFix,
      diagnostics: [shown],
      command: { title, command: 'oblivious.chooseReading', arguments: [document.uri, options] },
    });
    return problemsOf(document)
      .filter(({ shown }) => shown.range.start.line <= end.line && start.line <= shown.range.end.line)
      .flatMap(({ fixes, shown }) => {
        const actions = fixes.map(({ title, options }) => action(title, { ...choices, ...options }, shown));
        if (shown.severity !== vscode.DiagnosticSeverity.Error) return actions;
        const reset = Object.keys(choices).length > 0 ? [action('Read automatically', {}, shown)] : [];
        return [...actions, ...reset, action('This is not a graph', NOT_A_GRAPH, shown)];
      });
  }

  const show = (): void =>
    marks.set(
      vscode.workspace.textDocuments.flatMap((document) =>
        problemsOf(document).map(({ shown }) => ({ uri: document.uri, problem: shown })),
      ),
    );
  return vscode.Disposable.from(
    marks,
    readings.onDidChange(show),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('oblivious.diagnostics') && show()),
    vscode.languages.registerCodeActionsProvider(
      '*',
      { provideCodeActions: fixesAt },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  );
}
