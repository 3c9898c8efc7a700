import * as vscode from 'vscode';
import { amountOf, counted } from '../../engine/base/wording';
import type { ListedStore } from '../../protocol/engine';
import { withEngine } from '../engine-progress';
import { pickStore } from '../panels/pickers';

const TITLE = 'Remove Leftovers of Runs';

export async function cleanStore(): Promise<void> {
  const store = await pickStore(TITLE);
  if (!store) return;
  const names = await chooseRuns(await cleanWithProgress('Listing the store', store));
  if (names.length === 0) return;
  const { runs } = await cleanWithProgress('Removing leftovers', store, names);
  const errors = runs.flatMap(({ error }) => error ?? []);
  if (errors.length > 0) throw new Error([...new Set(errors)].join(' '));
  void vscode.window.showInformationMessage(`Removed ${amountOf(runs, 'leftover')}.`);
}

/** Stored graphs get a list of their own, since nothing in it can be ticked for removal. */
async function tellOfGraphs(graphs: ListedStore['graphs']): Promise<void> {
  const message = `The store holds ${amountOf(graphs, 'stored graph')}, which this command never removes.`;
  if (!(await vscode.window.showInformationMessage(message, 'List Stored Graphs'))) return;
  await vscode.window.showQuickPick(
    graphs.map(({ name, description }) => ({ label: name, detail: description })),
    {
      title: 'Stored Graphs',
      placeHolder:
        'To remove one, open its .ograph file and choose Delete. If that is lost, delete the folder yourself.',
    },
  );
}

async function chooseRuns({ runs, graphs }: ListedStore): Promise<string[]> {
  const offered = runs.filter(({ state }) => state !== 'running');
  const running = runs.length - offered.length;
  const underWay = running > 0 ? ` ${counted(running, 'run is', 'runs are')} under way.` : '';
  if (offered.length === 0) void vscode.window.showInformationMessage(`The store has no leftovers.${underWay}`);
  if (graphs.length > 0) void tellOfGraphs(graphs);
  if (offered.length === 0) return [];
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
function cleanWithProgress(title: string, store: string, names?: string[]): Promise<ListedStore> {
  return withEngine(title, (engine) => engine.clean(store, names));
}
