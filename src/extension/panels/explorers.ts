import * as vscode from 'vscode';
import type { ReadChoices } from '../../engine/formats/graph-file';
import { AlgorithmFiles } from '../algorithm-files';
import { ChosenReadings } from '../chosen-readings';
import { takesPlaceOf, usualRoom } from '../decisions/placing';
import { savedJob, type UntaggedJob } from '../decisions/saved-job';
import { inBackground } from '../show-error';
import { changed, codeOf, isCustom, isOnStoredGraph, onGraph, type PanelJob } from '../../protocol/job';
import type { Arrangement } from '../../protocol/panel';
import { choicesIn } from '../../protocol/reading';
import { Explorer, type ExplorerOwner } from './explorer';
import type { OpenJob } from './explorer-state';
import { createPanel, revealPanel } from './columns';

const VIEW_TYPE = 'oblivious.explorer';
const ARRANGEMENT = 'arrangement';

/** All open panels. */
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
    return this.all.findLast((explorer) => explorer.uri === uri.toString() && explorer.job.kind === 'run');
  }

  readonly open: OpenJob = (job, room = usualRoom(job), workOut) => {
    const existing = typeof room === 'string' && this.all.findLast((explorer) => takesPlaceOf(job, explorer.job));
    if (!existing) return this.adopt(createPanel(VIEW_TYPE, room, isCustom(codeOf(job) ?? '')), job, { workOut });
    revealPanel(existing.panel, room);
    this.moveToEnd(existing);
    existing.run(job, workOut);
  };

  /** Chooses how a file is read, and runs its panels again. */
  readAgain(uri: string, choices: ReadChoices): void {
    this.readings.set(uri, choices);
    for (const explorer of this.all.filter((each) => each.reads(uri))) {
      const graph = onGraph(explorer.job)?.graph;
      const job = changed(explorer.job, graph ? { graph: this.readings.applyTo(graph) } : {});
      explorer.run(job.kind === 'compare' ? { ...job, other: this.readings.applyTo(job.other) } : job);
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
        this.adopt(panel, { kind: 'run', subject: { kind: 'trace', file: uri.toString() } }),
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
        deserializeWebviewPanel: async (panel, state?: { job?: PanelJob | UntaggedJob }) => {
          const job = state?.job && savedJob(state.job);
          if (job) this.adopt(panel, job, { waits: isOnStoredGraph(job) });
          else panel.dispose();
        },
      }),
    );
  }

  private moveToEnd(explorer: Explorer): void {
    this.opened.delete(explorer);
    this.opened.add(explorer);
  }

  private adopt(panel: vscode.WebviewPanel, job: PanelJob, start: { waits?: boolean; workOut?: boolean } = {}): void {
    this.algorithmFiles.watch();
    // A panel that comes back after a reload brings its choices with it.
    const source = onGraph(job)?.graph;
    if (source?.kind === 'file' && !this.readings.of(source.file) && Object.keys(choicesIn(source)).length > 0)
      this.readings.set(source.file, source);
    const explorer = new Explorer(panel, job, this, start);
    this.opened.add(explorer);
    this.changes.fire(explorer);
    panel.onDidDispose(() => {
      this.opened.delete(explorer);
      explorer.summary = undefined;
      this.changes.fire(explorer);
    });
  }
}
