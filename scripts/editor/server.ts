import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { installCodeServer } from './install';
import { OLDEST, type EditorVersion } from './versions';

export const VSIX = join(__dirname, '../../oblivious-graph-explorer.vsix');

export interface ServerOptions {
  readonly version?: EditorVersion;
  /** Holds the profile and the installed extension. */
  readonly profile: string;
  readonly flags: readonly string[];
  /** The extension host inherits this. */
  readonly env: NodeJS.ProcessEnv;
}

export interface Server {
  readonly url: string;
  readonly exited: Promise<unknown>;
  stop(): void;
}

/** Starts code-server on a free loopback port, with the packaged extension installed. */
export async function startServer({ version, profile, flags, env: given }: ServerOptions): Promise<Server> {
  const [node, entry] = installCodeServer(version);
  // The first three would override the address, and the empty gallery keeps the editor offline.
  const env = {
    ...given,
    PORT: undefined,
    CODE_SERVER_HOST: undefined,
    VSCODE_IPC_HOOK_CLI: undefined,
    EXTENSIONS_GALLERY: '{}',
  };
  const common = [
    entry,
    '--config',
    '/dev/null',
    '--user-data-dir',
    profile,
    '--extensions-dir',
    join(profile, 'extensions'),
  ];
  execFileSync(node, [...common, '--install-extension', VSIX, '--force'], { env, stdio: 'pipe' });

  const quiet = [
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-getting-started-override',
    '--disable-proxy',
    // Loopback gains nothing by it, and the extension host would wait on a helper thread for each message.
    ...(version === OLDEST ? [] : ['--vscode-option=disable-websocket-compression']),
  ];
  const child = spawn(node, [...common, '--bind-addr', '127.0.0.1:0', ...quiet, ...flags], { env, detached: true });
  const exited = once(child, 'exit');
  const stop = (): void => {
    // The whole group, which has the extension hosts in it.
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
  };
  process.once('exit', stop);
  child.once('exit', () => process.off('exit', stop));

  let log = '';
  const url = await new Promise<string>((resolve, reject) => {
    const hear = (chunk: Buffer): void => {
      log = (log + chunk.toString()).slice(-4000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(log)?.[1];
      if (address) resolve(address);
    };
    child.stdout.on('data', hear);
    child.stderr.on('data', hear);
    exited.then(() => reject(new Error(`code-server did not start:\n${log}`)), reject);
  });
  return { url, exited, stop };
}
