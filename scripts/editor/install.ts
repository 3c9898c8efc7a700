/** Installs code-server, a real VS Code for the browser. It takes about a minute and 800 MB, once. */
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { findProgram, installPackages, unpack } from './programs';
import { installNode, nodePackage } from './runtime';
import { NEWEST, OLDEST } from './versions';

export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'oblivious-graph-explorer');

/** Returns the command that starts it. */
export function installCodeServer(version = NEWEST): [string, string] {
  const home = join(CACHE, `code-server-${version.codeServer}`);
  const [node, server, stamp] = ['node', 'server', 'installed'].map((name) => join(home, name));
  if (!existsSync(stamp)) {
    const fallback = nodePackage();
    if (!['python3', 'make', 'g++'].every((tool) => findProgram(tool))) {
      installPackages('code-server compiles a few small addons.', ['python3', 'make', 'g++']);
    }
    console.error(`Installing code-server into ${home}…`);
    rmSync(home, { recursive: true, force: true });
    installNode(node, version.node, fallback);
    unpack(`code-server@${version.codeServer}`, server);
    // This is its own install script's work. `npm ci` would not do: one of its lock files is incomplete.
    const flags = ['--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
    if (version === OLDEST) flags.push('--legacy-peer-deps');
    for (const folder of ['.', 'lib/vscode', 'lib/vscode/extensions'])
      npm(node, join(server, folder), 'install', ...flags);
    for (const [folder, addons] of Object.entries(version.addons))
      npm(node, join(server, folder), 'rebuild', ...addons);
    if (version === OLDEST) addRipgrep(server);
    writeFileSync(stamp, '');
  }
  return [join(node, 'bin/node'), join(server, 'out/node/entry.js')];
}

/** The editor finds files with it, and an old one would download it from GitHub. */
function addRipgrep(server: string): void {
  if (!findProgram('rg')) installPackages('The oldest editor needs ripgrep.', ['ripgrep']);
  const copy = join(server, 'lib/vscode/node_modules/@vscode/ripgrep/bin/rg');
  cpSync(findProgram('rg') ?? 'rg', copy, { dereference: true });
}

function npm(node: string, cwd: string, ...args: string[]): void {
  const env = {
    ...process.env,
    PATH: join(node, 'bin') + delimiter + process.env.PATH,
    npm_config_nodedir: node,
    npm_config_build_from_source: 'true',
    // conda-forge keeps libuv's headers beside Node's, not among them.
    CPLUS_INCLUDE_PATH: join(node, 'include'),
    JOBS: 'max',
  };
  execFileSync('npm', [...args, '--loglevel=error'], { cwd, env, encoding: 'utf8' });
}
