/** Drives a real VS Code, with the packaged extension installed, by keyboard and mouse. For the tests and the benchmark. */
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { Frame, Locator, Page } from 'playwright-core';
import { CLOSE_ALL, Instance, OPEN_PALETTE, SETTINGS, write, type InstanceOptions } from './instance';

const ROOT = join(__dirname, '../..');

export interface EditorOptions extends InstanceOptions {
  /** Added to a copy of the examples. */
  files?: Record<string, string | Uint8Array>;
  /** Opens a workspace that has no folders, in place of the folder with the files. */
  folderless?: boolean;
  /** Runs first in every frame. */
  initScript?: string;
}

/** Retries until `check` passes, and fails with its last error. */
export async function eventually<T>(check: () => T | Promise<T>, timeout = 30_000): Promise<T> {
  for (const deadline = Date.now() + timeout; ; await new Promise((resolve) => setTimeout(resolve, 50))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Waits until the element's text matches, and returns it. */
export function says(element: Locator, expected: RegExp, timeout?: number): Promise<string> {
  return eventually(async () => {
    const text = (await element.allInnerTexts()).join('\n').replaceAll('\u00a0', ' ');
    assert.match(text, expected);
    return text;
  }, timeout);
}

export class Editor {
  folder!: string;
  private instance!: Instance;
  private isShared = false;

  get page(): Page {
    return this.instance.page;
  }

  /** Holds the profile and the temporary files. */
  get home(): string {
    return this.instance.home;
  }

  /** Errors and policy violations in our webviews. */
  get errors(): string[] {
    return this.instance.errors;
  }

  /** @param shared one that has started, to use in place of a new one. */
  async start(options: EditorOptions = {}, shared?: Instance): Promise<void> {
    const { files = {}, folderless, initScript } = options;
    this.isShared = shared !== undefined;
    this.instance = shared ?? new Instance();
    if (!shared) await this.instance.start(options);
    const place = mkdtempSync(join(this.home, 'w'));
    this.folder = join(place, 'graphs');
    cpSync(join(ROOT, 'examples'), this.folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) write(join(this.folder, name), content);
    if (folderless) {
      const workspace = join(place, 'empty.code-workspace');
      write(workspace, '{ "folders": [] }');
      await this.instance.open({ workspace }, initScript);
      await this.command('Oblivious: Open Example Graph');
    } else {
      await this.instance.open({ folder: this.folder }, initScript);
      await this.page.locator('.explorer-item').first().waitFor({ timeout: 60_000 });
      await this.open('islands.edges');
    }
    await this.codeLens('Run Oblivious MST').waitFor({ timeout: 60_000 });
  }

  async stop(): Promise<void> {
    await (this.isShared ? this.instance.reset() : this.instance?.stop());
  }

  /** Replaces the user's settings, by typing them in. */
  async configure(settings: object): Promise<void> {
    await this.command('Preferences: Open User Settings (JSON)');
    await this.page.locator('.monaco-editor[data-uri$="/settings.json"] .view-line').first().click();
    await this.page.keyboard.press('Control+a');
    await this.page.keyboard.press('Delete');
    await this.page.keyboard.insertText(JSON.stringify({ ...SETTINGS, ...settings }));
    await this.page.locator('.tab.dirty').waitFor();
    await this.page.keyboard.press('Control+s');
    await this.page.locator('.tab.dirty').waitFor({ state: 'detached' });
    await this.command('View: Close Editor');
  }

  async command(title: string): Promise<void> {
    await this.palette(`>${title}`, title);
  }

  async open(name: string): Promise<void> {
    await this.palette(name, name);
    if (!/\.o(trace|graph)$/.test(name))
      await this.page.locator(`.monaco-editor[data-uri$="/${name}"] .view-line`).first().waitFor();
  }

  /** Chooses one of our commands from a file's menu in the Explorer. */
  async commandOn(name: string, title: string): Promise<void> {
    const item = (label: string): Locator => this.page.getByRole('menuitem', { name: label });
    // The rows move while the Explorer learns of new files, and that closes the menu.
    await eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.page.locator('.explorer-item', { hasText: name }).click({ button: 'right', timeout: 3000 });
      await says(this.page.locator('.explorer-folders-view .monaco-list-row.focused'), new RegExp(name), 3000);
      await item('Oblivious').hover({ timeout: 3000 });
      await item(title).hover({ timeout: 3000 });
      await says(this.page.locator('.monaco-menu .action-item.focused'), new RegExp(title), 3000);
    });
    // A menu ignores the mouse for its first moments, and never a key.
    await this.page.keyboard.press('Enter');
  }

  /** Closes everything without saving, and opens one file. */
  async startOver(name: string): Promise<void> {
    const tabs = this.page.locator('.tab');
    const dirty = this.page.locator('.tab.dirty');
    while ((await dirty.count()) > 0) {
      const open = await tabs.count();
      await dirty.first().click();
      await this.command('View: Revert and Close Editor');
      await eventually(async () => assert.ok((await tabs.count()) < open, 'the tab is still open'));
    }
    // A webview that is still loading swallows keys.
    await eventually(async () => {
      await this.page.keyboard.press(CLOSE_ALL);
      await eventually(async () => assert.equal(await tabs.count(), 0), 2000);
    });
    await this.open(name);
  }

  /** Clicks a row of the quick pick that is open. */
  async pick(label: string | RegExp): Promise<void> {
    await this.row(label).click();
  }

  /** Types into the quick input that is open once it shows `prompt`, and accepts. */
  async answer(prompt: RegExp, text: string): Promise<void> {
    await says(this.page.locator('.quick-input-widget'), prompt);
    const input = this.page.locator('.quick-input-widget input[type=text]');
    // A file dialog fills in its suggestion a moment after it opens.
    await eventually(async () => {
      await input.fill(text);
      await this.page.waitForTimeout(400);
      assert.equal(await input.inputValue(), text);
    });
    await input.press('Enter');
  }

  /** The content of the webview in view, once it has all of `selector` in it. */
  panel(selector = 'body[data-status="done"] [data-plotted]', timeout = 60_000): Promise<Frame> {
    return eventually(async () => {
      const outer = await this.page.locator('iframe.webview.ready:visible').last().elementHandle({ timeout: 1000 });
      const inner = await (await outer?.contentFrame())?.$('#active-frame');
      const frame = await inner?.contentFrame();
      assert.ok(frame && (await frame.locator(selector).count()) > 0, `the panel has no ${selector}`);
      return frame;
    }, timeout);
  }

  codeLens(title: string): Locator {
    return this.page.locator('.codelens-decoration a', { hasText: title });
  }

  line(text: string): Locator {
    return this.page.locator('.editor-instance .view-line', { hasText: text }).first();
  }

  /** Rests the pointer on a line until its hover says what is expected, and returns the hover. */
  async hover(line: string, expected: RegExp): Promise<Locator> {
    const hover = this.page.locator('.monaco-editor .monaco-hover:visible');
    await eventually(async () => {
      await this.page.mouse.move(2, 400);
      await hover.waitFor({ state: 'hidden', timeout: 2000 });
      const box = await boxOf(this.line(line));
      await this.page.mouse.move(box.x + 8, box.y + box.height / 2);
      await this.page.mouse.move(box.x + 12, box.y + box.height / 2, { steps: 4 });
      await says(hover, expected, 3000);
    });
    return hover;
  }

  async goToLine(line: number): Promise<void> {
    await this.page.keyboard.press('Control+g');
    await this.page.keyboard.type(String(line));
    await this.page.keyboard.press('Enter');
  }

  get dialog(): Locator {
    return this.page.locator('.monaco-dialog-box');
  }

  /** Presses a button of the modal dialog, once it has that one. */
  async press(label: string): Promise<void> {
    await this.dialog.getByRole('button', { name: label, exact: true }).click();
  }

  get statusBar(): Locator {
    return this.page.locator('.statusbar');
  }

  async screenshot(name: string): Promise<void> {
    // Canvases draw on the next frame.
    await this.page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
    await this.page.screenshot({ animations: 'disabled', path: join(ROOT, 'test-results', `${name}.png`) });
  }

  private row(label: string | RegExp): Locator {
    return this.page
      .locator('.quick-input-list .monaco-list-row')
      .filter({ has: this.page.getByText(label, { exact: true }) })
      .first();
  }

  /** An exact match is not always the first row, and early on the palette may not know of it yet. */
  private async palette(text: string, label: string): Promise<void> {
    const input = this.page.locator('.quick-input-widget input[type=text]');
    await eventually(async () => {
      // F1 would first list every command, which takes longer than all the rest.
      if (await input.isVisible()) await input.fill('', { timeout: 3000 });
      else await this.page.keyboard.press(OPEN_PALETTE);
      await input.fill(text, { timeout: 3000 });
      await this.row(label).waitFor({ timeout: 3000 });
      for (let tries = 0; !(await this.row(label).getAttribute('class'))?.includes('focused'); tries++) {
        assert.ok(tries < 20, `cannot reach "${label}"`);
        await this.page.keyboard.press('ArrowDown');
      }
    }, 60_000);
    await this.page.keyboard.press('Enter');
  }
}

export async function boxOf(element: Locator): Promise<{ x: number; y: number; width: number; height: number }> {
  const box = await element.boundingBox();
  assert.ok(box, 'the element is not on screen');
  return box;
}

/** Chooses from one of the toolkit's dropdowns. */
export async function choose(panel: Frame, id: string, option: string | RegExp): Promise<void> {
  await panel.locator(`#${id}`).click();
  await panel.locator(`#${id} vscode-option`, { hasText: option }).first().click();
}
