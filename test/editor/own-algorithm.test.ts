import assert from 'node:assert/strict';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GROWS_A_QUEUE } from '../support/runaways';
import { choose, eventually, says, showDetails, useEditor } from './suite';

const wrap = (body: string) =>
  `export default async function ({ edges }) {\n  await edges.save('copy');\n  ${body}\n}\n`;
/** Neither the example nor a twin has such a weight. */
const LEAKS_NEGATIVE_WEIGHTS = `let found = false;
  await edges.with([], (edge) => void (found ||= edge.weight < 0)).save('seen');
  if (found) await edges.save('again');`;
const HELPER = `export async function repeat(rows: any, times: number) {
  for (let i = 0; i < times; i++) await rows.save('copy');
}
`;
const USES_HELPER = `import { repeat } from './helper';
export default async function ({ edges }: any) {
  let odd: number = 0;
  await edges.forEach((edge: any) => { odd = edge.u % 2; });
  console.log('the last end is odd:', odd);
  await repeat(edges, 1);
}
`;
const WITH_HELPER = { 'helper.ts': HELPER, 'main.oblivious.ts': USES_HELPER };
const WORKSPACE_STORE = { '.vscode/settings.json': JSON.stringify({ 'oblivious.store': 'file:bob' }) };

describe('a user’s own algorithm', () => {
  const editor = useEditor(() => ({
    files: {
      ...WORKSPACE_STORE,
      ...WITH_HELPER,
      'balanced.oblivious.js': wrap(
        `let n = 0; await edges.forEach(() => n++);\nif (n > 5) await edges.save('a'); else await edges.slice(0).save('b');`,
      ),
      'endless.oblivious.js': wrap('for (;;);'),
      'throws.oblivious.js': wrap('throw new Error("boom");'),
      'rarely.oblivious.js': wrap(LEAKS_NEGATIVE_WEIGHTS),
      'dies.oblivious.js': wrap('process.exit(7);'),
      'queue.oblivious.js': wrap(GROWS_A_QUEUE),
      'hoards.oblivious.js': wrap('for (const hoard = []; ; ) hoard.push(new Array(1e6).fill(0.5));'),
    },
  }));
  const runsOnServer = (runs: number) =>
    eventually(() => assert.equal(readdirSync(join(editor.folder, 'bob')).length, runs));

  it('goes from the template to a leak to its squiggle', async () => {
    await editor.command('Oblivious: New Oblivious Algorithm');
    await editor.pick('Degrees');
    await editor.line('const counts = edges.group').getByText('group', { exact: true }).waitFor();
    await eventually(async () => {
      await editor.page.mouse.move(2, 400);
      await editor.line('const counts = edges.group').getByText('group', { exact: true }).hover();
      await says(editor.page.locator('.monaco-hover:visible'), /rows, of which row i starts as initial/, 3000);
    }, 90_000);

    await editor.command('Oblivious: Check for Leaks');
    const panel = await editor.panel('.verdict');
    await says(panel.locator('.verdict.identical'), /Proved oblivious.*identical on all \d+ inputs/s);

    await editor
      .line('await countObliviously')
      .getByText('countObliviously')
      .dblclick({ position: { x: 20, y: 8 } });
    await editor.page.keyboard.type('countNaively');
    await editor.codeLens('Check for Leaks').click();
    await says(panel.locator('.verdict.different'), /Leaks: the trace depends on the input/);
    await says(panel.locator('.inspector'), /✗ Access \d+: read block \d+ of “degrees”/);
    await showDetails(panel);
    await says(panel.locator('.rounds tfoot'), /^in no round\t.*✗ \d+$/m);
    const cells = await panel
      .locator('.rounds :is([aria-level="1"], tfoot) td:is(:nth-child(2), :nth-child(3))')
      .allInnerTexts();
    const accesses = cells.reduce((sum, cell) => sum + Number(cell), 0);
    await says(panel.locator('.bob .side-title').first(), new RegExp(`^${accesses} I/Os`));
    assert.equal(await panel.getByText('Try a leaky algorithm').count(), 0);
    await panel.getByText('Go to line').click();
    await says(editor.statusBar, /Ln 31,/);
    await editor.page.locator('.squiggly-error').first().waitFor();
    await editor.statusBar.locator('[id="status.problems"]').click();
    const problems = editor.page.locator('.markers-panel');
    await says(problems, /This line leaks.*Ln 31,.*input-1.edges.*input-2.edges/s);
    await editor.screenshot('leak');
    await problems.getByText('input-2.edges').dblclick();
    await editor.page.locator('.tab', { hasText: 'input-2.edges' }).waitFor();
    await editor.command('View: Toggle Panel Visibility');
  });

  it('goes stale when an imported file changes, and shows a leak and the console of one', async () => {
    await editor.startOver('main.oblivious.ts');
    await editor.codeLens('Check for Leaks').click();
    const panel = await editor.panel('.verdict');
    await says(panel.locator('.verdict'), /Proved oblivious/);
    await says(editor.page.locator('.output-view .view-lines'), /the last end is odd: [01]/);
    await editor.screenshot('proved');
    await editor.command('View: Toggle Panel Visibility');
    writeFileSync(join(editor.folder, 'helper.ts'), `// Changed on disk.\n${HELPER}`);
    await says(panel.locator('.status'), /Stale/);

    await editor.line('await repeat').click();
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type(' await repeat(edges, odd);');
    await editor.codeLens('Check for Leaks').click();
    await says(panel.locator('.verdict.different'), /helper.ts:3 This loop’s length depends on/);
    await panel.getByText('Go to line').click();
    await editor.page.locator('.monaco-editor[data-uri$="/helper.ts"] .squiggly-error').first().waitFor();
    await says(editor.statusBar, /Ln 3,/);
    await editor.screenshot('leak-in-helper');
    await editor.page.keyboard.type('i < 1');
    await says(panel.locator('.status'), /Stale/);
    await panel.getByText('Run again').click();
    await says(panel.locator('.verdict'), /Proved oblivious/);
  });

  it('is amber with its suspects, if there is neither a witness nor a proof', async () => {
    await editor.startOver('balanced.oblivious.js');
    await editor.command('Oblivious: Check for Leaks');
    const panel = await editor.panel('.verdict.suspect');
    await says(panel.locator('.verdict'), /not proved: 1 suspect.*This branch decides/s);
    await panel.getByText('balanced.oblivious.js:4').click();
    await says(editor.statusBar, /Ln 4, Col 10 \(5 selected\)/);
    await editor.screenshot('amber');
  });

  it('lists what a proved algorithm reveals, with a link, and flags it in the trace', async () => {
    await editor.startOver('until-stable.oblivious.ts');
    await editor.codeLens('reveals').waitFor();
    await editor.codeLens('Check for Leaks').click();
    const panel = await editor.panel('.verdict');
    await says(
      panel.locator('.verdict'),
      /Proved, and reveals only: whether any label changed.*pairs revealed the same/s,
    );
    await panel.locator('.reveals button').click();
    await says(editor.statusBar, /Ln 26,/);
    await editor.screenshot('own-reveals');
  });

  it('takes a private source and a public setting from the panel', async () => {
    await editor.startOver('bfs.oblivious.ts');
    await editor.codeLens('Run on a Graph').click();
    const panel = await editor.panel();
    await panel.locator('#source').click();
    await editor.pick('Larch');
    await says(panel.locator('#source'), /source: Larch/);
    await editor.screenshot('bfs');
    await panel.getByRole('textbox', { name: 'Setting rounds' }).fill('1');
    await editor.page.keyboard.press('Enter');
    await showDetails(panel);
    await says(panel.locator('.parameters'), /rounds = 1$/);
    await panel.getByTitle('Result table').first().click();
    await says(panel.locator('.results'), /Alder\s–\s–.*Kapok\s1\s11\sKapok – Larch\s+Larch\s0\s–/s);
  });

  it('keeps a known leak on screen, when one pair of traces matches after all', async () => {
    await editor.startOver('rarely.oblivious.js');
    await editor.command('Oblivious: Check for Leaks');
    const panel = await editor.panel('.verdict.different');
    await panel.getByText('Another twin').click();
    await says(panel.locator('.verdict.unproved'), /^= Identical.*only one pair/s);
    await says(panel.locator('.known-leak'), /Leaks: the trace depends on the input/);
    await editor.screenshot('known-leak');
  });

  it('is in the list, and whatever it does, the store is left clean and the next run works', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('#algorithm [value$="endless.oblivious.js"]');
    await showDetails(panel);
    await says(panel.locator('.usage'), /waited .* for the store \(file:.*bob\)/);

    await choose(panel, 'algorithm', 'endless');
    await runsOnServer(1);
    await panel.locator('#cancel').click();
    await says(panel.locator('.status'), /Cancelled/);
    await runsOnServer(0);

    for (const [name, message] of [
      ['throws', /^Line 3 of throws.oblivious.js: boom/],
      ['dies', /The engine stopped unexpectedly, with code 7/],
      ['queue', /ran out of memory/],
      ['hoards', /ran out of memory/],
    ] as const) {
      await choose(panel, 'algorithm', name);
      await says(panel.locator('.status.failed'), message, 90_000);
      await runsOnServer(0);
    }
    await choose(panel, 'algorithm', 'degrees');
    await says(panel.locator('.headline'), /^12 rows/);
  });

  it('joins the list of an open panel when its file appears, and leaves it when that goes', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    const file = join(editor.folder, 'later.oblivious.js');
    const option = panel.locator('#algorithm [value$="later.oblivious.js"]');
    writeFileSync(file, wrap(''));
    await option.waitFor({ state: 'attached' });
    rmSync(file);
    await option.waitFor({ state: 'detached' });
  });
});

describe('an untrusted workspace', () => {
  const editor = useEditor(() => ({ files: { ...WORKSPACE_STORE, ...WITH_HELPER }, untrusted: true }));

  it('runs the built-in algorithms, but neither its own code nor on its own store', async () => {
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('#algorithm [value$="degrees.oblivious.ts"]');
    await showDetails(panel);
    await says(panel.locator('.usage'), /the store \(memory\)/);
    assert.equal(existsSync(join(editor.folder, 'bob')), false);
    await choose(panel, 'algorithm', 'degrees');
    await says(panel.locator('.status.failed'), /runs only in a trusted workspace/);
    await editor.command('Oblivious: Check Native Program…');
    await says(
      editor.page.locator('.notifications-toasts'),
      /A native program is code, so it runs only in a trusted workspace/,
    );
    await editor.command('Notifications: Clear All Notifications');
  });

  it('colours secrets and marks suspects as they are typed', async () => {
    await editor.startOver('main.oblivious.ts');
    await editor.codeLens('Proved oblivious').waitFor();
    const coloured = () =>
      editor.page
        .locator('.editor-instance .view-line span span')
        .evaluateAll((spans) =>
          spans.filter((span) => getComputedStyle(span).color === 'rgb(255, 128, 192)').map((span) => span.textContent),
        );
    await eventually(async () => assert.deepEqual(await coloured(), ['edge', 'odd', 'edge', 'u', 'odd']));

    await editor.line('await repeat').click();
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type('\nwhile (odd) await repeat(edges, 2);');
    await editor.page.locator('.squiggly-warning').waitFor();
    await editor.codeLens('Not proved: 1 suspect').click();
    const sentence = /This loop’s length depends on `odd`, which line 4 sets from a row; loop a public number of times/;
    await says(
      editor.page.locator('.markers-panel'),
      new RegExp(`${sentence.source}.*Ln 7, Col 10.*Ln 4.*The secret is a row`, 's'),
    );
    await editor.screenshot('suspect');
  });
});
