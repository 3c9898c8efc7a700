/** What an `.ograph` opens as. It reads that file alone, and its page is never given the key. */
import * as vscode from 'vscode';
import { messageOf } from '../../engine/base/errors';
import { hasMethods } from '../../engine/runs/describe';
import { describeStored } from '../../engine/stored/describe';
import { readOgraph, whyPartial } from '../../engine/stored/ograph';
import { forEditor } from '../../protocol/advice';
import type { Card, CardHost, CardPage } from '../../protocol/card';
import type { EngineApi } from '../../protocol/engine';
import type { Remote } from '../../protocol/rpc';
import { subjectFor } from '../decisions/choices';
import { baseName } from '../decisions/names';
import { withEngine } from '../engine-progress';
import { inNotification } from '../escape';
import { inBackground, manageTrust } from '../show-error';
import type { Explorers } from './explorers';
import { openPage } from './page';
import { algorithmChoices, storedPath } from './task';

export const CARD = 'oblivious.storedGraph';

export function registerGraphCards(explorers: Explorers): vscode.Disposable {
  return vscode.window.registerCustomEditorProvider(CARD, {
    openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
    resolveCustomEditor: ({ uri }, panel) => showCard(uri, panel, explorers),
  } satisfies vscode.CustomReadonlyEditorProvider);
}

function showCard(uri: vscode.Uri, panel: vscode.WebviewPanel, explorers: Explorers): void {
  const show = (card: Card): Promise<void> => {
    if (card.facts) explorers.showedPlace(String(uri), card.facts.place);
    return notify.show(card);
  };
  const refresh = (): void => inBackground(cardOf(uri, explorers).then(show));
  const host: CardHost = {
    ready: refresh,
    run: (algorithm, place) =>
      explorers.open({
        kind: 'run',
        subject: {
          ...subjectFor(String(uri), algorithm, explorers.choices),
          graph: { kind: 'stored', file: String(uri), place },
        },
      }),
    trust: manageTrust,
    remove: (place) => inBackground(remove(uri, place).then((removed) => (removed ? panel.dispose() : refresh()))),
  };
  const { notify } = openPage<CardPage>(panel, explorers.extension, 'card', host);
  explorers.algorithmFiles.watch();
  const watcher = vscode.workspace.createFileSystemWatcher(
    new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), '*.ograph'),
  );
  const events: vscode.Event<unknown>[] = [
    ...[watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete],
    vscode.workspace.onDidGrantWorkspaceTrust,
    explorers.algorithmFiles.onDidChange,
  ];
  const listeners = vscode.Disposable.from(watcher, ...events.map((on) => on(refresh)));
  panel.onDidDispose(() => listeners.dispose());
}

async function cardOf(uri: vscode.Uri, { algorithmFiles }: Explorers): Promise<Card> {
  const card = { name: baseName(uri), trusted: vscode.workspace.isTrusted, algorithms: [], deletable: false };
  if (uri.scheme !== 'file') return { ...card, problem: 'The file of a stored graph must be on disk.' };
  try {
    const graph = await readOgraph(uri.fsPath);
    const facts = graph && describeStored(graph);
    if (graph?.state !== 'complete') return { ...card, facts, deletable: true, problem: whyPartial(graph?.state) };
    const algorithms = algorithmChoices(algorithmFiles.uris).filter(({ nature }) => hasMethods(nature));
    return { ...card, facts, algorithms, deletable: true };
  } catch (error) {
    const gone = (error as NodeJS.ErrnoException).code === 'ENOENT';
    return { ...card, problem: gone ? 'The file is gone.' : forEditor(messageOf(error)) };
  }
}

async function remove(uri: vscode.Uri, place: string): Promise<boolean> {
  const [path, name] = [storedPath(uri), baseName(uri)];
  const detail = `This removes ${place ? `the graph at ${place}, and then its key` : 'the file'}. It cannot be undone.`;
  if (!(await vscode.window.showWarningMessage(`Delete ${name}?`, { modal: true, detail }, 'Delete'))) return false;
  const attempt = (force: boolean): ReturnType<Remote<EngineApi>['deleteGraph']> =>
    withEngine(`Deleting ${name}`, (engine) => engine.deleteGraph(path, { shown: place, force }));
  const first = await attempt(false);
  if (first.kept !== undefined) {
    const warning = { modal: true, detail: `${first.kept} Without it, the graph can never be read again.` };
    if (!(await vscode.window.showWarningMessage('The graph was not found.', warning, 'Give Up the Key'))) return false;
  }
  const { notes } = first.kept === undefined ? first : await attempt(true);
  void vscode.window.showInformationMessage(inNotification([`Deleted ${name}.`, ...notes].join(' ')));
  return true;
}
