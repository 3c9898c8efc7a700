import * as vscode from 'vscode';
import { CATALOG } from '../../engine/catalog/catalog';
import { UserError } from '../../engine/base/errors';
import { decodeText } from '../../engine/formats/decode';
import { checkFileSize } from '../../engine/formats/limits';
import { isStoredGraph } from '../../engine/stored/ograph';
import { baseName, isAlgorithmFile, openDocumentAt, unsavedCode } from '../documents';
import type { Content, Task } from '../../protocol/engine';
import { isCustom, type Job, type Source } from '../../protocol/job';
import type { AlgorithmChoice } from '../../protocol/panel';
import { storeSpec } from '../settings';

/** Gathers what a job names, as it is now: saved or not. */
export async function taskFor(job: Job): Promise<Task> {
  if (job.native) return nativeTask(job);
  return {
    job,
    contents: await Promise.all(job.sources.map(contentOf)),
    code: isCustom(job.algorithm) ? await codeOf(job.algorithm) : undefined,
    store: storeSpec(),
  };
}

function nativeTask(job: Job): Task {
  requireTrust(baseName(job.algorithm));
  const [source] = job.sources;
  const [program, input] = [vscode.Uri.parse(job.algorithm), vscode.Uri.parse('uri' in source ? source.uri : '')];
  const cwd = (vscode.workspace.getWorkspaceFolder(program)?.uri ?? vscode.Uri.joinPath(program, '..')).fsPath;
  return { job, contents: [], store: 'memory', native: { program: program.fsPath, input: input.fsPath, cwd } };
}

export function requireTrust(what: string): void {
  if (!vscode.workspace.isTrusted)
    throw new UserError(
      `${what} is code, so it runs only in a trusted workspace. The built-in algorithms work in any.`,
    );
}

/** The path of a file that has to do with a stored graph. Such a file names a server, so it takes trust. */
export function storedPath(uri: vscode.Uri): string {
  if (!vscode.workspace.isTrusted)
    throw new UserError('The server of a stored graph is contacted only in a trusted workspace.');
  if (uri.scheme !== 'file') throw new UserError(`${baseName(uri)} must be a file on disk.`);
  return uri.fsPath;
}

async function contentOf(source: Source): Promise<Content | undefined> {
  if (source.kind === 'twin') return undefined;
  const uri = vscode.Uri.parse(source.uri);
  const name = baseName(uri);
  if (source.kind === 'stored') return { name, path: storedPath(uri) };
  if (isStoredGraph(name)) throw new UserError(`${name} is a stored graph, so it can be compared only with another.`);
  const document = source.kind === 'graph' ? openDocumentAt(source.uri) : undefined;
  if (document) {
    const data = document.getText();
    // The editor guesses no code page. If it has garbled a file that is as saved, the bytes are the better source.
    if (document.isDirty || document.isUntitled || !/\0|\ufffd/.test(data)) return { name, data };
  }
  if (uri.scheme === 'untitled') return { name, data: (await vscode.workspace.openTextDocument(uri)).getText() };
  checkFileSize((await vscode.workspace.fs.stat(uri)).size);
  // Handing the worker tens of megabytes would hold up the extension host.
  if (uri.scheme === 'file') return { name, path: uri.fsPath };
  return { name, data: await vscode.workspace.fs.readFile(uri) };
}

async function codeOf(uri: string): Promise<Task['code']> {
  requireTrust(baseName(uri));
  // Opening the file as a document would start the editor's TypeScript support, which holds up the extension host.
  const file = vscode.Uri.parse(uri);
  const text = openDocumentAt(uri)?.getText() ?? decodeText(await vscode.workspace.fs.readFile(file)).text;
  return { path: file.fsPath, text, unsaved: unsavedCode() };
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
