import * as vscode from 'vscode';
import { UserError } from '../../engine/base/errors';
import { usualOgraphName } from '../../engine/stored/ograph';
import type { AlgorithmOnFile } from '../../protocol/job';
import { baseName } from '../decisions/names';
import { openDocumentAt } from '../documents';
import { withEngine } from '../engine-progress';
import { inNotification } from '../escape';
import { CARD } from '../panels/graph-card';
import { pickStore, STORED_GRAPHS } from '../panels/pickers';
import { storedPath } from '../panels/task';

/** The choices say how the file is read, and have B, M and the padding. */
export async function uploadGraph(uri: vscode.Uri, { graph, options }: AlgorithmOnFile): Promise<void> {
  const name = baseName(uri);
  if (graph.kind === 'stored') throw new UserError(`${name} is a stored graph already.`);
  if (uri.scheme !== 'file' || openDocumentAt(uri.toString())?.isDirty)
    throw new UserError(`An upload streams its file from disk, so save ${name} first.`);
  const path = storedPath(uri);

  const store = await pickStore('Upload Graph');
  if (!store) return;
  const target = await vscode.window.showSaveDialog({
    title: 'Keep the key in',
    defaultUri: vscode.Uri.joinPath(uri, '..', usualOgraphName(name)),
    filters: STORED_GRAPHS,
  });
  if (!target) return;

  const job = { kind: 'upload', graph, store, to: storedPath(target), options } as const;
  const task = { job, files: { [graph.file]: { name, path } } };
  const notes = await withEngine(
    `Uploading ${name}`,
    (engine) => engine.upload(task),
    (engine) => engine.cancelUpload(),
  );
  if (notes.length > 0) void vscode.window.showInformationMessage(inNotification(notes.join(' ')));
  await vscode.commands.executeCommand('vscode.openWith', target, CARD);
}
