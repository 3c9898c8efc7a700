/** Opens an editor with the extension and an example: the user's own VS Code if there is one, or else code-server. */
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { name, publisher } from '../package.json';
import { CACHE } from './editor/install';
import { findOwnEditor, runEditor, type OwnEditor } from './editor/own-editor';
import { script } from './editor/programs';
import { startServer, VSIX } from './editor/server';

const ROOT = join(__dirname, '..');
const EXAMPLES = join(ROOT, 'examples');
const EXAMPLE = join(EXAMPLES, 'islands.edges');
const ID = `${publisher}.${name}`;
const FIRST_STEP = 'There, press F1 and pick "Oblivious: Run Oblivious MST".';
const SETTINGS = {
  // The panel needs the room that the chat view would take.
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  // The address names a file to open, and without this a reload would open that one alone.
  'window.restoreWindows': 'preserve',
};

function openOwnEditor({ path, remote }: OwnEditor): void {
  const code = (...args: string[]): string => {
    const { ok, output } = runEditor(path, args);
    if (!ok) throw new Error(`${path} ${args[0]} failed: ${output}`);
    return output;
  };
  if (remote) {
    // The remote command ignores --extensionDevelopmentPath, and exits 0 whatever happens.
    const said = code('--install-extension', VSIX, '--force');
    if (!code('--list-extensions').split(/\s+/).includes(ID))
      throw new Error(`The editor did not install ${VSIX}. It said: ${said}`);
    console.log(
      `This terminal is remote, so the extension was installed. To remove it: ${basename(path)} --uninstall-extension ${ID}`,
    );
    code('--reuse-window', EXAMPLE);
  } else {
    // A development window has the extension without it being installed in the user's profile.
    code('--new-window', `--extensionDevelopmentPath=${ROOT}`, EXAMPLES, EXAMPLE);
  }
  console.log(`${basename(EXAMPLE)} is opening in your editor. ${FIRST_STEP}`);
}

async function openCodeServer(): Promise<void> {
  const profile = join(CACHE, 'profile');
  const settings = join(profile, 'User/settings.json');
  const old = existsSync(settings) ? readFileSync(settings, 'utf8') : '{}';
  mkdirSync(dirname(settings), { recursive: true });
  // The user may have added settings and comments, so ours go in front of those as text.
  const lacking = Object.entries(SETTINGS).filter(([key]) => !old.includes(`"${key}"`));
  const lines = lacking.map(([key, value]) => `\n  "${key}": ${JSON.stringify(value)},`);
  writeFileSync(settings, old.replace('{', `{${lines.join('')}`));
  const password = randomBytes(12).toString('base64url');
  const env = { ...process.env, PASSWORD: password, HASHED_PASSWORD: undefined };
  const server = await startServer({ profile, flags: ['--auth', 'password', EXAMPLES], env });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, server.stop);
  const payload = JSON.stringify([['openFile', `vscode-remote://${new URL(server.url).host}${EXAMPLE}`]]);
  console.log(
    `\nOpen      ${server.url}?${new URLSearchParams({ folder: EXAMPLES, payload })}\nPassword  ${password}\n`,
  );
  console.log(`${FIRST_STEP} Ctrl-C here stops the editor.`);
  await server.exited;
}

script(() => {
  const editor = findOwnEditor();
  return editor ? openOwnEditor(editor) : openCodeServer();
});
