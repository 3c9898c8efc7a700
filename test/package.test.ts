import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';
import manifest from '../package.json';
import { CATALOG } from '../src/engine/catalog/catalog';
import { ROOT } from './support/cli';

const NOTICES = 'dist/THIRD-PARTY-NOTICES.txt';
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

describe('the third-party notices', () => {
  it('give the terms of each bundled package, those that come with another included', () => {
    for (const [name, terms] of [
      ['vis-network', /Apache License/],
      ['@aws-sdk/client-s3', /Apache License/],
      ['papaparse', /Copyright \(c\) \d+ Matthew Holt.*Permission is hereby granted/s],
      ['entities', /Redistributions in binary form/],
      ['xmlchars', /Permission is hereby granted/],
      ['saxes', /Copyright \(c\) Louis-Dominique Dubeau.*Permission to use, copy/s],
      ['@microsoft/fast-element', /Copyright \(c\) Microsoft.*Permission is hereby granted/s],
    ] as const) {
      const section = read(NOTICES)
        .split(/^={80}\n(?=\S)/m)
        .find((text) => new RegExp(`^${name} \\d`, 'm').test(text));
      assert.match(section ?? `${name} is missing`, terms, name);
    }
  });

  it('leave out the tools that only build and test', () => {
    assert.doesNotMatch(read(NOTICES), /^(esbuild|mocha|typescript|playwright-core) \d/m);
  });
});

describe('the extension’s package', () => {
  it('has a command for each algorithm, and every command and setting in the manual', () => {
    const { commands, configuration } = manifest.contributes;
    const ids = commands.map(({ command }) => command);
    for (const { name } of CATALOG) assert.ok(ids.includes(`oblivious.run.${name}`), name);
    const manual = read('docs/editor.md');
    const named = [...ids.filter((id) => !id.startsWith('oblivious.run.')), ...Object.keys(configuration.properties)];
    for (const name of named) assert.ok(manual.includes(`\`${name}\``), name);
  });

  it('has its bundles and their notices, and no sources, tests or node_modules', async () => {
    const files = await listFiles({ cwd: ROOT, packageManager: PackageManager.None });
    for (const file of [join(manifest.main), 'dist/worker.js', 'dist/webview/explorer.js', NOTICES])
      assert.ok(files.includes(file), file);
    assert.deepEqual(
      files.filter((file) => /^(src|webview|test|bench|scripts|node_modules)\//.test(file)),
      [],
    );
  });

  it('has a page for the Extensions view that needs no picture and no relative link', () => {
    const [, page] = /--readme-path (\S+)/.exec(manifest.scripts.package) ?? [];
    assert.match(read(page), /Run Oblivious MST/);
    assert.doesNotMatch(read(page), /!\[|<img|\]\((?!https:)/);
  });

  it('claims no file extension of another language', () => {
    const claimed = manifest.contributes.languages.flatMap(({ extensions }) => extensions);
    assert.ok(claimed.includes('.edges'));
    for (const other of ['.gr', '.net', '.el', '.in', '.gml', '.dot', '.graph', '.col', '.txt', '.csv'])
      assert.ok(!claimed.includes(other), other);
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

  it('has the notices, and gives the library to a tool that knows only `main`', () => {
    const installed = join(cwd, 'node_modules', manifest.name);
    assert.ok(existsSync(join(installed, NOTICES)));
    const main = JSON.stringify(join(installed, manifest.main));
    assert.equal(exec(process.execPath, '-p', `typeof require(${main}).readGraph`), 'function\n');
  });

  it('runs the library’s example', () => {
    assert.match(
      exec(process.execPath, 'library.mjs'),
      /^The tree weighs 7 and took \d+ I\/Os.\nIts traces are identical.\n$/,
    );
  });

  it('has types under which the examples compile, and a misspelt field does not', () => {
    const template = read('examples/degrees.oblivious.ts');
    const compile = (source: string) => {
      writeFileSync(join(cwd, 'own.oblivious.ts'), source);
      exec(
        join(ROOT, 'node_modules/.bin/tsc'),
        '--noEmit',
        '--strict',
        '--skipDefaultLibCheck',
        '--module',
        'preserve',
        '--target',
        'es2022',
        'own.oblivious.ts',
      );
    };
    const examples = ['degrees', 'bfs', 'shortest-paths', 'pagerank'].map((name) => `${name}.oblivious.ts`);
    for (const name of examples) copyFileSync(join(ROOT, 'examples', name), join(cwd, name));
    compile(`
      import { check, readGraph, run, type Algorithm } from 'oblivious-graph-explorer';
      ${examples.map((name, i) => `import example${i} from './${name.replace(/\.ts$/, '')}'; example${i} satisfies Algorithm;`).join('\n')}
      const graph = readGraph('a b');
      const weight: number = (await run('mst', graph, { signal: AbortSignal.timeout(1) })).result.weight;
      // @ts-expect-error Ears have no weight.
      (await run('ears', graph)).result.weight;
      const line: number | undefined = (await check('own.ts', graph)).suspects[0]?.line;
      const rows = (await run(async ({ spanningForest, rootedTree, root }) => {
        const tree = await rootedTree(await spanningForest(), root);
        return tree.topDown(tree.vertices, { fields: ['size'], combine: (row, above) => (row.size += above.size) });
      }, graph)).result.rows;`);
    assert.throws(
      () => compile(template.replace('vertex.degree++', 'vertex.degre++')),
      ({ stdout }) => /'degre' does not exist/.test(stdout),
    );
  });
});
