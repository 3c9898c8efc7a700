/** Tells when a file that a run has read changes on disk while it is not open. */
import * as vscode from 'vscode';
import { watchFiles } from '../documents';
import { inBackground } from '../show-error';

export function watchInputs(uris: readonly string[], changed: (uri: string) => void): vscode.Disposable {
  const files = uris.map((uri) => vscode.Uri.parse(uri)).filter(({ scheme }) => scheme === 'file');
  const stampOf = (uri: vscode.Uri): PromiseLike<string> =>
    vscode.workspace.fs.stat(uri).then(
      ({ mtime, size }) => `${mtime} ${size}`,
      () => 'gone',
    );
  const stamps = new Map(files.map((uri) => [String(uri), stampOf(uri)]));
  let isWatching = true;
  // The news of a change from just before the run can come after its start.
  const check = async (uri: vscode.Uri): Promise<void> => {
    if ((await stampOf(uri)) !== (await stamps.get(String(uri))) && isWatching) changed(String(uri));
  };
  const watcher = watchFiles(files, (uri) => inBackground(check(uri)));
  return vscode.Disposable.from(watcher, { dispose: () => (isWatching = false) });
}
