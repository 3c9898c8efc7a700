/** The packaged extension in a real VS Code, timed by clocks inside the page and the extension host. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame } from 'playwright-core';
import { choose, Editor, type EditorOptions } from '../scripts/editor/driver';
import { readGraph } from '../src/engine/formats/read';
import { asEdgeList } from '../src/engine/leaks/findings';
import { checkWeight, graphOf, mediumGraph } from './inputs';
import { atMost, median, type Benchmark, type Figure } from './measure';

/** Runs in every frame, and notes when Enter was pressed and when the frame with each picture was done. */
const CLOCK = `(() => {
  window.clock = {};
  addEventListener('keydown', ({ key }) => key === 'Enter' && (clock.enter = Date.now()), true);
  const seen = new WeakSet();
  setInterval(() => ['data-status', 'data-plotted', 'data-vertices'].forEach((mark) => {
    const picture = window !== top && document.querySelector('[' + mark + ']');
    if (picture && !seen.has(picture) && seen.add(picture))
      requestAnimationFrame(() => setTimeout(() => (clock[mark] = Date.now())));
  }), 10);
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

/** Presses a key on the trace, and resolves to the milliseconds until the new window has been drawn. */
const redraw = (key: string): string => `new Promise((resolve) => {
  const start = performance.now();
  new MutationObserver(() => resolve(performance.now() - start)).observe(document.querySelector('.bob'), { attributeFilter: ['data-plotted'] });
  document.querySelector('.trace canvas').dispatchEvent(new KeyboardEvent('keydown', { key: '${key}' }));
})`;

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
    /** Medians of the seconds until the page has loaded, until it has both pictures, and until it has them again. */
    async function seconds(file: keyof typeof files): Promise<number[]> {
      const times: number[][] = [[], [], []];
      for (let i = 0; i < 5; i++) {
        await editor.startOver(file);
        for (const again of [false, true]) {
          await sleep(2000);
          await editor.command('Oblivious: Run Oblivious MST');
          // Polling meanwhile would compete for the processor.
          await sleep(2500);
          const panel = await editor.panel('body[data-status="done"] main:has([data-plotted]):has([data-vertices])');
          checkWeight(await panel.locator('.headline').innerText(), readGraph(files[file]).graph);
          const asked = await editor.page.evaluate<number>('clock.enter');
          if (!again) times[0].push((await panel.evaluate<number>(`clock['data-status']`)) - asked);
          times[again ? 2 : 1].push((await drawnAt(panel)) - asked);
        }
      }
      return times.map((each) => median(each) / 1000);
    }
    const [[loaded, fresh, again], [, large]] = [await seconds('medium.txt'), await seconds('large.txt')];
    return [
      atMost(`In the editor, from the command to both pictures in a new panel: ${medium.name}`, fresh, 1, 's'),
      { work: 'Of that, until the panel’s page has loaded', measured: `${loaded.toFixed(2)} s` },
      atMost('The same in a panel that is open', again, 1, 's'),
      atMost('In a new panel: 60,000 edges', large, 3, 's'),
    ];
  });
};

export const longTrace: Benchmark = () =>
  inEditor({ files: { 'long.oblivious.js': TEN_MILLION, 'ended.json': '0' }, extensions: WATCHDOG }, async (editor) => {
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('body:has([data-plotted]) #algorithm [value$="long.oblivious.js"]');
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

    const redraws: number[] = [];
    for (const key of [...'+d'.repeat(20), ...'-'.repeat(20)]) redraws.push(await panel.evaluate(redraw(key)));
    const ticks = readFileSync(join(editor.folder, '../ticks'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const blocked = Math.max(12, ...ticks.filter(([time]) => time >= began).map(([, gap]) => gap));
    return [
      atMost('A trace of 10⁷ single accesses: from the run’s end to its picture', firstPicture / 1000, 1, 's'),
      atMost('Redraws while zooming in and out on it: the median of 60', median(redraws), 50, 'ms'),
      atMost('The slowest of them', Math.max(...redraws), 50, 'ms'),
      atMost('The extension host’s longest pause meanwhile', blocked, 100, 'ms'),
    ];
  });
