import * as vscode from 'vscode';
import { isAlgorithmFile } from '../documents';

const { fs } = vscode.workspace;

const TEMPLATES = [
  { name: 'degrees', label: 'Degrees', description: 'the shortest start, with a leaky version to try' },
  { name: 'bfs', label: 'Breadth-first search', description: 'hops from a private source' },
  { name: 'shortest-paths', label: 'Shortest paths', description: 'Bellman-Ford' },
  { name: 'pagerank', label: 'PageRank', description: 'with a public number of rounds' },
  { name: 'communities', label: 'Communities', description: 'label propagation, by a sort and a sum over segments' },
  { name: 'clustering', label: 'Clustering coefficients', description: 'counts the triangles at each vertex' },
  { name: 'until-stable', label: 'Stop early', description: 'says with `reveal` what the server may learn' },
  { name: 'oram', label: 'Secret indices', description: 'an ordinary program, over an ORAM' },
];

async function exists(uri: vscode.Uri): Promise<boolean> {
  return fs.stat(uri).then(
    () => true,
    () => false,
  );
}

/** A name that is free in the workspace. Without a workspace, the user says where. */
async function chooseFile(): Promise<vscode.Uri | undefined> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!folder) {
    const chosen = await vscode.window.showSaveDialog({
      title: 'New Oblivious Algorithm',
      filters: { TypeScript: ['ts'] },
    });
    if (!chosen || isAlgorithmFile(chosen)) return chosen;
    return freeName(vscode.Uri.joinPath(chosen, '..'), chosen.path.replace(/.*\/|\.ts$/g, ''));
  }
  return freeName(folder, 'my-algorithm');
}

async function freeName(folder: vscode.Uri, stem: string): Promise<vscode.Uri> {
  for (let n = 1; ; n++) {
    const uri = vscode.Uri.joinPath(folder, `${stem}${n > 1 ? `-${n}` : ''}.oblivious.ts`);
    if (!(await exists(uri))) return uri;
  }
}

/** Writes a template, and beside it the types that give it completion with nothing installed. */
export async function newAlgorithm(extension: vscode.Uri, name?: unknown): Promise<void> {
  const chosen =
    TEMPLATES.find((each) => each.name === name) ??
    (await vscode.window.showQuickPick(TEMPLATES, {
      title: 'New Oblivious Algorithm',
      placeHolder: 'Start from which example?',
    }));
  const file = chosen && (await chooseFile());
  if (!chosen || !file) return;
  const read = async (...path: string[]): Promise<string> =>
    Buffer.from(await fs.readFile(vscode.Uri.joinPath(extension, ...path))).toString();
  const types = `declare module 'oblivious-graph-explorer' {\n${(await read('dist', 'index.d.ts')).replace(/^(?=.)/gm, '  ')}}\n`;
  const template = await read('examples', `${chosen.name}.oblivious.ts`);
  await fs.writeFile(vscode.Uri.joinPath(file, '..', 'oblivious-graph-explorer.d.ts'), Buffer.from(types));
  await fs.writeFile(file, Buffer.from(`/// <reference path="./oblivious-graph-explorer.d.ts" />\n${template}`));
  await vscode.window.showTextDocument(file, { viewColumn: vscode.ViewColumn.One, preview: false });
}
