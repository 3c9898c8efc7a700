import * as vscode from 'vscode';
import { byteSize, counted } from '../../engine/base/wording';
import type { ListedRun } from '../../protocol/engine';
import { withEngine } from '../engine-progress';
import { pickStore } from '../panels/pickers';

const TITLE = 'Remove Leftovers of Runs';

export async function cleanStore(): Promise<void> {
  const store = await pickStore(TITLE);
  if (!store) return;
  const names = await chooseRuns(await cleanWithProgress('Listing the store', store));
  if (names.length === 0) return;
  const runs = await cleanWithProgress('Removing leftovers', store, names);
  const errors = runs.flatMap(({ error }) => error ?? []);
  if (errors.length > 0) throw new Error([...new Set(errors)].join(' '));
  const size = byteSize(runs.reduce((sum, { bytes }) => sum + bytes, 0));
  void vscode.window.showInformationMessage(`Removed ${counted(runs.length, 'leftover')}, ${size}.`);
}

async function chooseRuns(runs: readonly ListedRun[]): Promise<string[]> {
  const offered = runs.filter(({ state }) => state !== 'running');
  const running = runs.length - offered.length;
  const underWay = running > 0 ? ` ${counted(running, 'run is', 'runs are')} under way.` : '';
  if (offered.length === 0) {
    void vscode.window.showInformationMessage(`The store has no leftovers.${underWay}`);
    return [];
  }
  const items = offered.map(({ name, state, description }) => ({
    name,
    label: state === 'leftover' ? 'Leftover' : '$(warning) May be under way elsewhere',
    description,
    detail: name,
    picked: state === 'leftover',
  }));
  const placeHolder = `Choose what to remove.${underWay}`;
  const chosen = (await vscode.window.showQuickPick(items, { title: TITLE, placeHolder, canPickMany: true })) ?? [];
  const unknown = chosen.filter(({ name }) => offered.some((run) => run.name === name && run.state === 'unknown'));
  if (unknown.length > 0) {
    const question = `Remove the data of ${counted(unknown.length, 'run')} of another machine, container or release?`;
    const detail = 'A run that is still under way would end in an error.';
    if (!(await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Remove'))) return [];
  }
  return chosen.map(({ name }) => name);
}

/** Lists the store, or removes the named runs. */
function cleanWithProgress(title: string, store: string, names?: string[]): Promise<ListedRun[]> {
  return withEngine(title, (engine) => engine.clean(store, names));
}
