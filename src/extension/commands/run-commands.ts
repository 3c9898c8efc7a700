import * as vscode from 'vscode';
import { UserError } from '../../engine/base/errors';
import { freshSeed } from '../../engine/random/random';
import { isStoredGraph } from '../../engine/stored/ograph';
import { baseName, isAlgorithmFile } from '../documents';
import type { GraphDocuments } from '../editor/graph-documents';
import type { Explorers } from '../panels/explorers';
import { pickAlgorithm, pickFile, STORED_GRAPHS } from '../panels/pickers';
import type { Job, Source } from '../../protocol/job';
import { defaultOptions } from '../settings';
import { inLabel } from '../escape';
import { uploadGraph } from './upload-graph';

export type TourStep = 'reconstruct' | 'hide' | 'compare' | 'leak' | 'run';

const twin = (): Source => ({ kind: 'twin', seed: freshSeed() });
const saved = (uri: vscode.Uri): Source => ({ kind: 'trace', uri: uri.toString() });
const isSavedTrace = (uri: vscode.Uri): boolean => /\.otrace$/i.test(uri.path);

/** Each takes the file that it was invoked on, and otherwise works on the one in view. */
export class RunCommands {
  constructor(
    private readonly explorers: Explorers,
    private readonly graphs: GraphDocuments,
    /** For an algorithm that is run while no graph is open. */
    private readonly example: vscode.Uri,
  ) {}

  async run(target?: vscode.Uri, algorithm?: string): Promise<void> {
    const graph = this.graphFor(target);
    algorithm ??= this.ownAlgorithm(target) ?? (await pickAlgorithm('Run'));
    if (algorithm) this.explorers.open({ ...this.jobOn(graph), algorithm });
  }

  async check(target?: vscode.Uri): Promise<void> {
    const job = this.jobOn(this.graphFor(target));
    const algorithm = this.ownAlgorithm(target) ?? (await pickAlgorithm('Check for Leaks'));
    if (algorithm)
      this.explorers.open({ ...job, algorithm, sources: [job.sources[0], twin()], checkSeed: freshSeed() });
  }

  async upload(target?: vscode.Uri): Promise<void> {
    const graph = this.graphFor(target);
    await uploadGraph(graph, this.jobOn(graph));
  }

  /** `selected` is the Explorer's selection. Two selected files are compared without a question. */
  async compare(target?: vscode.Uri, selected?: unknown): Promise<void> {
    const pair = Array.isArray(selected) && selected.length === 2 ? (selected as [vscode.Uri, vscode.Uri]) : undefined;
    const first = pair?.[0] ?? this.subject(target);
    if (first && isSavedTrace(first)) {
      const second =
        pair?.[1] ?? (await pickFile(`Compare ${baseName(first)} with`, first, { 'Saved traces': ['otrace'] }));
      if (second) this.explorers.open({ algorithm: '', options: {}, sources: [saved(first), saved(second)] });
      return;
    }
    const graph = this.graphFor(first);
    const job = this.jobOn(graph);
    const second = pair ? this.jobOn(pair[1]).sources[0] : await this.pickSecondInput(graph);
    if (second)
      this.explorers.open({
        ...job,
        algorithm: this.ownAlgorithm(first) ?? job.algorithm,
        sources: [job.sources[0], second],
      });
  }

  /** The walkthrough's buttons. Its panels stay beside it, so that its text stays in view. */
  async tour(step: TourStep): Promise<void> {
    await vscode.commands.executeCommand('setContext', `oblivious.toured.${step}`, true);
    const example: Source = { kind: 'graph', uri: this.example.toString() };
    const jobs: Record<TourStep, Job> = {
      reconstruct: { algorithm: 'kruskal', options: { block: 1 }, sources: [example], workOut: true },
      hide: { algorithm: 'mst', options: { block: 1 }, sources: [example], workOut: true },
      compare: { algorithm: 'mst', options: {}, sources: [example, twin()] },
      leak: { algorithm: 'kruskal', options: {}, sources: [example, twin()] },
      run: { algorithm: 'mst', options: {}, sources: [example], workOut: false },
    };
    this.explorers.open(jobs[step], 'aside');
  }

  private async pickSecondInput(graph: vscode.Uri): Promise<Source | undefined> {
    if (isStoredGraph(graph.path)) {
      const other = await pickFile(`Compare ${baseName(graph)} with`, graph, STORED_GRAPHS);
      return other && this.jobOn(other).sources[0];
    }
    const others = this.graphs.all.map(({ uri }) => uri).filter((uri) => uri.toString() !== graph.toString());
    const items: (vscode.QuickPickItem & { choose(): Promise<vscode.Uri | Source | undefined> })[] = [
      {
        label: 'A random twin',
        description: 'another graph with as many vertices and edges',
        choose: async () => twin(),
      },
      ...others.map((uri) => ({ label: inLabel(baseName(uri)), description: 'open', choose: async () => uri })),
      { label: 'Choose a file…', choose: () => pickFile(`Compare ${baseName(graph)} with`, graph) },
    ];
    const picked = await vscode.window.showQuickPick(items, { title: `Compare ${baseName(graph)} with` });
    const chosen = await picked?.choose();
    return chosen instanceof vscode.Uri ? this.jobOn(chosen).sources[0] : chosen;
  }

  /** The choices that the user has already made for this graph, or else the settings. */
  private jobOn(uri: vscode.Uri): Job {
    const stored = isStoredGraph(uri.path);
    const fresh: Job = {
      algorithm: 'mst',
      // A stored graph has a B and an M of its own.
      options: stored ? { shortcuts: defaultOptions().shortcuts } : defaultOptions(),
      sources: [{ kind: stored ? 'stored' : 'graph', uri: uri.toString() }],
    };
    const job = this.explorers.runOf(uri)?.job ?? fresh;
    return { ...job, sources: [this.explorers.readings.applyTo(job.sources[0])], workOut: undefined };
  }

  private subject(target?: vscode.Uri): vscode.Uri | undefined {
    if (target instanceof vscode.Uri) return target;
    const panel = this.explorers.active;
    if (panel && !panel.job.native) return vscode.Uri.parse(panel.uri);
    // A very large file has a tab, but no document that extensions can see.
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    const isCard = tab instanceof vscode.TabInputCustom && isStoredGraph(tab.uri.path);
    return tab instanceof vscode.TabInputText || isCard ? tab.uri : vscode.window.activeTextEditor?.document.uri;
  }

  private ownAlgorithm(target?: vscode.Uri): string | undefined {
    const subject = this.subject(target);
    return subject && isAlgorithmFile(subject) ? subject.toString() : undefined;
  }

  private graphFor(target?: vscode.Uri): vscode.Uri {
    const subject = this.subject(target);
    if (subject && isSavedTrace(subject)) throw new UserError('A saved trace has no graph in it to run on.');
    if (subject && !isAlgorithmFile(subject)) return subject;
    const visible = vscode.window.visibleTextEditors
      .map(({ document }) => document)
      .find((document) => this.graphs.has(document));
    const graph = visible?.uri ?? (subject && (this.graphs.all.at(-1)?.uri ?? this.example));
    if (!graph) throw new UserError('Open a graph file first, or make one with "Oblivious: New Random Graph".');
    return graph;
  }
}
