/** Builds the tracer and memcheck's preload on first use, and keeps them in the user's cache. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, symlink } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { UserError } from '../base/errors';
import { execute, outputOf } from './programs';

const PLATFORM = 'amd64-linux';
const CORE = `vgpreload_core-${PLATFORM}.so`;
/** Where Valgrind has expected its tools since version 3.13. */
const LOAD_ADDRESS = '0x58000000';
export const PRELOAD = 'mark-input.so';

export function requireLinux({ platform, arch }: { platform: string; arch: string } = process): void {
  if (platform === 'linux' && arch === 'x64') return;
  const remedy =
    platform === 'win32' ? 'Use WSL, or a remote window on such a machine.' : 'Use a remote window on such a machine.';
  throw new UserError(
    `Checking a native program needs Linux on x86-64, with valgrind, binutils and a C compiler. ${remedy}`,
  );
}

/** The folder that has them. */
export async function cachedTools(): Promise<string> {
  requireLinux();
  const sources = ['tracer.c', 'mark-input.c'].map((name) => readFileSync(join(__dirname, name)));
  const version = await outputOf('valgrind', ['--version']);
  const hash = createHash('sha256')
    .update([version, valgrindPrefix(), ...sources].join('\0'))
    .digest('hex');
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'oblivious-graph-explorer');
  const folder = join(cache, `tracer-${hash.slice(0, 16)}`);
  if (existsSync(folder)) return folder;
  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(`${folder}-`);
  try {
    await buildTools(draft);
    // Another command may have got there first.
    await rename(draft, folder).catch((error) => existsSync(folder) || Promise.reject(error));
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return folder;
}

export async function buildTools(folder: string, warnings: readonly string[] = []): Promise<void> {
  const prefix = valgrindPrefix();
  const holding = (file: string): string => {
    const places = ['include', 'libexec', 'lib/x86_64-linux-gnu', 'lib64', 'lib'].map((place) =>
      join(prefix, place, 'valgrind'),
    );
    const found = places.find((place) => existsSync(join(place, file)));
    if (found) return found;
    throw new UserError(
      `Valgrind’s ${file} is not under ${prefix}. Install its development files, which Fedora calls valgrind-tools-devel and valgrind-devel.`,
    );
  };
  const [headers, libraries] = [holding('pub_tool_basics.h'), holding(`libcoregrind-${PLATFORM}.a`)];
  const archives = ['coregrind', 'vex', 'gcc-sup']
    .map((name) => join(libraries, `lib${name}-${PLATFORM}.a`))
    .filter(existsSync);
  const compile = async (source: string, output: string, flags: string[]): Promise<void> => {
    const { code, stderr } = await execute('cc', [
      '-O2',
      ...warnings,
      join(__dirname, source),
      '-o',
      join(folder, output),
      ...flags,
    ]);
    if (code !== 0)
      throw new UserError(`${source} could not be built with this Valgrind and compiler: ${stderr.trim()}`);
  };
  await Promise.all([
    compile('mark-input.c', PRELOAD, ['-shared', '-fPIC', `-I${dirname(headers)}`]),
    compile('tracer.c', `tracer-${PLATFORM}`, [
      ...['-isystem', headers, '-DVGA_amd64=1', '-DVGO_linux=1', '-DVGP_amd64_linux=1', '-U_FORTIFY_SOURCE'],
      ...['-fno-stack-protector', '-fno-builtin', '-fno-strict-aliasing', '-fno-pie', '-no-pie', '-static'],
      ...[
        '-nodefaultlibs',
        '-nostartfiles',
        '-u',
        '_start',
        `-Wl,-Ttext-segment=${LOAD_ADDRESS}`,
        '-Wl,--wrap=vgPlain_open',
        ...archives,
        '-lgcc',
      ],
    ]),
    symlink(join(holding(CORE), CORE), join(folder, CORE)),
  ]);
}

function valgrindPrefix(): string {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'valgrind'))
    .find(existsSync);
  return dirname(dirname(realpathSync(found ?? '/usr/bin/valgrind')));
}
