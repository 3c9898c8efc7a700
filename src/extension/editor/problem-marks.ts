import * as vscode from 'vscode';
import { openDocumentAt, watchDisk } from '../documents';
import { inBackground } from '../show-error';

export interface ProblemMark {
  readonly uri: vscode.Uri;
  readonly problem: vscode.Diagnostic;
  /** The file whose analysis found it, if that may be another. */
  readonly owner?: vscode.Uri;
}

/** Entries of the Problems view that last only as long as their files. VS Code would keep those of a deleted one. */
export class ProblemMarks implements vscode.Disposable {
  private readonly collection: vscode.DiagnosticCollection;
  private marks: readonly ProblemMark[] = [];
  private files = new Map<string, vscode.Uri>();
  private watcher?: vscode.Disposable;
  private serial = 0;

  constructor(name: string) {
    this.collection = vscode.languages.createDiagnosticCollection(name);
  }

  /** Replaces all marks. */
  set(marks: readonly ProblemMark[]): void {
    const files = new Map(marks.flatMap(({ uri, owner = uri }) => [uri, owner]).map((uri) => [uri.toString(), uri]));
    if ([...files.keys()].join() !== [...this.files.keys()].join()) {
      this.watcher?.dispose();
      this.watcher = watchDisk([...files.values()], () => inBackground(this.show()));
    }
    [this.marks, this.files] = [marks, files];
    inBackground(this.show());
  }

  dispose(): void {
    this.serial++;
    this.watcher?.dispose();
    this.collection.dispose();
  }

  private async show(): Promise<void> {
    const serial = ++this.serial;
    const gone = await Promise.all([...this.files].map(async ([key, uri]) => (await isGone(uri)) && key));
    if (serial !== this.serial) return;
    const kept = this.marks.filter(({ uri, owner = uri }) => ![uri, owner].some((each) => gone.includes(`${each}`)));
    this.collection.clear();
    this.collection.set(kept.map(({ uri, problem }) => [uri, [problem]]));
  }
}

/** Text that is not saved yet still counts. */
async function isGone(uri: vscode.Uri): Promise<boolean> {
  const { fs } = vscode.workspace;
  if (openDocumentAt(uri.toString())?.isDirty || fs.isWritableFileSystem(uri.scheme) === undefined) return false;
  return fs.stat(uri).then(
    () => false,
    () => true,
  );
}
