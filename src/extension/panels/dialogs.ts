/** What a panel's buttons ask the user, in the editor's own dialogs. */
import * as vscode from 'vscode';
import { CATALOG } from '../../engine/catalog/catalog';
import { filesOf, inputsOf, isOnStoredGraph, onGraph, withSubject, type PanelJob } from '../../protocol/job';
import type { PictureChoice } from '../../protocol/panel';
import type { Role } from '../../protocol/run-summary';
import { secondGraph, subjectFor, type Choices } from '../decisions/choices';
import { baseName, exportStem } from '../decisions/names';
import { withEngine } from '../engine-progress';
import type { ExplorerState, Panels } from './explorer-state';
import { dataExports, offerExports, pictureExports } from './exports';
import {
  pickAlgorithm,
  pickFile,
  pickGraph,
  pickVertex,
  pickVertexTable,
  SAVED_TRACES,
  STORED_GRAPHS,
} from './pickers';
import { taskFor } from './task';

/** The page's job has what was typed, and so is later than any panel's. */
const after = (job: PanelJob, choices: Choices): Choices => ({ ...choices, panels: [...choices.panels, job] });

export async function runBeside(explorer: ExplorerState, job: PanelJob, panels: Panels): Promise<void> {
  const algorithm = await pickAlgorithm('Run beside this');
  if (!algorithm) return;
  const subject = subjectFor(explorer.uri, algorithm, after(job, panels.choices));
  panels.open({ kind: 'run', subject }, { after: explorer.panel.viewColumn ?? vscode.ViewColumn.One });
}

export async function chooseGraph(explorer: ExplorerState, job: PanelJob, panels: Panels): Promise<void> {
  const graph = await pickGraph('Run on', await panels.viewedGraphs(), vscode.Uri.parse(explorer.uri));
  if (!graph) return;
  const subject = subjectFor(String(graph), onGraph(job)?.algorithm, after(job, panels.choices));
  explorer.run({ ...job, subject });
}

export async function chooseSecondFile(job: PanelJob, panels: Panels): Promise<void> {
  const [{ subject }, [first]] = [job, filesOf(job)];
  const filters = subject.kind === 'trace' ? SAVED_TRACES : isOnStoredGraph(job) ? STORED_GRAPHS : undefined;
  const uri = await pickFile(`Compare ${baseName(first)} with`, vscode.Uri.parse(first), filters);
  if (uri) panels.open({ kind: 'compare', subject, other: secondGraph(String(uri), panels.choices) });
}

export async function chooseVertex(explorer: ExplorerState, job: PanelJob, role: Role): Promise<void> {
  const subject = onGraph(job);
  if (!subject) return;
  // Only the ends of an edge need be neighbours.
  const isEnd =
    role !== 'root' && CATALOG.some(({ name, needs }) => name === subject.algorithm && needs.includes('ends'));
  const title = isEnd ? { source: 's, the first vertex', sink: 't, a neighbour of s' }[role] : `The ${role}`;
  const { summary, runner } = explorer;
  const roles = summary?.sides[0].graph?.roles;
  const name = await (roles && !isOnStoredGraph(job)
    ? pickVertex(title, (text) =>
        runner.engine.search(0, text, isEnd && role === 'sink' ? roles.source?.name : undefined),
      )
    : vscode.window.showInputBox({
        title,
        prompt: 'Its name or label: type all of it. Leave it empty for the usual one.',
        value: subject.options[role],
      }));
  if (name === undefined) return;
  const other = role === 'source' ? 'sink' : 'source';
  // The other end stays, unless it is known to be no neighbour. A default t follows its s.
  const kept = role === 'sink' ? (subject.options.source ?? roles?.source?.name) : subject.options.sink;
  const fits =
    !isEnd || !roles || !name || !kept || isOnStoredGraph(job) || (await runner.engine.areNeighbours(name, kept));
  const chosen = { ...(isEnd && { [other]: fits ? kept : undefined }), [role]: name || undefined };
  explorer.run(withSubject(job, { ...subject, options: { ...subject.options, ...chosen } }));
}

export async function chooseVertexTable(job: PanelJob, run: (job: PanelJob) => void): Promise<void> {
  const subject = onGraph(job);
  if (subject?.graph.kind !== 'file') return;
  const change = await pickVertexTable(vscode.Uri.parse(subject.graph.file), subject.graph.vertices);
  if (change) run(withSubject(job, { ...subject, graph: { ...subject.graph, ...change } }));
}

export async function chooseKnownFindings(explorer: ExplorerState, job: PanelJob): Promise<void> {
  const { subject } = job;
  if (subject.kind !== 'program' || job.kind !== 'check') return;
  const [accept, open, none] = ['Accept today’s findings…', 'Use a file of known findings…', 'Use none'];
  const title = 'Known findings';
  const answer = await vscode.window.showQuickPick([accept, open, ...(subject.known ? [none] : [])], { title });
  const program = vscode.Uri.parse(subject.program);
  const usual = subject.known
    ? vscode.Uri.parse(subject.known)
    : vscode.Uri.joinPath(program, '../known-findings.json');
  const file =
    answer === accept
      ? await vscode.window.showSaveDialog({ title: 'Keep the known findings in', defaultUri: usual })
      : answer === open && (await pickFile(title, program, { JSON: ['json'] }));
  if (!file && answer !== none) return;
  const chosen = { ...job, subject: { ...subject, known: file ? String(file) : undefined } };
  if (file && answer === accept) {
    // This is no part of the panel's job, which would accept whatever it found each time that it ran again.
    const task = await taskFor({ ...chosen, outputs: { known: file.fsPath } });
    await withEngine('Accepting the findings', (engine) => engine.write(task));
    await vscode.window.showTextDocument(file, { viewColumn: vscode.ViewColumn.One, preview: false });
  }
  explorer.run(chosen);
}

export async function exportAs(explorer: ExplorerState, pictures: readonly PictureChoice[]): Promise<void> {
  if (explorer.runner.status.kind === 'stale') {
    const warning = { modal: true, detail: 'An export would be of the files as they were then.' };
    const [again, anyway] = ['Run Again', 'Export Anyway'];
    const answer = await vscode.window.showWarningMessage('A file has changed since this run.', warning, again, anyway);
    if (answer === again) explorer.run();
    if (answer !== anyway) return;
  }
  if (!explorer.summary) return;
  const choices = [
    ...dataExports(explorer.summary, explorer.runner.engine),
    ...pictureExports(pictures, explorer.page),
  ];
  await offerExports(choices, exportStem(explorer.job), [...inputsOf(explorer.job), ...explorer.codeFiles]);
}
