import * as vscode from 'vscode';
import { UserError, type Place } from '../../engine/base/errors';
import { baseName, rangeAt, spanOf } from '../documents';
import { EngineProcess } from '../engine-process';
import { inBackground } from '../show-error';
import type { Explorers } from '../panels/explorers';
import { isEnabled } from '../settings';
import type { GraphDocuments } from './graph-documents';

/** Larger files are checked when they are run, and not at each pause in typing. */
const MAX_CHARACTERS = 20e6;

export function diagnostic(
  document: vscode.TextDocument,
  place: Place,
  message: string,
  severity: vscode.DiagnosticSeverity,
): vscode.Diagnostic {
  return Object.assign(new vscode.Diagnostic(rangeAt(document, place), message, severity), { source: 'oblivious' });
}

export function related(uri: vscode.Uri, place: Place, message: string): vscode.DiagnosticRelatedInformation {
  return new vscode.DiagnosticRelatedInformation(new vscode.Location(uri, spanOf(place)), message);
}

/** Reads each graph as it is typed, the way that its panel would. */
export function registerGraphDiagnostics(graphs: GraphDocuments, explorers: Explorers): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('oblivious-graphs');
  let worker: EngineProcess | undefined;

  async function problemsOf(document: vscode.TextDocument): Promise<vscode.Diagnostic[]> {
    const { uri, lineCount } = document;
    const size = document.offsetAt(new vscode.Position(lineCount, 0));
    if (!graphs.has(document) || !isEnabled('diagnostics') || size > MAX_CHARACTERS) return [];
    const source = explorers.runOf(uri)?.job.sources[0];
    const { format, weight } = source?.kind === 'graph' ? source : {};
    if (!worker?.alive) worker = new EngineProcess();
    const { Error, Information } = vscode.DiagnosticSeverity;
    try {
      const notices = await worker.call.lint(document.getText(), { fileName: baseName(uri), format, weight });
      return notices.flatMap(({ line, message }) => (line ? diagnostic(document, { line }, message, Information) : []));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [diagnostic(document, error.place ?? { line: 1 }, error.message, Error)];
    }
  }

  async function refresh(document: vscode.TextDocument): Promise<void> {
    const { version } = document;
    const problems = await problemsOf(document);
    if (document.version === version) collection.set(document.uri, graphs.has(document) ? problems : undefined);
  }

  return vscode.Disposable.from(
    collection,
    graphs.onDidChange((document) => inBackground(refresh(document))),
    explorers.onDidChange(({ uri, runner }) => {
      // Another format or weight may have cured the error that is showing.
      const document = graphs.all.find((each) => each.uri.toString() === uri);
      const failing =
        document && collection.get(document.uri)?.some(({ severity }) => severity === vscode.DiagnosticSeverity.Error);
      if (failing && runner.status.kind === 'done') inBackground(refresh(document));
    }),
    { dispose: () => void worker?.stop() },
  );
}
