import * as vscode from 'vscode';
import { AlgorithmFiles } from '../algorithm-files';
import type { Job } from '../../protocol/job';
import { Explorer, type ExplorerOwner } from './explorer';
import { createPanel } from './page';

const VIEW_TYPE = 'oblivious.explorer';

/** All open panels. A file has at most one run panel and one comparison, so two graphs never mix. */
export class Explorers implements ExplorerOwner {
  readonly algorithmFiles = new AlgorithmFiles();
  private readonly opened = new Set<Explorer>();
  private readonly changes = new vscode.EventEmitter<Explorer>();
  readonly onDidChange = this.changes.event;

  constructor(readonly extension: vscode.Uri) {}

  get all(): Explorer[] {
    return [...this.opened];
  }

  get active(): Explorer | undefined {
    return this.all.find(({ panel }) => panel.active);
  }

  /** The panel that shows this file's run. */
  runOf(uri: vscode.Uri): Explorer | undefined {
    return this.find(uri.toString(), 1);
  }

  open(job: Job): void {
    const [first] = job.sources;
    const existing = 'uri' in first ? this.find(first.uri, job.sources.length) : undefined;
    if (!existing) return this.adopt(createPanel(VIEW_TYPE), job);
    existing.panel.reveal(undefined, true);
    existing.run(job);
  }

  changed(explorer: Explorer): void {
    if (this.opened.has(explorer)) this.changes.fire(explorer);
  }

  register(): vscode.Disposable {
    const edited = (uri: vscode.Uri): void =>
      this.all.filter((explorer) => explorer.reads(uri.toString())).forEach((explorer) => explorer.markStale());
    const savedTraces: vscode.CustomReadonlyEditorProvider = {
      openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
      resolveCustomEditor: ({ uri }, panel) =>
        this.adopt(panel, { algorithm: '', options: {}, sources: [{ kind: 'trace', uri: uri.toString() }] }),
    };
    return vscode.Disposable.from(
      this.algorithmFiles,
      this.algorithmFiles.onDidChange(() => this.all.forEach((explorer) => explorer.tellSetup())),
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && edited(document.uri),
      ),
      vscode.window.registerCustomEditorProvider('oblivious.trace', savedTraces, {
        webviewOptions: { retainContextWhenHidden: true },
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel, state?: { job?: Job }) =>
          state?.job ? this.adopt(panel, state.job) : panel.dispose(),
      }),
    );
  }

  private find(uri: string, sides: number): Explorer | undefined {
    return this.all.find((explorer) => explorer.uri === uri && explorer.job.sources.length === sides);
  }

  private adopt(panel: vscode.WebviewPanel, job: Job): void {
    this.algorithmFiles.watch();
    const explorer = new Explorer(panel, job, this);
    this.opened.add(explorer);
    this.changes.fire(explorer);
    panel.onDidDispose(() => {
      this.opened.delete(explorer);
      explorer.summary = undefined;
      this.changes.fire(explorer);
    });
  }
}
