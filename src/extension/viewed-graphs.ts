/** The graphs that the user has looked at: in an editor, in a panel, or as a card. They need not be open any more. */
import * as vscode from 'vscode';
import { isStoredGraph } from '../engine/stored/ograph';
import { openDocumentAt } from './documents';
import type { GraphDocuments } from './editor/graph-documents';
import type { Explorers } from './panels/explorers';
import { inBackground } from './show-error';
import { onGraph } from '../protocol/job';

const KEY = 'viewedGraphs';
const MOST = 12;

export class ViewedGraphs {
  constructor(
    private readonly memento: vscode.Memento,
    private readonly graphs: GraphDocuments,
    private readonly explorers: Explorers,
  ) {}

  /** Those that are still there, the latest first. */
  async all(): Promise<vscode.Uri[]> {
    const uris = [...new Set([...this.remembered, ...this.graphs.all.map(({ uri }) => String(uri))])];
    const found = uris.map(async (uri) => {
      const file = vscode.Uri.parse(uri);
      if (this.explorers.readings.isNoGraph(uri)) return [];
      const isThere = await Promise.resolve(vscode.workspace.fs.stat(file)).catch(() => openDocumentAt(uri));
      return isThere ? [file] : [];
    });
    return (await Promise.all(found)).flat();
  }

  register(): vscode.Disposable {
    const { window } = vscode;
    const look = (): void => {
      const [tab, panel] = [window.tabGroups.activeTabGroup.activeTab?.input, this.explorers.active];
      const document = tab instanceof vscode.TabInputText ? openDocumentAt(String(tab.uri)) : undefined;
      if (panel) this.note(onGraph(panel.job)?.graph.file);
      else if (document && this.graphs.has(document)) this.note(String(document.uri));
      else if (tab instanceof vscode.TabInputCustom && isStoredGraph(tab.uri.path)) this.note(String(tab.uri));
    };
    const events: vscode.Event<unknown>[] = [
      ...[window.tabGroups.onDidChangeTabs, window.tabGroups.onDidChangeTabGroups, window.onDidChangeActiveTextEditor],
      ...[this.graphs.onDidChange, this.explorers.onDidChange],
    ];
    return vscode.Disposable.from(...events.map((on) => on(look)));
  }

  private get remembered(): string[] {
    return this.memento.get(KEY, []);
  }

  private note(uri: string | undefined): void {
    const { remembered } = this;
    if (uri === undefined || remembered[0] === uri) return;
    inBackground(this.memento.update(KEY, [uri, ...remembered.filter((each) => each !== uri)].slice(0, MOST)));
  }
}
