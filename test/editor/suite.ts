import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Editor, type EditorOptions } from '../../scripts/editor/driver';

export { boxOf, choose, eventually, says } from '../../scripts/editor/driver';

/** One editor for a suite. A test fails if a webview reported an error during it. */
export function useEditor(options?: () => EditorOptions): Editor {
  const editor = new Editor();
  before(() => editor.start(options?.()));
  afterEach(async function () {
    if (this.currentTest?.state === 'failed') {
      await editor.screenshot(`failed-${this.currentTest.title.replace(/\W+/g, '-').slice(0, 50)}`);
      await editor.page.keyboard.press('Escape');
    }
    assert.deepEqual(editor.errors.splice(0), []);
  });
  after(() => editor.stop());
  return editor;
}

export async function compareIslandsWith(editor: Editor, file: string): Promise<void> {
  await editor.startOver('islands.edges');
  await editor.command('Oblivious: Compare Traces');
  await editor.pick('Choose a file…');
  await editor.answer(/Compare islands.edges with/, join(editor.folder, file));
}
