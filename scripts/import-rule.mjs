// Which part of the source may import which, as a rule for ESLint.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = resolve(fileURLToPath(import.meta.url), '../..');

/** The engine's layers, lowest first. A layer imports only from those before it. */
const LAYERS = 'base trace storage primitives trees graphs baselines catalog runs user-code stored leaks native'.split(
  ' ',
);
/** These work on graphs in plain memory. They need only the base, and serve the layers from `runs` on. */
const PLAIN = ['formats', 'drawing', 'random'];
/** These are oblivious because they reach the server through the primitives alone. */
const WITHOUT_STORE = ['trees', 'graphs', 'catalog'];
const ENGINE = [...LAYERS, ...PLAIN];

/** @type {(layer: string, level: number) => string[]} */
const below = (layer, level) => [
  ...LAYERS.slice(0, level).filter((lower) => !(lower === 'storage' && WITHOUT_STORE.includes(layer))),
  ...(level >= LAYERS.indexOf('runs') ? PLAIN : []),
];

/**
 * By folder, the others whose code it may use, and those of which it may name types only.
 * @type {Record<string, { code: string[], types?: string[] }>}
 */
const ALLOWED = {
  ...Object.fromEntries(LAYERS.map((layer, level) => [layer, { code: below(layer, level) }])),
  catalog: { code: below('catalog', LAYERS.indexOf('catalog')), types: ['drawing'] },
  formats: { code: ['base'] },
  random: { code: ['base'] },
  drawing: { code: ['base', 'random'] },
  protocol: { code: ['base'], types: ENGINE },
  subprocess: { code: ['base', 'storage', 'native/programs', 'protocol'] },
  worker: { code: [...ENGINE, 'protocol', 'subprocess'] },
  cli: { code: [...ENGINE, 'subprocess', 'package.json'] },
  api: { code: ENGINE },
  // The extension lists, labels and recognises things. Running them is for the worker.
  extension: {
    code: [
      'base',
      'trace',
      'catalog',
      'formats',
      'random',
      'runs/cost-table',
      'runs/describe',
      'stored/describe',
      'stored/ograph',
      'protocol',
      'subprocess',
      'vscode',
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
    const [part] = nameOf(context.filename).split('/');
    const allowed = ALLOWED[part];
    if (!allowed) {
      const message = `"${part}" is not among the folders of scripts/import-rule.mjs.`;
      return { Program: (node) => context.report({ node, message }) };
    }

    /** @type {(node: any, path: unknown, typesOnly: boolean) => void} */
    function check(node, path, typesOnly) {
      if (typeof path !== 'string') return;
      if (part === 'webview' && path.startsWith('node:')) context.report({ node, message: 'A page has no Node.' });
      if (!path.startsWith('.') && path !== 'vscode') return;
      const target = path === 'vscode' ? path : nameOf(resolve(dirname(context.filename), path));
      const asType = isAmong(target, allowed.types);
      if (isAmong(target, [part, ...allowed.code]) || (asType && typesOnly)) return;
      context.report({ node, message: `${part} may ${asType ? 'import only types from' : 'not import'} ${target}.` });
    }

    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression': (node) =>
        check(node, node.source?.value, (node.importKind ?? node.exportKind) === 'type'),
      TSImportType: (node) => check(node, node.source.value, true),
    };
  },
};
