// What a student is meant to learn: what a leak costs Alice, and what hiding it costs her.
import assert from 'node:assert/strict';
import { patchesOn } from './pixels';
import { choose, compareFiles, eventually, exported, says, showDetails, useEditor } from './suite';

describe('the lesson', () => {
  const editor = useEditor();

  it('opens the walkthrough with Bob’s graph, beside text that stays in view', async () => {
    await editor.page.setViewportSize({ width: 1280, height: 720 });
    await editor.command('View: Close All Editor Groups');
    await editor.command('Welcome: Open Walkthrough...');
    await editor.pick('Oblivious Graphs');
    const step = async (title: string, button: string, selector: string) => {
      await editor.page.getByText(title).click();
      await editor.page.getByRole('button', { name: button }).click();
      return editor.panel(selector);
    };
    await editor.page.getByRole('button', { name: 'Watch Bob redraw it' }).click();
    let panel = await editor.panel('.score');
    await says(panel.locator('.score'), /^Bob has 21 of 21 edges$/);
    await says(editor.page.locator('.getting-started-step.expanded:visible'), /Alice.*Bob.*trace/s);
    const bobs = () => patchesOn(panel.locator('.worked-out canvas'), 'oblivious-group5');
    await eventually(async () => assert.ok((await bobs()).pixels > 1500));
    await editor.screenshot('walkthrough-reconstruct');

    await panel.getByRole('slider').press('Home');
    await says(panel.locator('.score'), /^Bob has 0 of 21/);
    await eventually(async () => assert.equal((await bobs()).pixels, 0));
    await panel.locator('#replay').click();
    await says(panel.locator('.score'), /^Bob has ([1-9]|1\d) of 21/);
    await says(panel.locator('.score'), /^Bob has 21 of 21/);

    panel = await step('The same tree, and nothing given away', 'Run the oblivious algorithm', '.graph.empty');
    await says(panel.locator('.alice'), /Bob has 0 of 21 edges.*The algorithm is oblivious/s);
    assert.equal((await patchesOn(panel.locator('.graph canvas').first(), 'oblivious-group1')).patches, 12);
    await says(
      editor.page.locator('.getting-started-step.expanded:visible'),
      /Hiding has a price.*fastest.*own memory/s,
    );
    assert.equal(await editor.page.locator('.notifications-toasts .codicon-error').count(), 0);
    await editor.screenshot('walkthrough-hide');
    await step('Two graphs, one trace', 'Compare two traces', '.verdict.identical');
    await step('Watch an ordinary algorithm leak', "Compare Kruskal's traces", '.verdict.different');
    await editor.screenshot('walkthrough-leak');
    await editor.page.setViewportSize({ width: 1400, height: 900 });

    // An edit goes to a copy of the example, and the lesson goes on with another.
    await editor.command('View: Close All Editor Groups');
    await editor.command('Oblivious: Open Example Graph');
    await editor.line('Alder').click();
    await editor.page.keyboard.press('Home');
    await editor.page.keyboard.insertText('Oak Pine 1\n');
    await editor.page.keyboard.press('Control+s');
    await editor.codeLens('14 vertices').waitFor();
    await editor.command('Oblivious: Open Example Graph');
    await editor.codeLens('12 vertices').waitFor();
  });

  it('counts the same differences in the verdict and the table, and goes on to what Bob can work out', async () => {
    // Kruskal’s second run is the longer.
    await compareFiles(editor, 'rivers.csv', 'islands.edges');
    let panel = await editor.panel('.verdict.identical');
    await says(panel.locator('.verdict'), /Proved for every input of this size/);
    await panel.getByText('Try a leaky algorithm').click();
    const [, differing] = /(\d+) of \d+ accesses differ/.exec(await says(panel.locator('.verdict'), /Different/)) ?? [];
    await showDetails(panel);
    await says(panel.locator('.rounds tfoot'), /after the first run has ended\s+✗ \d+/);
    const cells = await panel.locator('.rounds :is([aria-level="1"], tfoot) .differs').allInnerTexts();
    assert.equal(
      cells.reduce((sum, cell) => sum + Number(cell.slice(2)), 0),
      Number(differing),
    );
    await says(
      panel.locator('.inspector'),
      /read block (\d) of “union-find”, at address \d+, since the array begins at \d+/,
    );
    await panel.locator('#details').click();

    await panel.getByRole('button', { name: 'What Bob can work out' }).click();
    panel = await editor.panel('.score');
    await says(panel.locator('.score'), /^Bob knows the blocks of \d+ of \d+ edges$/);
    await editor.screenshot('by-block');
    await choose(panel, 'algorithm', 'Depth-first');
    await says(panel.locator('.score'), /^Bob has 1[3-9] of \d+ edges$/);
    await choose(panel, 'algorithm', 'Kruskal (leaky)');
    await panel.getByText('Run with B = 1').click();
    await says(panel.locator('.score'), /^Bob has (\d+) of \1 edges$/);
    assert.match(
      String(await exported(editor, panel, 'What Bob can work out as SVG', 'bob.svg')),
      /Bob has (\d+) of \1 /,
    );

    await exported(editor, panel, 'Trace', 'kruskal.otrace');
    await editor.startOver('kruskal.otrace');
    panel = await editor.panel();
    await panel.locator('#what-bob-can-work-out').click();
    await says(panel.locator('.score'), /^Bob has \d\d edges$/);
  });

  it('shows the method beside the cost, and switches to the other in one click', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    const [paper] = (await panel.locator('.cost').innerText()).split(' (');
    const [, fastest] = (await says(panel.locator('.method'), /^Method: the paper’s rounds · switch to/)).split(
      'fastest: ',
    );
    await panel.locator('#other-method').click();
    await says(
      panel.locator('.costs'),
      new RegExp(`^${fastest} .*Method: fastest · switch to the paper’s rounds: ${paper}$`, 's'),
    );
  });
});
