import * as vscode from 'vscode';
import { toRange } from '../documents';
import { inBackground } from '../show-error';
import type { Explorers } from '../panels/explorers';

const accent = new vscode.ThemeColor('oblivious.result');
const underline = (borderStyle: string): vscode.DecorationRenderOptions => ({
  borderStyle,
  borderColor: accent,
  borderWidth: '0 0 1px 0',
  overviewRulerColor: accent,
  overviewRulerLane: vscode.OverviewRulerLane.Left,
});

const STYLES = {
  bold: { ...underline('solid'), fontWeight: 'bold' },
  fresh: {
    ...underline('solid'),
    fontWeight: 'bold',
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
  },
  dashed: underline('dashed'),
  dotted: { opacity: '0.5', textDecoration: 'line-through' },
} satisfies Record<string, vscode.DecorationRenderOptions>;

/** Keeps a graph's editor and its panel in step: the stage shown marks lines, and the cursor's line lights its edge. */
export function registerEditorLink(explorers: Explorers): vscode.Disposable {
  const types = Object.entries(STYLES).map(([stroke, style]) => ({
    stroke: stroke as keyof typeof STYLES,
    type: vscode.window.createTextEditorDecorationType(style),
  }));
  const decorated = new WeakMap<vscode.TextEditor, unknown>();

  async function decorate(editor: vscode.TextEditor): Promise<void> {
    const explorer = explorers.runOf(editor.document.uri);
    const current = explorer?.runner.status.kind === 'done' && explorer.summary?.sides[0].graph ? explorer : undefined;
    if (!current && !decorated.get(editor)) return;
    const request = current && {};
    decorated.set(editor, request);
    const marks = await current?.runner.engine.markedRanges(current.stage);
    if (decorated.get(editor) !== request) return;
    for (const { stroke, type } of types) editor.setDecorations(type, marks?.[stroke]?.map(toRange) ?? []);
  }

  async function follow({ textEditor, selections: [selection] }: vscode.TextEditorSelectionChangeEvent): Promise<void> {
    const explorer = explorers.runOf(textEditor.document.uri);
    // A click in the picture moves the cursor too, and that must not change what is lit.
    if (!selection || explorer?.runner.status.kind !== 'done' || explorer.revealed?.isEqual(selection)) return;
    const { start } = selection;
    const item = await explorer.runner.engine.itemAt({ line: start.line + 1, column: start.character + 1 });
    explorer.tell((page) => page.light(item ?? null));
  }

  const decorateAll = (): void => vscode.window.visibleTextEditors.forEach((editor) => inBackground(decorate(editor)));
  return vscode.Disposable.from(
    ...types.map(({ type }) => type),
    explorers.onDidChange(decorateAll),
    vscode.window.onDidChangeVisibleTextEditors(decorateAll),
    vscode.window.onDidChangeTextEditorSelection((event) => inBackground(follow(event))),
  );
}
