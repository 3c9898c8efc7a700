import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { describeError, runCommandLine } from '../../src/cli/run-command';
import { Terminal } from '../../src/cli/terminal';

// Mocha's hooks. The benchmarks use this file too, and their types are checked.
declare function before(hook: () => unknown): void;
declare function after(hook: () => unknown): void;

export const ROOT = join(__dirname, '../..');
/** `npm test` builds it first. */
export const CLI = join(ROOT, 'dist/cli.js');

/** The built command, in processes of its own. */
export function oblivious(
  args: string[],
  options: { input?: string | Uint8Array; cwd?: string; env?: NodeJS.ProcessEnv } = {},
) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** The same in this process, which saves starting two. One call at a time, since it changes the working folder. */
export async function inProcess(args: string[], { cwd = ROOT, input = '' }: { cwd?: string; input?: string } = {}) {
  const said = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof said) =>
    new Writable({ write: (text, _, done) => ((said[name] += text), done()) });
  const terminal = new Terminal(stream('stdout'), stream('stderr'));
  const before = process.cwd();
  process.chdir(cwd);
  const status = await runCommandLine(args, { terminal, readStdin: async () => Buffer.from(input) })
    .catch((error) => (terminal.warn(describeError(error)), 2))
    .finally(() => process.chdir(before));
  return { status, ...said };
}

/** The command line in a temporary folder, which the tests of the enclosing suite share. */
export function useCommandLine() {
  let cwd = '';
  before(() => (cwd = mkdtempSync(join(tmpdir(), 'cli-'))));
  after(() => cwd && rmSync(cwd, { recursive: true }));

  const path = (name = '') => join(cwd, name);
  const call = (...args: string[]) => inProcess(args, { cwd });
  return {
    /** Of a file in the folder, or of the folder itself. */
    path,
    call,
    /** For what takes a process of its own. */
    spawned: (...args: string[]) => oblivious(args, { cwd }),
    json: async (...args: string[]) => JSON.parse((await call(...args, '--json')).stdout),
    /** Writes a file, and returns its name. */
    file: (name: string, content: string | Uint8Array) => (writeFileSync(path(name), content), name),
    read: (name: string) => readFileSync(path(name), 'utf8'),
    /** Asserts that the command ends in an error of one line. */
    async fails(args: string[], message: RegExp) {
      const { status, stdout, stderr } = await call(...args);
      assert.deepEqual([status, stdout, stderr.trimEnd().split('\n').length], [2, '', 1], stderr);
      assert.match(stderr, message);
    },
  };
}
