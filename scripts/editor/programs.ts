import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const ending = process.platform === 'win32' ? '.cmd' : '';
  return names.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find((path) => existsSync(path));
}

/** Installs Debian packages if we are root where apt is. Otherwise it fails, and says what to install. */
export function installPackages(purpose: string, packages: readonly string[], alternative = ''): void {
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) {
    throw new Error(`${purpose} On Debian or Ubuntu: sudo apt-get install ${packages.join(' ')}${alternative}`);
  }
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } } as const;
  execFileSync('apt-get', ['update', '-qq'], options);
  execFileSync('apt-get', ['install', '-qq', '--yes', '--no-install-recommends', ...packages], options);
}

/** Puts an npm package's files into the folder, and runs none of its scripts. */
export function unpack(spec: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const name = execFileSync('npm', ['pack', spec, '--loglevel=error'], { cwd: folder, encoding: 'utf8' });
  const archive = join(folder, name.trim());
  execFileSync('tar', ['-xzf', archive, '-C', folder, '--strip-components=1', '--no-same-owner']);
  rmSync(archive);
}

export function findBrowser(): string {
  const find = (): string | undefined =>
    process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  if (!find()) {
    const alternative = '\nElsewhere, set CHROMIUM to the path of Chrome or Chromium.';
    installPackages('The editor tests need a browser.', ['chromium', 'fonts-dejavu-core'], alternative);
  }
  return find() ?? 'chromium';
}

/** Runs a script's work, and turns a failure into its message. */
export function script(work: () => unknown): void {
  Promise.resolve()
    .then(work)
    .catch((error: Error) => {
      console.error(error.message);
      process.exitCode = 1;
    });
}
