/** Goes from something in a panel to the line that is behind it. */
import * as vscode from 'vscode';
import type { Item } from '../../protocol/drawing';
import { filesOf } from '../../protocol/job';
import { rangeAt, reveal, toRange } from '../documents';
import type { ExplorerState } from './explorer-state';

export async function revealItem(explorer: ExplorerState, side: number, item: Item): Promise<void> {
  const file = filesOf(explorer.job)[side];
  if (file === undefined || explorer.runner.status.kind !== 'done') return;
  const range = await explorer.runner.engine.rangeOf(side, item);
  // A file that is too large for the editor has no line to show.
  const document = await Promise.resolve(range && vscode.workspace.openTextDocument(vscode.Uri.parse(file))).catch(
    () => {},
  );
  if (range && document) await reveal(document, (explorer.revealed = toRange(range)), false);
}

export async function revealAccess(explorer: ExplorerState, side: number, time: number): Promise<void> {
  const place = (await explorer.runner.engine.probe(side, time)).source?.place;
  // A saved trace may come from another machine.
  const document =
    place?.file && (await Promise.resolve(vscode.workspace.openTextDocument(place.file)).catch(() => {}));
  if (place && document) await reveal(document, rangeAt(document, place), false);
}

export async function revealProblem(explorer: ExplorerState, finding?: number): Promise<void> {
  const { findings = [], check } = explorer.summary ?? {};
  const chosen = [...findings, ...(check?.reveals ?? [])][finding ?? -1];
  const problem = chosen ? { ...chosen, file: explorer.uriOf(chosen.file) } : explorer.problem;
  if (!problem?.file) return;
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(problem.file));
  await reveal(document, rangeAt(document, problem), true);
}
