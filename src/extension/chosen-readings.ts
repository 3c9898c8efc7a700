import * as vscode from 'vscode';
import type { ReadChoices } from '../engine/formats/graph-file';
import type { FileSource } from '../protocol/job';
import { choicesIn, readWith } from '../protocol/reading';

/** How the user last said that each file is to be read, whether in a panel or in the editor. */
export class ChosenReadings {
  private readonly byUri = new Map<string, ReadChoices>();
  private readonly changes = new vscode.EventEmitter<string>();
  readonly onDidChange = this.changes.event;

  /** Undefined if the user has never said that the file is a graph. */
  of(uri: vscode.Uri | string): ReadChoices | undefined {
    return this.byUri.get(uri.toString());
  }

  set(uri: string, choices: ReadChoices): void {
    if (JSON.stringify(this.of(uri)) === JSON.stringify(choicesIn(choices))) return;
    this.byUri.set(uri, choicesIn(choices));
    this.changes.fire(uri);
  }

  applyTo<Other extends { kind: 'stored' | 'twin' }>(source: FileSource | Other): FileSource | Other {
    return source.kind === 'file' ? readWith(source, this.of(source.file) ?? source) : source;
  }
}
