/** Drives a real VS Code, with the packaged extension installed, by keyboard and mouse. For the tests and the benchmark. */
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { chromium, type Browser, type Frame, type Locator, type Page } from 'playwright-core';
import { findBrowser } from './programs';
import { startServer, type Server } from './server';
import type { EditorVersion } from './versions';

const ROOT = join(__dirname, '../..');

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.reduceMotion': 'on',
  // A tab's tooltip would open under the resting pointer, and cover the panel.
  'workbench.hover.delay': 600_000,
  'workbench.editor.enablePreview': false,
  'workbench.editor.useModal': 'off',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.colorTheme': 'Dark Modern',
  'security.workspace.trust.startupPrompt': 'never',
  'chat.disableAIFeatures': true,
  'remote.autoForwardPorts': false,
  // Otherwise code-server still looks for open ports, and forks the extension host every few seconds to do so.
  'remote.autoForwardPortsSource': 'output',
  'json.schemaDownload.enable': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.autoClosingBrackets': 'never',
  'editor.autoClosingQuotes': 'never',
  'editor.quickSuggestions': { other: 'off' },
};

export interface EditorOptions {
  version?: EditorVersion;
  /** Added to a copy of the examples. */
  files?: Record<string, string | Uint8Array>;
  untrusted?: boolean;
  /** Opens a workspace that has no folders, in place of the folder with the files. */
  folderless?: boolean;
  /** The files of other extensions to install. */
  extensions?: Record<string, string>;
  /** Variables for the extension, which gets none of ours. */
  env?: NodeJS.ProcessEnv;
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
  page!: Page;
  folder!: string;
  /** Errors and policy violations in our webviews. */
  readonly errors: string[] = [];
  /** Holds the profile and the temporary files. */
  home!: string;
  private server?: Server;
  private browser?: Browser;

  async start(options: EditorOptions = {}): Promise<void> {
    const { version, files = {}, untrusted, folderless, extensions = {}, initScript } = options;
    this.home = mkdtempSync(join(tmpdir(), 'editor-'));
    this.folder = join(this.home, 'graphs');
    cpSync(join(ROOT, 'examples'), this.folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) write(join(this.folder, name), content);
    write(join(this.home, 'profile/User/settings.json'), JSON.stringify(SETTINGS));
    for (const [name, content] of Object.entries(extensions))
      write(join(this.home, 'profile/extensions', name), content);
    const flags = ['--auth', 'none', ...(untrusted ? [] : ['--disable-workspace-trust'])];
    const env = {
      PATH: process.env.PATH,
      HOME: this.home,
      TMPDIR: this.home,
      AWS_EC2_METADATA_DISABLED: 'true',
      ...options.env,
    };
    this.server = await startServer({ version, profile: join(this.home, 'profile'), flags, env });
    this.browser = await chromium.launch({
      executablePath: findBrowser(),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 900 } });
    if (initScript) await this.page.addInitScript(initScript);
    const ours = /dist\/webview|Content Security Policy.*'nonce-/;
    this.page.on('pageerror', ({ stack = '' }) => ours.test(stack) && this.errors.push(stack));
    this.page.on('console', (message) => {
      const text = `${message.text()} ${message.location().url}`;
      if (['error', 'warning'].includes(message.type()) && ours.test(text)) this.errors.push(text);
    });
    if (folderless) {
      const workspace = join(this.home, 'empty.code-workspace');
      write(workspace, '{ "folders": [] }');
      await this.page.goto(`${this.server.url}?${new URLSearchParams({ workspace })}`);
      await this.command('Oblivious: Open Example Graph');
    } else {
      await this.page.goto(`${this.server.url}?${new URLSearchParams({ folder: this.folder })}`);
      await this.open('islands.edges');
    }
    await this.codeLens('Run Oblivious MST').waitFor({ timeout: 60_000 });
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    this.server?.stop();
    await this.server?.exited;
    if (this.home) rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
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
    if (!name.endsWith('.otrace'))
      await this.page.locator(`.monaco-editor[data-uri$="/${name}"] .view-line`).first().waitFor();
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
    await this.command('View: Close All Editor Groups');
    await eventually(async () => assert.equal(await tabs.count(), 0));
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

  get statusBar(): Locator {
    return this.page.locator('.statusbar');
  }

  async screenshot(name: string): Promise<void> {
    // Hovers fade in, and canvases draw on the next frame.
    await this.page.waitForTimeout(400);
    await this.page.screenshot({ path: join(ROOT, 'test-results', `${name}.png`) });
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
      if (!(await input.isVisible())) await this.page.keyboard.press('F1');
      await input.fill('', { timeout: 3000 });
      await input.fill(text);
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

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
