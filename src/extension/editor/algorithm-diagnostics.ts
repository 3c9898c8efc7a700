import * as vscode from 'vscode';
import { baseName } from '../documents';
import { inBackground } from '../show-error';
import type { Explorer } from '../panels/explorer';
import type { Explorers } from '../panels/explorers';
import { isCustom } from '../../protocol/job';
import { diagnostic } from './graph-diagnostics';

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

  async function refresh({ job: { algorithm }, problem, runner, summary }: Explorer): Promise<void> {
    const { status } = runner;
    const findings = status.kind === 'done' ? summary?.findings : undefined;
    const message = status.kind === 'failed' ? status.message : findings && `This line leaks. ${findings.detail}`;
    if (problem?.file === algorithm && message) {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(algorithm));
      if (runner.status !== status) return;
      const marked = diagnostic(document, problem, message, vscode.DiagnosticSeverity.Error);
      marked.relatedInformation = findings?.leak?.inputs.map((text, i) => attach(algorithm, text, i));
      collection.set(document.uri, [marked]);
    } else if (findings && isCustom(algorithm)) collection.delete(vscode.Uri.parse(algorithm));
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
