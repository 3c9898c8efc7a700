/** Finds the VS Code that the user already has. */
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { engines } from '../../package.json';
import { findProgram } from './programs';

export interface OwnEditor {
  readonly path: string;
  /** The command only forwards to a window on another machine, as in a Remote-SSH, container or Codespaces terminal. */
  readonly remote: boolean;
}

export function findOwnEditor(): OwnEditor | undefined {
  const onPath = ['code', 'code-insiders', 'codium'].flatMap((name) => findProgram(name) ?? []);
  return [...onPath, ...usualPlaces().filter((path) => existsSync(path))]
    .map((path) => ({ path, remote: isRemote(path) }))
    .find(({ path, remote }) => (remote || hasScreen()) && isUsable(path));
}

export function runEditor(path: string, args: readonly string[]): { ok: boolean; output: string } {
  // On Windows `code` is a batch file, which only a shell can start.
  const shell = process.platform === 'win32';
  const [command, ...words] = [path, ...args].map((word) => (shell ? `"${word}"` : word));
  const { status, stdout, stderr, error } = spawnSync(command, words, { encoding: 'utf8', shell });
  return { ok: status === 0, output: error?.message ?? (stdout + stderr).trim() };
}

/** Where the installers put the command, for those who have not added it to PATH. */
function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    const apps = { 'Visual Studio Code': 'code', 'Visual Studio Code - Insiders': 'code', VSCodium: 'codium' };
    return [join(homedir(), 'Applications'), '/Applications'].flatMap((folder) =>
      Object.entries(apps).map(([app, name]) => join(folder, `${app}.app/Contents/Resources/app/bin`, name)),
    );
  }
  if (process.platform !== 'win32') return [];
  const { LOCALAPPDATA, ProgramFiles } = process.env;
  return [LOCALAPPDATA && join(LOCALAPPDATA, 'Programs'), ProgramFiles].flatMap((folder) =>
    folder ? join(folder, 'Microsoft VS Code/bin/code.cmd') : [],
  );
}

function isRemote(path: string): boolean {
  const { VSCODE_IPC_HOOK_CLI } = process.env;
  return Boolean(VSCODE_IPC_HOOK_CLI) || realpathSync(path).includes('remote-cli');
}

/** In a plain SSH session a desktop editor would open on a screen that the user cannot see, if at all. */
function hasScreen(): boolean {
  const { SSH_CONNECTION, DISPLAY, WAYLAND_DISPLAY } = process.env;
  return !SSH_CONNECTION || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** A remote command that has no window prints a complaint in place of its version, and still exits 0. */
function isUsable(path: string): boolean {
  const minorOf = (text: string): number => Number(/^\^?1\.(\d+)\.\d/m.exec(text)?.[1]);
  const { ok, output } = runEditor(path, ['--version']);
  if (ok && minorOf(output) >= minorOf(engines.vscode)) return true;
  console.error(
    `${path} is not a working VS Code ${engines.vscode.slice(1)} or later. It says: ${output.split('\n')[0]}`,
  );
  return false;
}
