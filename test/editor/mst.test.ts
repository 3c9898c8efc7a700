// The product's main job, from the palette to the red diff.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readGraph } from '../../src/engine/formats/read';
import { asEdgeList } from '../../src/engine/formats/write';
import { decimal } from '../../src/engine/base/wording';
import { generate } from '../support/graphs';
import { plainForest } from '../support/plain';
import { boxOf, choose, compareFiles, eventually, says, showDetails, useEditor } from './suite';

const corpus = process.env.GRAPH_CORPUS;
const MEDIUM = corpus
  ? readFileSync(join(corpus, 'mediumEWG.txt'), 'utf8')
  : asEdgeList(generate({ shape: 'random', vertices: 250, edges: 1273 }));
const HOSTILE = ['<img src=x onerror=alert(1)>', '[x](command:workbench.action.quit)', '$(zap) **bold**'];

describe('Run Oblivious MST', () => {
  const editor = useEditor(() => ({
    files: {
      'medium.txt': MEDIUM,
      'slow.txt': '3\n2\n0 1 5\n1 2 6\n',
      'other.edges': 'a b 1\nb c 2\nc a 3\n',
      'hostile.csv': `source,target,weight\n"${HOSTILE[0]}","${HOSTILE[1]}",1\n"${HOSTILE[1]}","${HOSTILE[2]}",2\n`,
    },
  }));

  it('shows the tree above the trace, and explains lines and accesses on hover', async () => {
    const { graph } = readGraph(MEDIUM);
    const forest = plainForest(graph);
    const weight = decimal(forest.reduce((sum, edge) => sum + graph.weights[edge], 0));
    const lineOf = (edge: number) => MEDIUM.split('\n')[edge + 2].trim();

    await editor.startOver('medium.txt');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    assert.equal(await panel.locator('.headline').innerText(), `weight ${weight} · 249 edges · 1 component`);
    await panel.locator('.graph [data-vertices="250"] canvas').waitFor();
    await showDetails(panel);
    const [, reads, writes] =
      /([\d,]+) +([\d,]+)/.exec(
        (await panel.locator('tr', { hasText: 'round 1' }).first().innerText())
          .replace(/.*round 1/s, '')
          .replaceAll('\t', ' '),
      ) ?? [];
    const totals = await panel.locator('.cost').innerText();

    await editor.hover(
      lineOf([...graph.sources.keys()].find((edge) => !forest.includes(edge)) ?? 0),
      /Not in the tree/,
    );
    assert.ok((await (await editor.hover('1273', /250 vertices · 1,273 edges/)).innerText()).includes(totals));
    await says(editor.statusBar, new RegExp(totals.split(' (')[0]));
    const lightest = forest.reduce((a, b) => (graph.weights[b] < graph.weights[a] ? b : a));
    await editor.line('1273').click();
    await editor.goToLine(lightest + 3);
    await editor.hover(lineOf(lightest), new RegExp(`In the tree.*round 1: ${reads} reads, ${writes} writes`, 's'));
    await editor.screenshot('mst-dark');

    const trace = await boxOf(panel.locator('.trace canvas'));
    await editor.page.mouse.move(trace.x + 120, trace.y + 100, { steps: 3 });
    await says(
      panel.locator('.tooltip'),
      /^Access [\d,]+: (read|write) block \d+ of “.+”\nspanning forest › round 1 › /,
    );
  });

  it('finds a twin’s trace identical, and Kruskal’s different from its first differing access on', async () => {
    await editor.command('Oblivious: Compare Traces');
    await editor.pick('A random twin');
    const panel = await editor.panel('.pair [data-plotted]');
    await says(
      panel.locator('.verdict.identical'),
      /Identical: all [\d,]+ accesses match. Proved for every input of this size/,
    );
    assert.equal(new Set(await panel.locator('.digest').allInnerTexts()).size, 1);
    assert.equal(
      new Set((await panel.locator('.alice .side-title').allInnerTexts()).map((text) => text.replace(/.* weight/, '')))
        .size,
      2,
    );
    await editor.screenshot('diff-identical');

    await choose(panel, 'algorithm', 'Kruskal (leaky)');
    const [, first] =
      /from access ([\d,]+) on/.exec(await says(panel.locator('.verdict.different'), /Different/)) ?? [];
    await says(panel.locator('.inspector'), new RegExp(`✗ Access ${first}: read block \\d+ of “union-find”`));
    await editor.screenshot('diff-different');
  });

  it('compares with a second file, says that it padded, and warns of the same graph', async () => {
    await compareFiles(editor, 'islands.edges', 'other.edges');
    const panel = await editor.panel('.verdict.identical');
    await says(panel.locator('.note'), /padded to 12 vertices and 21 edges/);
    await panel.getByText('File…').click();
    await editor.answer(/Compare islands.edges with/, join(editor.folder, 'islands.edges'));
    await says(panel.locator('.note'), /Both inputs are the same graph/);
  });

  it('runs on unsaved text, goes stale at an edit, and marks a bad line', async () => {
    await editor.startOver('other.edges');
    await editor.codeLens('Run Oblivious MST').click();
    const panel = await editor.panel();
    await says(panel.locator('.headline'), /^weight 3 /);

    await editor.line('c a 3').click();
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type('\nc d 40');
    await says(panel.locator('.status'), /Stale/);
    await says(editor.statusBar, /\(stale\)/);
    await (await editor.hover('a b 1', /has changed since its last run/)).getByText('Run again').click();
    await says(panel.locator('.headline'), /^weight 43 /);

    await editor.line('c d 40').click();
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type('kg');
    await editor.page.locator('.squiggly-error').waitFor();
    await panel.getByText('Run again').click();
    await says(panel.locator('.status.failed'), /^Line 4 of \S+: .*"40kg"/);
    await panel.getByText('Go to line').click();
    await says(editor.statusBar, /Ln 4, Col \d+ \(4 selected\)/);
    await editor.screenshot('bad-line');
  });

  it('shows true progress, can be cancelled, lets no old run overwrite a newer one, and refuses what cannot fit', async () => {
    await editor.startOver('slow.txt');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await panel.locator('#options').click();
    const padTo = async (edges: string) => {
      await panel.getByRole('textbox', { name: 'Public bound on the edges' }).fill(edges);
      await editor.page.keyboard.press('Enter');
    };
    await padTo('20000000');
    await says(panel.locator('.status.running'), /[1-9]\d?% of [\d,]+ I\/Os · about .* left/);
    await editor.screenshot('running');
    await panel.locator('#cancel').click();
    await says(panel.locator('.status'), /Cancelled/);

    await panel.getByText('Run again').click();
    await says(panel.locator('.status.running'), /% of/);
    await padTo('5');
    await showDetails(panel);
    await says(panel.locator('.parameters'), /E = 5 /);
    assert.equal(await panel.locator('.status').isVisible(), false);

    await panel.getByRole('textbox', { name: 'B: records per block' }).fill('1');
    await panel.getByRole('textbox', { name: 'M: records of private memory' }).fill('16');
    await padTo('50000000');
    await says(panel.locator('.status.failed'), /cannot be kept .* lower the bound on the edges/);
  });

  it('keeps vertex names text in panels and hovers', async () => {
    await editor.startOver('hostile.csv');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await panel.getByTitle('Result table').first().click();
    await eventually(async () =>
      assert.deepEqual((await panel.locator('.results td').allTextContents()).slice(0, 2), HOSTILE.slice(0, 2)),
    );
    assert.equal(await panel.locator('img').count(), 0);
    for (const [line, names] of [
      ['<img', HOSTILE.slice(0, 2)],
      ['zap', HOSTILE.slice(1)],
    ] as const) {
      const hover = await editor.hover(line, /In the tree/);
      assert.ok((await hover.innerText()).includes(names.join(' – ')));
      assert.deepEqual(await hover.locator('a, img, .codicon-zap').allInnerTexts(), ['Show in trace']);
    }
  });

  it('follows the theme, live', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await editor.command('View: Toggle Primary Side Bar Visibility');
    await panel.locator('#next').click();
    const corner = () =>
      panel
        .locator('.trace canvas')
        .evaluate((canvas: HTMLCanvasElement) => canvas.getContext('2d')?.getImageData(0, 0, 1, 1).data[0]);
    for (const [theme, red] of [
      ['Default High Contrast', 0],
      ['Light Modern', 255],
    ] as const) {
      await editor.line('Alder Cedar').click();
      await editor.configure({ 'workbench.colorTheme': theme });
      await eventually(async () => assert.equal(await corner(), red));
      if (red > 0) await editor.hover('Hazel Ivy', /In the tree/);
      await editor.screenshot(`mst-${theme.toLowerCase().replaceAll(' ', '-')}`);
    }
  });
});
