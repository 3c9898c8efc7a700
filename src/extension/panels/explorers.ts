import * as vscode from 'vscode';
import { AlgorithmFiles } from '../algorithm-files';
import type { ChosenReadings } from '../chosen-readings';
import type { Choices } from '../decisions/choices';
import { takesPlaceOf, usualRoom } from '../decisions/placing';
import { savedJob, type UntaggedJob } from '../decisions/saved-job';
import { defaultOptions } from '../settings';
import { inBackground } from '../show-error';
import { codeOf, isCustom, isOnStoredGraph, onGraph, type PanelJob } from '../../protocol/job';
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
  /** The one that was last run or looked at comes last. */
  private readonly opened = new Set<Explorer>();
  private readonly changes = new vscode.EventEmitter<Explorer>();
  readonly onDidChange = this.changes.event;

  constructor(
    readonly extension: vscode.Uri,
    private readonly memento: vscode.Memento,
    readonly readings: ChosenReadings,
    readonly viewedGraphs: () => Promise<vscode.Uri[]>,
  ) {}

  get choices(): Choices {
    return { panels: this.all.map(({ job }) => job), readingOf: this.readings.of, defaults: defaultOptions() };
  }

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

  /** The user has been shown where this stored graph now is. */
  showedPlace(uri: string, place: string): void {
    for (const explorer of this.all) {
      const subject = onGraph(explorer.job);
      if (subject?.graph.kind !== 'stored' || subject.graph.file !== uri || subject.graph.place === place) continue;
      explorer.job = { ...explorer.job, subject: { ...subject, graph: { ...subject.graph, place } } };
      explorer.tellSetup();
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
      this.readings.onDidChange(() => this.all.forEach((explorer) => explorer.followReadings())),
      vscode.workspace.onDidGrantWorkspaceTrust(() => {
        for (const explorer of this.all) if (explorer.runner.lacksTrust) explorer.run();
      }),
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
          if (job && !('kind' in Object(state?.job))) this.keepReadingOf(job);
          if (job) this.adopt(panel, job, { waits: isOnStoredGraph(job) });
          else panel.dispose();
        },
      }),
    );
  }

  /** A panel of the first release is the only record of how its file was read. */
  private keepReadingOf(job: PanelJob): void {
    const graph = onGraph(job)?.graph;
    if (graph?.kind === 'file' && !this.readings.of(graph.file) && Object.keys(choicesIn(graph)).length > 0)
      this.readings.set(graph.file, graph);
  }

  private moveToEnd(explorer: Explorer): void {
    this.opened.delete(explorer);
    this.opened.add(explorer);
  }

  private adopt(panel: vscode.WebviewPanel, job: PanelJob, start: { waits?: boolean; workOut?: boolean } = {}): void {
    this.algorithmFiles.watch();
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
