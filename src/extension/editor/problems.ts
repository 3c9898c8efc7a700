/** Errors and findings as entries of the Problems view. */
import * as vscode from 'vscode';
import type { Place } from '../../engine/base/errors';
import type { Finding } from '../../engine/leaks/findings';
import { openDocumentAt, rangeAt, spanOf } from '../documents';

/** With its document at hand, the mark leaves out the line's indentation. */
export function diagnostic(
  document: vscode.TextDocument | undefined,
  place: Place,
  message: string,
  severity: vscode.DiagnosticSeverity,
): vscode.Diagnostic {
  const range = document ? rangeAt(document, place) : spanOf(place);
  return Object.assign(new vscode.Diagnostic(range, message, severity), { source: 'oblivious' });
}

export function related(uri: vscode.Uri, place: Place, message: string): vscode.DiagnosticRelatedInformation {
  return new vscode.DiagnosticRelatedInformation(new vscode.Location(uri, spanOf(place)), message);
}

/** @param detail is said after a leak's reason. */
export function problemOf(finding: Finding, uriOf: (file: string) => vscode.Uri, detail = ''): vscode.Diagnostic {
  const { level, reason, path, known } = finding;
  const document = openDocumentAt(uriOf(finding.file).toString());
  const problem = known
    ? diagnostic(
        document,
        finding,
        `Known ${level}: ${reason} ${known.reason}`.trim(),
        vscode.DiagnosticSeverity.Information,
      )
    : level === 'leak'
      ? diagnostic(document, finding, `This line leaks. ${reason} ${detail}`.trim(), vscode.DiagnosticSeverity.Error)
      : diagnostic(document, finding, reason, vscode.DiagnosticSeverity.Warning);
  problem.relatedInformation = path.map((step) => related(uriOf(step.file), step, step.note));
  return problem;
}
