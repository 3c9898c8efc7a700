/** The packaged extension in a real VS Code, timed by clocks inside the page and the extension host. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame } from 'playwright-core';
import { boxOf, choose, Editor, type EditorOptions } from '../scripts/editor/driver';
import { readGraph } from '../src/engine/formats/read';
import { asEdgeList } from '../src/engine/leaks/findings';
import { checkWeight, graphOf, mediumGraph } from './inputs';
import { atMost, median, ms, type Benchmark, type Figure } from './measure';

/** Runs in every frame, and notes when Enter was pressed and when the frame with each picture was done. */
const CLOCK = `(() => {
  window.clock = {};
  addEventListener('keydown', ({ key }) => key === 'Enter' && (clock.enter = Date.now()), true);
  const seen = new WeakSet();
  const observer = new MutationObserver((changes) => changes.forEach(({ target, attributeName: mark }) => {
    if (!seen.has(target) && seen.add(target)) requestAnimationFrame(() => setTimeout(() => (clock[mark] = Date.now())));
  }));
  // A webview replaces its document while it loads.
  setInterval(() => window !== top && observer.observe(document, { subtree: true, attributeFilter: ['data-plotted', 'data-vertices'] }), 10);
})()`;

/** Another extension in the same host, which logs every late tick of a timer, less the time spent queueing for a core. */
const WATCHDOG = {
  'bench.watchdog-1.0.0/package.json': JSON.stringify({
    ...{ name: 'watchdog', publisher: 'bench', version: '1.0.0', engines: { vscode: '^1.90.0' } },
    ...{ main: 'main.js', activationEvents: ['*'] },
  }),
  'bench.watchdog-1.0.0/main.js': `exports.activate = () => {
    const log = require('vscode').workspace.workspaceFolders[0].uri.fsPath + '/../ticks';
    const fs = require('fs');
    const queued = () => (process.platform === 'linux' ? fs.readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ')[1] / 1e6 : 0);
    let last = [Date.now(), queued()];
    setInterval(() => {
      const now = [Date.now(), queued()];
      const pause = now[0] - last[0] - (now[1] - last[1]);
      if (pause > 12) fs.appendFileSync(log, last[0] + ' ' + pause + '\\n');
      last = now;
    }, 10);
  };`,
};

/** The hardest trace to draw: every access is a request of its own, at a random place. */
const TEN_MILLION = `export default async function ({ range, array, random }) {
  const cells = await array(range(50000, 'cell'), 'cells');
  for (let i = 0; i < 1e7; i++) await cells.readBlock(random(cells.blocks));
  require('fs').writeFileSync(require.resolve('./ended.json'), String(Date.now()));
}`;

/** Zooms in to single accesses and out again, a key at each frame. Resolves to the milliseconds until each new plot was drawn. */
const SWEEP = `(async () => {
  const times = [];
  for (const key of '+d'.repeat(20) + '-'.repeat(20)) {
    const start = performance.now();
    await new Promise((resolve) => {
      new MutationObserver((_, observer) => resolve(observer.disconnect())).observe(document.querySelector('.bob'), { attributeFilter: ['data-plotted'] });
      document.querySelector('.trace canvas').dispatchEvent(new KeyboardEvent('keydown', { key }));
    });
    times.push(performance.now() - start);
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }
  return times;
})()`;

/** One sweep over all blocks, and one over the few that are left after dragging out a flat box twice. */
async function sweeps({ page: { keyboard, mouse } }: Editor, panel: Frame): Promise<number[]> {
  const overAll = await panel.evaluate<number[]>(SWEEP);
  const { x, y, width } = await boxOf(panel.locator('.trace canvas'));
  await keyboard.down('Shift');
  for (let i = 0; i < 2; i++) {
    const before = await panel.locator('.bob').getAttribute('data-plotted');
    await mouse.move(x + 50, y + 90);
    await mouse.down();
    await mouse.move(x + width - 5, y + 105);
    await mouse.up();
    await panel.locator(`.bob:not([data-plotted="${before}"])`).waitFor();
  }
  await keyboard.up('Shift');
  return [...overAll, ...(await panel.evaluate<number[]>(SWEEP))];
}

const late = (times: readonly number[]): string =>
  `${times.filter((time) => time > 50).length} of ${times.length}, the slowest ${ms(Math.max(...times))}`;

const drawnAt = (panel: Frame): Promise<number> =>
  panel.evaluate(`Math.max(clock['data-plotted'], clock['data-vertices'])`);

async function inEditor(options: EditorOptions, work: (editor: Editor) => Promise<Figure[]>): Promise<Figure[]> {
  const editor = new Editor();
  try {
    await editor.start({ ...options, initScript: CLOCK });
    return await work(editor);
  } finally {
    await editor.stop();
  }
}

export const commandToPicture: Benchmark = () => {
  const medium = mediumGraph();
  const files = { 'medium.txt': medium.text, 'large.txt': asEdgeList(graphOf(15_000, 60_000)) };
  return inEditor({ files }, async (editor) => {
    /** The seconds until both pictures are there, in new panels and when each is used again. */
    async function seconds(file: keyof typeof files): Promise<{ fresh: number[]; again: number[] }> {
      const [fresh, again]: number[][] = [[], []];
      for (let i = 0; i < 7; i++) {
        await editor.startOver(file);
        for (const times of [fresh, again]) {
          await sleep(2000);
          await editor.command('Oblivious: Run Oblivious MST');
          // Polling meanwhile would compete for the processor.
          await sleep(2500);
          const panel = await editor.panel('body[data-status="done"] main:has([data-plotted]):has([data-vertices])');
          checkWeight(await panel.locator('.headline').innerText(), readGraph(files[file]).graph);
          times.push(((await drawnAt(panel)) - (await editor.page.evaluate<number>('clock.enter'))) / 1000);
        }
      }
      return { fresh, again };
    }
    const [{ fresh, again }, large] = [await seconds('medium.txt'), await seconds('large.txt')];
    return [
      atMost(`In the editor, from the command to both pictures in a new panel: ${medium.name}`, median(fresh), 1, 's'),
      { work: 'The first of them, in a browser that has never shown a webview', measured: `${fresh[0].toFixed(2)} s` },
      atMost('In a panel that is open', median(again), 1, 's'),
      atMost('In a new panel: 60,000 edges', median(large.fresh), 3, 's'),
    ];
  });
};

export const longTrace: Benchmark = () =>
  inEditor({ files: { 'long.oblivious.js': TEN_MILLION, 'ended.json': '0' }, extensions: WATCHDOG }, async (editor) => {
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('body:has([data-plotted]) #algorithm [value$="long.oblivious.js"]');
    const shortRedraws = await sweeps(editor, panel);
    const began = Date.now();
    await choose(panel, 'algorithm', 'long');
    const ended = (): number => Number(readFileSync(join(editor.folder, 'ended.json'), 'utf8'));
    while (!ended()) {
      await sleep(5000);
      assert.deepEqual(await panel.locator('.status.failed').allInnerTexts(), []);
    }
    await sleep(3000);
    await editor.panel();
    assert.match(await panel.locator('.cost').innerText(), /10,000,000 reads/);
    const firstPicture = (await drawnAt(panel)) - ended();

    const redraws = await sweeps(editor, panel);
    const ticks = readFileSync(join(editor.folder, '../ticks'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const blocked = Math.max(12, ...ticks.filter(([time]) => time >= began).map(([, gap]) => gap));
    return [
      atMost('A trace of 10⁷ single accesses: from the run’s end to its picture', firstPicture / 1000, 1, 's'),
      atMost(`Redraws while zooming in and out on it: the median of ${redraws.length}`, median(redraws), 50, 'ms'),
      atMost('The slowest of them', Math.max(...redraws), 50, 'ms'),
      { work: 'Those over 50 ms', measured: late(redraws) },
      { work: 'Those over 50 ms on the example’s trace of 395 accesses', measured: late(shortRedraws) },
      atMost('The extension host’s longest pause meanwhile', blocked, 100, 'ms'),
    ];
  });
