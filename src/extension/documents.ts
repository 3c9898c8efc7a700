import * as vscode from 'vscode';
import type { Place } from '../engine/base/errors';
import type { TextRange } from '../protocol/engine';
import { columnForText } from './decisions/placing';

export const ALGORITHM_FILES = '**/*.oblivious.{ts,js}';
const HEAD_LENGTH = 16 * 1024;

export function isAlgorithmFile(uri: vscode.Uri): boolean {
  return /\.oblivious\.[jt]s$/.test(uri.path);
}

export const isSavedTrace = (uri: vscode.Uri): boolean => /\.otrace$/i.test(uri.path);

export function openDocumentAt(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

/** By path, the text of each file that an algorithm could import and that has changes which are not saved. */
export function unsavedCode(): Record<string, string> {
  const dirty = vscode.workspace.textDocuments.filter(
    ({ uri, isDirty }) => isDirty && uri.scheme === 'file' && /\.[cm]?[jt]s$/.test(uri.path),
  );
  return Object.fromEntries(dirty.map((document) => [document.uri.fsPath, document.getText()]));
}

/** Tells of changes on disk to these files, whether or not they are open or in the workspace. */
export function watchFiles(uris: readonly vscode.Uri[], changed: (uri: vscode.Uri) => void): vscode.Disposable {
  const folders = new Map(
    uris.map((uri) => vscode.Uri.joinPath(uri, '..')).map((folder) => [folder.toString(), folder]),
  );
  const watched = new Set(uris.map(String));
  return vscode.Disposable.from(
    ...[...folders.values()].map((folder) => {
      const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, '*'));
      for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
        on((uri) => {
          // Saving changes nothing that the editor has not told of already.
          if (watched.has(uri.toString()) && !openDocumentAt(uri.toString())) changed(uri);
        });
      return watcher;
    }),
  );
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

/** The same for a file that may not be open. VS Code ends a range at the end of its line. */
export function spanOf({ line, column = 1, length = 1000 }: Place): vscode.Range {
  return new vscode.Range(line - 1, column - 1, line - 1, column - 1 + length);
}

/**
 * Selects a range where that covers no panel. If there is no such place, a line that the user `asked` for opens beside,
 * and one that only follows a click stays unseen.
 */
export async function reveal(document: vscode.TextDocument, selection: vscode.Range, asked: boolean): Promise<void> {
  const groups = vscode.window.tabGroups.all.map(({ viewColumn, activeTab }) => {
    const text = activeTab?.input instanceof vscode.TabInputText ? activeTab.input : undefined;
    return { column: viewColumn, takesText: !activeTab || !!text, showsTheFile: `${text?.uri}` === `${document.uri}` };
  });
  const viewColumn = columnForText(groups) ?? (asked ? vscode.ViewColumn.Beside : undefined);
  if (viewColumn) await vscode.window.showTextDocument(document, { viewColumn, selection, preserveFocus: !asked });
}
