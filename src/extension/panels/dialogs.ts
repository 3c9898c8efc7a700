/** What a panel's buttons ask the user, in the editor's own dialogs. */
import * as vscode from 'vscode';
import { changed, filesOf, isCustom, isOnStoredGraph, onGraph } from '../../protocol/job';
import type { PictureChoice } from '../../protocol/panel';
import type { Role } from '../../protocol/run-summary';
import { baseName, exportStem } from '../decisions/names';
import type { ExplorerState, OpenJob } from './explorer-state';
import { dataExports, offerExports, pictureExports } from './exports';
import { pickAlgorithm, pickFile, pickVertex, SAVED_TRACES, STORED_GRAPHS } from './pickers';

export async function runBeside(explorer: ExplorerState, open: OpenJob): Promise<void> {
  const algorithm = await pickAlgorithm('Run beside this');
  if (algorithm)
    open(changed(explorer.job, { algorithm }), { after: explorer.panel.viewColumn ?? vscode.ViewColumn.One });
}

export async function chooseSecondFile(explorer: ExplorerState, open: OpenJob): Promise<void> {
  const { subject } = explorer.job;
  const kind = isOnStoredGraph(explorer.job) ? 'stored' : 'file';
  const filters = subject.kind === 'trace' ? SAVED_TRACES : kind === 'stored' ? STORED_GRAPHS : undefined;
  const uri = await pickFile(`Compare ${baseName(explorer.uri)} with`, vscode.Uri.parse(explorer.uri), filters);
  if (uri) open({ kind: 'compare', subject, other: { kind, file: uri.toString() } });
}

export async function chooseVertex(explorer: ExplorerState, role: Role): Promise<void> {
  const subject = onGraph(explorer.job);
  if (!subject) return;
  // In a user's algorithm the source and the sink need not be neighbours.
  const adjacent = !isCustom(subject.algorithm);
  const source = adjacent ? explorer.summary?.sides[0].graph?.roles.source?.name : undefined;
  const { engine } = explorer.runner;
  const title =
    adjacent && role !== 'root' ? { source: 's, the first vertex', sink: 't, a neighbour of s' }[role] : `The ${role}`;
  const name = await (isOnStoredGraph(explorer.job)
    ? vscode.window.showInputBox({
        title,
        prompt: 'Its name or label. The names are on the server, so type all of it.',
      })
    : pickVertex(title, (text) => engine.search(0, text, role === 'sink' ? source : undefined)));
  if (name === undefined) return;
  const chosen = { ...(adjacent && role !== 'root' && { source, sink: undefined }), [role]: name };
  explorer.run(changed(explorer.job, { options: { ...subject.options, ...chosen } }));
}

export async function exportAs(explorer: ExplorerState, pictures: readonly PictureChoice[]): Promise<void> {
  if (!explorer.summary) return;
  const choices = [
    ...dataExports(explorer.summary, explorer.runner.engine),
    ...pictureExports(pictures, explorer.page),
  ];
  await offerExports(choices, exportStem(explorer.job), [...filesOf(explorer.job), ...explorer.codeFiles]);
}
