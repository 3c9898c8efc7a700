// Which editor `npm start` picks. test/editor/installed.test.ts drives a real remote one.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './support/cli';

describe('npm start', () => {
  let home: string;
  beforeEach(() => (home = mkdtempSync(join(tmpdir(), 'start-'))));
  afterEach(() => rmSync(home, { recursive: true }));

  /** Stands in for `code`: it notes its arguments, and says the same whatever they are. */
  function fakeEditor(place: string, says = '1.95.3'): string {
    const path = join(home, place);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `#!/bin/sh\necho "$@" >> '${home}/calls'\necho '${says}'\n`, { mode: 0o755 });
    return path;
  }
  function node(code: string, env = {}) {
    const options = { cwd: ROOT, encoding: 'utf8', env: { HOME: home, PATH: join(home, 'bin'), ...env } } as const;
    return spawnSync(process.execPath, ['--require', 'tsx/cjs', '-e', code], options);
  }
  const start = (env = {}) => node('require("./scripts/start")', env);
  const found = (platform = 'linux', env = {}) =>
    node(
      `const { findOwnEditor } = require("./scripts/editor/own-editor");
       Object.defineProperty(process, "platform", { value: "${platform}" });
       process.stdout.write(findOwnEditor()?.path ?? "none")`,
      env,
    );

  it('opens a development window in a desktop editor, and installs nothing', () => {
    fakeEditor('bin/code');
    assert.equal(start().status, 0);
    const calls = readFileSync(join(home, 'calls'), 'utf8');
    assert.ok(calls.includes(`--extensionDevelopmentPath=${ROOT} `) && !calls.includes('--install'), calls);
  });

  it('fails if a remote editor exits 0 and has not installed the extension', () => {
    fakeEditor('bin/code');
    const { status, stderr } = start({ VSCODE_IPC_HOOK_CLI: join(home, 'unused.sock') });
    assert.equal(status, 1);
    assert.match(stderr, /did not install/);
  });

  it('finds the application on macOS when it is not on PATH', () => {
    const path = fakeEditor('Applications/Visual Studio Code.app/Contents/Resources/app/bin/code');
    assert.equal(found('darwin').stdout, path);
    assert.equal(found('linux').stdout, 'none');
  });

  it('passes over an editor that is too old, has no window to talk to, or has no screen', () => {
    for (const says of ['1.89.1', 'Command is only available in WSL or inside a Visual Studio Code terminal.']) {
      fakeEditor('bin/code', says);
      const { stdout, stderr } = found();
      assert.equal(stdout, 'none');
      assert.ok(stderr.includes(says), stderr);
    }
    const path = fakeEditor('bin/code');
    assert.equal(found('linux', { SSH_CONNECTION: 'yes' }).stdout, 'none');
    assert.equal(found('linux', { SSH_CONNECTION: 'yes', DISPLAY: ':10' }).stdout, path);
  });
});
