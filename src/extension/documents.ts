import * as vscode from 'vscode';
import type { Place } from '../engine/base/errors';
import type { TextRange } from '../protocol/engine';

export const ALGORITHM_FILES = '**/*.oblivious.{ts,js}';
const HEAD_LENGTH = 16 * 1024;

export function isAlgorithmFile(uri: vscode.Uri): boolean {
  return /\.oblivious\.[jt]s$/.test(uri.path);
}

export function baseName(uri: vscode.Uri | string): string {
  const { path } = typeof uri === 'string' ? vscode.Uri.parse(uri) : uri;
  return path.slice(path.lastIndexOf('/') + 1);
}

export function openDocumentAt(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

/** As much of a document as it takes to tell what it is. */
export function headOf(document: vscode.TextDocument): string {
  return document.getText(new vscode.Range(document.positionAt(0), document.positionAt(HEAD_LENGTH)));
}

export function toRange([start, end]: TextRange): vscode.Range {
  return new vscode.Range(start.line - 1, start.column - 1, end.line - 1, end.column - 1);
}

/** The characters at fault, or the rest of the line without its indentation. */
export function rangeAt(document: vscode.TextDocument, { line, column, length }: Place): vscode.Range {
  const whole = document.lineAt(Math.min(line, document.lineCount) - 1);
  const start = whole.range.start.translate(0, column ? column - 1 : whole.firstNonWhitespaceCharacterIndex);
  return new vscode.Range(start, length ? document.positionAt(document.offsetAt(start) + length) : whole.range.end);
}

/** Selects a range in the editor that already shows the file, or else in the first column. */
export async function reveal(
  document: vscode.TextDocument,
  selection: vscode.Range,
  preserveFocus: boolean,
): Promise<void> {
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  await vscode.window.showTextDocument(document, {
    viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One,
    selection,
    preserveFocus,
  });
}
