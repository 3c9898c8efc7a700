import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { prove } from '../../../../src/engine/leaks/flow/prove';
import { run } from '../../../../src/engine/runs/run';
import { loadAlgorithm } from '../../../../src/engine/user-code/load';
import { Program } from '../../../../src/engine/user-code/program';
import { ROOT } from '../../../support/cli';
import { generate, graphOf } from '../../../support/graphs';
import { FILE, markedLine, sourceWith, suspectsIn } from '../../../support/programs';

const ORDINARY = {
  'label propagation for a fixed number of rounds': `
    let labels = await range(vertices, 'label').save('labels'), changed = false;
    const lower = (edge, vertex) => { vertex.label = Math.min(vertex.label, edge.least); };
    for (let i = 0; i < setting('rounds', 3); i++) {
      labels = await round('spread', () => edges.map(['u', 'v', 'least'], (edge) => { edge.least = vertices; })
        .join(labels, Object.fromEntries(['u', 'v'].map((end) => [end, (edge, { label }) => { changed ||= label < edge.least; edge.least = Math.min(edge.least, label); }])))
        .group({ size: vertices, fields: ['label'], initial: { label: vertices }, by: { u: lower, v: lower } }).save('labels'));
    }
    console.assert(changed || !changed, 'settled or not');
    return labels.numbered('vertex');`,
  'a linear scan over raw blocks': `
    const [list, counts] = [await array(edges, 'list'), await array(range(vertices, 'degree'), 'counts')];
    async function bump(index) {
      for (let b = 0; b < counts.blocks; b++) {
        const rows = await counts.readBlock(b);
        rows.forEach((row, i) => { if (row && b * block + i === index) row.degree++; });
        await counts.writeBlock(b, rows);
      }
    }
    for (let id = 0; id < list.length; id++) await bump((await list.get(id))?.u ?? NONE);
    return counts.table;`,
  'a sorting network': `
    const n = 2 ** Math.ceil(Math.log2(edges.length));
    const list = await array(edges.concat(range(n - edges.length, 'id').map(['id', float('weight')], (row) => { row.weight = Infinity; })), 'list');
    const pairs: [number, number][] = [];
    const merge = (low, size, step) => {
      if (2 * step >= size) return void pairs.push([low, low + step]);
      for (const start of [low, low + step]) merge(start, size, 2 * step);
      for (let i = low + step; i + step < low + size; i += 2 * step) pairs.push([i, i + step]);
    };
    (function sort(low, size) { if (size < 2) return; sort(low, size / 2); sort(low + size / 2, size / 2); merge(low, size, 1); })(0, n);
    const blank = { u: NONE, v: NONE, id: NONE, weight: Infinity };
    for (const [i, j] of pairs) {
      let [a, b] = [(await list.get(i)) ?? blank, (await list.get(j)) ?? blank];
      if (a.weight > b.weight) [a, b] = [b, a];
      await list.set(i, a);
      await list.set(j, { ...b });
    }
    return list.table;`,
  'a merge of whole blocks in private': `
    const list = await array(edges, 'list');
    for (let pass = 0; pass < list.blocks; pass++)
      for (let b = pass % 2; b + 1 < list.blocks; b += 2) {
        const rows = [...(await list.readBlock(b)), ...(await list.readBlock(b + 1))].sort((x, y) => (x?.weight ?? Infinity) - (y?.weight ?? Infinity));
        await list.writeBlock(b, rows.slice(0, block));
        await list.writeBlock(b + 1, rows.slice(block));
      }`,
  'private arrays, maps and a union-find': `
    const parent = Int32Array.from({ length: vertices }, (_, i) => i), seen = new Map(), lists = Array.from({ length: vertices }, () => []);
    const find = (x) => { while (parent[x] !== x) x = parent[x]; return x; };
    const tree = await edges.sort('weight').filter(({ u, v }) => {
      seen.set(\`\${u},\${v}\`, true); lists[u].push(v);
      if (find(u) === find(v)) return false;
      parent[find(u)] = find(v); return true;
    }).save('tree');
    for (let i = 0; i < parent.length; i += 100) await tree.save('again');
    return tree;`,
  'lists that are made from themselves, and a private sort of them': `
    const list = await array(edges, 'list');
    let rows = [], ranks = new Float64Array(vertices);
    for (let i = 0; i < list.length; i++) rows = rows.concat([await list.get(i)]);
    for (let i = 0; i < 3; i++) { ranks = ranks.slice().map((rank) => rank + rows[0].u); rows = rows.map((row) => [row])[0] && rows; }
    const sorted = (all) => (all.length < 2 ? all : [...sorted(all.slice(1)), all[0]]);
    rows = sorted(rows).sort((a, b) => a.weight - b.weight);
    for (let i = 0; i < rows.length; i++) await list.set(i, rows[i]);`,
  'one helper for secret and public values': `
    const half = (x) => Math.ceil(x / 2);
    return edges.map(['id'], (edge) => { edge.id = half(edge.weight); }).concat(range(half(vertices), 'id')).save('both');`,
  'a secret returned beside a table': `
    async function step(table) { let sum = 0; const next = await table.filter((e) => (sum += e.weight) > 0).save('next'); return { next, sum }; }
    const { next, sum } = await round('step', () => step(edges));
    const [table, total] = [next, sum];
    if (total < 0) fail('Negative.');
    return table.map([float('share')], (e) => { e.share = e.weight / total; });`,
  'public checks, enums, options and random reads': `
    if (vertices > 1e6) throw new RangeError(\`\${vertices} is too many.\`);
    enum Mode { Fast, Slow }
    const options = { mode: Mode.Slow, keys: ['u', 'v'], ...{ rounds: 2 } };
    const list = await array(edges, 'list');
    try {
      switch (options.mode) { case Mode.Slow: await list.get(random(list.length)); break; default: return; }
    } finally { await edges.sort(...options.keys).save('sorted').then((table) => table.free()); }`,
  'the building blocks, from a private root': `
    const tree = await context.rootedTree(await context.spanningForest(), context.root);
    const sizes = await tree.bottomUp(tree.vertices, { fields: ['depth'], identity: { depth: 0 }, combine(row, below) { row.depth += below.depth; } });
    return sizes.zip(await context.components()).numbered('vertex').filter((row) => row.vertex < context.realVertices);`,
};

/** Each really leaks whether there is a negative weight, which `s` says. `go` makes a request. */
const LEAKS = [
  'if (s) await go();',
  's && (await go());',
  'await (s ? go() : 0);',
  'switch (true) { case s: await go(); }',
  'if (s) return; await go();',
  'for (let i = 0; i < 3; i++) { await go(); if (s) break; }',
  'a: for (const i of [1, 2]) for (const j of [1, 2]) { if (s) continue a; await go(); }',
  'a: { if (s) break a; await go(); }',
  'let i = 0; do await go(); while (s && i++ < 1);',
  'const { x = await go() } = s ? {} : { x: 1 };',
  'let x = s ? null : 1; x ??= await go();',
  'const o = s ? null : [1]; o?.[await go()];',
  'const f = s ? go : null; await f?.();',
  'await (s ? go : async () => {})();',
  'await [go, () => {}][+s]();',
  'let n = 0; if (s) n = 1; await range(n, "x").save("x");',
  'if (s) { var n = 1; } if (n) await go();',
  'const f = () => { if (s) return 1; }; if (f()) await go();',
  'let n = 0; const f = () => n++; if (s) f(); if (n) await go();',
  'const a = { n: 0 }, b = [a]; if (s) b[0].n++; if (a.n) await go();',
  'const a = { n: 0 }, b = { n: 0 }; (s ? a : b).n++; if (a.n) await go();',
  'const a = { n: 1 }; if (s) delete a.n; if ("n" in a) await go();',
  'const a = {}; a[s] = 1; if (a.true) await go();',
  'const a = {}; if (s) a.n = 1; for (const key in a) await go();',
  'const a = { ...(s && { n: 1 }) }; if (a.n) await go();',
  'const a = { n: 0 }; if (s) Object.assign(a, { n: 1 }); if (a.n) await go();',
  'const a = []; if (s) a.push(1); for (const x of a) await go();',
  'const a = [1]; a.length = +s; if (a[0]) await go();',
  'const a = [1]; a["len" + "gth"] = +s; if (a[0]) await go();',
  'const a = [0, 1]; if (s) a.reverse(); if (a[0]) await go();',
  'const a = [0, 1].sort((x, y) => (s ? y - x : x - y)); if (a[0]) await go();',
  'let n = 0; [1, 2].some(() => (n++, s)); if (n > 1) await go();',
  'let n = 0; [1, 2].filter(() => s).forEach(() => n++); if (n) await go();',
  'const a = new Array(1); let n = 0; if (s) a.fill(0); a.forEach(() => n++); if (n) await go();',
  'if ([1].flatMap(() => (s ? [] : [1])).length) await go();',
  'if ([[s ? [] : 1]].flat(2).length) await go();',
  'if (`${[[s]]}` === "true") await go();',
  'if (+[+s]) await go();',
  'const a = new Int32Array(1); a[0] = [+s]; if (a[0]) await go();',
  'const a = new Int32Array(2), b = a.subarray(1); b[0] = +s; if (a[1]) await go();',
  'if (Array.from({ length: +s }).length) await go();',
  'const m = new Map([[s, 1]]); if (m.has(true)) await go();',
  'const m = new Set([true]); m.delete(s); if (m.size) await go();',
  'const it = [1, 2].values(); for (const x of it) if (s) break; for (const x of it) await go();',
  'const it = [1].values(); if (s) { const [,] = it; } for (const x of it) await go();',
  'const f = (...all) => all.length; if (f(...(s ? [1] : []))) await go();',
  'const f = (a, b) => b; if (f(...(s ? [1] : []), 1)) await go();',
  'const f = (n) => (n ? f(n - 1) : s); if (f(2)) await go();',
  'let n = 0; try { (s ? null : {}).x; n = 1; } catch {} if (n) await go();',
  'const f = () => { try { (s ? null : {}).x; n = 1; } finally { return; } }; let n = 0; f(); if (n) await go();',
  'const box = { n: 0 }; try { throw box; } catch (caught) { caught.n = +s; } if (box.n) await go();',
  'if (new Error("x", { cause: s }).cause) await go();',
  'const slow = async () => { if (s) for (let i = 0; i < 99; i++) await 0; order.push(1); }, order = []; const p = slow(); await 0; await 0; order.push(0); await p; if (order[0]) await go();',
  'await { then(done) { s ? go().then(done) : done(); } };',
  'const o = { ["th" + "en"]: (done) => (s ? go().then(done) : done()) }; await o;',
  'let n = 0; +{ valueOf: () => (n = +s) }; if (n) await go();',
  'if ({ get x() { return s; } }.x) await go();',
  'const n = new Number(0); n.x = s; if (n.x) await go();',
  'const o = { push: [].push, length: 0 }; if (s) o.push(1); if (o.length) await go();',
  'await (5).toFixed.call.call(async () => s && go());',
  'await []["constr" + "uctor"]["constr" + "uctor"]("s", "go", "return s && go()")(s, go);',
  'await eval("s && go()");',
  'function f() { return arguments[0]; } if (f(s)) await go();',
  'class Box { x = s; } if (new Box().x) await go();',
  'function* g() { if (s) yield; } for (const x of g()) await go();',
  'go.flag = s; if (go.flag) await go();',
  'context.vertices = +s; await range(context.vertices, "x").save("x");',
  'const other = await edges.save("x"); await (s ? edges : other).save("y");',
  'const other = await edges.save("x"); await edges.concat(s ? edges : other).save("y");',
  'await edges.map(s ? ["id"] : ["id", "u"]).save("x");',
  'await edges.slice(0, s ? 0 : 1).save("x");',
  'await edges.group({ size: s ? 1 : 99, fields: ["x"], by: {} }).save("x");',
  'await edges.join(edges, s ? { u() {} } : { u() {}, v() {} }).save("x");',
  'await edges.map(["u", "v", "id", "weight"], s ? () => {} : undefined).group({ size: 2, fields: ["x"], by: { u() {}, v() {} } }).save("x");',
  'await round("r", async () => { const table = await edges.save("x"); return { kept: s ? table : 0 }; });',
  'return s ? edges : undefined;',
  'const table = await edges.save("x"); if (s) await table.free();',
  'let n = 0; await edges.filter((e) => e.weight < 0).forEach(() => n++); if (n) await go();',
  'let kept; await edges.forEach((e) => { kept = e; }); if (kept.weight < 0) await go();',
  'const box = { n: 0 }; await edges.map(["id"], (e) => { e.box = box; }).forEach((e) => { if (s) e.box.n++; }); if (box.n) await go();',
  'await edges.forEach(() => { if (s) throw new Error("no"); }); await go();',
  'await round("r", async () => { const a = [await go(), await go()]; a[+s] = null; return a; }); await go();',
  'await round("r", async () => { const o = { t: await go() }; o[s ? "t" : "x"] = 0; return o; });',
  'if (new Int32Array(+s).byteLength) await go();',
  'const box = { n: 0 }; setting("x", box).n = +s; if (box.n) await go();',
  'const a = new Array(2); a[1] = 1; if (s) a.sort(); if (0 in a.slice()) await go();',
  'const l = await array(edges, "l"), t = await go(); await l.writeBlock(0, s ? t : []); for (let i = 0; i < 99; i++) await 0; await go();',
  'const l = await array(range(1, "then"), "l"), o = {}; o[Object.keys(await l.get(0))[0]] = (done) => (s ? go().then(() => done()) : done()); await o;',
  'const box = { n: 0 }; Array.from(...[[box], undefined], () => {})[0].n = +s; if (box.n) await go();',
  'if (Object.hasOwn(structuredClone(s ? { n: 1 } : {}), "n")) await go();',
  'if (setting("x", +s)) await go();',
  'if (random(s ? 1e9 : 0)) await go();',
];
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
      ['await Promise.all([]);', /does not know `Promise`/],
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
    assert.deepEqual(names.sort(), ['edge', 'edge', 'total', 'total', 'weight']);
  });

  it('ends on functions that call each other in exponentially many ways, and still finds the leak', () => {
    const levels = Array.from({ length: 40 }, (_, i) => `const f${i + 1} = (x) => f${i}(x) + f${i}(x);`).join('\n');
    const body = (value: string) => withSecret(`const f0 = (x) => x;\n${levels}\nif (f40(${value})) await go();`);
    assert.deepEqual([suspectsIn(body('1')).length, suspectsIn(body('s')).length], [0, 1]);
  });
});
