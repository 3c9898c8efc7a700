/** Where in the window a panel goes. */
import * as vscode from 'vscode';
import type { Room } from '../decisions/placing';
import { inBackground } from '../show-error';

/** A graph file has short lines, and a panel has two pictures. Code keeps its half. */
const PANEL_SHARE = 0.68;

/** A webview looks four times a second whether it has the focus. */
const FOCUS_MILLISECONDS = 500;

const isOurs = ({ input }: vscode.Tab): boolean =>
  input instanceof vscode.TabInputWebview && input.viewType.includes('oblivious.');

export function createPanel(viewType: string, room: Room = 'aside', besideCode = false): vscode.WebviewPanel {
  const { all } = vscode.window.tabGroups;
  const create = (viewColumn: vscode.ViewColumn): vscode.WebviewPanel =>
    vscode.window.createWebviewPanel(
      viewType,
      'Oblivious',
      { viewColumn, preserveFocus: room !== 'wide' },
      { retainContextWhenHidden: true },
    );
  if (typeof room === 'object') return create(room.after + 1);
  if (room === 'wide') {
    if (all.length === 1) return create(vscode.ViewColumn.Active);
    // In a group of its own, so that closing it gives the window back as it was.
    const panel = create(all.length + 1);
    inBackground(maximize(panel));
    return panel;
  }
  if (all.length > 1)
    return create(all.slice(1).find(({ tabs }) => tabs.some(isOurs))?.viewColumn ?? all[1]?.viewColumn ?? 2);
  const panel = create(vscode.ViewColumn.Beside);
  const groups = [{ size: 1 - PANEL_SHARE }, { size: PANEL_SHARE }];
  if (all[0]?.tabs.length && !besideCode)
    inBackground(vscode.commands.executeCommand('vscode.setEditorLayout', { orientation: 0, groups }));
  return panel;
}

export function revealPanel(panel: vscode.WebviewPanel, room: Room): void {
  // Going to another group ends any maximizing, so only then is it known what the toggle will do.
  const elsewhere = vscode.window.tabGroups.activeTabGroup.viewColumn !== panel.viewColumn;
  panel.reveal(undefined, room !== 'wide');
  if (room === 'wide' && elsewhere) inBackground(maximize(panel));
}

/** VS Code can maximize only the active group. */
async function maximize(panel: vscode.WebviewPanel, tries = 2): Promise<void> {
  if (!(await until(panel, true, FOCUS_MILLISECONDS * 10))) return;
  await vscode.commands.executeCommand('workbench.action.toggleMaximizeEditorGroup');
  // The panel whose button was clicked reports its focus late, and so can take the active group back.
  if (tries === 1 || !(await until(panel, false, FOCUS_MILLISECONDS))) return;
  panel.reveal();
  await maximize(panel, tries - 1);
}

/** Whether, in so much time and before it is closed, the panel's group becomes the active one or ceases to be. */
function until(panel: vscode.WebviewPanel, active: boolean, milliseconds: number): Promise<boolean> {
  const { tabGroups } = vscode.window;
  return new Promise((resolve) => {
    const end = (result: boolean): void => {
      clearTimeout(timer);
      listeners.dispose();
      resolve(result);
    };
    const look = (): void => {
      if ((tabGroups.activeTabGroup.viewColumn === panel.viewColumn) === active) end(true);
    };
    const timer = setTimeout(() => end(false), milliseconds);
    const listeners = vscode.Disposable.from(
      tabGroups.onDidChangeTabGroups(look),
      panel.onDidChangeViewState(look),
      panel.onDidDispose(() => end(false)),
    );
    look();
  });
}
