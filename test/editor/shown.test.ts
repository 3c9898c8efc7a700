import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Frame } from 'playwright-core';
import { choose, compareFiles, exported, says, useEditor } from './suite';

const wrap = (body: string) =>
  `export default async function ({ edges }) {\n  await edges.save('copy');\n  ${body}\n}\n`;
const HELPER = `export const copy = (rows) => rows.save('copy');\n`;
const LONG_NAMES = ['Lower Saxony Harbour', 'Upper Palatinate Hills', 'Western Pomerania Coast', 'Franconian Lakes'];

describe('what the editor shows', () => {
  const editor = useEditor(() => ({
    files: {
      'long.csv': `source,target\n${['01', '12', '20', '23'].map((ends) => [...ends].map((i) => LONG_NAMES[+i])).join('\n')}\n`,
      'apart.edges': 'Ash Elm 5\nElm Fir 2.5\nFir Ash 9\nFir Oak 1\nYew Box 1\n',
      'other.edges': 'a b 1\na c 2\na d 3\na e 4\na f 5\n',
      'old/bad.edges': 'a b 1\nb c 2\nc d 3\nd\te f g "\n',
      'old/throws.oblivious.js': wrap(`throw 'text';`),
      'old/suspect.oblivious.js': wrap(`await edges.forEach((edge) => { if (edge.u) throw new Error('u'); });`),
      'endless.oblivious.js': wrap('for (;;);'),
      'imports.oblivious.js': `import { copy } from './lib/helper';\n${wrap('await copy(edges);')}`,
    },
  }));
  const problems = (expected: RegExp) => says(editor.statusBar.locator('[id="status.problems"]'), expected);

  async function runOn(file: string, algorithm: string): Promise<void> {
    await editor.startOver(file);
    await editor.codeLens('Run…').click();
    await editor.answer(/Run/, algorithm);
  }

  async function tableOf(file: string, algorithm: string): Promise<Frame> {
    await runOn(file, algorithm);
    const panel = await editor.panel();
    await panel.getByLabel('Result table').first().click();
    await panel.locator('.results td').first().waitFor();
    return panel;
  }

  it('takes the marks of deleted files away', async () => {
    await editor.open('throws.oblivious.js');
    await editor.codeLens('Run on a Graph').click();
    await says((await editor.panel('body[data-status="failed"]')).locator('.status'), /text.*\b3\b|\b3\b.*text/s);
    await problems(/^\s*1\s+0\s*$/);
    rmSync(join(editor.folder, 'old/throws.oblivious.js'));
    await problems(/^\s*0\s+0\s*$/);

    await editor.startOver('suspect.oblivious.js');
    await editor.open('bad.edges');
    await problems(/^\s*1\s+1\s*$/);
    rmSync(join(editor.folder, 'old'), { recursive: true });
    await problems(/^\s*0\s+0\s*$/);
  });

  it('follows an imported file that comes and goes', async () => {
    const [folder, helper] = [join(editor.folder, 'lib'), join(editor.folder, 'lib/helper.js')];
    await editor.startOver('imports.oblivious.js');
    await editor.codeLens('Not proved').waitFor();
    mkdirSync(folder);
    writeFileSync(helper, HELPER);
    await editor.codeLens('Proved oblivious').waitFor();
    await editor.open('helper.js');
    await editor.open('imports.oblivious.js');
    rmSync(helper);
    await editor.codeLens('Not proved').waitFor();
    writeFileSync(helper, HELPER);
    await editor.codeLens('Proved oblivious').waitFor();
    rmSync(folder, { recursive: true });
    await editor.codeLens('Not proved').waitFor();
  });

  it('names the algorithm that is in an endless loop', async () => {
    await runOn('islands.edges', 'endless');
    const panel = await editor.panel('body[data-status="running"]');
    await says(panel.locator('.status'), /Running endless.oblivious.js/);
    await editor.screenshot('shown-endless');
    await panel.getByText('Cancel', { exact: true }).click();
  });

  it('names no method for a baseline', async () => {
    await runOn('islands.edges', 'Kruskal');
    await editor.panel();
    assert.doesNotMatch(await (await editor.hover('Ferry routes', /Kruskal|kruskal/)).innerText(), /Method/);
  });

  it('shows distances in a table and on a scale', async () => {
    const panel = await tableOf('apart.edges', 'shortest-paths');
    await says(panel.locator('.results tbody'), /Fir\t7.5\t1\tElm – Fir.*Yew\t∞\t–/s);
    await says(panel.locator('.legend'), /distance\s+0\s+5\s+7.5\s+8.5\s+∞/);
    assert.doesNotMatch(await panel.locator('.costs').innerText(), /Method/);
    await editor.screenshot('shown-distances');
  });

  it('keeps the answer’s columns in view beside long names', async () => {
    const panel = await tableOf('long.csv', 'Biconnected components');
    await editor.screenshot('shown-biconnected');
    assert.equal(await panel.locator('.results .scroller').evaluate((box) => box.scrollWidth - box.clientWidth), 0);
  });

  it('goes from an ear’s row to its step, and exports the trace at a size of its own', async () => {
    const panel = await tableOf('islands.edges', 'Open ear decomposition');
    await panel.locator('.results tbody tr').nth(2).click();
    await says(panel.locator('.stage'), /^ear 2$/);
    await editor.screenshot('shown-ear');
    const svg = String(await exported(editor, panel, 'Trace picture as SVG', 'trace.svg'));
    assert.match(svg, /^<svg [^>]*width="1424" height="8\d\d"/);
    assert.doesNotMatch(svg, /…/);
  });

  it('names a difference only while it is selected', async () => {
    await compareFiles(editor, 'apart.edges', 'other.edges');
    await choose(await editor.panel(), 'algorithm', /^\s*Depth-first/);
    const panel = await editor.panel('.verdict.different');
    const label = panel.locator('.bob .difference');
    await says(label, /^Difference 1 of/);
    await panel.locator('.trace canvas').first().press('Escape');
    await says(label, /^\d+ differing stretch/);
    await panel.locator('.trace canvas').first().press('n');
    await says(label, /^Difference 1 of/);
    await panel.locator('.trace canvas').first().press(',');
    await says(label, /^\d+ differing stretch/);
  });
});
