/** What a panel's buttons ask the user, in the editor's own dialogs. */
import * as vscode from 'vscode';
import { isCustom, isOnStoredGraph } from '../../protocol/job';
import type { PictureChoice } from '../../protocol/panel';
import type { Role } from '../../protocol/run-summary';
import { baseName } from '../documents';
import type { Explorer, ExplorerOwner } from './explorer';
import { dataExports, offerExports, pictureExports } from './exports';
import { pickAlgorithm, pickFile, pickVertex, STORED_GRAPHS } from './pickers';

export async function runBeside(explorer: Explorer, owner: ExplorerOwner): Promise<void> {
  const algorithm = await pickAlgorithm('Run beside this');
  if (algorithm)
    owner.open({ ...explorer.job, algorithm }, { after: explorer.panel.viewColumn ?? vscode.ViewColumn.One });
}

export async function chooseSecondFile(explorer: Explorer, owner: ExplorerOwner): Promise<void> {
  const [first] = explorer.job.sources;
  const kind = first.kind === 'trace' || first.kind === 'stored' ? first.kind : 'graph';
  const filters = { trace: { 'Saved traces': ['otrace'] }, stored: STORED_GRAPHS, graph: undefined }[kind];
  const uri = await pickFile(`Compare ${baseName(explorer.uri)} with`, vscode.Uri.parse(explorer.uri), filters);
  if (uri) owner.open({ ...explorer.job, checkSeed: undefined, sources: [first, { kind, uri: uri.toString() }] });
}

export async function chooseVertex(explorer: Explorer, role: Role): Promise<void> {
  // In a user's algorithm the source and the sink need not be neighbours.
  const adjacent = !isCustom(explorer.job.algorithm);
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
  explorer.run({ ...explorer.job, options: { ...explorer.job.options, ...chosen } });
}

export async function exportAs(explorer: Explorer, pictures: readonly PictureChoice[]): Promise<void> {
  if (!explorer.summary) return;
  const { algorithm, sources } = explorer.job;
  const stem = [
    baseName(explorer.uri),
    sources[0].kind === 'trace' ? '' : isCustom(algorithm) ? baseName(algorithm) : algorithm,
  ];
  const choices = [
    ...dataExports(explorer.summary, explorer.runner.engine),
    ...pictureExports(pictures, explorer.page),
  ];
  await offerExports(
    choices,
    stem.flatMap((name) => name.replace(/(?<=.)\..*/, '') || []).join('-'),
    vscode.Uri.parse(explorer.uri),
  );
}
