import * as vscode from 'vscode';
import { baseName } from '../decisions/names';
import { inBackground } from '../show-error';
import type { Explorer } from '../panels/explorer';
import type { Explorers } from '../panels/explorers';
import { isCustom, onGraph } from '../../protocol/job';
import { diagnostic, problemOf, related } from './problems';

const SCHEME = 'oblivious-input';

/** Marks the line of a user's algorithm that leaked or threw. A leak comes with its two inputs, as read-only documents. */
export function registerAlgorithmDiagnostics(explorers: Explorers): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('oblivious-algorithms');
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

  /** By algorithm, the file of its mark. That may be one that it imports. */
  const marked = new Map<string, vscode.Uri>();
  function unmark(algorithm: string): void {
    const uri = marked.get(algorithm);
    if (uri && marked.delete(algorithm)) collection.delete(uri);
  }

  async function refresh(explorer: Explorer): Promise<void> {
    const { problem, runner, summary } = explorer;
    const { status } = runner;
    const algorithm = onGraph(explorer.job)?.algorithm ?? '';
    if (!isCustom(algorithm)) return;
    const check = status.kind === 'done' ? summary?.check : undefined;
    const leak = check?.leaks[0];
    if (summary?.check && !leak && status.kind !== 'failed') unmark(algorithm);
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
    marked.set(algorithm, document.uri);
    collection.set(document.uri, [mark]);
  }

  return vscode.Disposable.from(
    collection,
    explorers.onDidChange((explorer) => inBackground(refresh(explorer))),
    vscode.workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && collection.delete(document.uri),
    ),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: ({ path }) => inputs.get(path),
    }),
  );
}
