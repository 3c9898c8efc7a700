import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Frame, Locator } from 'playwright-core';
import { readGraph } from '../../src/engine/formats/read';
import { asEdgeList } from '../../src/engine/formats/write';
import { generate } from '../support/graphs';
import { traceOfManyArrays } from '../support/saved-traces';
import { NOTE_WORDS, wordsOn } from './lettering';
import { marksOn } from './marks';
import { boxOf, choose, compareFiles, eventually, exported, says, showDetails, useEditor } from './suite';

/** The accesses that the trace has been drawn for. */
const windowOf = async (panel: Frame) =>
  ((await panel.locator('.bob').getAttribute('data-plotted')) ?? '').split('-').map(Number);

const pixelsOf = (canvas: Locator) => canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL());

function plotted(panel: Frame, holds: (from: number, to: number) => boolean) {
  return eventually(async () => {
    const [from, to] = await windowOf(panel);
    assert.ok(holds(from, to), `${from} to ${to}`);
    return [from, to];
  });
}

/** The page finds every message empty, until they are released and sent again. */
async function holdMessages(panel: Frame) {
  const held = await panel.evaluateHandle(() => {
    const real = Object.getOwnPropertyDescriptor(MessageEvent.prototype, 'data') ?? {};
    const events: MessageEvent[] = [];
    Object.defineProperty(MessageEvent.prototype, 'data', {
      get() {
        events.push(this);
        return {};
      },
    });
    return { real, events };
  });
  return () =>
    held.evaluate(({ real, events }) => {
      Object.defineProperty(MessageEvent.prototype, 'data', real);
      for (const event of events) dispatchEvent(event);
    });
}

describe('the explorer', () => {
  const editor = useEditor(() => ({
    initScript: NOTE_WORDS,
    files: {
      'grid.edges': asEdgeList(generate({ shape: 'grid', vertices: 400 })),
      'empty.edges': '',
      'parallel.edges': 'a b 11\nb a 12\na b 13\nb c 14\nc a 15\nc b 16\n',
      'many-arrays.otrace': traceOfManyArrays(),
      'damaged.otrace': 'OTRACE\x01\0junk',
      'newer.otrace': 'OTRACE\x09\0',
      // a is on the left, and b on the right.
      'placed.json': JSON.stringify(
        {
          nodes: [
            { id: 'a', x: 0, y: 0 },
            { id: 'b', x: 100, y: 0 },
          ],
          links: [{ source: 'a', target: 'b', weight: 7 }],
        },
        null,
        1,
      ),
    },
  }));
  let panel: Frame;

  async function runOn(file: string) {
    await editor.startOver(file);
    await editor.command('Oblivious: Run Oblivious MST');
    panel = await editor.panel();
  }

  const exportAs = (choice: string, name: string) => exported(editor, panel, choice, name);

  it('zooms and pans by wheel, drag, box, minimap and keyboard, down to single accesses', async () => {
    await runOn('islands.edges');
    const { mouse, keyboard } = editor.page;
    const { x, y, width, height } = await boxOf(panel.locator('.trace canvas'));
    const [, length] = await windowOf(panel);
    const drag = async (from: number[], to: number[]) => {
      await mouse.move(x + from[0], y + from[1]);
      await mouse.down();
      await mouse.move(x + to[0], y + to[1], { steps: 4 });
      await mouse.up();
    };

    await mouse.move(x + width / 2, y + 100);
    await mouse.wheel(0, -400);
    const [start, end] = await plotted(panel, (from, to) => to - from < length / 2);
    await drag([300, 100], [200, 100]);
    await plotted(panel, (from, to) => from > start + 10 && Math.abs(to - from - (end - start)) <= 1);
    await mouse.click(x + 50, y + height - 10);
    await plotted(panel, (from) => from === 0);
    await keyboard.press('ArrowRight');
    await plotted(panel, (from) => from > 0);
    await keyboard.press('0');
    await plotted(panel, (from, to) => to - from === length);
    await keyboard.down('Shift');
    await drag([100, 80], [140, 150]);
    await keyboard.up('Shift');
    await plotted(panel, (from, to) => from > 0 && to - from < length / 8);

    await keyboard.press('0');
    await keyboard.press('.');
    for (let i = 0; i < 8; i++) await keyboard.press('+');
    await plotted(panel, (from, to) => to - from === 8);
    await keyboard.press('.');
    await keyboard.press('.');
    // The last block of the upload: five edges, and three dummies to fill it.
    await says(
      panel.locator('.inspector'),
      /Access 2: write block 2 of “edges”.*at address 2.*Bob holds 180 B.*Alice writes.*[0-9a-f]{360}.*weight.*22.*(dummy\s*){3}/s,
    );
    await editor.screenshot('single-accesses');
  });

  it('zooms without a word from the extension host, once it has its copy of the trace', async () => {
    await runOn('islands.edges');
    await panel.locator('[data-copied]').waitFor();
    const release = await holdMessages(panel);
    await panel.locator('.trace canvas').press('+');
    await plotted(panel, (from) => from > 0);
    await release();
  });

  it('follows a zoom on a trace too large to copy with the last plot, while the next is held up', async () => {
    await editor.startOver('many-arrays.otrace');
    panel = await editor.panel();
    const canvas = panel.locator('.trace canvas');
    await canvas.press('+');
    const [start, end] = await plotted(panel, (from) => from > 0);
    const before = await pixelsOf(canvas);
    const release = await holdMessages(panel);
    await canvas.press('+');
    await eventually(async () => assert.notEqual(await pixelsOf(canvas), before));
    assert.deepEqual(await windowOf(panel), [start, end]);
    await release();
    await plotted(panel, (from) => from > start);
  });

  it('lets one selected round drive the graph, the trace, the table and the editor', async () => {
    await runOn('islands.edges');
    const marked = () =>
      editor.page.locator('.view-line').evaluateAll((lines) => {
        return lines.filter((line) =>
          [...line.querySelectorAll('span')].some((span) => getComputedStyle(span).fontWeight === '700'),
        ).length;
      });
    await eventually(async () => assert.equal(await marked(), 11));

    await panel.locator('#next').click();
    await says(panel.locator('.stage'), /^round 1$/);
    await says(panel.locator('.reasons'), /Kapok’s lightest edge, 6, joins it to Larch/);
    await showDetails(panel);
    await says(panel.locator('tr[aria-selected=true]'), /round 1/);
    await says(panel.locator('.explanation'), /round 1 One Borůvka round/);
    // Each island takes its shortest route, and five pairs take the same one.
    await eventually(async () => assert.equal(await marked(), 7));

    await panel.locator('tr', { hasText: 'round 2' }).dblclick();
    await says(panel.locator('.stage'), /^round 2$/);
    const [start] = await plotted(panel, (from) => from > 0);
    await editor.page.keyboard.press('ArrowRight');
    await editor.page.keyboard.press('ArrowDown');
    await says(panel.locator('.explanation'), /round 2 › select Each group picks/);

    await panel.locator('#play').click();
    await says(panel.locator('.stage'), /^result$/);
    await panel.locator('#rewind').click();
    await says(panel.locator('.stage'), /^round 1$/);

    await (await editor.hover('Cedar Dogwood', /round 2/)).getByText('Show in trace').click();
    await plotted(panel, (from) => from === start);

    await panel.locator('#by-reads').click();
    await says(panel.locator('[role=treegrid] tbody tr').first(), /spanning forest/);
  });

  it('goes from an edge to its line and back, using the file’s coordinates', async () => {
    await runOn('placed.json');
    await panel.locator('[data-vertices]').waitFor();
    const { x, y, width, height } = await boxOf(panel.locator('.graph canvas'));
    await editor.page.mouse.click(x + width / 3, y + height / 2);
    await says(panel.locator('.selection'), /Edge a – b, weight 7: In the tree/);
    await editor.page.locator('.tab', { hasText: /^placed.json$/ }).click();
    await says(editor.statusBar, /Ln 19, Col 4 \(\d+ selected\)/);
    await editor.page.mouse.click(x + width - 48, y + height / 2);
    await says(panel.locator('.selection'), /Vertex b/);
    await editor.line('"weight": 7').click();
    await says(panel.locator('.selection'), /Edge a – b/);
  });

  it('names a crowded graph’s vertices as one zooms in, and takes a click on a name or a weight', async () => {
    const clickOn = async (text: string) => {
      const { x, y } = await boxOf(panel.locator('.graph canvas'));
      const word = (await wordsOn(panel.locator('.graph canvas'))).find((each) => each.text === text);
      assert.ok(word, text);
      await editor.page.mouse.click(x + (word.left + word.right) / 2, y + (word.top + word.bottom) / 2);
    };
    await runOn('grid.edges');
    const canvas = panel.locator('.graph [role=figure] canvas');
    await panel.locator('[data-vertices]:not(:has(+ .sketch))').waitFor();
    assert.deepEqual(await wordsOn(canvas), []);
    await canvas.hover();
    await eventually(async () => {
      await editor.page.mouse.wheel(0, -100);
      await editor.page.waitForTimeout(400);
      assert.ok((await wordsOn(canvas)).length > 40);
    });
    await editor.page.mouse.move(2, 400);
    await editor.screenshot('zoomed-graph');

    await runOn('parallel.edges');
    await eventually(() => clickOn('c'));
    await says(panel.locator('.selection'), /Vertex c/);
    for (const weight of ['11', '12', '13']) {
      await clickOn(weight);
      await says(panel.locator('.selection'), new RegExp(`weight ${weight}`));
    }
    await editor.screenshot('parallel-edges');
    assert.equal(String(await exportAs('Graph picture as SVG', 'parallel.svg')).match(/ d="M[^"]*Q/g)?.length, 3);
  });

  it('keeps the graph still between rounds, explains its looks, and fits it again after a zoom', async () => {
    await runOn('islands.edges');
    const canvas = panel.locator('.graph [role=figure] canvas');
    const names = async () =>
      (await wordsOn(canvas))
        .filter(({ text }) => /^[A-Z]/.test(text))
        .map(({ text, left, top }) => `${text} ${Math.round(left)} ${Math.round(top)}`)
        .sort();
    await eventually(async () => assert.equal((await names()).length, 12));
    await says(panel.locator('.legend'), /tree edge.*new.*other.*group/s);
    const fitted = await names();

    for (const stage of [/^round 1$/, /^round 2$/]) {
      const before = await pixelsOf(canvas);
      await panel.locator('#next').click();
      await says(panel.locator('.stage'), stage);
      await eventually(async () => assert.notEqual(await pixelsOf(canvas), before));
      assert.deepEqual(await names(), fitted);
    }

    await canvas.hover();
    await editor.page.mouse.wheel(0, -100);
    await eventually(async () => assert.notDeepEqual(await names(), fitted));
    await panel.getByTitle('Fit the graph').first().click();
    await eventually(async () => assert.deepEqual(await names(), fitted));
  });

  it('says so when a file has no graph in it', async () => {
    await editor.startOver('empty.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    await says((await editor.panel('.status.failed')).locator('.status'), /The file is empty/);
  });

  it('steps through the differences, and lists them by round', async () => {
    await runOn('islands.edges');
    await panel.locator('#compare').click();
    panel = await editor.panel('.pair [data-plotted]');
    await panel.getByText('Try a leaky algorithm').click();
    await says(panel.locator('.difference'), /^Difference 1 of/);
    await panel.getByTitle('Next difference').first().click();
    await says(panel.locator('.difference'), /^Difference 2 of/);
    await panel.locator('.trace canvas').last().focus();
    await editor.page.keyboard.press('p');
    const [, first] = /access (\d+)/.exec(await says(panel.locator('.difference'), /^Difference 1 of/)) ?? [];
    await plotted(panel, (from, to) => from < Number(first) && to > Number(first));
    await showDetails(panel);
    await says(panel.locator('[role=treegrid]'), /upload[^\n]*✓.*union-find[^\n]*✗ \d+/s);

    await choose(panel, 'algorithm', 'Euler walk');
    await says(panel.locator('.verdict.expected'), /Different, as expected.*randomised/s);
  });

  it('marks a differing stretch on both sides and on their minimaps, and moves both when one is panned', async () => {
    // Not a random twin, whose first stretch could be too thin to find on the minimap.
    await compareFiles(editor, 'islands.edges', 'rivers.csv');
    panel = await editor.panel('.pair [data-plotted]');
    const sides = [0, 1].map((side) => panel.locator('.trace canvas').nth(side));
    for (const side of sides) {
      const { strip, minimap } = await marksOn(side);
      assert.ok(!strip.includes(true) && !minimap.includes(true));
    }

    await panel.getByText('Try a leaky algorithm').click();
    const label = await says(panel.locator('.difference'), /^Difference 1 of/);
    const [length, first] = (/: (\d+) access.* (\d+)$/.exec(label) ?? []).slice(1).map(Number);
    const total = Number(/of (\d+) accesses differ/.exec(await panel.locator('.verdict').innerText())?.[1]);
    const bothAreMarked = () =>
      eventually(async () => {
        const [from, to] = await windowOf(panel);
        for (const side of sides) {
          const { strip, minimap } = await marksOn(side);
          const accessAt = (column: number) => Math.round(from + ((to - from) * column) / strip.length);
          const start = strip.indexOf(true);
          const end = [...strip, false].indexOf(false, start);
          assert.deepEqual([accessAt(start), accessAt(end)], [first, Math.min(to, first + length)]);
          assert.ok(Math.abs(minimap.indexOf(true) - (minimap.length * first) / total) <= 2, 'on the minimap');
        }
        return from;
      });
    const before = await bothAreMarked();
    await sides[1].press('ArrowRight');
    await plotted(panel, (from) => from > before);
    await bothAreMarked();
  });

  it('exports traces, results and pictures, and opens and compares saved traces', async () => {
    await runOn('islands.edges');
    assert.equal((await exportAs('Trace', 'first.otrace')).toString('latin1', 0, 6), 'OTRACE');
    const csv = String(await exportAs('Trace as CSV', 'trace.csv'));
    assert.match(csv, /^time,request,operation/);
    assert.ok(
      JSON.parse(String(await exportAs('Trace as Chrome trace events', 'trace.json'))).traceEvents.length > 100,
    );
    assert.equal(readGraph(String(await exportAs('Result as DOT', 'result.dot'))).graph.sources.length, 21);
    assert.match(String(await exportAs('Graph picture as SVG', 'graph.svg')), /^<svg .*>Juniper<\/text>/);
    const picture = String(await exportAs('Trace picture as SVG', 'trace.svg'));
    assert.match(picture, />spanning forest<\/text>/);
    const [writes, reads] = [...picture.matchAll(/<path d="((?:M[\d. ]+L[\d. ]+)+)"/g)].map(([, lines]) => lines);
    const requests = new Set(csv.match(/(?<=^\d+,)\d+/gm));
    assert.ok(requests.size >= 100);
    assert.equal((writes + reads).match(/M/g)?.length, requests.size, 'each request is a line in it');
    assert.equal((await exportAs('Trace picture as PNG', 'trace.png')).toString('latin1', 1, 4), 'PNG');
    assert.equal((await exportAs('Graph picture as PNG', 'graph.png')).toString('latin1', 1, 4), 'PNG');
    const cost = await panel.locator('.cost').innerText();
    await choose(panel, 'algorithm', 'Sort edges');
    await says(panel.locator('.headline'), /21 edges by weight/);
    await exportAs('Trace', 'second.otrace');

    await panel.getByText('Export…').click();
    await editor.pick('Trace as CSV');
    await says(editor.page.locator('.quick-input-widget'), /Export to/);
    // The dialog covers the tab.
    await editor.page
      .locator('.tab', { hasText: 'sort · islands.edges' })
      .locator('.tab-actions a')
      .dispatchEvent('click');
    await eventually(() => assert.ok(panel.isDetached()));
    await editor.answer(/Export to/, join(editor.folder, 'late.csv'));
    await says(editor.page.locator('.notification-toast'), /late\.csv was not saved: its panel was closed/);
    await editor.screenshot('not-saved');
    await editor.command('Notifications: Clear All Notifications');

    await editor.startOver('first.otrace');
    panel = await editor.panel();
    await says(panel.locator('.headline'), /a saved trace of mst/);
    assert.equal(await panel.locator('.cost').innerText(), cost);
    await editor.screenshot('saved-trace');
    await panel.getByText('Compare with…').click();
    await editor.answer(/Compare first.otrace with/, join(editor.folder, 'second.otrace'));
    await says((await editor.panel('.verdict.unequal')).locator('.note'), /algorithm is mst and sort/);

    for (const [name, message] of [
      ['damaged.otrace', /is damaged/],
      ['newer.otrace', /format version 9/],
    ] as const) {
      await editor.startOver(name);
      await says((await editor.panel('.status.failed')).locator('.status'), message);
    }
  });

  it('keeps two graphs apart, and its view through hiding the tab and reloading the window', async () => {
    await runOn('islands.edges');
    await showDetails(panel);
    await panel.locator('tr', { hasText: 'round 2' }).dblclick();
    const view = await plotted(panel, (from) => from > 0);
    await editor.line('Alder Birch').click();
    await editor.open('rivers.csv');
    await editor.command('Oblivious: Run Oblivious MST');
    await editor.panel('.input:has-text("14 vertices")');
    await editor.hover('Estuary', /Estuary – Long Reach/);

    await editor.page.locator('.tab', { hasText: 'MST · islands.edges' }).click();
    const reloadWebviews = async () => {
      await editor.command('Developer: Reload Webviews');
      await eventually(() => assert.ok(panel.isDetached()));
    };
    const reloadWindow = () =>
      Promise.all([editor.page.waitForEvent('load'), editor.command('Developer: Reload Window')]);
    for (const reload of [undefined, reloadWebviews, reloadWindow]) {
      await reload?.();
      panel = await editor.panel('.input:has-text("12 vertices")');
      await says(panel.locator('.stage'), /^round 2$/);
      await plotted(panel, (from, to) => from === view[0] && to === view[1]);
    }
  });

  it('runs again after an edit if the setting says so', async () => {
    await editor.configure({ 'oblivious.rerunOnEdit': true, 'oblivious.blockSize': 2 });
    await runOn('islands.edges');
    await showDetails(panel);
    await says(panel.locator('.parameters'), /B = 2 /);
    await editor.line('Hazel Ivy').click();
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type('.5');
    await says(panel.locator('.headline'), /^weight 85.5 /);
    await editor.startOver('islands.edges');
    await editor.configure({});
  });
});
