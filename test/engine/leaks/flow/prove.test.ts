import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { prove } from '../../../../src/engine/leaks/flow/prove';
import { run } from '../../../../src/engine/runs/run';
import { loadAlgorithm } from '../../../../src/engine/user-code/load';
import { Program } from '../../../../src/engine/user-code/program';
import { ROOT } from '../../../support/cli';
import { generate, graphOf } from '../../../support/graphs';
import { HONEST, LEAKS, ORDINARY } from './samples';
import { FILE, markedLine, sourceWith, suspectsIn } from '../../../support/programs';

const withSecret = (line: string) =>
  `let s = false; await edges.forEach((e) => { s ||= e.weight < 0; }); const go = () => edges.save('copy');\n${line}`;

describe('the flow analysis', () => {
  for (const name of readdirSync(join(ROOT, 'examples')).filter((each) => each.endsWith('.oblivious.ts'))) {
    it(`proves ${name}`, () =>
      assert.deepEqual(prove(new Program(name, readFileSync(join(ROOT, 'examples', name), 'utf8'))).suspects, []));
  }

  for (const [name, body] of Object.entries(ORDINARY)) {
    it(`proves ${name}`, async () => {
      assert.deepEqual(suspectsIn(body), []);
      const { failure } = await run(loadAlgorithm(FILE, sourceWith(body)), generate({ shape: 'grid', vertices: 6 }));
      assert.equal(failure, undefined);
    });
  }

  it('has a suspect in each of many programs that do leak', async () => {
    for (const line of LEAKS) {
      const algorithm = loadAlgorithm(FILE, sourceWith(withSecret(line)));
      const [a, b] = await Promise.all(
        ['a-b 1', 'a-b -1'].map((text) => run(algorithm, graphOf(text), {}, { tolerant: true })),
      );
      assert.notEqual(a.trace.digest, b.trace.digest, `does not leak: ${line} ${a.failure}`);
      assert.notEqual(suspectsIn(withSecret(line)).length, 0, line);
    }
    assert.deepEqual(suspectsIn(withSecret('await go();')), []);
  });

  it('proves the honest twin of each construct, whose traces do match', async () => {
    for (const line of HONEST) {
      assert.deepEqual(suspectsIn(withSecret(line)), [], line);
      const algorithm = loadAlgorithm(FILE, sourceWith(withSecret(line)));
      const [a, b] = [await run(algorithm, graphOf('a-b 1')), await run(algorithm, graphOf('a-b -1'))];
      assert.equal(a.trace.digest, b.trace.digest, line);
    }
  });

  it('lists what is revealed, and takes it for public', () => {
    const body = withSecret(`if (context.reveal(s, 'whether a weight is negative')) await go(); // here`);
    const { suspects, reveals } = prove(new Program(FILE, sourceWith(body)));
    assert.deepEqual(
      [suspects, reveals],
      [[], [{ file: FILE, line: markedLine(body), what: 'whether a weight is negative' }]],
    );
  });

  it('has a suspect wherever the loader may read a file otherwise', () => {
    const main = 'export default async function main() {}';
    for (const [source, helpers, reason] of [
      [`${main} var module; module.exports = async () => {};`, {}, /named `module`/],
      [`${main} function require() {}`, {}, /named `require`/],
      [`${main} function f(__obliviousThrow) { throw 1; }`, {}, /named `__obliviousThrow`/],
      [`import { f } from './h.js'; f; ${main}`, { 'h.js': 'var exports = exports || {};' }, /named `exports`/],
      [`import { f } from './h'; f; ${main}`, { 'h.ts': 'export const f = 1; // import.meta' }, /Node itself/],
      [`import f from './h.json'; f; ${main}`, { 'h.json': '{ "__proto__": {} }' }, /Node itself/],
      [
        `import { f } from './h'; f; function g() { { function f() {} } return f; } ${main}`,
        { 'h.ts': 'export const f = 1;' },
        /misleads the loader/,
      ],
    ] as const) {
      const unsaved = Object.fromEntries(Object.entries(helpers).map(([name, text]) => [resolve(name), text]));
      assert.match(
        prove(new Program(FILE, source, unsaved))
          .suspects.map((each) => each.reason)
          .join(),
        reason,
        source,
      );
    }
  });

  it('knows which inputs are private', () => {
    const hasSuspect = (name: string) => suspectsIn(`await range(context.${name}, 'x').save('x');`).length > 0;
    for (const name of ['root', 'source', 'sink', 'realVertices']) assert.ok(hasSuspect(name), name);
    for (const name of ['vertices', 'block', 'memory', 'edges.length', 'setting("n", 1)'])
      assert.ok(!hasSuspect(name), name);
  });

  it('names the deciding line, the secret’s path and the cure, and not what only follows from it', () => {
    const body = `
      const list = await array(edges, 'list');
      for (let i = 0, changed = true; changed; i++) { // here
        await list.get(i);
        await edges.forEach((edge: { weight: number }) => {
          changed = edge.weight > i;
        });
      }`;
    const [suspect, ...others] = suspectsIn(body);
    assert.deepEqual(others, []);
    assert.equal(
      suspect.reason,
      'This loop’s length depends on `changed`, which line 6 sets from a row; loop a public number of times.',
    );
    assert.deepEqual([suspect.line, suspect.path.map(({ line }) => line)], [markedLine(body), [5, 6]]);
  });

  it('says what it does not understand', () => {
    for (const [body, reason] of [
      ['await fetch("x");', /does not know `fetch`/],
      ['require("node:fs");', /“node:fs” could do anything/],
      ['edges.save("x");', /not awaited/],
      ['edges.session.fail("x");', /does not know `session`/],
      ['await Promise.race([]);', /does not know `race`/],
      ['const o = {}; o.missing();', /finds no function/],
      ['[1].forEach(() => {}, 5);', /such an argument/],
      ['context.reveal(1, "a" + "b");', /a text in quotes/],
      ['await edges.forEach(() => context.reveal(1, "one"));', /Whether this `reveal` is reached/],
      ['let 1x;', /cannot read this file: Syntax error/],
    ] as const)
      assert.match(suspectsIn(body)[0]?.reason ?? 'proved', reason);
  });

  it('follows a secret through imported files of each kind, and runs none of them', () => {
    const suspectsWith = (main: string, helpers: Record<string, string>) => {
      const unsaved = Object.fromEntries(Object.entries(helpers).map(([name, text]) => [resolve(name), text]));
      return prove(new Program(FILE, main, unsaved)).suspects.map(({ file, line, path }) => [
        `${file}:${line}`,
        ...path.map((step) => step.file),
      ]);
    };
    const main = (imports: string, body: string) => `${imports}\nexport default async ({ edges }) => { ${body} };`;
    const state = 'for (;;);\nexport let count: number = 0;\nexport const note = () => count++;';
    const leaky = 'await edges.forEach(note); await edges.truncate(count).save("x");';
    assert.deepEqual(suspectsWith(main('import { count, note } from "./state";', leaky), { 'state.ts': state }), [
      [`${FILE}:2`, FILE, 'state.ts', FILE],
    ]);
    assert.equal(
      suspectsWith(main('import { count, note } from "./all.js";', leaky), {
        'state.ts': state,
        'all.ts': 'export * from "./state";',
      }).length,
      1,
    );
    assert.deepEqual(
      suspectsWith(main('import { count } from "./state";', 'await edges.truncate(count).save("x");'), {
        'state.ts': state,
      }),
      [],
    );

    const cut = { 'cut.js': 'module.exports = (rows, n) =>\n rows.truncate(n).save("x");' };
    for (const [imports, callee] of [
      ['import cut from "./cut";', 'cut'],
      ['import * as all from "./cut";', 'all.default'],
      ['const cut = require("./cut");', 'cut'],
    ]) {
      const found = suspectsWith(
        main(imports, `let n = 0; await edges.forEach(() => n++); await ${callee}(edges, n);`),
        cut,
      );
      assert.ok(
        found.some(([place]) => place === 'cut.js:2'),
        imports,
      );
    }
  });

  it('has a suspect in the odd corners of modules', () => {
    for (const [line, helpers] of [
      [
        `if (s) require('./late'); require('./state').state.n = 1; if (require('./late').n) await go();`,
        {
          'state.ts': 'export const state = { n: 0 };',
          'late.ts': 'import { state } from "./state"; export const n = state.n;',
        },
      ],
      [
        `const { set, get } = require('./own'); set(s); if (get()) await go();`,
        {
          'own.ts':
            'export let n = 0; const q = {}; export function set(v) { const exports = q; n = v; } export const get = () => q.n;',
        },
      ],
      [`require('./stray.js'); await go();`, { 'stray.js': 'return (async () => {})();' }],
    ] as const) {
      const unsaved = Object.fromEntries(Object.entries(helpers).map(([name, text]) => [resolve(name), text]));
      assert.notEqual(prove(new Program(FILE, sourceWith(withSecret(line)), unsaved)).suspects.length, 0, line);
    }
  });

  it('marks secret names where they stand among the types', () => {
    const source = sourceWith(`
      const limit: number = 5; let total: number = 0;
      await edges.forEach((edge: Row<'weight'>): void => { total += edge.weight * limit; });`);
    const names = prove(new Program(FILE, source))
      .secrets()
      .map(({ line, column = 0, length = 0 }) => source.split('\n')[line - 1].slice(column - 1, column - 1 + length));
    assert.deepEqual(names.sort(), ['edge', 'edge', 'total', 'weight']);
  });

  it('ends on functions that call each other in exponentially many ways, and still finds the leak', () => {
    const levels = Array.from({ length: 40 }, (_, i) => `const f${i + 1} = (x) => f${i}(x) + f${i}(x);`).join('\n');
    const body = (value: string) => withSecret(`const f0 = (x) => x;\n${levels}\nif (f40(${value})) await go();`);
    assert.deepEqual([suspectsIn(body('1')).length, suspectsIn(body('s')).length], [0, 1]);
  });
});
