import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { createPrivateFile } from '../../../src/engine/base/private-file';
import { useFolder } from '../storage/places';

(process.platform === 'win32' ? describe.skip : describe)('a private file', () => {
  const folder = useFolder();
  const path = (name: string) => join(folder.path, name);

  it('is its owner’s alone, and can be read back', async () => {
    const file = await createPrivateFile(path('key'));
    await file.write('secret');
    const { buffer } = await file.read(Buffer.alloc(6), 0, 6, 0).finally(() => file.close());
    assert.deepEqual([String(buffer), statSync(path('key')).mode & 0o777], ['secret', 0o600]);
  });

  it('takes the place of no file and no link', async () => {
    writeFileSync(path('file'), 'mine');
    symlinkSync(path('nowhere'), path('link'));
    for (const name of ['file', 'link']) await assert.rejects(createPrivateFile(path(name)), { code: 'EEXIST' });
    assert.equal(readFileSync(path('file'), 'utf8'), 'mine');
  });

  describe('on Windows, with scripts in the place of its programs,', () => {
    const { platform } = process;
    const install = (name: string, script: string) =>
      writeFileSync(path(`System32/${name}.exe`), `#!/bin/sh\n${script}\n`, { mode: 0o700 });
    beforeEach(() => {
      mkdirSync(path('System32'));
      install('whoami', `printf '"pc\\\\\\\\S-1-1-0","S-1-5-21-7-1001"\\r\\n'`);
      process.env.SystemRoot = folder.path;
      Object.defineProperty(process, 'platform', { value: 'win32' });
    });
    afterEach(() => {
      Object.defineProperty(process, 'platform', { value: platform });
      delete process.env.SystemRoot;
      mock.restoreAll();
    });

    it('is restricted to the user before it is handed over', async () => {
      install('icacls', `test -f "$1" && printf '%s\\n' "$@" >"$SystemRoot/asked"`);
      const file = await createPrivateFile(path('a & b'));
      const asked = readFileSync(path('asked'), 'utf8');
      await file.close();
      assert.equal(asked, `${path('a & b')}\n/inheritance:r\n/grant:r\n*S-1-5-21-7-1001:F\n`);
    });

    it('is made with a warning on a disk that has no permissions', async () => {
      install('icacls', 'exit 1');
      const warn = mock.method(process, 'emitWarning', () => {});
      await (await createPrivateFile(path('key'))).close();
      assert.match(String(warn.mock.calls[0].arguments[0]), /key could not be closed to other users/);
    });
  });
});
