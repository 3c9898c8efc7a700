/** How the user last said that each file is to be read, in a panel or in the editor. It is kept with the workspace. */
import * as vscode from 'vscode';
import type { ReadChoices } from '../engine/formats/graph-file';
import { choicesIn } from '../protocol/reading';
import { inBackground } from './show-error';

export const NOT_A_GRAPH = 'not a graph';
/** No choices at all still say that the file is a graph. */
export type ChosenReading = ReadChoices | typeof NOT_A_GRAPH;

const KEY = 'readings';

export class ChosenReadings {
  private readonly byUri: Map<string, ChosenReading>;
  private readonly changes = new vscode.EventEmitter<string>();
  readonly onDidChange = this.changes.event;

  constructor(private readonly memento: vscode.Memento) {
    this.byUri = new Map(Object.entries(memento.get(KEY, {})));
  }

  /** Undefined unless the user has said that the file is a graph. */
  readonly of = (uri: vscode.Uri | string): ReadChoices | undefined => {
    const chosen = this.byUri.get(uri.toString());
    return chosen === NOT_A_GRAPH ? undefined : chosen;
  };

  isNoGraph(uri: vscode.Uri | string): boolean {
    return this.byUri.get(uri.toString()) === NOT_A_GRAPH;
  }

  /** Undefined leaves it all to detection again. */
  set(uri: string, given: ChosenReading | undefined): void {
    const chosen = typeof given === 'object' ? choicesIn(given) : given;
    if (JSON.stringify(this.byUri.get(uri)) === JSON.stringify(chosen)) return;
    if (chosen) this.byUri.set(uri, chosen);
    else this.byUri.delete(uri);
    // The name of an untitled file goes to another once it is closed.
    const lasting = [...this.byUri].filter(([each]) => !each.startsWith('untitled:'));
    inBackground(this.memento.update(KEY, Object.fromEntries(lasting)));
    this.changes.fire(uri);
  }

  /** A choice follows its file to another name, and ends with it. */
  register(): vscode.Disposable {
    const { workspace } = vscode;
    const move = (from: vscode.Uri, to?: vscode.Uri): void => {
      for (const [uri, chosen] of [...this.byUri].filter(([each]) => `${each}/`.startsWith(`${from}/`))) {
        if (to) this.set(`${to}${uri.slice(String(from).length)}`, chosen);
        this.set(uri, undefined);
      }
    };
    return vscode.Disposable.from(
      workspace.onDidRenameFiles(({ files }) => files.forEach(({ oldUri, newUri }) => move(oldUri, newUri))),
      workspace.onDidDeleteFiles(({ files }) => files.forEach((uri) => move(uri))),
      workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === 'untitled' && move(uri)),
    );
  }
}
