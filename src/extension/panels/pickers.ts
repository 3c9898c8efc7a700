import * as vscode from 'vscode';
import type { ReadChoices } from '../../engine/formats/graph-file';
import { findAlgorithmFiles } from '../algorithm-files';
import { baseName } from '../decisions/names';
import { mistakeInStore, typedStore } from '../decisions/typed';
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

/** A mistake is shown in the box, so that nothing later has to refuse it. */
export async function pickStore(title: string): Promise<string | undefined> {
  const configured = storeSpec();
  const typed = await vscode.window.showInputBox({
    title,
    prompt: 'Which store? A folder, or s3://BUCKET/PREFIX',
    value: configured === 'memory' ? '' : configured,
    validateInput: (text) => (text === '' ? undefined : mistakeInStore(typedStore(text))),
  });
  return typed && storeSpec(typedStore(typed));
}

/** One of these graphs, any other file, or one of the `first` choices. */
export async function pickGraph<Other = never>(
  title: string,
  graphs: readonly vscode.Uri[],
  near: vscode.Uri,
  first: readonly (vscode.QuickPickItem & { value: Other })[] = [],
): Promise<vscode.Uri | Other | undefined> {
  const folderOf = (uri: vscode.Uri): string => /^(.*)[/\\]/.exec(vscode.workspace.asRelativePath(uri))?.[1] ?? '';
  const items = graphs.map((uri) => ({
    label: inLabel(baseName(uri)),
    description: inLabel(folderOf(uri)),
    value: uri,
  }));
  const picked = await vscode.window.showQuickPick(
    [...first, ...items, { label: 'Choose a file…', value: undefined }],
    { title },
  );
  return picked && (picked.value ?? pickFile(title, near));
}

/** Resolves to the change, if there is one. */
export async function pickVertexTable(graph: vscode.Uri, current?: string): Promise<ReadChoices | undefined> {
  const folder = vscode.Uri.joinPath(graph, '..');
  const entries = await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []);
  const beside = entries
    .filter(([name]) => /\.(csv|tsv|txt|v|nodes)$/i.test(name) && name !== baseName(graph))
    .map(([name]) => vscode.Uri.joinPath(folder, name));
  const none = current === undefined ? [] : [{ label: 'No table', value: 'none' } as const];
  const picked = await pickGraph('A table with a row for each vertex', beside, graph, none);
  return picked && { vertices: picked === 'none' ? undefined : String(picked) };
}

export async function pickFile(
  title: string,
  near?: vscode.Uri,
  filters?: Record<string, string[]>,
): Promise<vscode.Uri | undefined> {
  const defaultUri = near && near.scheme !== 'untitled' ? vscode.Uri.joinPath(near, '..') : undefined;
  return (await vscode.window.showOpenDialog({ title, defaultUri, filters }))?.[0];
}
