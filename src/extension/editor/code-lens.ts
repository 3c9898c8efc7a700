import * as vscode from 'vscode';
import { counted } from '../../engine/base/wording';
import { formatNamed } from '../../engine/formats/formats';
import type { CodeAnalysis } from '../../protocol/engine';
import { describeChosen, type ReadReport } from '../../protocol/reading';
import { isAlgorithmFile } from '../documents';
import { inLabel } from '../escape';
import { isEnabled } from '../settings';
import type { GraphDocuments } from './graph-documents';
import type { LiveAnalysis } from './live-analysis';
import type { LiveReadings } from './live-readings';

const ON_GRAPHS = {
  'oblivious.run.mst': 'Run Oblivious MST',
  'oblivious.run': 'Run…',
  'oblivious.compare': 'Compare Traces',
};
const ON_ALGORITHMS = { 'oblivious.run': 'Run on a Graph', 'oblivious.check': 'Check for Leaks' };

export function registerCodeLens(
  graphs: GraphDocuments,
  readings: LiveReadings,
  analysis: LiveAnalysis,
): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  return vscode.Disposable.from(
    graphs.onDidChange(() => changes.fire()),
    readings.onDidChange(() => changes.fire()),
    analysis.onDidChange(() => changes.fire()),
    vscode.languages.registerCodeLensProvider('*', {
      onDidChangeCodeLenses: changes.event,
      provideCodeLenses(document) {
        const commands = graphs.has(document) ? ON_GRAPHS : isAlgorithmFile(document.uri) ? ON_ALGORITHMS : {};
        const links: vscode.Command[] = Object.entries<string>(commands).map(([command, title]) => ({
          command,
          title,
          arguments: [document.uri],
        }));
        const report = isEnabled('showReading') && readings.of(document);
        if (report) links.push({ ...legendOf(report), command: 'oblivious.chooseReading', arguments: [document.uri] });
        const found = analysis.resultOf(document);
        if (found) links.push(verdictOn(found));
        return isEnabled('codeLens')
          ? links.map((link) => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), link))
          : [];
      },
    }),
  );
}

function legendOf({ reading, problems }: ReadReport): Pick<vscode.Command, 'title' | 'tooltip'> {
  if (!reading) return { title: 'Choose How to Read…' };
  const summary = describeChosen(reading, formatNamed(reading.format).title);
  const key = 'Vertices are tinted, weights are in italics, and what was skipped is dim. Click to read it another way.';
  return {
    title: inLabel(summary),
    tooltip: [`${summary}.`, ...problems.map(({ message }) => message), key].join('\n'),
  };
}

function verdictOn({ suspects, reveals }: CodeAnalysis): vscode.Command {
  if (suspects.length > 0)
    return {
      command: 'workbench.actions.view.problems',
      title: `$(warning) Not proved: ${counted(suspects.length, 'suspect')}`,
    };
  const revealed = [...new Set(reveals.map(({ what }) => what))].join('; ');
  const claim = revealed ? `It reveals ${revealed}. No other secret` : 'No secret';
  return {
    ...{ command: 'oblivious.openManual', arguments: ['proof'] },
    title: `$(pass) ${revealed ? inLabel(`Proved, and reveals only: ${revealed}`) : 'Proved oblivious'}`,
    tooltip: `${claim} reaches a request. The proof leaves out timing, and errors that no throw spells out.`,
  };
}
