import * as vscode from 'vscode';
import type { ShownMarks } from '../../engine/formats/marks';
import { isEnabled } from '../settings';
import { inBackground } from '../show-error';
import type { LiveReadings } from './live-readings';

const STYLES: Record<keyof ShownMarks, vscode.DecorationRenderOptions> = {
  vertex: { backgroundColor: new vscode.ThemeColor('oblivious.vertexBackground'), borderRadius: '3px' },
  weight: { backgroundColor: new vscode.ThemeColor('oblivious.weightBackground'), fontStyle: 'italic' },
  skipped: { opacity: '0.55' },
};
/** Marked above and below what is in view, so that scrolling seldom shows bare text. */
const MARGIN_LINES = 100;
/** VS Code itself shows only the first 10,000 characters of a line. */
const MOST_CHARACTERS = 200_000;

/** Shows what was taken as the ends and the weight of each edge, and dims what was skipped. */
export function registerReadingMarks(readings: LiveReadings): vscode.Disposable {
  const types = Object.entries(STYLES).map(([kind, style]) => ({
    kind: kind as keyof ShownMarks,
    type: vscode.window.createTextEditorDecorationType({
      ...style,
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    }),
  }));
  /** The lines that each editor has marked, or has asked for. */
  const marked = new WeakMap<vscode.TextEditor, vscode.Range>();

  async function mark(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    if (!readings.of(document) || !isEnabled('showReading')) {
      if (marked.delete(editor)) for (const { type } of types) editor.setDecorations(type, []);
      return;
    }
    const { start, end } = inView(editor);
    const offsetOf = (line: number): number => document.offsetAt(new vscode.Position(Math.max(0, line), 0));
    const from = Math.max(offsetOf(start.line - MARGIN_LINES), document.offsetAt(start) - MOST_CHARACTERS / 4);
    const to = Math.min(offsetOf(end.line + MARGIN_LINES), from + MOST_CHARACTERS);
    const range = new vscode.Range(document.positionAt(from), document.positionAt(to));
    marked.set(editor, range);
    const marks = await readings.marksIn(document, from, to);
    if (!marks || marked.get(editor) !== range) return;
    for (const { kind, type } of types) {
      const ranges = marks[kind].map(
        (span) => new vscode.Range(document.positionAt(span.start), document.positionAt(span.end)),
      );
      editor.setDecorations(type, ranges);
    }
  }

  const markAll = (): void => vscode.window.visibleTextEditors.forEach((editor) => inBackground(mark(editor)));
  return vscode.Disposable.from(
    ...types.map(({ type }) => type),
    readings.onDidChange(markAll),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('oblivious') && markAll()),
    vscode.window.onDidChangeVisibleTextEditors(markAll),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
      if (marked.get(textEditor)?.contains(inView(textEditor)) === false) inBackground(mark(textEditor));
    }),
  );
}

function inView({ visibleRanges }: vscode.TextEditor): vscode.Range {
  return visibleRanges.reduce((all, each) => all.union(each), visibleRanges[0] ?? new vscode.Range(0, 0, 0, 0));
}
