import * as vscode from 'vscode';
import type { ReadChoices } from '../../engine/formats/graph-file';
import { AlgorithmFiles } from '../algorithm-files';
import { ChosenReadings } from '../chosen-readings';
import { inBackground } from '../show-error';
import { isCustom, isOnStoredGraph, type Job, type Source } from '../../protocol/job';
import type { Arrangement } from '../../protocol/panel';
import { choicesIn } from '../../protocol/reading';
import { Explorer, type ExplorerOwner } from './explorer';
import { createPanel, revealPanel, type Room } from './columns';

const VIEW_TYPE = 'oblivious.explorer';
const ARRANGEMENT = 'arrangement';

/** All open panels. A file has one comparison, and a run panel for each algorithm, so two graphs never mix. */
export class Explorers implements ExplorerOwner {
  readonly algorithmFiles = new AlgorithmFiles();
  readonly readings = new ChosenReadings();
  /** The one that was last run or looked at comes last. */
  private readonly opened = new Set<Explorer>();
  private readonly changes = new vscode.EventEmitter<Explorer>();
  readonly onDidChange = this.changes.event;

  constructor(
    readonly extension: vscode.Uri,
    private readonly memento: vscode.Memento,
  ) {}

  get arrangement(): Arrangement {
    return this.memento.get(ARRANGEMENT, {});
  }

  remember(changes: Arrangement): void {
    inBackground(this.memento.update(ARRANGEMENT, { ...this.arrangement, ...changes }));
  }

  get all(): Explorer[] {
    return [...this.opened];
  }

  get active(): Explorer | undefined {
    return this.all.find(({ panel }) => panel.active);
  }

  /** Of the panels that show a run of this file, the latest. */
  runOf(uri: vscode.Uri): Explorer | undefined {
    return this.showing(uri.toString(), 1).at(-1);
  }

  /** A check stays beside the code that it is about. */
  open(job: Job, room: Room = job.sources.length > 1 && job.checkSeed === undefined ? 'wide' : 'aside'): void {
    const [first, second] = job.sources;
    const candidates = 'uri' in first && typeof room === 'string' ? this.showing(first.uri, job.sources.length) : [];
    const existing = candidates.findLast((explorer) => second || explorer.job.algorithm === job.algorithm);
    if (!existing) return this.adopt(createPanel(VIEW_TYPE, room, isCustom(job.algorithm)), job);
    revealPanel(existing.panel, room);
    this.moveToEnd(existing);
    existing.run(job);
  }

  /** Chooses how a file is read, and runs its panels again. */
  readAgain(uri: string, choices: ReadChoices): void {
    this.readings.set(uri, choices);
    for (const explorer of this.all.filter((each) => each.reads(uri))) {
      const sources = explorer.job.sources.map((source) => this.readings.applyTo(source)) as [Source];
      explorer.run({ ...explorer.job, sources, checkSeed: undefined });
    }
  }

  changed(explorer: Explorer): void {
    if (!this.opened.has(explorer)) return;
    if (explorer.panel.active) this.moveToEnd(explorer);
    this.changes.fire(explorer);
  }

  register(): vscode.Disposable {
    const edited = (uri: vscode.Uri): void => this.all.forEach((explorer) => explorer.markStale(uri.toString()));
    const savedTraces: vscode.CustomReadonlyEditorProvider = {
      openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
      resolveCustomEditor: ({ uri }, panel) =>
        this.adopt(panel, { algorithm: '', options: {}, sources: [{ kind: 'trace', uri: uri.toString() }] }),
    };
    return vscode.Disposable.from(
      this.algorithmFiles,
      this.algorithmFiles.onDidChange(() => this.all.forEach((explorer) => explorer.tellSetup())),
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && edited(document.uri),
      ),
      vscode.window.registerCustomEditorProvider('oblivious.trace', savedTraces, {
        webviewOptions: { retainContextWhenHidden: true },
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel, state?: { job?: Job }) =>
          state?.job ? this.adopt(panel, state.job, isOnStoredGraph(state.job)) : panel.dispose(),
      }),
    );
  }

  private showing(uri: string, sides: number): Explorer[] {
    return this.all.filter((explorer) => explorer.uri === uri && explorer.job.sources.length === sides);
  }

  private moveToEnd(explorer: Explorer): void {
    this.opened.delete(explorer);
    this.opened.add(explorer);
  }

  private adopt(panel: vscode.WebviewPanel, job: Job, waits = false): void {
    this.algorithmFiles.watch();
    // A panel that comes back after a reload brings its choices with it.
    const [source] = job.sources;
    if (source.kind === 'graph' && !this.readings.of(source.uri) && Object.keys(choicesIn(source)).length > 0)
      this.readings.set(source.uri, source);
    const explorer = new Explorer(panel, job, this, waits);
    this.opened.add(explorer);
    this.changes.fire(explorer);
    panel.onDidDispose(() => {
      this.opened.delete(explorer);
      explorer.summary = undefined;
      this.changes.fire(explorer);
    });
  }
}
