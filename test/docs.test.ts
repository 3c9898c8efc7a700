/** The manual's links lead somewhere, both in the repository and in the installed extension. */
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';

const ROOT = join(__dirname, '..');
const DOCS = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

/** A page without its blocks of code, in which nothing is a link or a heading. */
const proseOf = (page: string) => readFileSync(join(ROOT, page), 'utf8').replace(/^```[^]*?^```/gm, '');

/** The page's relative links and pictures. Each `file` counts from the root. */
function linksOf(page: string) {
  const text = proseOf(page).replace(/`[^`]*`/g, '');
  return [...text.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)/gm)]
    .map(([, inline, defined]) => inline ?? defined)
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => {
      const [path, anchor] = decodeURI(target).split('#');
      return { link: `${page}: ${target}`, file: path ? posix.join(posix.dirname(page), path) : page, anchor };
    });
}

/** As GitHub and VS Code make them from the headings. */
function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual', () => {
  it('has a file for every relative link, and a heading for every anchor', () => {
    const broken = ['README.md', ...DOCS]
      .flatMap(linksOf)
      .filter(({ file, anchor }) => !existsSync(join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor)))
      .map(({ link }) => link);
    assert.deepEqual(broken, []);
  });

  it('has each of its pages linked from the README', () => {
    const linked = linksOf('README.md').map(({ file }) => file);
    for (const page of DOCS) assert.ok(linked.includes(page), page);
  });

  it('is in the .vsix, with every file that it links to', async () => {
    const shipped = await listFiles({ cwd: ROOT, packageManager: PackageManager.None });
    for (const page of DOCS) assert.ok(shipped.includes(page), page);
    const missing = shipped
      .filter((file) => file.endsWith('.md') && file !== 'README.md')
      .flatMap(linksOf)
      .filter(({ file }) => !shipped.includes(file))
      .map(({ link }) => link);
    assert.deepEqual(missing, []);
  });
});
