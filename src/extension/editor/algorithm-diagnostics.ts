import * as vscode from 'vscode';
import { baseName } from '../decisions/names';
import { watchFiles } from '../documents';
import { inBackground } from '../show-error';
import type { Explorer } from '../panels/explorer';
import type { Explorers } from '../panels/explorers';
import { isCustom, onGraph } from '../../protocol/job';
import { ProblemMarks, type ProblemMark } from './problem-marks';
import { diagnostic, problemOf, related } from './problems';

const SCHEME = 'oblivious-input';

/** Marks the line of a user's algorithm that leaked or threw. A leak comes with its two inputs, as read-only documents. */
export function registerAlgorithmDiagnostics(explorers: Explorers): vscode.Disposable {
  const marks = new ProblemMarks('oblivious-algorithms');
  const inputs = new Map<string, string>();
  const changes = new vscode.EventEmitter<vscode.Uri>();

  function attach(algorithm: string, text: string, i: number): vscode.DiagnosticRelatedInformation {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${baseName(algorithm)}/input-${i + 1}.edges` });
    inputs.set(uri.path, text);
    changes.fire(uri);
    const location = new vscode.Location(uri, new vscode.Position(0, 0));
    return new vscode.DiagnosticRelatedInformation(
      location,
      `The ${i === 0 ? 'first' : 'second'} of two inputs that Bob can tell apart`,
    );
  }

  /** By algorithm. The mark may be in a file that it imports. */
  const marked = new Map<string, ProblemMark & { isLeak: boolean; watcher: vscode.Disposable }>();
  /** A panel also tells of its focus, which must not bring back the mark of a run that has ended. */
  const handled = new WeakSet<object>();
  function unmark(algorithm: string): void {
    marked.get(algorithm)?.watcher.dispose();
    if (marked.delete(algorithm)) marks.set([...marked.values()]);
  }

  async function refresh(explorer: Explorer): Promise<void> {
    const { problem, runner, summary } = explorer;
    const { status } = runner;
    const algorithm = onGraph(explorer.job)?.algorithm ?? '';
    if (!isCustom(algorithm)) return;
    const check = status.kind === 'done' ? summary?.check : undefined;
    const leak = check?.leaks[0];
    if (handled.has(status)) return;
    handled.add(status);
    // A run that succeeds disproves an error, and only a check disproves a leak.
    if (status.kind === 'done' && (check || !marked.get(algorithm)?.isLeak)) unmark(algorithm);
    if (!problem?.file || !explorer.isCode(problem.file) || (!leak && status.kind !== 'failed')) return;
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(problem.file));
    if (runner.status !== status) return;
    const uriOf = (file?: string): vscode.Uri => vscode.Uri.parse(explorer.uriOf(file));
    const mark = leak
      ? problemOf(leak, uriOf, check.detail)
      : diagnostic(document, problem, status.kind === 'failed' ? status.message : '', vscode.DiagnosticSeverity.Error);
    const { place, inputs = [] } = check?.witness ?? {};
    mark.relatedInformation?.unshift(
      ...(place ? [related(uriOf(place.file), place, 'This line made the first differing access.')] : []),
      ...inputs.map((text, i) => attach(algorithm, text, i)),
    );
    unmark(algorithm);
    const watcher = watchFiles([document.uri, vscode.Uri.parse(algorithm)], () => unmark(algorithm));
    marked.set(algorithm, { uri: document.uri, problem: mark, isLeak: leak !== undefined, watcher });
    marks.set([...marked.values()]);
  }

  return vscode.Disposable.from(
    marks,
    { dispose: () => marked.forEach(({ watcher }) => watcher.dispose()) },
    explorers.onDidChange((explorer) => inBackground(refresh(explorer))),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      for (const [algorithm, { uri }] of marked)
        if (contentChanges.length > 0 && `${uri}` === `${document.uri}`) unmark(algorithm);
    }),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: ({ path }) => inputs.get(path),
    }),
  );
}
