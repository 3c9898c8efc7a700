import * as vscode from 'vscode';
import { UserError } from '../../engine/base/errors';
import type { Twin } from '../../engine/jobs/job';
import { freshSeed } from '../../engine/random/random';
import { isStoredGraph } from '../../engine/stored/ograph';
import { secondGraph, subjectFor } from '../decisions/choices';
import { baseName } from '../decisions/names';
import { isAlgorithmFile, isNativeSource, isSavedTrace } from '../documents';
import type { GraphDocuments } from '../editor/graph-documents';
import type { Explorers } from '../panels/explorers';
import { pickAlgorithm, pickFile, pickGraph, SAVED_TRACES, STORED_GRAPHS } from '../panels/pickers';
import type { AlgorithmOnFile, PanelJob } from '../../protocol/job';
import { uploadGraph } from './upload-graph';

export type TourStep = 'reconstruct' | 'hide' | 'compare' | 'leak' | 'run';

const twin = (): Twin => ({ kind: 'twin', seed: freshSeed() });

/** Each takes the file that it was invoked on, and otherwise works on the one in view. */
export class RunCommands {
  constructor(
    private readonly explorers: Explorers,
    private readonly graphs: GraphDocuments,
    /** For the walkthrough, and for an algorithm that is run before any graph has been looked at. */
    private readonly example: () => Promise<vscode.Uri>,
  ) {}

  async run(target?: vscode.Uri, algorithm?: string): Promise<void> {
    const graph = await this.graphFor(target);
    algorithm ??= this.ownAlgorithm(target) ?? (await pickAlgorithm('Run'));
    if (algorithm) this.explorers.open({ kind: 'run', subject: this.subjectOn(graph, algorithm) });
  }

  async check(target?: vscode.Uri): Promise<void> {
    const inView = this.inView(target);
    // It is the binary that is checked, and only the user knows which that is.
    if (inView && isNativeSource(inView)) return vscode.commands.executeCommand('oblivious.checkNative');
    const graph = await this.graphFor(target);
    const algorithm = this.ownAlgorithm(target) ?? (await pickAlgorithm('Check for Leaks'));
    if (algorithm) this.explorers.open({ kind: 'check', subject: this.subjectOn(graph, algorithm), seed: freshSeed() });
  }

  async upload(target?: vscode.Uri): Promise<void> {
    await uploadGraph(await this.graphFor(target), this.explorers);
  }

  /** `selected` is the Explorer's selection. Two selected files are compared without a question. */
  async compare(target?: vscode.Uri, selected?: unknown): Promise<void> {
    const pair = Array.isArray(selected) && selected.length === 2 ? (selected as [vscode.Uri, vscode.Uri]) : undefined;
    const first = pair?.[0] ?? this.inView(target);
    if (first && isSavedTrace(first)) {
      const second = pair?.[1] ?? (await pickFile(`Compare ${baseName(first)} with`, first, SAVED_TRACES));
      const subject = { kind: 'trace', file: first.toString() } as const;
      if (second) this.explorers.open({ kind: 'compare', subject, other: { kind: 'file', file: second.toString() } });
      return;
    }
    const graph = await this.graphFor(first);
    const subject = this.subjectOn(graph, this.ownAlgorithm(first));
    const second = pair?.[1] ?? (await this.pickSecondInput(graph));
    const other = second instanceof vscode.Uri ? secondGraph(String(second), this.explorers.choices) : second;
    if (other) this.explorers.open({ kind: 'compare', subject, other });
  }

  /** The walkthrough's buttons. Its panels stay beside it, so that its text stays in view. */
  async tour(step: TourStep): Promise<void> {
    await vscode.commands.executeCommand('setContext', `oblivious.toured.${step}`, true);
    const graph = { kind: 'file', file: String(await this.example()) } as const;
    const on = (algorithm: string, block?: number): AlgorithmOnFile => ({
      kind: 'algorithm',
      algorithm,
      graph,
      options: { block },
    });
    const steps: Record<TourStep, [PanelJob, workOut?: boolean]> = {
      reconstruct: [{ kind: 'run', subject: on('kruskal', 1) }, true],
      hide: [{ kind: 'run', subject: on('mst', 1) }, true],
      compare: [{ kind: 'compare', subject: on('mst'), other: twin() }],
      leak: [{ kind: 'compare', subject: on('kruskal'), other: twin() }],
      run: [{ kind: 'run', subject: on('mst') }, false],
    };
    const [job, workOut] = steps[step];
    this.explorers.open(job, 'aside', workOut);
  }

  private async pickSecondInput(graph: vscode.Uri): Promise<vscode.Uri | Twin | undefined> {
    const title = `Compare ${baseName(graph)} with`;
    if (isStoredGraph(graph.path)) return pickFile(title, graph, STORED_GRAPHS);
    const others = (await this.explorers.viewedGraphs()).filter(
      (uri) => `${uri}` !== `${graph}` && !isStoredGraph(uri.path),
    );
    const ofTwin = {
      label: 'A random twin',
      description: 'another graph with as many vertices and edges',
      value: twin(),
    };
    return pickGraph(title, others, graph, [ofTwin]);
  }

  private subjectOn(graph: vscode.Uri, algorithm?: string): AlgorithmOnFile {
    return subjectFor(String(graph), algorithm, this.explorers.choices);
  }

  private inView(target?: vscode.Uri): vscode.Uri | undefined {
    if (target instanceof vscode.Uri) return target;
    const panel = this.explorers.active;
    if (panel && panel.job.subject.kind !== 'program') return vscode.Uri.parse(panel.uri);
    // A very large file has a tab, but no document that extensions can see.
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    const isCard = tab instanceof vscode.TabInputCustom && isStoredGraph(tab.uri.path);
    return tab instanceof vscode.TabInputText || isCard ? tab.uri : vscode.window.activeTextEditor?.document.uri;
  }

  private ownAlgorithm(target?: vscode.Uri): string | undefined {
    const file = this.inView(target);
    return file && isAlgorithmFile(file) ? file.toString() : undefined;
  }

  private async graphFor(target?: vscode.Uri): Promise<vscode.Uri> {
    const inView = this.inView(target);
    if (inView && isSavedTrace(inView)) throw new UserError('A saved trace has no graph in it to run on.');
    if (inView && !isAlgorithmFile(inView)) return inView;
    if (inView) return (await this.explorers.viewedGraphs())[0] ?? this.example();
    const visible = vscode.window.visibleTextEditors.find(({ document }) => this.graphs.has(document));
    if (!visible) throw new UserError('Open a graph file first, or make one with "Oblivious: New Random Graph".');
    return visible.document.uri;
  }
}
