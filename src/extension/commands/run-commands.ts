import * as vscode from 'vscode';
import { UserError } from '../../engine/base/errors';
import type { Twin } from '../../engine/jobs/job';
import { freshSeed } from '../../engine/random/random';
import { isStoredGraph } from '../../engine/stored/ograph';
import { baseName } from '../decisions/names';
import { isAlgorithmFile, isSavedTrace } from '../documents';
import type { GraphDocuments } from '../editor/graph-documents';
import type { Explorers } from '../panels/explorers';
import { pickAlgorithm, pickFile, SAVED_TRACES, STORED_GRAPHS } from '../panels/pickers';
import { onGraph, type AlgorithmOnFile, type PanelJob } from '../../protocol/job';
import { defaultOptions } from '../settings';
import { inLabel } from '../escape';
import { uploadGraph } from './upload-graph';

export type TourStep = 'reconstruct' | 'hide' | 'compare' | 'leak' | 'run';

type Other = AlgorithmOnFile['graph'] | Twin;

const twin = (): Twin => ({ kind: 'twin', seed: freshSeed() });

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
    if (algorithm) this.explorers.open({ kind: 'run', subject: { ...this.choicesFor(graph), algorithm } });
  }

  async check(target?: vscode.Uri): Promise<void> {
    const choices = this.choicesFor(this.graphFor(target));
    const algorithm = this.ownAlgorithm(target) ?? (await pickAlgorithm('Check for Leaks'));
    if (algorithm) this.explorers.open({ kind: 'check', subject: { ...choices, algorithm }, seed: freshSeed() });
  }

  async upload(target?: vscode.Uri): Promise<void> {
    const graph = this.graphFor(target);
    await uploadGraph(graph, this.choicesFor(graph));
  }

  /** `selected` is the Explorer's selection. Two selected files are compared without a question. */
  async compare(target?: vscode.Uri, selected?: unknown): Promise<void> {
    const pair = Array.isArray(selected) && selected.length === 2 ? (selected as [vscode.Uri, vscode.Uri]) : undefined;
    const first = pair?.[0] ?? this.subject(target);
    if (first && isSavedTrace(first)) {
      const second = pair?.[1] ?? (await pickFile(`Compare ${baseName(first)} with`, first, SAVED_TRACES));
      const subject = { kind: 'trace', file: first.toString() } as const;
      if (second) this.explorers.open({ kind: 'compare', subject, other: { kind: 'file', file: second.toString() } });
      return;
    }
    const graph = this.graphFor(first);
    const choices = this.choicesFor(graph);
    const other = pair ? this.choicesFor(pair[1]).graph : await this.pickSecondInput(graph);
    const subject = { ...choices, algorithm: this.ownAlgorithm(first) ?? choices.algorithm };
    if (other) this.explorers.open({ kind: 'compare', subject, other });
  }

  /** The walkthrough's buttons. Its panels stay beside it, so that its text stays in view. */
  async tour(step: TourStep): Promise<void> {
    await vscode.commands.executeCommand('setContext', `oblivious.toured.${step}`, true);
    const graph = { kind: 'file', file: this.example.toString() } as const;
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

  private async pickSecondInput(graph: vscode.Uri): Promise<Other | undefined> {
    if (isStoredGraph(graph.path)) {
      const other = await pickFile(`Compare ${baseName(graph)} with`, graph, STORED_GRAPHS);
      return other && this.choicesFor(other).graph;
    }
    const others = this.graphs.all.map(({ uri }) => uri).filter((uri) => uri.toString() !== graph.toString());
    const items: (vscode.QuickPickItem & { choose(): Promise<vscode.Uri | Other | undefined> })[] = [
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
    return chosen instanceof vscode.Uri ? this.choicesFor(chosen).graph : chosen;
  }

  /** The choices that the user has already made for this graph, or else the settings. */
  private choicesFor(uri: vscode.Uri): AlgorithmOnFile {
    const stored = isStoredGraph(uri.path);
    const shown = this.explorers.runOf(uri)?.job;
    const choices = (shown && onGraph(shown)) ?? {
      kind: 'algorithm',
      algorithm: 'mst',
      // A stored graph has a B and an M of its own.
      options: stored ? { shortcuts: defaultOptions().shortcuts } : defaultOptions(),
      graph: stored ? { kind: 'stored', file: uri.toString() } : { kind: 'file', file: uri.toString() },
    };
    return { ...choices, graph: this.explorers.readings.applyTo(choices.graph) };
  }

  private subject(target?: vscode.Uri): vscode.Uri | undefined {
    if (target instanceof vscode.Uri) return target;
    const panel = this.explorers.active;
    if (panel && panel.job.subject.kind !== 'program') return vscode.Uri.parse(panel.uri);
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
