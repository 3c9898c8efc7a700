import assert from 'node:assert/strict';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GROWS_A_QUEUE } from '../support/runaways';
import { choose, eventually, says, showDetails, useEditor } from './suite';

const wrap = (body: string) =>
  `export default async function ({ edges }) {\n  await edges.save('copy');\n  ${body}\n}\n`;
/** Neither the example nor a twin has such a weight. */
const LEAKS_NEGATIVE_WEIGHTS = `let found = false;
  await edges.with([], (edge) => void (found ||= edge.weight < 0)).save('seen');
  if (found) await edges.save('again');`;
const WORKSPACE_STORE = { '.vscode/settings.json': JSON.stringify({ 'oblivious.store': 'file:bob' }) };

describe('a user’s own algorithm', () => {
  const editor = useEditor(() => ({
    files: {
      ...WORKSPACE_STORE,
      'endless.oblivious.js': wrap('for (;;);'),
      'throws.oblivious.js': wrap('throw new Error("boom");'),
      'rarely.oblivious.js': wrap(LEAKS_NEGATIVE_WEIGHTS),
      'dies.oblivious.js': wrap('process.exit(7);'),
      'queue.oblivious.js': wrap(GROWS_A_QUEUE),
      'hoards.oblivious.js': wrap('for (const hoard = []; ; ) hoard.push(new Array(1e6).fill(0.5));'),
    },
  }));
  const runsOnServer = (runs: number) =>
    eventually(() => assert.equal(readdirSync(join(editor.folder, 'bob')).length, runs));

  it('goes from the template to a leak to its squiggle', async () => {
    await editor.command('Oblivious: New Oblivious Algorithm');
    await editor.line('const counts = edges.group').getByText('group', { exact: true }).waitFor();
    await eventually(async () => {
      await editor.page.mouse.move(2, 400);
      await editor.line('const counts = edges.group').getByText('group', { exact: true }).hover();
      await says(editor.page.locator('.monaco-hover:visible'), /rows, of which row i starts as initial/, 3000);
    }, 90_000);

    await editor.command('Oblivious: Check for Leaks');
    const panel = await editor.panel('.verdict');
    await says(panel.locator('.verdict.identical'), /No leak found: the trace was identical on all 36 inputs/);

    await editor
      .line('await countObliviously')
      .getByText('countObliviously')
      .dblclick({ position: { x: 20, y: 8 } });
    await editor.page.keyboard.type('countNaively');
    await editor.codeLens('Check for Leaks').click();
    await says(panel.locator('.verdict.different'), /Leaks: the trace depends on the input/);
    await says(panel.locator('.inspector'), /✗ Access \d+: read block \d+ of “degrees”/);
    await showDetails(panel);
    await says(panel.locator('.rounds tfoot'), /^in no round\t.*✗ \d+$/m);
    const cells = await panel
      .locator('.rounds :is([aria-level="1"], tfoot) td:is(:nth-child(2), :nth-child(3))')
      .allInnerTexts();
    const accesses = cells.reduce((sum, cell) => sum + Number(cell), 0);
    await says(panel.locator('.bob .side-title').first(), new RegExp(`^${accesses} I/Os`));
    assert.equal(await panel.getByText('Try a leaky algorithm').count(), 0);
    await panel.getByText('Go to line').click();
    await says(editor.statusBar, /Ln 31,/);
    await editor.page.locator('.squiggly-error').first().waitFor();
    await editor.statusBar.locator('[id="status.problems"]').click();
    const problems = editor.page.locator('.markers-panel');
    await says(problems, /This line leaks.*Ln 31,.*input-1.edges.*input-2.edges/s);
    await editor.screenshot('leak');
    await problems.getByText('input-2.edges').dblclick();
    await editor.page.locator('.tab', { hasText: 'input-2.edges' }).waitFor();
    await editor.command('View: Toggle Panel Visibility');
  });

  it('keeps a known leak on screen, when one pair of traces matches after all', async () => {
    await editor.startOver('rarely.oblivious.js');
    await editor.command('Oblivious: Check for Leaks');
    const panel = await editor.panel('.verdict.different');
    await panel.getByText('Another twin').click();
    await says(panel.locator('.verdict.unproved'), /^= Identical.*only one pair/s);
    await says(panel.locator('.known-leak'), /Leaks: the trace depends on the input/);
    await editor.screenshot('known-leak');
  });

  it('is in the list, and whatever it does, the store is left clean and the next run works', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('#algorithm [value$="endless.oblivious.js"]');
    await showDetails(panel);
    await says(panel.locator('.usage'), /waited .* for the store \(file:.*bob\)/);

    await choose(panel, 'algorithm', 'endless');
    await runsOnServer(1);
    await panel.locator('#cancel').click();
    await says(panel.locator('.status'), /Cancelled/);
    await runsOnServer(0);

    for (const [name, message] of [
      ['throws', /^Line 3: boom/],
      ['dies', /The engine stopped unexpectedly, with code 7/],
      ['queue', /ran out of memory/],
      ['hoards', /ran out of memory/],
    ] as const) {
      await choose(panel, 'algorithm', name);
      await says(panel.locator('.status.failed'), message, 90_000);
      await runsOnServer(0);
    }
    await choose(panel, 'algorithm', 'degrees');
    await says(panel.locator('.headline'), /^12 rows/);
  });

  it('joins the list of an open panel when its file appears, and leaves it when that goes', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    const file = join(editor.folder, 'later.oblivious.js');
    const option = panel.locator('#algorithm [value$="later.oblivious.js"]');
    writeFileSync(file, wrap(''));
    await option.waitFor({ state: 'attached' });
    rmSync(file);
    await option.waitFor({ state: 'detached' });
  });
});

describe('an untrusted workspace', () => {
  const editor = useEditor(() => ({ files: WORKSPACE_STORE, untrusted: true }));

  it('runs the built-in algorithms, but neither its own code nor on its own store', async () => {
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('#algorithm [value$="degrees.oblivious.ts"]');
    await showDetails(panel);
    await says(panel.locator('.usage'), /the store \(memory\)/);
    assert.equal(existsSync(join(editor.folder, 'bob')), false);
    await choose(panel, 'algorithm', 'degrees');
    await says(panel.locator('.status.failed'), /runs only in a trusted workspace/);
  });
});
