import assert from 'node:assert/strict';
import { join } from 'node:path';
import { compile } from '../support/native';
import { needsValgrind } from '../support/valgrind';
import { boxOf, exported, says, showDetails, useEditor } from './suite';

describe('a native program', () => {
  needsValgrind();
  const editor = useEditor();
  before(() => compile(join(editor.folder, 'sort-names.c'), join(editor.folder, 'sort-names')));

  it('goes from three questions to its leaking line', async () => {
    await editor.startOver('sort-names.c');
    await editor.command('Oblivious: Check Native Program…');
    await editor.answer(/The program to check/, join(editor.folder, 'sort-names'));
    await editor.pick(/^sort_names$/);
    await editor.answer(/Its secret input/, join(editor.folder, 'names.txt'));
    await editor.answer(/Its arguments/, '{}');
    const panel = await editor.panel();
    await says(panel.locator('.verdict.different'), /trace of sort_names depends on the input.*sort-names.c:25/s);
    await editor.page.locator('.squiggly-error').first().waitFor();
    await editor.hover('swap_if(memcmp', /\d+ reads, \d+ writes and \d+ branches on names.txt/);
    await editor.screenshot('native');

    const plot = panel.locator('.bob canvas').first();
    const { width, height } = await boxOf(plot);
    await plot.click({ position: { x: 0.6 * width, y: 0.6 * height } });
    await says(panel.locator('.inspector'), /Access [\d,]+: .*sort-names.c:\d+/s);
    await says(editor.page.locator('.monaco-editor .active-line-number').first(), /^(1[5-8]|2[3-5])$/);
    await showDetails(panel);
    const counts = await panel.locator('.rounds [aria-level="1"] td:is(:nth-child(2), :nth-child(3))').allInnerTexts();
    const accesses = counts.reduce((sum, cell) => sum + Number(cell.replaceAll(',', '')), 0);
    await says(panel.locator('.bob .side-title').first(), new RegExp(` ${accesses.toLocaleString('en-US')} accesses`));
    await editor.screenshot('native-access');
    assert.equal((await exported(editor, panel, 'Trace · names.txt', 'native.otrace'))[6], 2);
  });

  it('is remembered, and its saved trace opens', async () => {
    await editor.startOver('native.otrace');
    await says((await editor.panel()).locator('.bob'), /[\d,]+ loads · [\d,]+ stores/);
    await editor.screenshot('native-saved');
    await editor.command('Oblivious: Check Native Program…');
    await says(editor.page.locator('.quick-input-widget'), /sort_names\s*in sort-names, on names.txt/);
    await editor.page.keyboard.press('Escape');
  });
});
