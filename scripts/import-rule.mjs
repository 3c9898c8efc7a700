// Which part of the source may import which, as a rule for ESLint.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = resolve(fileURLToPath(import.meta.url), '../..');

/** The engine's layers, lowest first. A layer imports only from those before it. */
const LAYERS =
  'base trace storage primitives trees graphs baselines catalog runs user-code stored leaks native jobs'.split(' ');
/** These work on graphs in plain memory. They need only the base, and serve the layers from `runs` on. */
const PLAIN = ['formats', 'drawing', 'random'];
const ENGINE = [...LAYERS, ...PLAIN];

/** Only the trusted core and the baselines may make requests of a store, or use the cipher. */
const TRUSTED = ['storage', 'primitives', 'baselines'];
const CIPHER = 'storage/block-cipher.ts';
/** What all others may use of the primitives: the accesses of these follow from the lengths of tables alone. */
const OBLIVIOUS =
  'table private-table stored-table download session layout monoid sort-plan follow-paths group join oram links triangles row-code#doubleOf'
    .split(' ')
    .map((file) => `primitives/${file}`);
/** What the layers that set up a run may use of `storage`. They open and close a store, and never read or write it. */
const PLACES = [
  ...'store-spec stored-layout graph-folder spool s3-requests keyed-hash'.split(' '),
  ...['open-store#openStore', 'file-store#freeSpace', 'file-store#causeOf'],
].map((file) => `storage/${file}`);

/** @type {(layer: string, level: number) => { code: string[], types?: string[] }} */
function below(layer, level) {
  const lower = LAYERS.slice(0, level);
  if (TRUSTED.includes(layer) || level < LAYERS.indexOf('storage')) return { code: lower };
  const code = [...lower.filter((each) => each !== 'storage' && each !== 'primitives'), ...OBLIVIOUS];
  return level < LAYERS.indexOf('runs') ? { code } : { code: [...code, ...PLAIN, ...PLACES], types: ['storage'] };
}

/** @type {(layer: string, code: string[], types?: string[]) => { code: string[], types: string[] }} */
function layerWith(layer, code, types = []) {
  const usual = below(layer, LAYERS.indexOf(layer));
  return { code: [...usual.code, ...code], types: [...(usual.types ?? []), ...types] };
}

/** A host turns what the user did into a job, and presents a report. It opens no store and drives no run. */
const HOST = [
  ...'base trace formats drawing random catalog storage/clean leaks/findings leaks/reconstruct'.split(' '),
  ...'describe estimate s3-cost other-method report sinks input-graph cost-curves cost-table'
    .split(' ')
    .map((file) => `runs/${file}`),
  ...'describe ograph delete'.split(' ').map((file) => `stored/${file}`),
  ...'compare picture source-lines symbols build-tools'.split(' ').map((file) => `native/${file}`),
  ...['jobs/run-job', 'jobs/host', 'jobs/load#findAlgorithm', 'jobs/upload#planUpload'],
  'graphs/graph-class',
  'primitives/layout',
  'user-code/load',
  'storage/open-store#removeRun',
  'storage/open-store#describeAbandoned',
];

/**
 * By folder, the others whose code it may use, and those of which it may name types only. `file#name` is one export.
 * @type {Record<string, { code: string[], types?: string[] }>}
 */
const ALLOWED = {
  ...Object.fromEntries(LAYERS.map((layer, level) => [layer, below(layer, level)])),
  // The context lets an algorithm index an array, and the check for leaks is there to say when that leaks.
  catalog: layerWith('catalog', ['primitives/block-array', 'examples'], ['drawing']),
  leaks: layerWith('leaks', ['package.json']),
  formats: { code: ['base'] },
  random: { code: ['base'] },
  drawing: { code: ['base', 'random'] },
  protocol: { code: ['base'], types: ENGINE },
  subprocess: { code: ['base', 'storage/open-store', 'native/programs', 'protocol'], types: ENGINE },
  worker: {
    code: [...HOST, 'leaks/flow', 'user-code/program', 'primitives/row-code', 'protocol', 'subprocess'],
    types: ENGINE,
  },
  cli: { code: [...HOST, 'subprocess', 'package.json'], types: ENGINE },
  api: { code: HOST, types: ENGINE },
  // The extension lists, labels and recognises things. Running them is for the worker.
  extension: {
    code: [
      ...'base trace catalog formats random runs/cost-table runs/describe storage/store-spec stored/describe stored/ograph'.split(
        ' ',
      ),
      ...['protocol', 'subprocess', 'vscode'],
    ],
    types: ENGINE,
  },
  webview: { code: ['base', 'trace', 'catalog/parameters', 'runs/describe', 'protocol'], types: ENGINE },
};

/** @type {(path: string) => string} */
const nameOf = (path) =>
  relative(ROOT, path)
    .replaceAll(sep, '/')
    .replace(/^src\/(engine\/)?/, '');

/** @type {(name: string, parts?: string[]) => boolean} */
const isAmong = (name, parts = []) => parts.some((part) => `${name}/`.startsWith(`${part}/`));

/** @type {import('eslint').Rule.RuleModule} */
export const importRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = nameOf(context.filename);
    const [part] = file.split('/');
    const allowed = ALLOWED[part];
    if (!allowed) {
      const message = `"${part}" is not among the folders of scripts/import-rule.mjs.`;
      return { Program: (node) => context.report({ node, message }) };
    }

    /** @type {(node: any, path: unknown, typesOnly: boolean) => void} */
    function check(node, path, typesOnly) {
      if (typeof path !== 'string') return;
      if (path === 'vscode' && file.startsWith('extension/decisions/'))
        context.report({ node, message: 'Decisions are tested without an editor.' });
      if (part === 'webview' && path.startsWith('node:')) context.report({ node, message: 'A page has no Node.' });
      /** @type {string[] | undefined} */
      const names = node.specifiers?.map((/** @type {any} */ each) => each.imported?.name ?? '*');
      const usesCipher =
        /^(node:)?crypto$/.test(path) && (names ?? ['*']).some((name) => /\*|cipher|subtle|webcrypto/i.test(name));
      if (usesCipher && file !== CIPHER) context.report({ node, message: `The one cipher is in ${CIPHER}.` });
      if (!path.startsWith('.') && path !== 'vscode') return;
      const target = path === 'vscode' ? path : nameOf(resolve(dirname(context.filename), path));
      const asType = isAmong(target, allowed.types);
      if (isAmong(target, [part, ...allowed.code]) || (asType && typesOnly)) return;
      if (names?.length && names.every((name) => allowed.code.includes(`${target}#${name}`))) return;
      context.report({ node, message: `${part} may ${asType ? 'import only types from' : 'not import'} ${target}.` });
    }

    /** Others are handed a store to pass on and to close. Only its type shows a call that does more. */
    function checkMember(/** @type {any} */ node) {
      const { program, getSymbolAtLocation } = context.sourceCode.parserServices;
      if (!program || !/^(allocate|read|write|free)$/.test(node.property.name)) return;
      const declared = getSymbolAtLocation(node.property)?.declarations?.[0]?.getSourceFile().fileName;
      if (declared && nameOf(declared) === 'storage/block-store.ts')
        context.report({ node, message: `${part} may not make requests of a store.` });
    }

    return {
      ...(!TRUSTED.includes(part) && { MemberExpression: checkMember }),
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression': (node) =>
        check(node, node.source?.value, (node.importKind ?? node.exportKind) === 'type'),
      TSImportType: (node) => check(node, node.source.value, true),
    };
  },
};
