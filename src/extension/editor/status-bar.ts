import * as vscode from 'vscode';
import { accessCount } from '../../engine/trace/trace';
import { counted } from '../../engine/base/wording';
import type { Explorers } from '../panels/explorers';

/** The active file's I/Os, or how far its run has come. */
export function registerStatusBar(explorers: Explorers): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('oblivious.io', vscode.StatusBarAlignment.Right, 101);
  item.name = 'Oblivious I/Os';

  let shown: string | undefined;

  function refresh(): void {
    const appearance = appearanceOf(explorers);
    // VS Code passes on every assignment, even of what was there.
    if (JSON.stringify(appearance) === shown) return;
    shown = JSON.stringify(appearance);
    if (appearance) Object.assign(item, appearance).show();
    else item.hide();
  }

  return vscode.Disposable.from(
    item,
    explorers.onDidChange(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
  );
}

function appearanceOf(explorers: Explorers): Pick<vscode.StatusBarItem, 'text' | 'tooltip' | 'command'> | undefined {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const explorer = explorers.active ?? (uri && explorers.runOf(uri));
  if (!explorer) return undefined;
  const { status } = explorer.runner;
  if (status.kind === 'running') {
    const progress = status.done === undefined ? 'running' : `${Math.floor(100 * status.done)}%`;
    return { text: `$(debug-stop) Oblivious ${progress}`, tooltip: 'Cancel the run', command: 'oblivious.cancel' };
  }
  const side = explorer.summary?.sides[0];
  const unit: [string, string?] = explorer.summary?.native ? ['access', 'accesses'] : ['I/O'];
  return (
    side && {
      text: `$(eye-closed) ${counted(accessCount(side.totals), ...unit)}${status.kind === 'stale' ? ' (stale)' : ''}`,
      tooltip: side.facts.cost,
      command: { command: 'oblivious.showRound', title: 'Show the trace', arguments: [explorer.uri, -1] },
    }
  );
}
