import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import type { Frame } from 'playwright-core';
import { Editor, eventually, type EditorOptions } from '../../scripts/editor/driver';
import { Instance } from '../../scripts/editor/instance';

export { boxOf, choose, eventually, says } from '../../scripts/editor/driver';

let shared: Instance | undefined;
after(() => shared?.stop());

/** Starting one takes longer than most tests, so the suites that need nothing special take turns in one. */
async function sharedInstance(): Promise<Instance> {
  if (shared) return shared;
  shared = new Instance();
  await shared.start({ env: { NODE_COMPILE_CACHE: join(shared.home, 'compiled') } });
  return shared;
}

/**
 * A new workspace for a suite, in an editor that remembers nothing. A test fails if a webview reported an error during
 * it. A suite that changes what is installed needs an editor `alone`.
 */
export function useEditor(options?: () => EditorOptions & { alone?: boolean }): Editor {
  const editor = new Editor();
  before(async () => {
    const chosen = options?.() ?? {};
    const { alone, version, untrusted, extensions, env } = chosen;
    await editor.start(chosen, alone || version || untrusted || extensions || env ? undefined : await sharedInstance());
  });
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

export async function compareFiles(editor: Editor, first: string, second: string): Promise<void> {
  await editor.startOver(first);
  await editor.command('Oblivious: Compare Traces');
  await editor.pick('Choose a file…');
  await editor.answer(new RegExp(`Compare ${first} with`), join(editor.folder, second));
}

/** A panel may have them open already, since that is remembered. */
export async function showDetails(panel: Frame): Promise<void> {
  if ((await panel.locator('#details').getAttribute('aria-expanded')) === 'false')
    await panel.locator('#details').click();
}

export async function exported(editor: Editor, panel: Frame, choice: string, name: string): Promise<Buffer> {
  await panel.getByText('Export…', { exact: true }).click();
  await editor.pick(choice);
  await editor.answer(/Export to/, join(editor.folder, name));
  return eventually(() => {
    const bytes = readFileSync(join(editor.folder, name));
    assert.ok(bytes.length > 0);
    return bytes;
  });
}
