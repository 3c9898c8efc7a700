import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { choose, eventually, says, useEditor } from './suite';

const LINES = 'name,bus0,bus1,length_km,operator\nL1,north,east,12.5,A\nL2,east,south,7,B\nL3,south,north,30,A\n';
const LONG = Array.from({ length: 3000 }, (_, row) => `v${row} v${row + 1} ${row + 0.5}\n`).join('');

describe('the reading of a file, in the editor', () => {
  const editor = useEditor(() => ({
    files: {
      'lines.csv': LINES,
      'choice.csv': LINES,
      'tags.edges': 'ann bob 1\nbob cy 2\n#rain ann 3\ncy cy 4\n',
      'words.edges': 'New York Boston 215\nBoston Albany 170\n',
      'long.edges': LONG,
      'odd.log': 'a c 1\nb c 2\n',
      'packed.csv.gz': gzipSync(LINES),
    },
  }));

  /** The text in view, by how it looks. */
  const looks = () =>
    editor.page.locator('.editor-instance .view-lines').evaluate((lines) => {
      const found: Record<string, string[]> = { italic: [], dim: [] };
      const inOrder = [...lines.children].sort((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y);
      for (const line of inOrder) {
        const spans = [...line.querySelectorAll('span > span')];
        const italic = spans.filter((span) => getComputedStyle(span).fontStyle === 'italic');
        const dim = spans.filter((span) => getComputedStyle(span).opacity !== '1');
        for (const [look, some] of Object.entries({ italic, dim }))
          if (some.length > 0) found[look].push(some.map((span) => span.textContent.replace(/\s/g, ' ')).join(''));
      }
      return found;
    });
  const shows = (expected: Record<string, string[]>) =>
    eventually(async () => assert.deepEqual(await looks(), expected));

  async function quickFix(line: number, title: RegExp, screenshot?: string) {
    await editor.goToLine(line);
    const row = editor.page.locator('.action-widget .monaco-list-row', { hasText: title });
    await eventually(async () => {
      await editor.page.keyboard.press('Control+.');
      await row.waitFor({ timeout: 2000 });
    });
    if (screenshot) await editor.screenshot(screenshot);
    while (!(await row.getAttribute('class'))?.includes('focused')) await editor.page.keyboard.press('ArrowDown');
    await editor.page.keyboard.press('Enter');
  }

  it('marks the weights, dims the other columns, and follows the dropdowns of the panel', async () => {
    await editor.startOver('lines.csv');
    await says(editor.codeLens('CSV'), /CSV: 3 vertices, 3 edges · bus0 – bus1 · weight from length_km/);
    await shows({ italic: ['12.5', '7', '30'], dim: ['L1A', 'L2B', 'L3A'] });
    await editor.screenshot('reading');

    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await panel.locator('#options').click();
    await says(panel.locator('#to .selected-value'), /^bus1$/);
    await choose(panel, 'to', 'operator');
    await says(panel.locator('.input'), /^5 vertices · 3 edges/);
    await says(editor.codeLens('CSV'), /bus0 – operator/);
    await editor.screenshot('reading-options');
  });

  it('has a quick fix for each reading of a doubtful line, which runs the panel again', async () => {
    await editor.startOver('tags.edges');
    await shows({ italic: ['1', '2'], dim: ['#rain ann 3', 'cy cy 4'] });
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await editor.line('ann').click();
    await quickFix(3, /as an edge/, 'reading-quick-fix');
    await says(panel.locator('.summary'), /^weight 6 /);
    await says(editor.codeLens('Edge list'), /4 vertices, 3 edges/);

    await panel.locator('#options').click();
    await choose(panel, 'hashtags', 'comments');
    await says(panel.locator('.summary'), /^weight 3 /);
  });

  it('offers the remedies of an error, and a way back from a choice that fails', async () => {
    await editor.startOver('words.edges');
    await editor.codeLens('Choose How to Read…').click();
    await editor.pick('Format');
    await editor.answer(/Format/, 'GML');
    await eventually(async () => assert.ok((await editor.page.locator('.squiggly-error').count()) > 0));
    await quickFix(2, /Read automatically/);
    await quickFix(1, /neighbours/);
    await says(editor.codeLens('Adjacency list'), /6 vertices/);
  });

  it('asks for the ends, and a later run takes them', async () => {
    await editor.startOver('choice.csv');
    await editor.codeLens('CSV').click();
    await editor.pick('From');
    await editor.pick('name');
    await says(editor.codeLens('CSV'), /6 vertices, 3 edges · name – bus1/);
    await editor.command('Oblivious: Run Oblivious MST');
    await says((await editor.panel()).locator('.input'), /^6 vertices/);
  });

  it('marks what scrolls into view, and what is typed', async () => {
    await editor.startOver('long.edges');
    await editor.codeLens('Edge list').waitFor();
    await editor.page.keyboard.press('Control+End');
    await eventually(async () => assert.equal((await looks()).italic.at(-1), '2999.5'));
    await editor.page.keyboard.insertText('v0 v9 77 # back');
    await eventually(async () => {
      const { italic, dim } = await looks();
      assert.deepEqual([italic.at(-1), dim], ['77', ['# back']]);
    });
  });

  it('reads any file on request', async () => {
    await editor.startOver('odd.log');
    await editor.command('Oblivious: Choose How to Read…');
    await says(editor.page.locator('.quick-input-widget'), /Weight\s*automatic \(column 3\)/);
    await editor.pick('Read as a graph');
    await says(editor.codeLens('Edge list'), /3 vertices, 2 edges/);
  });

  it('runs a gzipped file from the Explorer', async () => {
    await editor.startOver('islands.edges');
    await editor.commandOn('packed.csv.gz', 'Run Oblivious MST');
    await says((await editor.panel()).locator('.summary'), /^weight 19\.5 /);
  });
});
