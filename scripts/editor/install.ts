/** Installs code-server, a real VS Code for the browser. It takes about a minute and 800 MB, once. */
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { findProgram, installPackages, unpack } from './programs';
import { installNode, nodePackage } from './runtime';

const CODE_SERVER = '4.139.1';

export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'oblivious-graph-explorer');
const HOME = join(CACHE, `code-server-${CODE_SERVER}`);

/** Returns the command that starts it. */
export function installCodeServer(): [string, string] {
  const [node, server, stamp] = ['node', 'server', 'installed'].map((name) => join(HOME, name));
  if (!existsSync(stamp)) {
    const fallback = nodePackage();
    if (!['python3', 'make', 'g++'].every((tool) => findProgram(tool))) {
      installPackages('code-server compiles two small addons.', ['python3', 'make', 'g++']);
    }
    console.error(`Installing code-server into ${HOME}…`);
    rmSync(HOME, { recursive: true, force: true });
    installNode(node, fallback);
    unpack(`code-server@${CODE_SERVER}`, server);
    // This is its own install script's work. `npm ci` would not do: one of its lock files is incomplete.
    for (const folder of ['.', 'lib/vscode', 'lib/vscode/extensions']) {
      npm(join(server, folder), 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund');
    }
    npm(join(server, 'lib/vscode'), 'rebuild', '@vscode/spdlog', '@vscode/native-watchdog');
    writeFileSync(stamp, '');
  }
  return [join(node, 'bin/node'), join(server, 'out/node/entry.js')];
}

function npm(cwd: string, ...args: string[]): void {
  const node = join(HOME, 'node');
  const env = {
    ...process.env,
    PATH: join(node, 'bin') + delimiter + process.env.PATH,
    npm_config_nodedir: node,
    // conda-forge keeps libuv's headers beside Node's, not among them.
    CPLUS_INCLUDE_PATH: join(node, 'include'),
    JOBS: 'max',
  };
  execFileSync('npm', [...args, '--loglevel=error'], { cwd, env, encoding: 'utf8' });
}
