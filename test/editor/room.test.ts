import assert from 'node:assert/strict';
import type { Frame, Locator } from 'playwright-core';
import { regionsOf } from '../../webview/trace/geometry';
import { NOTE_WORDS, wordsOn } from './lettering';
import { boxOf, choose, eventually, says, showDetails, useEditor } from './suite';

describe('room in the panels', () => {
  const editor = useEditor(() => ({ initScript: NOTE_WORDS }));
  let panel: Frame;
  const editorsWidth = async () => (await boxOf(editor.page.locator('.part.editor'))).width;
  const shareOfWidth = async () => (await panel.evaluate(() => innerWidth)) / (await editorsWidth());

  async function runAt(width: number, height: number) {
    await editor.page.setViewportSize({ width, height });
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    panel = await editor.panel();
  }

  async function compareKruskal() {
    await panel.locator('#compare').click();
    panel = await editor.panel('.pair [data-plotted]');
    await panel.getByText('Try a leaky algorithm').click();
    await says(panel.locator('.inspector'), /✗ Access/);
  }

  /** Within the panel, and covered by nothing. */
  const isInView = (element: Locator) =>
    element.evaluate((target) => {
      const { left, top, bottom } = target.getBoundingClientRect();
      return [top + 2, bottom - 2].every((y) => target.contains(document.elementFromPoint(left + 4, y)));
    });

  it('gives the run the larger share at 1600 × 1000, and the diff the whole width until it is closed', async () => {
    await runAt(1600, 1000);
    await eventually(async () => assert.ok((await shareOfWidth()) > 0.6));
    await compareKruskal();
    await eventually(async () => {
      assert.ok((await shareOfWidth()) > 0.98);
      for (const canvas of await panel.locator('.trace canvas').all()) {
        const { width, height } = await boxOf(canvas);
        const { plot } = regionsOf(width, height, 3);
        assert.ok(plot.width >= 500 && plot.height >= 250, `${plot.width} × ${plot.height}`);
      }
    });
    await editor.screenshot('wide-diff');
    await editor.page.locator('.tab', { hasText: 'Trace diff' }).locator('.tab-actions a').click();
    await editor.line('Alder Birch').waitFor();
    await editor.panel('.single [data-plotted]');
  });

  it('remembers a splitter, puts Bob beside Alice when wide, and a second algorithm beside the first', async () => {
    await runAt(1600, 1000);
    const splitter = await boxOf(panel.locator('.split-single > .splitter'));
    await editor.page.mouse.move(splitter.x + 50, splitter.y + 4);
    await editor.page.mouse.down();
    await editor.page.mouse.move(splitter.x + 50, splitter.y - 96, { steps: 4 });
    await editor.page.mouse.up();
    await runAt(1600, 1000);
    await eventually(async () => {
      const { y } = await boxOf(panel.locator('.split-single > .splitter'));
      assert.ok(Math.abs(y - (splitter.y - 100)) < 4, `${y} from ${splitter.y}`);
    });
    await panel.locator('.split-single > .splitter').dblclick();

    await editor.page.setViewportSize({ width: 2200, height: 1000 });
    await eventually(async () => {
      const [alice, bob] = [await boxOf(panel.locator('.alice')), await boxOf(panel.locator('.bob'))];
      assert.ok(bob.x >= alice.x + alice.width && bob.y === alice.y);
    });
    await panel.locator('#beside').click();
    await editor.answer(/Run beside this/, 'Kruskal');
    await editor.panel('#algorithm[current-value="kruskal"]');
    assert.equal(await editor.page.locator('iframe.webview.ready:visible').count(), 2);
    await editor.screenshot('beside');
  });

  it('explains whatever is clicked in view, at 1280 × 720', async () => {
    await runAt(1280, 720);
    const explains = async (selector: string, text: RegExp) => {
      await says(panel.locator(selector), text);
      await eventually(async () => assert.ok(await isInView(panel.locator(selector).first()), selector));
    };
    const clickTrace = () =>
      panel
        .locator('.trace canvas')
        .first()
        .click({ position: { x: 150, y: 60 } });
    await panel.locator('#next').click();
    await explains('.reasons', /lightest edge/);
    await explains('.explanation', /One Borůvka round/);
    await panel.getByText(/^Hazel’s lightest edge/).click();
    await explains('.selection', /Edge Hazel – Ivy/);
    await clickTrace();
    await explains('.inspector', /Bob holds/);
    assert.equal(await panel.evaluate(() => document.documentElement.scrollHeight - innerHeight), 0);
    await editor.screenshot('short-run');

    await compareKruskal();
    await eventually(async () => assert.ok(await isInView(panel.locator('.trace canvas').first())));
    await editor.screenshot('short-diff');
    await clickTrace();
    await explains('.inspector', /Bob holds/);
    await showDetails(panel);
    await panel.locator('tr', { hasText: 'upload' }).click();
    await explains('.explanation', /^upload/);
    await panel.locator('#details').click();
  });

  it('fits in 450 pixels, names every control, and explains every option on hover', async () => {
    await runAt(1000, 900);
    await panel.locator('#options').click();
    for (const name of ['narrow-run', 'narrow-diff']) {
      const [inner, scroll] = await panel.evaluate(() => [innerWidth, document.documentElement.scrollWidth]);
      assert.ok(inner <= 450 && scroll <= inner, `${scroll} in ${inner}`);
      // A screen reader skips the tick inside a checkbox.
      const tree = (await panel.locator('body').ariaSnapshot()).replace(/(- checkbox .*)\n\s*- img$/gm, '$1');
      assert.doesNotMatch(tree, /^\s*- (button|textbox|checkbox|combobox|figure|img|application|separator)(:|$| \[)/m);
      const unexplained = await panel
        .locator('vscode-button, vscode-dropdown, vscode-text-field, .term, .legend li')
        .evaluateAll((all) =>
          all.filter((each) => !each.closest('[title]:not([title=""])')).map((each) => each.outerHTML),
        );
      assert.deepEqual(unexplained, []);
      await eventually(async () => {
        const names = await wordsOn(panel.locator('.graph canvas').first());
        assert.ok(names.filter(({ text }) => /^[A-Z]/.test(text)).length >= 10);
      });
      await editor.screenshot(name);
      if (name === 'narrow-diff') break;
      await panel.locator('#compare').click();
      panel = await editor.panel('.pair [data-plotted]');
      await editor.page.setViewportSize({ width: 800, height: 900 });
      await eventually(async () => assert.ok((await panel.evaluate(() => innerWidth)) <= 450));
    }
    await choose(panel, 'algorithm', 'Kruskal (leaky)');
    await says(panel.locator('.verdict'), /Different/);
    assert.equal(await panel.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0);
  });
});
