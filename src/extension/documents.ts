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
    ({ uri, isDirty }) => isDirty && uri.scheme === 'file' && (/\.[cm]?[jt]s$/.test(uri.path) || isNativeSource(uri)),
  );
  return Object.fromEntries(dirty.map((document) => [document.uri.fsPath, document.getText()]));
}

/** Tells of changes on disk that the editor has not told of already, as it has when it saves. */
export function watchFiles(uris: readonly vscode.Uri[], changed: (uri: vscode.Uri) => void): vscode.Disposable {
  return watchDisk(uris, (uri, isDeleted) => (isDeleted || !openDocumentAt(uri.toString())) && changed(uri));
}

/** Tells when these files are created, written or deleted, whether or not they are open or in the workspace. */
export function watchDisk(
  uris: readonly vscode.Uri[],
  changed: (uri: vscode.Uri, isDeleted: boolean) => unknown,
): vscode.Disposable {
  const { workspace } = vscode;
  const files = uris.filter(({ scheme }) => workspace.fs.isWritableFileSystem(scheme) !== undefined);
  const folders = new Map(
    files.map((uri) => vscode.Uri.joinPath(uri, '..')).map((folder) => [folder.toString(), folder]),
  );
  const watchers = [...folders.values()].map((folder) =>
    workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, '*')),
  );
  // A folder that comes or goes is one event, which names none of its files.
  if (files.length > 0) watchers.push(workspace.createFileSystemWatcher('**', false, true));
  const within = (place: vscode.Uri): vscode.Uri[] => files.filter((file) => `${file}/`.startsWith(`${place}/`));
  for (const watcher of watchers) {
    watcher.onDidChange((uri) => files.some((file) => `${file}` === `${uri}`) && changed(uri, false));
    watcher.onDidCreate((place) => within(place).forEach((uri) => changed(uri, false)));
    watcher.onDidDelete((place) => within(place).forEach((uri) => changed(uri, true)));
  }
  return vscode.Disposable.from(...watchers);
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

export const isNativeSource = ({ path }: vscode.Uri): boolean => /\.(c|cc|cpp|cxx|h|hh|hpp|rs|s)$/i.test(path);
