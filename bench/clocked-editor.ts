/** The packaged extension in a real VS Code, with a clock inside each page. */
import type { Frame } from 'playwright-core';
import { Editor, type EditorOptions } from '../scripts/editor/driver';
import type { Figure } from './measure';

/** Runs in every frame, and notes when Enter was pressed and when the frame with each picture was done. */
const CLOCK = `(() => {
  window.clock = {};
  addEventListener('keydown', ({ key }) => key === 'Enter' && (clock.enter = Date.now()), true);
  const seen = { 'data-plotted': new WeakSet(), 'data-vertices': new WeakSet(), 'data-copied': new WeakSet() };
  const observer = new MutationObserver((changes) => changes.forEach(({ target, attributeName: mark }) => {
    if (!seen[mark].has(target) && seen[mark].add(target)) requestAnimationFrame(() => setTimeout(() => (clock[mark] = Date.now())));
  }));
  // A webview replaces its document while it loads.
  setInterval(() => window !== top && observer.observe(document, { subtree: true, attributeFilter: Object.keys(seen) }), 10);
})()`;

export const drawnAt = (panel: Frame): Promise<number> =>
  panel.evaluate(`Math.max(clock['data-plotted'], clock['data-vertices'] ?? 0)`);

export async function inEditor(options: EditorOptions, work: (editor: Editor) => Promise<Figure[]>): Promise<Figure[]> {
  const editor = new Editor();
  try {
    await editor.start({ ...options, initScript: CLOCK });
    return await work(editor);
  } finally {
    await editor.stop();
  }
}
