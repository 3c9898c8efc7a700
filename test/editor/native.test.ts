import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CASES, compile, secret } from '../support/native';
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
    await editor.pick('A file…');
    await editor.answer(/Its secret input/, join(editor.folder, 'names.txt'));
    await editor.answer(/Its arguments/, '{}');
    const panel = await editor.panel();
    await says(panel.locator('.verdict.different'), /trace of sort_names depends on the input.*sort-names.c:25/s);
    await editor.page.locator('.squiggly-error').first().waitFor();
    await editor.hover('swap_if(memcmp', /\d+ loads, \d+ stores and \d+ branches on names.txt/);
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

  async function checkAnother(program: string, name: RegExp, input: string, args = '{}') {
    await editor.command('Oblivious: Check for Leaks');
    await editor.pick('Another program, function or input…');
    await editor.answer(/The program to check/, join(editor.folder, program));
    await editor.pick(name);
    await editor.pick(input.endsWith('/') ? 'A folder of inputs…' : 'A file…');
    await editor.answer(/Its secret input|The folder of its inputs/, join(editor.folder, input));
    await editor.answer(/Its arguments/, args);
  }

  it('takes public bytes and known findings, and says when the binary is out of date', async () => {
    compile(join(editor.folder, 'ticket.c'), join(editor.folder, 'ticket'), '-DCHECK_LEAKS');
    await editor.startOver('ticket.c');
    await checkAnother('ticket', /^admit$/, 'ticket.txt');
    const panel = await editor.panel();
    await says(panel.locator('.verdict.different'), /ticket.c:18/);
    await panel.locator('#public-bytes input').fill('0-15');
    await panel.locator('#public-bytes input').press('Enter');
    await says(panel.locator('.verdict.suspect'), /but 1 suspect.*bytes 0–15.*Suspect: A division/s);
    await panel.locator('#known').click();
    await editor.pick('Accept today’s findings…');
    await editor.answer(/Keep the known findings in/, join(editor.folder, 'known.json'));
    await says(panel.locator('.verdict'), /No leak found in admit, beside 1 known finding.*Known suspect/s);
    await editor.screenshot('native-known');

    await editor.command('View: Focus First Editor Group');
    await editor.open('ticket.c');
    await editor.page.keyboard.type(' ');
    await panel.getByText('Check again').click();
    await says(panel.locator('.verdict'), /Out of date: ticket.c has changed since ticket was built/);
  });

  it('plots the two samples of a randomised leak, on a folder of inputs', async () => {
    copyFileSync(CASES, join(editor.folder, 'cases.c'));
    compile(join(editor.folder, 'cases.c'), join(editor.folder, 'cases'));
    mkdirSync(join(editor.folder, 'keys'));
    for (let seed = 1; seed <= 40; seed++) writeFileSync(join(editor.folder, 'keys', `key${seed}`), secret(32, seed));
    await editor.startOver('cases.c');
    await checkAnother('cases', /^half_padded$/, 'keys/', '{} random');
    await editor.page.locator('.tab.active', { hasText: 'half_padded' }).waitFor();
    const panel = await editor.panel('body');
    await says(panel.locator('.verdict.different'), /It is randomised, but .* in half_padded \(cases.c:\d+\)/, 100_000);
    assert.equal(await panel.locator('.samples .bars').count(), 2);
    await editor.screenshot('native-samples');
  });
});
