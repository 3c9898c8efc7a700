import * as vscode from 'vscode';
import { ALGORITHM_FILES } from './documents';
import { inBackground } from './show-error';

const MOST = 50;
/** A checkout or a move brings many events at once. */
const SETTLE_MILLISECONDS = 200;

export async function findAlgorithmFiles(): Promise<string[]> {
  const files = await vscode.workspace.findFiles(ALGORITHM_FILES, '**/node_modules/**', MOST);
  return files.map((uri) => uri.toString()).sort();
}

/**
 * The users' own algorithms in the workspace. A search forks the extension host, which takes the longer the more
 * a run holds, so it is made once and again only when files come or go.
 */
export class AlgorithmFiles implements vscode.Disposable {
  uris: readonly string[] = [];
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private watching?: vscode.Disposable;
  private timer?: NodeJS.Timeout;

  /** Until this is called, as in a window without graphs, nothing is searched. */
  watch(): void {
    if (this.watching) return;
    const { workspace } = vscode;
    const watcher = workspace.createFileSystemWatcher(ALGORITHM_FILES, false, true);
    // The watcher is not told of the files in a folder that is moved or deleted.
    const ofFolders = [workspace.onDidRenameFiles, workspace.onDidDeleteFiles, workspace.onDidChangeWorkspaceFolders];
    const events = [watcher.onDidCreate, watcher.onDidDelete, ...ofFolders];
    this.watching = vscode.Disposable.from(watcher, ...events.map((on) => on(() => this.searchSoon())));
    inBackground(this.search());
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.watching?.dispose();
  }

  private searchSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => inBackground(this.search()), SETTLE_MILLISECONDS);
  }

  private async search(): Promise<void> {
    this.uris = await findAlgorithmFiles();
    this.changes.fire();
  }
}
