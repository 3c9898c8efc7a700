/** Traces of ten million accesses in a real VS Code: run, explored, exported and opened again. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame } from 'playwright-core';
import { boxOf, choose, type Editor } from '../scripts/editor/driver';
import { asEdgeList } from '../src/engine/formats/write';
import { inEditor } from './clocked-editor';
import { graphOf } from './inputs';
import { atMost, median, ms, type Benchmark, type Figure } from './measure';
import { longestPause, WATCHDOG } from './watchdog';

/** The hardest trace to draw: every access is a request of its own, at a random place. */
const TEN_MILLION = `export default async function ({ range, array, random }) {
  const cells = await array(range(50000, 'cell'), 'cells');
  for (let i = 0; i < 1e7; i++) await cells.readBlock(random(cells.blocks));
  require('fs').writeFileSync(require.resolve('./ended.json'), String(Date.now()));
}`;

/** Zooms in to single accesses and out again, a key at each frame. Resolves to a `Redraw` for each. */
const SWEEP = `(async () => {
  const times = [];
  for (const key of '+d'.repeat(20) + '-'.repeat(20)) {
    const start = performance.now();
    await new Promise((resolve) => {
      new MutationObserver((_, observer) => resolve(observer.disconnect())).observe(document.querySelector('.bob'), { attributeFilter: ['data-plotted'] });
      document.querySelector('.trace canvas').dispatchEvent(new KeyboardEvent('keydown', { key }));
    });
    const drawn = performance.now() - start;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push({ drawn, frame: performance.now() - start });
  }
  return times;
})()`;

/** The milliseconds from a key until the new plot was drawn, and until the browser's next frame was done. */
interface Redraw {
  readonly drawn: number;
  readonly frame: number;
}

/** One sweep over all blocks, and one over the few that are left after dragging out a flat box twice. */
async function sweeps({ page: { keyboard, mouse } }: Editor, panel: Frame): Promise<Redraw[]> {
  const overAll = await panel.evaluate<Redraw[]>(SWEEP);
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
  return [...overAll, ...(await panel.evaluate<Redraw[]>(SWEEP))];
}

function spread(redraws: readonly Redraw[], until: keyof Redraw): string {
  const times = redraws.map((redraw) => redraw[until]);
  const late = times.filter((time) => time > 50).length;
  return `median ${ms(median(times))}, slowest ${ms(Math.max(...times))}, ${late} of ${times.length} over 50 ms`;
}

function slowest(work: string, redraws: readonly Redraw[]): Figure {
  return {
    ...atMost(work, Math.max(...redraws.map(({ drawn }) => drawn)), 50, 'ms'),
    measured: spread(redraws, 'drawn'),
  };
}

/** Resolves to the time of the run's last report of progress, which a built-in algorithm sends with its last access. */
const LAST_PROGRESS = `new Promise((resolve, reject) => {
  let last;
  new MutationObserver(() => {
    const { status } = document.body.dataset;
    if (status === 'running') last = Date.now();
    else if (status === 'done') resolve(last);
    else reject(new Error(document.querySelector('.status').textContent));
  }).observe(document.body, { attributeFilter: ['data-status'] });
})`;

/** Waits for a run that began at `began`, and zooms from when its picture is due, whether or not the page has its copy. */
async function explore(
  editor: Editor,
  name: string,
  began: number,
  cost: RegExp,
  ended?: () => number,
): Promise<Figure[]> {
  const panel = await editor.panel('body[data-status="running"]');
  const lastProgress = await panel.evaluate<number>(LAST_PROGRESS);
  const end = ended?.() ?? lastProgress;
  await sleep(Math.max(0, end + 1000 - Date.now()));
  const redraws = await sweeps(editor, panel);
  assert.match(await panel.locator('.cost').innerText(), cost);
  // Once the view is still, the host starts the next run's process, and that counts too.
  await sleep(3000);
  return [
    atMost(
      `${name}: from the run’s end to its trace’s picture`,
      ((await panel.evaluate<number>(`clock['data-plotted']`)) - end) / 1000,
      1,
      's',
    ),
    slowest('Redraws while zooming in and out on it', redraws),
    { work: 'The same, until the next frame is done', measured: spread(redraws, 'frame') },
    ...longestPause('The extension host’s longest pause meanwhile', editor, began),
  ];
}

async function saveAndOpen(editor: Editor, running: Frame): Promise<Figure[]> {
  const began = Date.now();
  for (const [choice, name] of [
    ['Trace as CSV', 'long.csv'],
    ['Trace', 'long.otrace'],
  ]) {
    await running.getByText('Export…').click();
    await editor.pick(choice);
    await editor.answer(/Export to/, join(editor.folder, name));
    await editor.statusBar.getByText(`Saved ${name}`).waitFor({ timeout: 120_000 });
  }
  await editor.startOver('long.otrace');
  const panel = await editor.panel();
  const early = await panel.evaluate<Redraw[]>(SWEEP);
  const rested = Date.now();
  await panel.locator('[data-copied]').waitFor();
  const later = await sweeps(editor, panel);
  const copying = (await panel.evaluate<number>(`clock['data-copied']`)) - rested;
  return [
    { work: 'The saved trace: redraws as soon as it is open', measured: spread(early, 'drawn') },
    { work: 'From their end until the page has its copy', measured: `${(copying / 1000).toFixed(1)} s` },
    slowest('Redraws after that', later),
    ...longestPause('The host’s longest pause in all this, and in exporting it as CSV and .otrace', editor, began),
  ];
}

export const longTrace: Benchmark = () =>
  inEditor({ files: { 'long.oblivious.js': TEN_MILLION, 'ended.json': '0' }, extensions: WATCHDOG }, async (editor) => {
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('body:has([data-plotted]) #algorithm [value$="long.oblivious.js"]');
    const began = Date.now();
    await choose(panel, 'algorithm', 'long');
    const ended = (): number => Number(readFileSync(join(editor.folder, 'ended.json'), 'utf8'));
    return [
      ...(await explore(editor, '10⁷ single accesses', began, /10,000,000 reads/, ended)),
      ...(await saveAndOpen(editor, panel)),
    ];
  });

/** Fewer runs than the other trace has, but thousands of rounds and tens of thousands of arrays. */
export const longAlgorithm: Benchmark = () =>
  inEditor({ files: { 'graph.edges': asEdgeList(graphOf(4000, 16_000)) }, extensions: WATCHDOG }, async (editor) => {
    await editor.configure({ 'oblivious.blockSize': 4, 'oblivious.memory': 256, 'oblivious.shortcuts': 'never' });
    await editor.startOver('graph.edges');
    await editor.command('Oblivious: Run Oblivious st-Numbering');
    const began = await editor.page.evaluate<number>('clock.enter');
    // A window's first webview does not load while the workbench is being polled.
    await sleep(6000);
    return explore(editor, 'st-numbering in 1.2 × 10⁷ accesses', began, /^12,\d{3},\d{3} I\/Os/);
  });
