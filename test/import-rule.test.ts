import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { ROOT } from './support/cli';

describe('the linter’s rule on imports', () => {
  // The files do not exist, so no project has types for them.
  const eslint = new ESLint({ cwd: ROOT, overrideConfig: ts.configs.disableTypeChecked });
  const complaints = async (folder: string, code: string) => {
    const [{ messages }] = await eslint.lintText(code, { filePath: join(ROOT, folder, 'new.ts') });
    assert.ok(!messages.some(({ fatal }) => fatal), messages[0]?.message);
    return messages.filter(({ ruleId }) => ruleId === 'layout/imports').map(({ message }) => message);
  };

  it('refuses each arrow that points the wrong way', async () => {
    for (const [folder, path] of [
      ['src/engine/base', '../trace/trace'],
      ['src/engine/trace', '../formats/write'],
      ['src/engine/graphs', '../storage/memory-store'],
      ['src/engine/catalog', '../runs/run'],
      ['src/engine/formats/readers', '../../primitives/table'],
      ['src/engine/leaks', '../../api/oblivious'],
      ['src/engine/runs', '../../protocol/job'],
      ['src/engine/runs', 'vscode'],
      ['src/protocol', '../worker/main'],
      ['src/worker', '../extension/settings'],
      ['src/worker', 'vscode'],
      ['src/extension/panels', '../../worker/run-job'],
      ['src/extension', '../../webview/base/dom'],
      ['src/cli', '../api'],
      ['src/api', '../cli/files'],
      ['src/extension/decisions', 'vscode'],
      ['webview/graph', '../../src/extension/documents'],
      ['webview', 'node:fs'],
    ]) {
      assert.equal((await complaints(folder, `import type { X } from '${path}';`)).length, 1, `${folder}: ${path}`);
    }
  });

  it('sees every form of import', async () => {
    for (const form of [
      `import '@';`,
      `export * from '@';`,
      `export { x } from '@';`,
      `void import('@');`,
      `type X = import('@').X;`,
    ]) {
      assert.deepEqual(
        await complaints('src/worker', form.replace('@', '../cli/files')),
        ['worker may not import cli/files.'],
        form,
      );
    }
  });

  it('lets the extension name a run’s types, but not start a run', async () => {
    assert.deepEqual(await complaints('src/extension', `import type { Run } from '../engine/runs/run';`), []);
    assert.deepEqual(await complaints('src/extension', `import { run } from '../engine/runs/run';`), [
      'extension may import only types from runs/run.',
    ]);
  });

  it('keeps stores, arrays and the cipher to the trusted core', async () => {
    for (const folder of ['graphs', 'catalog', 'runs', 'stored', 'user-code', 'leaks', 'jobs']) {
      for (const code of [
        `import { STORAGE } from '../storage/arrays';`,
        `import { BlockCipher } from '../storage/block-cipher';`,
        `import { openObjectFolder, openStore } from '../storage/open-store';`,
        `import { FileStore } from '../storage/file-store';`,
        `import { Reader } from '../primitives/blocks';`,
        `import { createCipheriv } from 'node:crypto';`,
        `import crypto from 'crypto';`,
      ])
        assert.equal((await complaints(`src/engine/${folder}`, code)).length, 1, `${folder}: ${code}`);
    }
    assert.deepEqual(await complaints('src/engine/baselines', `import { STORAGE } from '../storage/arrays';`), []);
    assert.deepEqual(await complaints('src/engine/jobs', `import { openStore } from '../storage/open-store';`), []);
  });

  it('lets others close a store that they are handed, and make no request of it', async () => {
    const code = `import { openStore } from '../storage/open-store';
      export const peek = async (): Promise<unknown> => (await openStore('memory')).read([]);
      export const end = async (): Promise<void> => (await openStore('memory')).close();`;
    const filePath = join(ROOT, 'src/engine/jobs/graph-side.ts');
    const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(code, { filePath });
    assert.deepEqual(
      messages.map(({ line, message }) => [line, message]),
      [[2, 'jobs may not make requests of a store.']],
    );
  });

  it('lets a host start a run only as a job', async () => {
    for (const host of ['cli', 'api', 'worker']) {
      const from = (name: string, path: string) =>
        complaints(`src/${host}`, `import { ${name} } from '../engine/${path}';`);
      for (const [name, path] of [
        ['run', 'runs/run'],
        ['runOnStore', 'jobs/graph-side'],
        ['upload', 'stored/upload'],
        ['checkForLeaks', 'leaks/check'],
        ['Tracer', 'native/tracer'],
        ['openStore', 'storage/open-store'],
      ])
        assert.equal((await from(name, path)).length, 1, `${host}: ${path}`);
      assert.deepEqual(await from('runJob', 'jobs/run-job'), []);
    }
  });

  it('refuses a loose file in the engine, and a folder that it does not know', async () => {
    for (const folder of ['src/engine', 'src/utils'])
      assert.match((await complaints(folder, ''))[0], /is not among the folders/);
  });
});
