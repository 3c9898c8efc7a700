import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';
import manifest from '../package.json';
import { CATALOG } from '../src/engine/catalog/catalog';
import { ROOT } from './support/cli';

describe('the extension’s package', () => {
  it('has a command for each algorithm, and every command and setting in the manual', () => {
    const { commands, configuration } = manifest.contributes;
    const ids = commands.map(({ command }) => command);
    for (const { name } of CATALOG) assert.ok(ids.includes(`oblivious.run.${name}`), name);
    const manual = readFileSync(join(ROOT, 'docs/editor.md'), 'utf8');
    const named = [...ids.filter((id) => !id.startsWith('oblivious.run.')), ...Object.keys(configuration.properties)];
    for (const name of named) assert.ok(manual.includes(`\`${name}\``), name);
  });

  it('has no sources, tests or node_modules', async () => {
    const files = await listFiles({ cwd: ROOT, packageManager: PackageManager.None });
    assert.ok(files.includes('dist/worker.js') && files.includes('dist/webview/explorer.js'));
    assert.deepEqual(
      files.filter((file) => /^(src|webview|test|bench|scripts|node_modules)\//.test(file)),
      [],
    );
  });
});

describe('the npm package, installed elsewhere', () => {
  let cwd: string;
  const exec = (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

  before(() => {
    cwd = mkdtempSync(join(tmpdir(), 'consumer-'));
    writeFileSync(join(cwd, 'package.json'), '{}');
    // Packing a copy keeps the build away from the dist folder that other tests are running.
    const copy = join(cwd, 'copy');
    for (const name of ['dist', 'examples', '.npmignore'])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    exec('npm', 'install', '--offline', '--no-audit', '--prefix', cwd, `./${exec('npm', 'pack', copy).trim()}`);
    copyFileSync(join(ROOT, 'examples/library.mjs'), join(cwd, 'library.mjs'));
  });
  after(() => rmSync(cwd, { recursive: true }));

  it('has the command', () => {
    const example = 'node_modules/oblivious-graph-explorer/examples/islands.edges';
    assert.match(exec(join(cwd, 'node_modules/.bin/oblivious'), 'run', 'mst', example), /weight 85/);
  });

  it('runs the library’s example', () => {
    assert.match(
      exec(process.execPath, 'library.mjs'),
      /^The tree weighs 7 and took \d+ I\/Os.\nIts traces are identical.\n$/,
    );
  });

  it('has types under which the template compiles, and a misspelt field does not', () => {
    const template = readFileSync(join(ROOT, 'examples/degrees.oblivious.ts'), 'utf8');
    const compile = (source: string) => {
      writeFileSync(join(cwd, 'own.oblivious.ts'), source);
      exec(
        join(ROOT, 'node_modules/.bin/tsc'),
        '--noEmit',
        '--strict',
        '--module',
        'preserve',
        '--target',
        'es2022',
        'own.oblivious.ts',
      );
    };
    compile(template);
    assert.throws(
      () => compile(template.replace('vertex.degree++', 'vertex.degre++')),
      ({ stdout }) => /'degre' does not exist/.test(stdout),
    );
  });
});
