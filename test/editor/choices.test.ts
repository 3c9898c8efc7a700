// Whose a choice is, and that each choice in force can be seen and changed.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Frame } from 'playwright-core';
import { sourceWith } from '../support/programs';
import { choose, compareFiles, eventually, exported, says, useEditor } from './suite';

const FAILED = 'body[data-status="failed"]';
const field = (panel: Frame, key: string) => panel.locator(`[id="field-${encodeURIComponent(key)}"] input`);

describe('the choices of a run', () => {
  const editor = useEditor(() => ({
    files: {
      'tailed.edges': 'a b 1\nb c 2\nc d 3\nd a 4\nd tail 50\n',
      'trips.csv': 'via,here,there,km,price\nx,a,b,1,10\ny,b,c,2,20\nx,c,a,3,5\n',
      'second.edges': 'p q 1\nq r 2\n',
      'package.json': '{ "name": "no-graph", "version": "1.0.0" }\n',
      'needy.oblivious.ts': sourceWith(`return range(setting('k'), 'x');`),
    },
  }));
  const reload = () => Promise.all([editor.page.waitForEvent('load'), editor.command('Developer: Reload Window')]);
  async function runOwn(name: string, selector?: string) {
    await editor.command('View: Focus First Editor Group');
    await editor.open(name);
    await editor.codeLens('Run on a Graph').click();
    await editor.page.locator('.tab.active', { hasText: `${name} ·` }).waitFor();
    return editor.panel(selector);
  }

  it('stay with their algorithm, on the graph that was last looked at, and are not lost or misread on the way', async () => {
    await editor.startOver('rivers.csv');
    await editor.codeLens('Run Oblivious MST').waitFor();
    await editor.open('islands.edges');
    await editor.open('rivers.csv');
    await editor.open('islands.edges');
    let panel = await runOwn('bfs.oblivious.ts');
    await says(panel.locator('#graph'), /^on islands.edges$/);

    await field(panel, 'setting rounds').fill('0,5');
    await field(panel, 'setting rounds').press('Enter');
    await says(panel.locator('.mistake'), /^rounds must be a number, not “0,5”.*no comma/);
    await editor.screenshot('choices-mistake');
    await field(panel, 'setting rounds').fill('2');
    await panel.locator('#source').click();
    await editor.pick('Larch');
    await says(panel.locator('.caveat'), /^Not finished after 2 rounds\. With rounds = 2\.$/);
    await says(panel.locator('#source'), /Larch/);
    await editor.screenshot('choices-bfs');

    panel = await runOwn('shortest-paths.oblivious.ts');
    await says(panel.locator('#source'), /Alder/);
    assert.deepEqual(
      [await field(panel, 'setting rounds').inputValue(), await panel.locator('.caveat').count()],
      ['', 0],
    );
    await panel.locator('#graph').click();
    await editor.pick('rivers.csv');
    await says(panel.locator('.input'), /csv/);
  });

  it('have their controls after a run that failed or was cancelled', async () => {
    await editor.startOver('islands.edges');
    let panel = await runOwn('needy.oblivious.ts', FAILED);
    await says(panel.locator('.status'), /needs the setting “k” \(in its field at the top of the panel\)/);
    await editor.screenshot('choices-needed');
    await field(panel, 'setting k').fill('7');
    await field(panel, 'setting k').press('Enter');
    await says(panel.locator('.headline'), /^7 rows/);
    await eventually(async () => assert.equal(await panel.evaluate('document.activeElement.id'), 'field-setting%20k'));

    panel = await runOwn('bfs.oblivious.ts');
    await field(panel, 'setting rounds').fill('1000000');
    await field(panel, 'setting rounds').press('Enter');
    await panel.locator('#cancel').click();
    await says(panel.locator('.status'), /Cancelled/);
    assert.equal(await field(panel, 'setting rounds').inputValue(), '1000000');
    await field(panel, 'setting rounds').fill('');
    await panel.locator('#source').click();
    await editor.answer(/type all of it/, 'Atlantis');
    await says(panel.locator('.status'), /no vertex named "Atlantis"/);
    await says(panel.locator('#source'), /Atlantis/);
    await panel.locator('#source').click();
    await editor.answer(/type all of it/, '');
    await says(panel.locator('.headline'), /^12 rows/);
  });

  it('keep a part to the algorithm that asked for it, say so everywhere, and keep s when t is picked', async () => {
    await editor.startOver('tailed.edges');
    await editor.command('Oblivious: Run Oblivious Ear Decomposition');
    let panel = await editor.panel();
    await panel.getByText('Run on the largest biconnected component').click();
    await says(panel.locator('.caveat'), /^Only the largest biconnected component: 4 of 5 vertices/);
    await editor.hover('d tail', /left out of the run.*Only the largest/s);
    await editor.hover('a b 1', /On ear 0.*Only the largest/s);
    await editor.screenshot('choices-part');
    assert.match(String(await exported(editor, panel, 'Result as CSV', 'ears.csv')), /caveat\n.*Only the largest/);

    await panel.locator('#source').click();
    await editor.pick('c');
    await says(panel.locator('.headline'), /s = c · t = b/);
    const find = async (name: string) => {
      await panel.locator('.alice vscode-text-field input').fill(name);
      await panel.locator('.alice vscode-text-field input').press('Enter');
      await says(panel.locator('.selection'), new RegExp(`^Vertex ${name}`));
    };
    await find('a');
    await says(panel.locator('#make-t'), /^Make t, with a new s$/);
    await find('d');
    await panel.locator('#make-t').click();
    await says(panel.locator('.headline'), /s = c · t = d/);

    await editor.command('Oblivious: Run Oblivious MST');
    await editor.page.locator('.tab.active', { hasText: 'MST ·' }).waitFor();
    panel = await editor.panel();
    await says(panel.locator('.headline'), /^weight 56 /);

    await editor.command('View: Join All Editor Groups');
    await editor.page.locator('.tab', { hasText: 'MST ·' }).click();
    panel = await editor.panel();
    await find('tail');
    await panel.locator('#run').click();
    await says(editor.page.locator('.tab.active'), /^MST ·/);
  });

  it('of how to read a file keep the weight when an end changes, and outlast a reload', async () => {
    await editor.startOver('trips.csv');
    for (const [question, answer] of [
      ['Weight', 'price'],
      ['From', 'here'],
      ['To', 'there'],
    ]) {
      await editor.command('Oblivious: Choose How to Read…');
      await editor.pick(question);
      await editor.pick(answer);
    }
    await editor.codeLens('here – there · weight from price').waitFor();
    await reload();
    await editor.codeLens('here – there · weight from price').waitFor({ timeout: 60_000 });
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await says(panel.locator('.headline'), /^weight 15 /);
    await editor.codeLens('weight from price').click();
    await editor.pick('Read automatically');
    await says(panel.locator('.input'), /every weight 1/);
  });

  it('leave a file that is no graph as it was, and can be taken back', async () => {
    const errors = editor.page.locator('.squiggly-error');
    await editor.startOver('package.json');
    await editor.command('Oblivious: Choose How to Read…');
    await says(editor.page.locator('.quick-input-widget'), /Read as a graph/);
    await editor.page.keyboard.press('Escape');
    await editor.command('Oblivious: Choose How to Read…');
    await says(editor.page.locator('.quick-input-widget'), /Read as a graph/);
    assert.equal(await errors.count(), 0);
    await editor.pick('Read as a graph');
    await errors.first().waitFor();
    await editor.command('Oblivious: Choose How to Read…');
    await editor.pick('Not a graph');
    await eventually(async () => assert.equal(await errors.count(), 0));
  });

  it('keep a comparison’s algorithm, and a comparison goes stale with its unopened file and says so on export', async () => {
    await compareFiles(editor, 'islands.edges', 'second.edges');
    let panel = await editor.panel('.verdict.identical');
    await choose(panel, 'algorithm', 'Kruskal (leaky)');
    await editor.panel('.verdict.different');
    await editor.command('Oblivious: Compare Traces');
    await editor.pick('Choose a file…');
    await editor.answer(/Compare islands.edges with/, join(editor.folder, 'second.edges'));
    panel = await editor.panel('body[data-status="done"] .verdict.different');
    await says(panel.locator('.verdict'), /ordinary Kruskal/);

    writeFileSync(join(editor.folder, 'second.edges'), 'p q 1\nq r 2\nr p 3\n');
    await says(panel.locator('.status'), /Stale/);
    await panel.getByText('Export…', { exact: true }).click();
    await says(editor.dialog, /A file has changed since this run/);
    await editor.screenshot('choices-stale');
    await editor.press('Export Anyway');
    await editor.pick('Trace as CSV · second.edges');
    await editor.answer(/Export to/, join(editor.folder, 'second.edges'));
    await editor.page.getByRole('button', { name: 'OK' }).click();
    await says(editor.page.locator('.notifications-toasts'), /was not saved: it is an input/);
    assert.match(readFileSync(join(editor.folder, 'second.edges'), 'utf8'), /^p q 1/);
  });

  it('of the cost plot outlast a mistake, and a plot that was cut short says so', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Plot I/O Cost');
    await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    const panel = await editor.panel('table td');
    await panel.locator('#cancel').click();
    await says(panel.locator('p.muted'), /Not finished/);
    assert.match(String(await exported(editor, panel, 'Figures as CSV', 'cost.csv')), /,caveat\n.*not finished/);
    const table = await panel.locator('table').innerText();

    await field(panel, 'memory').fill('abc');
    await field(panel, 'memory').press('Enter');
    await says(panel.locator('.mistake'), /^M must be a whole number, not “abc”/);
    await field(panel, 'memory').fill('20');
    await field(panel, 'memory').press('Enter');
    await says(panel.locator('.status'), /at least 8·B/);
    assert.equal(await panel.locator('table').innerText(), table);
    await editor.screenshot('choices-cost');
    await field(panel, 'memory').fill('4k');
    await choose(panel, 'measure', 'bytes');
    assert.equal(await field(panel, 'memory').inputValue(), '4k');
    await panel.getByText('Run again').click();
    await says(panel.locator('p.muted'), /M = 4,096/);
    await choose(panel, 'largest-size', /^512/);
    await says(panel.locator('p.muted'), /A curve ends where its runs get long/);
  });
});
