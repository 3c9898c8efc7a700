// The main job, in the oldest VS Code that the manifest promises.
import assert from 'node:assert/strict';
import { engines } from '../../../package.json';
import { OLDEST } from '../../../scripts/editor/versions';
import { algorithmThat, GROWS_A_QUEUE } from '../../support/runaways';
import { choose, says, useEditor } from '../suite';

describe(`VS Code ${engines.vscode}`, () => {
  const editor = useEditor(() => ({ version: OLDEST, files: { 'queue.oblivious.js': algorithmThat(GROWS_A_QUEUE) } }));

  it('is the editor under test', () => assert.equal(OLDEST.codeServer.split('.')[1], engines.vscode.split('.')[1]));

  it('runs the MST, and explains a line', async () => {
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await says(panel.locator('.headline'), /^weight 85 /);
    await panel.locator('.graph [data-vertices="12"] canvas').first().waitFor();
    await editor.hover('Hazel Ivy', /In the tree/);
    await editor.screenshot('oldest');
  });

  it('outlives an algorithm that runs out of memory', async () => {
    const panel = await editor.panel('#algorithm [value$="queue.oblivious.js"]');
    await choose(panel, 'algorithm', 'queue');
    await says(panel.locator('.status.failed'), /ran out of memory/, 90_000);
    await choose(panel, 'algorithm', 'degrees');
    await says(panel.locator('.headline'), /^12 rows/);
  });

  it('compares two traces', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Compare Traces');
    await editor.pick('A random twin');
    const panel = await editor.panel('.verdict.identical');
    await choose(panel, 'algorithm', 'Kruskal (leaky)');
    await says(panel.locator('.verdict.different'), /Different/);
  });
});
