import * as vscode from 'vscode';
import { CATALOG } from '../engine/catalog/catalog';
import type { ReadChoices } from '../engine/formats/graph-file';
import { checkNative } from './commands/check-native';
import { chooseReading } from './commands/choose-reading';
import { cleanStore } from './commands/clean-store';
import { newAlgorithm } from './commands/new-algorithm';
import { newRandomGraph } from './commands/new-graph';
import { RunCommands, type TourStep } from './commands/run-commands';
import { registerAlgorithmDiagnostics } from './editor/algorithm-diagnostics';
import { registerCodeLens } from './editor/code-lens';
import { registerEditorLink } from './editor/editor-link';
import { registerGraphDiagnostics } from './editor/graph-diagnostics';
import { GraphDocuments } from './editor/graph-documents';
import { registerGraphLanguage } from './editor/graph-language';
import { registerHover } from './editor/hover';
import { LiveAnalysis } from './editor/live-analysis';
import { LiveReadings } from './editor/live-readings';
import { registerNativeLines } from './editor/native-lines';
import { registerReadingMarks } from './editor/reading-marks';
import { registerStatusBar } from './editor/status-bar';
import { EngineProcess } from './engine-process';
import { showError } from './show-error';
import { plotCost, restoreCostPanels } from './panels/cost-panel';
import { Explorers } from './panels/explorers';
import { registerGraphCards } from './panels/graph-card';

let explorers: Explorers | undefined;

export function activate({ extensionUri, globalState, workspaceState, subscriptions }: vscode.ExtensionContext): void {
  const panels = (explorers = new Explorers(extensionUri, globalState));
  const graphs = new GraphDocuments(panels);
  const readings = new LiveReadings(graphs, panels.readings);
  const analysis = new LiveAnalysis();
  const example = vscode.Uri.joinPath(extensionUri, 'examples', 'islands.edges');
  const runs = new RunCommands(panels, graphs, example);

  const commands: Record<string, (...args: never[]) => Promise<unknown>> = {
    ...Object.fromEntries(CATALOG.map(({ name }) => [`run.${name}`, (uri?: vscode.Uri) => runs.run(uri, name)])),
    run: (uri?: vscode.Uri) => runs.run(uri),
    compare: (uri?: vscode.Uri, selected?: unknown) => runs.compare(uri, selected),
    check: (uri?: vscode.Uri) => runs.check(uri),
    checkNative: (uri?: unknown) => checkNative(panels, workspaceState, uri),
    cancel: async () => panels.all.forEach(({ runner }) => runner.cancel()),
    upload: (uri?: vscode.Uri) => runs.upload(uri),
    chooseReading: (uri?: vscode.Uri, choices?: ReadChoices) => chooseReading(panels, readings, uri, choices),
    clean: cleanStore,
    plotCost: () => plotCost(extensionUri),
    newGraph: newRandomGraph,
    newAlgorithm: (template?: unknown) => newAlgorithm(extensionUri, template),
    openExample: async () => vscode.window.showTextDocument(example),
    openManual: async (page?: unknown) =>
      vscode.commands.executeCommand(
        'markdown.showPreview',
        vscode.Uri.joinPath(extensionUri, 'docs', page === 'proof' ? 'leak-check.md' : 'editor.md'),
      ),
    tour: (step: TourStep) => runs.tour(step),
  };

  subscriptions.push(
    ...Object.entries(commands).map(([name, command]) =>
      vscode.commands.registerCommand(`oblivious.${name}`, (...args: never[]) => command(...args).catch(showError)),
    ),
    panels.register(),
    registerGraphCards(panels),
    restoreCostPanels(extensionUri),
    readings.register(),
    registerReadingMarks(readings),
    registerGraphDiagnostics(readings, panels.readings),
    registerAlgorithmDiagnostics(panels),
    registerGraphLanguage(graphs),
    registerCodeLens(graphs, readings, analysis),
    analysis.register(),
    registerHover(panels),
    registerNativeLines(panels),
    registerEditorLink(panels),
    registerStatusBar(panels),
    graphs.onDidChange((document) => {
      if (!graphs.has(document)) return;
      panels.algorithmFiles.watch();
      EngineProcess.prepare();
    }),
    graphs.register(),
  );
}

/** Gives runs that are under way the chance to remove their data from the server. */
export async function deactivate(): Promise<void> {
  await Promise.allSettled(explorers?.all.map((explorer) => explorer.dispose()) ?? []);
}
