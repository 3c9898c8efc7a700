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

  it('refuses a loose file in the engine, and a folder that it does not know', async () => {
    for (const folder of ['src/engine', 'src/utils'])
      assert.match((await complaints(folder, ''))[0], /is not among the folders/);
  });
});
