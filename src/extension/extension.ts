import * as vscode from 'vscode';
import { CATALOG } from '../engine/catalog/catalog';
import { ChosenReadings, type ChosenReading } from './chosen-readings';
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
import { exampleGraph } from './example-graph';
import { showError } from './show-error';
import { plotCost, restoreCostPanels } from './panels/cost-panel';
import { Explorers } from './panels/explorers';
import { registerGraphCards } from './panels/graph-card';
import { ViewedGraphs } from './viewed-graphs';

let explorers: Explorers | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri, globalState, workspaceState, subscriptions } = context;
  const chosen = new ChosenReadings(workspaceState);
  const panels: Explorers = new Explorers(extensionUri, globalState, chosen, () => viewed.all());
  explorers = panels;
  const graphs = new GraphDocuments(panels);
  const readings = new LiveReadings(graphs, chosen);
  const analysis = new LiveAnalysis();
  const viewed = new ViewedGraphs(workspaceState, graphs, panels);
  const example = (): Promise<vscode.Uri> => exampleGraph(context);
  const runs = new RunCommands(panels, graphs, example);

  const commands: Record<string, (...args: never[]) => Promise<unknown>> = {
    ...Object.fromEntries(CATALOG.map(({ name }) => [`run.${name}`, (uri?: vscode.Uri) => runs.run(uri, name)])),
    run: (uri?: vscode.Uri) => runs.run(uri),
    compare: (uri?: vscode.Uri, selected?: unknown) => runs.compare(uri, selected),
    check: (uri?: vscode.Uri) => runs.check(uri),
    checkNative: (uri?: unknown) => checkNative(panels, workspaceState, uri),
    cancel: async () => panels.all.forEach(({ runner }) => runner.cancel()),
    upload: (uri?: vscode.Uri) => runs.upload(uri),
    chooseReading: (uri?: vscode.Uri, choices?: ChosenReading) =>
      chooseReading({ chosen, graphs, readings }, uri, choices),
    clean: cleanStore,
    plotCost: () => plotCost(extensionUri),
    newGraph: newRandomGraph,
    newAlgorithm: (template?: unknown) => newAlgorithm(extensionUri, template),
    openExample: async () => vscode.window.showTextDocument(await example()),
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
    chosen.register(),
    viewed.register(),
    panels.register(),
    registerGraphCards(panels),
    restoreCostPanels(extensionUri),
    readings.register(),
    registerReadingMarks(readings),
    registerGraphDiagnostics(readings, chosen),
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
