/** Analyses users' algorithms as they are typed. It runs none of their code, so it works in any workspace. */
import * as vscode from 'vscode';
import type { CodeAnalysis } from '../../protocol/engine';
import { isAlgorithmFile, spanOf, unsavedCode, watchDisk } from '../documents';
import { EngineProcess } from '../engine-process';
import { isEnabled } from '../settings';
import { inBackground } from '../show-error';
import { ProblemMarks, type ProblemMark } from './problem-marks';
import { problemOf } from './problems';

const PAUSE_MILLISECONDS = 300;

interface Analysed extends CodeAnalysis {
  readonly document: vscode.TextDocument;
  readonly watcher: vscode.Disposable;
}

export class LiveAnalysis {
  /** By the URI of each open algorithm. */
  private readonly results = new Map<string, Analysed>();
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly marks = new ProblemMarks('oblivious-suspects');
  private readonly secret = vscode.window.createTextEditorDecorationType({
    color: new vscode.ThemeColor('oblivious.secret'),
    backgroundColor: new vscode.ThemeColor('oblivious.secretBackground'),
    borderRadius: '2px',
  });
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private worker?: EngineProcess;

  /** Undefined while the text has changed since. */
  resultOf({ uri }: vscode.TextDocument): CodeAnalysis | undefined {
    return this.timers.has(uri.toString()) ? undefined : this.results.get(uri.toString());
  }

  register(): vscode.Disposable {
    const { workspace, window } = vscode;
    const analyseAll = (): void => workspace.textDocuments.forEach((document) => this.analyseSoon(document, 0));
    analyseAll();
    return vscode.Disposable.from(
      this.marks,
      this.secret,
      workspace.onDidOpenTextDocument((document) => this.analyseSoon(document, 0)),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0) return;
        this.analyseSoon(document);
        this.fileChanged(document.uri);
      }),
      workspace.onDidCloseTextDocument(({ uri }) => {
        this.keep(uri.toString(), undefined);
        // Its text may never have been saved.
        this.fileChanged(uri);
      }),
      workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('oblivious.diagnostics') && analyseAll(),
      ),
      window.onDidChangeVisibleTextEditors(() => this.colour()),
      { dispose: () => void this.worker?.stop() },
    );
  }

  private fileChanged({ fsPath }: vscode.Uri): void {
    for (const { files, document } of this.results.values()) if (files.includes(fsPath)) this.analyseSoon(document);
  }

  private analyseSoon(document: vscode.TextDocument, pause = PAUSE_MILLISECONDS): void {
    const key = document.uri.toString();
    // Other schemes hold copies, such as the last commit's.
    if (!isAlgorithmFile(document.uri) || vscode.workspace.fs.isWritableFileSystem(document.uri.scheme) !== true)
      return;
    clearTimeout(this.timers.get(key));
    const timer: NodeJS.Timeout = setTimeout(
      () => inBackground(this.analyse(document, () => this.timers.get(key) === timer)),
      pause,
    );
    this.timers.set(key, timer);
    this.changes.fire();
  }

  private async analyse(document: vscode.TextDocument, isLatest: () => boolean): Promise<void> {
    const key = document.uri.toString();
    if (!isEnabled('diagnostics')) return this.keep(key, undefined);
    if (!this.worker?.alive) this.worker = new EngineProcess();
    const found = await this.worker.call.analyse({
      path: document.uri.fsPath,
      text: document.getText(),
      unsaved: unsavedCode(),
    });
    if (!isLatest() || document.isClosed) return;
    this.timers.delete(key);
    const imports = found.files.filter((path) => path !== document.uri.fsPath).map((path) => vscode.Uri.file(path));
    this.keep(key, { ...found, document, watcher: watchDisk(imports, (uri) => this.fileChanged(uri)) });
  }

  private keep(key: string, result: Analysed | undefined): void {
    if (!result && !this.results.has(key)) return;
    this.results.get(key)?.watcher.dispose();
    if (result) this.results.set(key, result);
    else this.results.delete(key);
    this.mark();
    this.colour();
    this.changes.fire();
  }

  private mark(): void {
    // Two algorithms can share a helper, and its suspect.
    const marks = new Map<string, ProblemMark>();
    for (const { suspects, document } of this.results.values()) {
      const uriOf = (file: string): vscode.Uri => (file === document.uri.fsPath ? document.uri : vscode.Uri.file(file));
      for (const suspect of suspects) {
        const mark = { uri: uriOf(suspect.file), problem: problemOf(suspect, uriOf), owner: document.uri };
        marks.set([suspect.file, suspect.line, suspect.column, suspect.reason].join(), mark);
      }
    }
    this.marks.set([...marks.values()]);
  }

  private colour(): void {
    const secrets = [...this.results.values()].flatMap((result) => result.secrets);
    for (const editor of vscode.window.visibleTextEditors)
      editor.setDecorations(this.secret, secrets.filter(({ file }) => file === editor.document.uri.fsPath).map(spanOf));
  }
}
