/** Proves the built-in algorithms, and bundles the product into dist/. Nothing in it needs node_modules. */
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { thirdPartyNotices } from './notices';
import { proveBuiltIns } from './proof/built-ins';

/** The AWS SDK is most of our weight, so it stays in a file of its own that is loaded only when used. */
const separateS3: Plugin = {
  name: 'separate-s3',
  setup: ({ onResolve }) => onResolve({ filter: /^\.\/s3-store$/ }, () => ({ path: './s3-store.js', external: true })),
};

const common = {
  bundle: true,
  metafile: true,
  outdir: 'dist',
  logLevel: 'warning',
  minifySyntax: true,
  minifyWhitespace: true,
} satisfies BuildOptions;

async function main(): Promise<void> {
  const programs = await build({
    ...common,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['vscode', './extension.js', './index.js'],
    supported: { 'dynamic-import': false },
    plugins: [separateS3],
    define: { PROVED_ALGORITHMS: JSON.stringify(proveBuiltIns()) },
    entryPoints: {
      main: 'src/main.ts',
      cli: 'src/cli/main.ts',
      command: 'src/cli/command-process.ts',
      watchdog: 'src/subprocess/watchdog.ts',
      index: 'src/api/index.ts',
      's3-store': 'src/engine/storage/s3-store.ts',
      extension: 'src/extension/extension.ts',
      worker: 'src/worker/main.ts',
    },
  });
  const pages = await build({
    ...common,
    minify: true,
    outdir: 'dist/webview',
    target: 'chrome120',
    entryPoints: ['webview/explorer.ts', 'webview/cost.ts', 'webview/card.ts'],
  });
  await writeFile('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices([programs.metafile, pages.metafile]));
  // These are compiled on the user's machine.
  for (const name of ['tracer.c', 'mark-input.c']) await copyFile(`src/engine/native/${name}`, `dist/${name}`);
  await writeFile('dist/index.d.ts', await declarations());
}

/** The library's types as one file without imports, which New Oblivious Algorithm can wrap in `declare module`. */
async function declarations(): Promise<string> {
  const library = await readFile('src/api/oblivious.d.ts', 'utf8');
  const algorithms = await readFile('src/engine/catalog/context/algorithm-api.d.ts', 'utf8');
  return algorithms + library.replace(/^.* from '.*\/algorithm-api';\r?\n/gm, '');
}

void main();
