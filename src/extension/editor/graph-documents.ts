import * as vscode from 'vscode';
import { looksLikeGraph } from '../../engine/formats/sniff';
import { isStoredGraph } from '../../engine/stored/ograph';
import { baseName } from '../decisions/names';
import { headOf } from '../documents';
import type { Explorers } from '../panels/explorers';

const SCHEMES = ['file', 'untitled', 'vscode-vfs', 'oblivious-input'];
const TYPING_PAUSE = 300;

/** Knows which open documents are graphs. On all others the extension stays silent. */
export class GraphDocuments {
  private readonly graphs = new Set<vscode.TextDocument>();
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  private readonly changes = new vscode.EventEmitter<vscode.TextDocument>();
  /** A document was opened, edited, closed or run, and may have become a graph or ceased to be one. */
  readonly onDidChange = this.changes.event;

  constructor(private readonly explorers: Explorers) {}

  get all(): vscode.TextDocument[] {
    return [...this.graphs];
  }

  has(document: vscode.TextDocument): boolean {
    return this.graphs.has(document);
  }

  register(): vscode.Disposable {
    const { workspace } = vscode;
    const all = (): void => workspace.textDocuments.forEach((document) => this.examine(document));
    all();
    return vscode.Disposable.from(
      workspace.onDidOpenTextDocument((document) => this.examine(document)),
      workspace.onDidCloseTextDocument((document) => this.examine(document)),
      workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && this.examineSoon(document),
      ),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('oblivious') && all()),
      this.explorers.readings.onDidChange(all),
      this.explorers.onDidChange(({ uri }) => {
        const document = workspace.textDocuments.find((each) => each.uri.toString() === uri);
        if (document && !this.has(document)) this.examineSoon(document);
      }),
    );
  }

  private examineSoon(document: vscode.TextDocument): void {
    clearTimeout(this.timers.get(document));
    this.timers.set(
      document,
      setTimeout(() => this.examine(document), TYPING_PAUSE),
    );
  }

  private examine(document: vscode.TextDocument): void {
    this.timers.delete(document);
    const was = this.graphs.delete(document);
    if (!document.isClosed && this.isGraph(document)) this.graphs.add(document);
    if (!was && !this.has(document)) return;
    void vscode.commands.executeCommand(
      'setContext',
      'oblivious.graphPaths',
      this.all.map(({ uri }) => uri.fsPath),
    );
    this.changes.fire(document);
  }

  private isGraph(document: vscode.TextDocument): boolean {
    const { uri, languageId } = document;
    if (!SCHEMES.includes(uri.scheme) || isStoredGraph(uri.path) || this.explorers.readings.isNoGraph(uri))
      return false;
    if (this.explorers.readings.of(uri)) return true;
    if (this.explorers.all.some((explorer) => explorer.uri === uri.toString())) return true;
    const head = headOf(document);
    return (
      (languageId === 'graph-lines' && /\.edge(s|list)$/.test(uri.path) && head.trim() !== '') ||
      looksLikeGraph(head, baseName(uri))
    );
  }
}
