// What differs from one installation to the next: the workspace, other languages, and the terminal.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { installCodeServer } from '../../scripts/editor/install';
import { ROOT } from '../support/cli';
import { eventually, says, useEditor } from './suite';

describe('a workspace with no folders', () => {
  const editor = useEditor(() => ({ folderless: true }));

  it('runs, exports, and asks where a new algorithm goes', async () => {
    await editor.command('File: New Untitled Text File');
    await editor.page.locator('.monaco-editor[data-uri^="untitled"] .view-line').first().click();
    await editor.page.keyboard.insertText('a b 1\nb c 2\nc a 4\n');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await says(panel.locator('.headline'), /^weight 3 /);

    await panel.getByText('Export…').click();
    await editor.pick('Result as CSV');
    await editor.answer(/Export to/, join(editor.folder, 'tree.csv'));
    await eventually(() => assert.match(readFileSync(join(editor.folder, 'tree.csv'), 'utf8'), /^a,b,1/m));

    await editor.command('Oblivious: New Oblivious Algorithm');
    await editor.pick('PageRank');
    await editor.answer(/New Oblivious Algorithm/, join(editor.folder, 'mine.oblivious.ts'));
    await eventually(() => assert.ok(existsSync(join(editor.folder, 'mine.oblivious.ts'))));
  });
});

describe('the installed extension', () => {
  const editor = useEditor(() => ({
    alone: true,
    files: {
      'roads.gr': 'c three towns\np sp 3 2\na 1 2 7\na 2 3 5\n',
      'hello.gr': 'module Main\n\nprint("Hello")\n',
    },
  }));
  const language = () => editor.statusBar.locator('[id="status.editor.mode"]');

  it('takes a .gr file for a graph only if it holds one', async () => {
    await editor.startOver('roads.gr');
    await says(language(), /Graph \(line-based\)/);
    await editor.codeLens('Run Oblivious MST').waitFor();
    await editor.startOver('hello.gr');
    await says(language(), /Plain Text/);
    assert.equal(await editor.codeLens('Run Oblivious MST').count(), 0);
  });

  it('has a page in the Extensions view, and a manual', async () => {
    await editor.command('Extensions: Show Installed Extensions');
    await editor.page.locator('.extension-list-item', { hasText: 'Oblivious Graph Explorer' }).click();
    const page = await editor.panel('h2:text("Try it")');
    assert.equal(await page.locator('img').count(), 0);
    await editor.screenshot('extension-page');
    await editor.command('Oblivious: Open Manual');
    await editor.panel('h1:text("In VS Code")');
  });

  it('is what `npm start` installs from a remote terminal', async () => {
    // The editor's own remote command, set up as its terminal would have it.
    const [node, entry] = installCodeServer();
    const cli = join(dirname(entry), '../../lib/vscode/out/server-cli.js');
    const bin = join(editor.home, 'remote-cli');
    mkdirSync(bin);
    writeFileSync(join(bin, 'code'), `#!/bin/sh\nexec '${node}' '${cli}' Code 1.139.1 0 code "$@"\n`, { mode: 0o755 });
    const socket = readdirSync(editor.home).find((name) => /^vscode-ipc-.*\.sock$/.test(name)) ?? '';
    const env = { PATH: bin + delimiter + process.env.PATH, VSCODE_IPC_HOOK_CLI: join(editor.home, socket) };
    const run = async (command: string, ...args: string[]) =>
      (await promisify(execFile)(command, args, { cwd: ROOT, env })).stdout;

    await editor.startOver('hello.gr');
    await run('code', '--uninstall-extension', 'oblivious-graph-explorer.oblivious-graph-explorer');
    assert.doesNotMatch(await run('code', '--list-extensions'), /oblivious/);
    assert.match(
      await run('node_modules/.bin/tsx', 'scripts/start.ts'),
      /was installed. To remove it: code --uninstall/,
    );
    assert.match(await run('code', '--list-extensions'), /oblivious/);
    await editor.page.locator('.tab', { hasText: 'islands.edges' }).waitFor();
  });
});
