/** code-server with the packaged extension, and a browser to show it. One workspace after another can open in them. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { findBrowser } from './programs';
import { startServer, type Server } from './server';
import type { EditorVersion } from './versions';

const VIEWPORT = { width: 1400, height: 900 };

export const SETTINGS = {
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
  // Without a GPU each blink costs a whole frame.
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'editor.autoClosingBrackets': 'never',
  'editor.autoClosingQuotes': 'never',
  'editor.quickSuggestions': { other: 'off' },
};

export const [OPEN_PALETTE, CLOSE_ALL] = ['F6', 'F7'];
const KEYS = [
  // With this prefix it lists nothing yet.
  { key: OPEN_PALETTE, command: 'workbench.action.quickOpen', args: ':' },
  { key: CLOSE_ALL, command: 'workbench.action.closeAllGroups' },
];

export interface InstanceOptions {
  version?: EditorVersion;
  untrusted?: boolean;
  /** The files of other extensions to install. */
  extensions?: Record<string, string>;
  /** Variables for the extension, which gets none of ours. */
  env?: NodeJS.ProcessEnv;
}

export class Instance {
  page!: Page;
  /** Holds the profile and the temporary files. */
  readonly home = mkdtempSync(join(tmpdir(), 'editor-'));
  /** Errors and policy violations in our webviews. */
  readonly errors: string[] = [];
  private server?: Server;
  private browser?: Browser;
  private initScript?: { dispose(): Promise<void> };

  async start({ version, untrusted, extensions = {}, env: more }: InstanceOptions = {}): Promise<void> {
    const profile = join(this.home, 'profile');
    this.writeSettings();
    write(join(profile, 'User/keybindings.json'), JSON.stringify(KEYS));
    for (const [name, content] of Object.entries(extensions)) write(join(profile, 'extensions', name), content);
    const flags = ['--auth', 'none', ...(untrusted ? [] : ['--disable-workspace-trust'])];
    const { PATH } = process.env;
    const env = { PATH, HOME: this.home, TMPDIR: this.home, AWS_EC2_METADATA_DISABLED: 'true', ...more };
    this.server = await startServer({ version, profile, flags, env });
    this.browser = await chromium.launch({
      executablePath: findBrowser(),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    this.page = await this.browser.newPage({ viewport: VIEWPORT });
    const ours = /dist\/webview|Content Security Policy.*'nonce-/;
    this.page.on('pageerror', ({ stack = '' }) => ours.test(stack) && this.errors.push(stack));
    this.page.on('console', (message) => {
      const text = `${message.text()} ${message.location().url}`;
      if (['error', 'warning'].includes(message.type()) && ours.test(text)) this.errors.push(text);
    });
  }

  async open(what: { folder: string } | { workspace: string }, initScript?: string): Promise<void> {
    if (initScript) this.initScript = await this.page.addInitScript(initScript);
    await this.page.goto(`${this.server?.url}?${new URLSearchParams(what)}`);
  }

  /** Closes the workspace, which ends its extension host, and forgets all that the editor and the extension remember. */
  async reset(): Promise<void> {
    const { origin } = new URL(this.page.url());
    // Within one origin the browser keeps its process, and with it the editor's compiled code.
    await this.page.goto(`${origin}/healthz`);
    const session = await this.page.context().newCDPSession(this.page);
    await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,local_storage' });
    await session.detach();
    await this.initScript?.dispose();
    this.initScript = undefined;
    await this.page.setViewportSize(VIEWPORT);
    await this.page.mouse.move(0, 0);
    this.writeSettings();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    this.server?.stop();
    await this.server?.exited;
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  private writeSettings(): void {
    write(join(this.home, 'profile/User/settings.json'), JSON.stringify(SETTINGS));
  }
}

export function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
