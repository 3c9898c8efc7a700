// No file of the source may import itself by way of others. An import of types counts too.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import ts from 'typescript';
import { ROOT } from './support/cli';

/** The text of each file, by its path from the root. */
type Sources = Readonly<Record<string, string>>;

/** Expressions, patterns and statements contain one another, and so the files that walk them call one another. */
const SYNTAX_RECURSION = ['call-sites', 'classes', 'expressions', 'patterns', 'statements'].map(
  (name) => `src/engine/leaks/flow/${name}.ts`,
);
/** `src/main.ts` loads these, which exist only after the build. */
const BUNDLES = ['src/extension.js', 'src/index.js'];

function sourcesIn(...folders: string[]): Sources {
  const paths = folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => posix.join(folder, ...name.split(sep))),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(ROOT, path), 'utf8')]));
}

function importsOf(path: string, sources: Sources): string[] {
  return ts.preProcessFile(sources[path], true, true).importedFiles.flatMap(({ fileName }) => {
    const target = posix.join(posix.dirname(path), fileName);
    if (!fileName.startsWith('.') || /\.(json|css)$/.test(target) || BUNDLES.includes(target)) return [];
    const found = ['.ts', '.d.ts', '/index.ts'].map((ending) => target + ending).find((each) => each in sources);
    // An import that is not followed could hide a circle.
    assert.ok(found, `${path} imports ${fileName}, which is not among the sources.`);
    return found;
  });
}

/** Each largest set of files that all lead to one another. */
function circlesIn(sources: Sources): string[][] {
  const paths = Object.keys(sources).sort();
  const imports = new Map(paths.map((path) => [path, importsOf(path, sources)]));
  const reached = new Map(paths.map((path) => [path, new Set(imports.get(path))]));
  for (const files of reached.values()) for (const file of files) imports.get(file)?.forEach((next) => files.add(next));
  const leads = (from: string, to: string) => reached.get(from)?.has(to);
  return paths.flatMap((path) => {
    const circle = paths.filter((other) => leads(path, other) && leads(other, path));
    return circle[0] === path ? [circle] : [];
  });
}

describe('circles of imports', () => {
  const sources = sourcesIn('src', 'webview', 'examples');
  const withLine = (path: string, line: string): Sources => ({ ...sources, [path]: `${sources[path]}\n${line}` });

  it('are absent from the source, but for the recursion over a syntax tree', () =>
    assert.deepEqual(circlesIn(sources), [SYNTAX_RECURSION]));

  it('are found when another file joins that recursion', () => {
    const calls = 'src/engine/leaks/flow/calls.ts';
    const circles = circlesIn(withLine(calls, `import { evaluate } from './expressions';`));
    assert.ok(circles.some((circle) => [calls, ...SYNTAX_RECURSION].every((path) => circle.includes(path))));
  });

  it('are found through every form of import', () => {
    for (const form of [
      `import { x } from '@';`,
      `import type { X } from '@';`,
      `import type * as X from '@';`,
      `import '@';`,
      `export * from '@';`,
      `export type { X } from '@';`,
      `void import('@');`,
      `type X = import('@').X;`,
      `require('@');`,
    ]) {
      const files = { 'a.ts': `import './b';`, 'b/index.ts': `import '../c';`, 'c.ts': form.replace('@', './a') };
      assert.deepEqual(circlesIn(files), [['a.ts', 'b/index.ts', 'c.ts']], form);
    }
  });

  it('are told apart, and leave out the files that only lead to them', () => {
    const files = {
      'a.ts': `import './b'; import './d';`,
      'b.ts': `import './c';`,
      'c.ts': `import './b'; import './d'; // import './a';`,
      'd.ts': `import './d';`,
    };
    assert.deepEqual(circlesIn(files), [['b.ts', 'c.ts'], ['d.ts']]);
  });

  it('cannot hide behind an import that is not followed', () =>
    assert.throws(() => circlesIn({ 'a.ts': `import './b';` }), /a.ts imports .\/b, which is not among/));
});
