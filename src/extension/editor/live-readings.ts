import * as vscode from 'vscode';
import type { ShownMarks } from '../../engine/formats/marks';
import type { ReadReport } from '../../protocol/reading';
import type { ChosenReadings } from '../chosen-readings';
import { baseName } from '../decisions/names';
import { EngineProcess } from '../engine-process';
import { isEnabled } from '../settings';
import { inBackground } from '../show-error';
import type { GraphDocuments } from './graph-documents';

/** Larger files are read when they are run, and not at each pause in typing. */
const MAX_CHARACTERS = 20e6;

interface Entry {
  readonly version: number;
  readonly choices: string;
  readonly pending: Promise<ReadReport>;
  report?: ReadReport;
}

/** Reads each graph as it is typed, the way that its panel would. */
export class LiveReadings {
  private readonly entries = new Map<vscode.TextDocument, Entry>();
  private readonly changes = new vscode.EventEmitter<vscode.TextDocument>();
  readonly onDidChange = this.changes.event;
  private worker?: EngineProcess;

  constructor(
    private readonly graphs: GraphDocuments,
    private readonly chosen: ChosenReadings,
  ) {}

  /** The last that is known, which may be of the text before an edit. */
  of(document: vscode.TextDocument): ReadReport | undefined {
    return this.entries.get(document)?.report;
  }

  /** Like `read`, but the report on a file that is not taken for a graph is shown nowhere. */
  async peek(document: vscode.TextDocument): Promise<ReadReport | undefined> {
    return this.read(document).finally(() => this.graphs.has(document) || this.forget(document));
  }

  /** Of the text as it is now. Undefined if it is too large. */
  private async read(document: vscode.TextDocument): Promise<ReadReport | undefined> {
    const { uri, version, lineCount } = document;
    if (document.offsetAt(new vscode.Position(lineCount, 0)) > MAX_CHARACTERS) return void this.forget(document);
    const options = { ...this.chosen.of(uri), fileName: baseName(uri) };
    const choices = JSON.stringify(options);
    const last = this.entries.get(document);
    if (last?.version === version && last.choices === choices && this.worker?.alive) return last.pending;

    if (!this.worker?.alive) this.worker = new EngineProcess();
    const pending = this.worker.call.readDocument(uri.toString(), document.getText(), options);
    const entry: Entry = { version, choices, pending, report: last?.report };
    this.entries.set(document, entry);
    entry.report = await pending;
    if (this.entries.get(document) === entry && this.graphs.has(document)) this.changes.fire(document);
    return entry.report;
  }

  /** Undefined while the text is newer than its reading. */
  async marksIn(document: vscode.TextDocument, from: number, to: number): Promise<ShownMarks | undefined> {
    const isCurrent = (): boolean => this.entries.get(document)?.version === document.version;
    if (!isCurrent() || !this.worker?.alive) return undefined;
    const marks = await this.worker.call.marksOf(document.uri.toString(), from, to);
    return isCurrent() ? marks : undefined;
  }

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      this.graphs.onDidChange((document) => {
        const isWanted = this.graphs.has(document) && (isEnabled('diagnostics') || isEnabled('showReading'));
        if (isWanted) inBackground(this.read(document));
        else this.forget(document);
      }),
      { dispose: () => void this.worker?.stop() },
    );
  }

  private forget(document: vscode.TextDocument): void {
    if (!this.entries.delete(document)) return;
    if (this.worker?.alive) inBackground(this.worker.call.forgetDocument(document.uri.toString()));
    this.changes.fire(document);
  }
}
