import assert from 'node:assert/strict';
import type { Frame } from 'playwright-core';
import { asEdgeList } from '../../src/engine/formats/write';
import { generate } from '../support/graphs';
import { LABELLED } from '../support/labelled';
import { NOTE_WORDS, wordsOn } from './lettering';
import { patchesOn } from './pixels';
import { boxOf, choose, eventually, exported, says, useEditor } from './suite';

describe('the picture of a graph', () => {
  const editor = useEditor(() => ({
    initScript: NOTE_WORDS,
    files: {
      'labelled.json': LABELLED,
      'grid.edges': asEdgeList(generate({ shape: 'grid', vertices: 900 })),
      'large.edges': asEdgeList(generate({ shape: 'planar', vertices: 100_000 })),
      'larger.edges': asEdgeList(generate({ shape: 'path', vertices: 100_001 })),
    },
  }));
  let panel: Frame;
  const canvas = () => panel.locator('.graph [role=figure] canvas').first();
  const words = async () => (await wordsOn(canvas())).map(({ text }) => text);
  const showsDots = (dots: number) =>
    eventually(async () => {
      const [frame, drawn] = [await boxOf(panel.locator('.graph').first()), await boxOf(canvas())];
      assert.ok(
        Math.abs(frame.width - drawn.width) < 1 && Math.abs(frame.height - drawn.height) < 1,
        'not resized yet',
      );
      assert.equal((await patchesOn(canvas(), 'oblivious-group1')).patches, dots);
    }, 10_000);

  async function runOn(file: string) {
    await editor.startOver(file);
    await editor.command('Oblivious: Run Oblivious MST');
    panel = await editor.panel('[data-vertices]');
  }

  async function find(text: string) {
    await panel.getByRole('textbox', { name: 'Find a vertex' }).fill(text);
    await editor.page.keyboard.press('Enter');
  }

  it('keeps every dot through each kind of resize', async () => {
    await runOn('islands.edges');
    const resizes = [
      () => panel.getByTitle('Result table').first().click(),
      () => panel.locator('.split-table > .splitter').press('ArrowLeft'),
      () => panel.getByTitle('Result table').first().click(),
      () => panel.locator('.split-single > .splitter').press('ArrowUp'),
      () => panel.locator('#options').click(),
      () => panel.locator('#options').click(),
      () => editor.page.setViewportSize({ width: 1100, height: 760 }),
      () => editor.page.setViewportSize({ width: 1400, height: 900 }),
      () => editor.command('View: Toggle Primary Side Bar Visibility'),
      () => editor.command('View: Toggle Primary Side Bar Visibility'),
      () => panel.locator('#what-bob-can-work-out').click(),
      () => panel.locator('#what-bob-can-work-out').click(),
      () => panel.locator('.split-single > .splitter').dblclick(),
    ];
    for (const resize of resizes) {
      const before = await boxOf(canvas());
      await resize();
      await eventually(async () => assert.notDeepEqual(await boxOf(canvas()), before));
      await showsDots(12);
    }
  });

  it('has labels in the table, which search filters, and lights the vertex of a failure', async () => {
    await runOn('labelled.json');
    await panel.getByTitle('Result table').first().click();
    await says(panel.locator('.results'), /Myriel\sNapoleon\s1.*1–5 of 5/s);
    await panel.getByRole('textbox', { name: 'Find a vertex' }).fill('cos');
    await says(panel.locator('.results'), /weight\s+Napoleon\sCosette\s2\s+1–1 of 1 with “cos”/);

    await choose(panel, 'algorithm', 'Ear decomposition');
    await says(panel.locator('.headline'), /"Myriel" is a cut vertex/);
    await says(panel.locator('.selection'), /^Vertex Myriel/);
    await eventually(async () => assert.equal((await patchesOn(canvas(), 'oblivious-group5')).patches, 1));
    await editor.screenshot('cut-vertex');
    await panel.getByText('Run on the largest biconnected component').click();
    await says(panel.locator('.summary'), /^2 ears.*4 of 6 vertices/s);
    await panel.getByText('Use the whole graph').click();
    await says(panel.locator('.headline'), /is a cut vertex/);
  });

  it('draws each of 900 vertices, and exports a part with its title, legend and caveat', async () => {
    await runOn('grid.edges');
    await showsDots(900);
    await panel.getByText('As tree').click();
    await says(panel.locator('.caption'), /Showing 899 of 1,740 edges/);
    await panel.locator('#next').click();
    await says(panel.locator('.stage'), /^round 1$/);
    const graph = String(await exported(editor, panel, 'Graph picture as SVG', 'grid.svg'));
    for (const text of [
      'Minimum spanning tree on grid.edges',
      'Showing 899 of 1,740',
      'Not the finished result: round 1',
      '>tree edge<',
    ])
      assert.ok(graph.includes(text), text);
    assert.equal(graph.match(/h0/g)?.length, 900);

    await panel.locator('.trace canvas').press('+');
    await panel.locator('.key.reads').click();
    const trace = String(await exported(editor, panel, 'Trace picture as SVG', 'trace.svg'));
    assert.match(trace, /What Bob sees of.*Showing accesses [\d,]+ to [\d,]+ of.*The reads are hidden.*>write</);
  });

  it('draws 100,000 vertices, and zooms down to names and weights', async () => {
    await runOn('large.edges');
    await panel.locator('[data-vertices="100000"]').waitFor();
    assert.equal(await panel.locator('.caption').textContent(), '');
    await editor.screenshot('large');
    await find('54321');
    await eventually(async () => {
      const shown = await words();
      assert.ok(shown.includes('54321') && shown.includes('54322') && shown.some((text) => text.includes('.')));
    });
    // By now the cursor has followed, to a line that is an edge’s.
    await says(panel.locator('.selection'), /^Vertex 54321/);
    await editor.screenshot('large-close');

    const { x, y, width, height } = await boxOf(canvas());
    await editor.page.mouse.move(x + width - 5, y + height / 2);
    await editor.page.mouse.down();
    await editor.page.mouse.move(x + 5, y + height / 2, { steps: 5 });
    await editor.page.mouse.up();
    await eventually(async () => {
      const inView = (await wordsOn(canvas())).filter(({ left }) => left > width / 2);
      assert.ok(inView.length > 10, 'what a drag uncovers gets its names');
    });
    await panel.getByTitle('Fit the graph').first().click();
    await eventually(async () => assert.ok((await words()).length <= 1));
  });

  it('summarises a larger graph, and goes from there to any vertex and back', async () => {
    await runOn('larger.edges');
    await says(panel.locator('.caption'), /^A summary of 100,001 vertices/);
    await find('54321');
    await says(panel.locator('.caption'), /Showing 150 of 100,001 vertices, around 54321/);
    await eventually(async () => assert.ok((await words()).includes('54321')));
    await panel.getByTitle('Fit the graph').first().click();
    await says(panel.locator('.caption'), /^A summary/);
  });
});
