import * as vscode from 'vscode';
import { CATALOG } from '../../engine/catalog/catalog';
import { UserError } from '../../engine/base/errors';
import { checkFileSize } from '../../engine/formats/limits';
import { isStoredGraph } from '../../engine/stored/ograph';
import { baseName } from '../decisions/names';
import { isAlgorithmFile, isSavedTrace, openDocumentAt, unsavedCode } from '../documents';
import type { Content, Task } from '../../protocol/engine';
import { codeOf, inputsOf, isCustom, isOnStoredGraph, type PanelJob } from '../../protocol/job';
import type { AlgorithmChoice } from '../../protocol/panel';
import { storeSpec } from '../settings';
import { NeedsTrust } from '../show-error';

/** Gathers what a job names, as it is now: saved or not. */
export async function taskFor(job: PanelJob): Promise<Task> {
  const { subject } = job;
  const code = codeOf(job);
  const ownCode = code !== undefined && isCustom(code) ? [code] : [];
  for (const uri of ownCode) requireTrust(baseName(uri));
  const read = subject.kind === 'program' ? onDisk : contentOf;
  const contents = [...inputsOf(job), ...ownCode].map(async (uri) => [uri, await read(vscode.Uri.parse(uri))] as const);
  const files = Object.fromEntries(await Promise.all(contents));
  if (subject.kind !== 'program')
    return { job, files, unsaved: unsavedCode(), store: isOnStoredGraph(job) ? undefined : storeSpec() };
  const program = vscode.Uri.parse(subject.program);
  const folder = vscode.workspace.getWorkspaceFolder(program)?.uri ?? vscode.Uri.joinPath(program, '..');
  return { job, files, unsaved: unsavedCode(), cwd: folder.fsPath };
}

export function requireTrust(what: string): void {
  if (!vscode.workspace.isTrusted)
    throw new NeedsTrust(
      `${what} is code, so it runs only in a trusted workspace. The built-in algorithms work in any.`,
    );
}

/** The path of a file that has to do with a stored graph. Such a file names a server, so it takes trust. */
export function storedPath(uri: vscode.Uri): string {
  if (!vscode.workspace.isTrusted)
    throw new NeedsTrust('The server of a stored graph is contacted only in a trusted workspace.');
  if (uri.scheme !== 'file') throw new UserError(`${baseName(uri)} must be a file on disk.`);
  return uri.fsPath;
}

const onDisk = (uri: vscode.Uri): Content => ({ name: baseName(uri), path: uri.fsPath });

/** It opens no file as a document: for code that would start the editor's TypeScript support, which is slow. */
export async function contentOf(uri: vscode.Uri): Promise<Content> {
  const file = onDisk(uri);
  if (isStoredGraph(file.name)) return { ...file, path: storedPath(uri) };
  const document = isSavedTrace(uri) ? undefined : openDocumentAt(uri.toString());
  if (document) {
    const data = document.getText();
    // The editor guesses no code page. If it has garbled a file that is as saved, the bytes are the better source.
    if (document.isDirty || document.isUntitled || !/\0|\ufffd/.test(data)) return { ...file, data };
  }
  if (uri.scheme === 'untitled') return { ...file, data: (await vscode.workspace.openTextDocument(uri)).getText() };
  // Handing the worker tens of megabytes would hold up the extension host.
  if (uri.scheme === 'file') return file;
  checkFileSize((await vscode.workspace.fs.stat(uri)).size);
  return { ...file, data: await vscode.workspace.fs.readFile(uri) };
}

/** The catalog, and the user's own algorithms that are open or among `files`. */
export function algorithmChoices(files: readonly string[]): AlgorithmChoice[] {
  const open = vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === 'file' && isAlgorithmFile(uri));
  const own = [...new Set([...files.filter(isCustom), ...open.map(({ uri }) => uri.toString())])];
  return [
    ...CATALOG.map(({ name, title, summary, nature, needs, wantsBiconnected }) => ({
      ...{ name, title, summary, nature, needs, wantsBiconnected },
    })),
    ...own.map((name): AlgorithmChoice => {
      const summary = vscode.workspace.asRelativePath(vscode.Uri.parse(name));
      return { name, title: baseName(name), summary, nature: 'unknown', needs: ['vertices'] };
    }),
  ];
}
