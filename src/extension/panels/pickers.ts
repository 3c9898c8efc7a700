import * as vscode from 'vscode';
import { findAlgorithmFiles } from '../algorithm-files';
import { storeSpec } from '../settings';
import { inBackground } from '../show-error';
import type { NamedVertex } from '../../protocol/run-summary';
import type { AlgorithmChoice } from '../../protocol/panel';
import { inLabel } from '../escape';
import { algorithmChoices } from './task';

export const STORED_GRAPHS = { 'Stored graphs': ['ograph'] };
export const SAVED_TRACES = { 'Saved traces': ['otrace'] };

export function algorithmItem({
  name,
  title,
  nature,
  summary,
}: AlgorithmChoice): vscode.QuickPickItem & { name: string } {
  return {
    name,
    label: inLabel(title),
    description: nature === 'unknown' ? 'yours' : nature,
    detail: inLabel(summary),
  };
}

export async function pickAlgorithm(title: string): Promise<string | undefined> {
  const items = algorithmChoices(await findAlgorithmFiles()).map(algorithmItem);
  return (await vscode.window.showQuickPick(items, { title, placeHolder: 'Which algorithm?' }))?.name;
}

/** The list follows the typing, since a graph can have more vertices than a list can hold. */
export function pickVertex(
  title: string,
  search: (text: string) => Promise<NamedVertex[]>,
): Promise<string | undefined> {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { name: string }>();
  const refresh = async (text: string): Promise<void> => {
    const hits = await search(text);
    if (text !== picker.value) return;
    picker.items = hits.map(({ name, label }) => ({
      name,
      label: inLabel(label),
      description: label === name ? undefined : inLabel(name),
      alwaysShow: true,
    }));
  };
  picker.title = title;
  picker.placeholder = 'Type to search the vertices';
  picker.onDidChangeValue((text) => inBackground(refresh(text)));
  inBackground(refresh(''));
  picker.show();
  return new Promise<string | undefined>((resolve) => {
    picker.onDidAccept(() => resolve(picker.selectedItems[0]?.name));
    picker.onDidHide(() => resolve(undefined));
  }).finally(() => picker.dispose());
}

export async function pickStore(title: string): Promise<string | undefined> {
  const configured = storeSpec();
  const typed = await vscode.window.showInputBox({
    title,
    prompt: 'Which store? file:DIR or s3://BUCKET/PREFIX',
    value: configured === 'memory' ? '' : configured,
  });
  return typed && storeSpec(typed.trim());
}

export async function pickFile(
  title: string,
  near?: vscode.Uri,
  filters?: Record<string, string[]>,
): Promise<vscode.Uri | undefined> {
  const defaultUri = near && near.scheme !== 'untitled' ? vscode.Uri.joinPath(near, '..') : undefined;
  return (await vscode.window.showOpenDialog({ title, defaultUri, filters }))?.[0];
}
