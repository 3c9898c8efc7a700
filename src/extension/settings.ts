import * as vscode from 'vscode';
import type { Mode } from '../engine/catalog/parameters';
import type { RunOptions } from '../engine/runs/run';
import { storeIn } from './decisions/typed';

const settings = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration('oblivious');

export function defaultOptions(): RunOptions {
  return {
    block: settings().get<number | null>('blockSize') ?? undefined,
    memory: settings().get<number | null>('memory') ?? undefined,
    shortcuts: settings().get<Mode>('shortcuts'),
  };
}

export function isEnabled(name: 'rerunOnEdit' | 'codeLens' | 'diagnostics' | 'showReading'): boolean {
  return settings().get<boolean>(name) === true;
}

/** The manifest restricts this setting, so VS Code ignores an untrusted workspace's value. */
export function storeSpec(spec = settings().get<string>('store') || 'memory'): string {
  return storeIn(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath, spec);
}
