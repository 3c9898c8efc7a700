/** Bodies of users' algorithms. */

export const ORDINARY = {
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
export const LEAKS = [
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
  // What is not modelled.
  'if ("cause" in new Error("x", s ? { cause: 1 } : {})) await go();',
  'const a = new Int32Array(2); if (s) structuredClone(a, { transfer: [a.buffer] }); if (a.length) await go();',
  'let n = 0; [0].forEach(Array.of, function () { n = +s; }); if (n) await go();',
  'const a = new Int32Array(1); if (s) a.x = 1; if (Object.keys({ ...a }).length > 1) await go();',
  'const a = new Float64Array(1), b = new Int32Array(a.buffer); a[0] = +s; if (b[1]) await go();',
  'const a = new Float64Array(1), b = new Int32Array(a.buffer); b[1] = +s; if (a[0]) await go();',
  'const r = /a/g; r.test(s ? "a" : "b"); if (r.test("a")) await go();',
  'let n = 0; String(s).replace(/t/g, () => n++); if (n) await go();',
  'if (/true/.exec(String(s))) await go();',
  'if ((s ? "ab" : "b").split(/a/).length > 1) await go();',
  // Errors of the engine.
  'const l = await array(edges, "l"); await l.writeBlock(0, s ? new Array(99).fill(null) : []); await go();',
  'const l = await array(edges, "l"), a = []; while (s && a.length < 99) a.push(null); await l.writeBlock(0, a.slice(0, 99)); await go();',
  'const l = await array(edges, "l"), a = await l.readBlock(0); if (s) a.push(null); await l.writeBlock(0, a.map((x) => x)); await go();',
  'const l = await array(edges, "l"), { block: b } = vertices ? {} : context; await l.writeBlock(0, new Array(s ? 99 : 0).slice(0, b)); await go();',
  'const l = await array(range(1, "x"), "l"); await l.set(0, { x: s ? 1n : 1 }); await go();',
  'await edges.map(["x"], (e) => { e.x = s ? BigInt(1) + 1n : 1; }).save("x"); await go();',
  'if (s) setting("missing"); await go();',
  'if (s) edges.slice(0, 99); await go();',
  'random(s ? 1n : 1); await go();',
  'await edges.forEach(s ? 5 : () => {}); await go();',
  'await edges.join(edges, { u: s ? undefined : () => {} }).save("x");',
  'await round("r", s ? undefined : async () => {}); await go();',
  // Classes.
  'class A { n = 0; bump() { this.n++; } } const a = new A(); if (s) a.bump(); if (a.n) await go();',
  'class A { #n = s; get n() { return this.#n; } } if (new A().n) await go();',
  'class A { n = 0; get x() { return this.n++; } } const a = new A(); if (s) a.x; if (a.n) await go();',
  'class A { n = 0; get x() { return this.n++; } } const a = new A(); a[s ? "x" : "y"]; if (a.n) await go();',
  'class A { set x(v) { this.n = v; } } const a = new A(); a.x = s; if (a.n) await go();',
  'class A { set x(v) { this.n = v; } } const a = new A(); Object.assign(a, { x: s }); if (a.n) await go();',
  'let n = 0; class A { get u() { return n++; } } const l = await array(range(1, "u"), "l"); await l.set(0, s ? new A() : { u: 0 }); if (n) await go();',
  'class A { f() { return 0; } } class B extends A { f() { return 1; } } if (new (s ? A : B)().f()) await go();',
  'class A { f() { return 0; } } class B { f() { return 1; } } class C extends (s ? A : B) {} if (new C().f()) await go();',
  'class A { f() { return s; } } class B extends A { f() { return super.f(); } } if (new B().f()) await go();',
  'class A { constructor(x) { this.x = x; } } class B extends A {} if (new B(s).x) await go();',
  'class A { #f() { return s; } g() { return this.#f(); } } class B extends A { #f() { return 0; } } if (new B().g()) await go();',
  'class A { static n = 0; static { this.m = s; } } class B extends A {} if (B.m) await go();',
  'class A { f = () => this.n; n = s; } const { f } = new A(); if (f()) await go();',
  'const box = { n: s }; class A { constructor() { return box; } } if (new A().n) await go();',
  'let n = 0; class A { x = n++; } if (s) new A(); if (n) await go();',
  'let n = 0; class A { constructor() { n = +s; } static of = Array.of; } A.of(); if (n) await go();',
  'class A extends Error {} if (new A(String(s)).message === "true") await go();',
  'class A extends Array {} const a = new A(); if (s) a.push(1); if (a.length) await go();',
  'class A {} class B {} if ((s ? new A() : new B()) instanceof A) await go();',
  'class A { f() { return 0; } } const a = new A(); if (s) A.prototype.f = () => 1; if (a.f()) await go();',
  'const o = { n: s, f() { return this.n; } }; if (o.f()) await go();',
  // Generators.
  'function* g() { yield s; } for (const x of g()) if (x) await go();',
  'let n = 0; function* g() { yield; n = 1; } for (const x of g()) if (s) break; if (n) await go();',
  'let n = 0; function* g() { if (s) yield; n = 1; yield; } g().next(); if (n) await go();',
  'let n = 0; function* g() { if (s) yield; n = 1; yield; } for (const x of g()) break; if (n) await go();',
  'let n = 0; function* g() { if (s) yield; n = 1; yield; } const [x] = g(); if (n) await go();',
  'function* g() { yield 1; yield 0; } const it = g(); if (s) it.next(); if (it.next().value) await go();',
  'function* g() { return s; } function* h() { yield yield* g(); } if ([...h()][0]) await go();',
  'function* g() { const x = yield 0; if (x) yield 1; } const it = g(); it.next(); if (it.next(s).value) await go();',
  'async function* g() { yield; await go(); } for await (const x of g()) if (s) break;',
  'let n = 0; function* g() { yield; n = 1; } function* h() { for (const x of g()) yield; } for (const x of h()) if (s) break; if (n) await go();',
  // Requests that overlap.
  'const l = await array(range(99, "x"), "l"); await Promise.all([l.get(s ? 0 : 98), l.get(1)]);',
  'const l = await array(range(99, "x"), "l"); await Promise.all((s ? [0] : [0, 1]).map((i) => l.get(i)));',
  'const l = await array(range(99, "x"), "l"), slow = async () => { if (s) await 0; await l.get(0); }; await Promise.all([slow(), l.get(98)]);',
  'const l = await array(range(99, "x"), "l"), nop = async () => {}, p = nop().then(nop), f = async (x, i) => { await x; await l.get(i); }; await Promise.all([f(s ? p : 0, 0), f(0, 98)]);',
  'const [x] = await Promise.all([s]); if (x) await go();',
  'await new Promise((resolve, reject) => (s ? reject : resolve)(new Error("no"))); await go();',
  'if (await new Promise((resolve) => resolve(s))) await go();',
  'require("node:assert")(!s); await go();',
  'require("node:assert").deepEqual([[s]], [[false]]); await go();',
  // Variables that are used again.
  'let x = s; if (vertices > 99) x = 0; if (x) await go();',
  'let x = 0; for (let i = 0; i < 2; i++) { if (x) await go(); x = 0; x = s; }',
  'let x = s; a: { if (vertices) break a; x = 0; } if (x) await go();',
  'let x = 1; a: { if (s) break a; x = 0; } if (x) await go();',
  'let x = s; x = x + 0; if (x) await go();',
  'let x = 0; const f = () => { x = s; }; x = 0; f(); if (x) await go();',
  'let x = 0; const f = () => x; x = s; if (f()) await go();',
  'let x = 0; const rows = edges.filter(() => { x = s; }); x = 0; await rows.save("x"); if (x) await go();',
  'let x = 0, kept; const fake = { forEach(f) { kept = f; } }; await fake.forEach(() => { x = s; }); x = 0; kept(); if (x) await go();',
  'let x = 0, kept; const fake = { forEach(f) { kept = f; } }; await fake.forEach(() => x); x = s; if (kept()) await go();',
  'let x = 0, y; [x, y = x] = [s]; if (y) await go();',
  'var x = s; var x; if (x) await go();',
  'let x = s; switch (1) { case 0: x = 0; case 1: if (x) await go(); }',
  'let x = 0; for (x = 0; x < 2; x += 1 + s) await go();',
  'const f = (x, y = (x = s)) => { if (vertices > 99) x = 0; return x; }; if (f(0)) await go();',
  // Arms that are nearly alike.
  'const l = await array(range(99, "x"), "l"); if (s) await l.get(0); else await l.get(98);',
  'const l = await array(range(99, "x"), "l"); if (s) await l.get(0); else await l.set(0, null);',
  'const l = await array(range(99, "x"), "l"); if (s) { const i = 0; await l.get(i); } else { const i = 98; await l.get(i); }',
  'const l = await array(range(99, "x"), "l"); let i = 0; if (s) { i = 98; await l.get(i); } else await l.get(i);',
  'const l = await array(range(99, "x"), "l"); if (s) { await l.get(0); await l.get(98); } else { await l.get(98); await l.get(0); }',
  'const l = await array(range(99, "x"), "l"), f = (i) => l.get(i); await (s ? f(0) : f(98));',
  'if (s) { if (vertices) return; await go(); } else await go();',
  'if (s) { await go(); await go(); } else await go();',
  'if (s) { await go(); return; } else await go(); await go();',
  'if (s) { const go = async () => {}; await go(); } else await go();',
  'if (s) { for (let i = 0; i < 2; i++) await go(); } else await go();',
  'let t = edges; if (s) { t = edges.slice(0, 0); await t.save("x"); } else await t.save("x");',
  'if (s) await edges.truncate(0).save("x"); else await edges.truncate(1).save("x");',
  'let n = 0; const f = async (g) => g(); if (s) await f(() => n++); else await f(() => {}); if (n) await go();',
  'if (s) await round("r", go); else await round("r", async () => {});',
  // What is revealed is no licence for the rest.
  'context.reveal(vertices, "V"); if (s) await go();',
  'const o = await context.oram(range(2, "x"), "o"); if (s) await o.get(0);',
  // What a callback of any primitive learns is secret, and what it is given must be public.
  'let n = 0; await edges.scanBy(["u"], { fields: ["t"], step(e) { n += +(e.weight < 0); } }).save("x"); if (n) await go();',
  'let n = 0; await edges.reduceBy(["u"], { fields: ["t"], step(e) { n += +(e.weight < 0); } }).save("x"); if (n) await go();',
  'let n = 0; await edges.joinOn(edges, { u: "u" }, (_, e) => { n += +(e.weight < 0); }).save("x"); if (n) await go();',
  'let n = 0; await edges.with(["x"], (e) => { n += +(e.weight < 0); }).save("x"); if (n) await go();',
  'let n = 0; const l = await context.links(edges); await l.send(await range(vertices, "x").save("x"), { fields: ["y"], receive(a, b, e) { n += +(e.weight < 0); } }); if (n) await go();',
  'const l = await context.links(edges); if (s) await l.send(await range(vertices, "x").save("x"), { fields: ["y"], receive() {} });',
  'await context.settle(range(1, "x"), async (t) => { if (s) await go(); return t.update(() => {}); });',
  'await context.triangles(s ? edges : edges.concat(edges), { fields: ["n"], visit() {} });',
  'await (s ? edges.without("weight") : edges).save("x");',
];

/** With the same `s` and `go`, and no leak. */
export const HONEST = [
  'class A { #n = 2; static one = 1; get n() { return this.#n; } set n(v) { this.#n = v; } } class B extends A { x = s; constructor() { super(); this.n += A.one; } } for (let i = 0; i < new B().n; i++) await go();',
  'class A { count() { return s; } } class B extends A { count() { return 1; } } if (new B().count()) await go();',
  'class A { constructor(private readonly rows: any) {} async twice() { await this.rows.save("x"); await this.rows.save("y"); } } await new A(edges).twice();',
  'class Bad extends Error { constructor(n) { super(`${n} is too many`); this.name = "Bad"; } } if (vertices > 99) throw new Bad(vertices); await go();',
  'function* pairs(n) { for (let i = 0; i < n; i++) yield* [[i, s]]; } for (const [i] of pairs(2)) await range(i, "x").save("x");',
  'function* count() { for (let i = 0; ; i++) yield i; } const it = count(); while (it.next().value < 2) await go();',
  'const l = await array(edges, "l"); async function* real() { for (let i = 0; i < l.length; i++) { const e = await l.get(i); if (e.weight > 0) yield e; } } let sum = 0; for await (const e of real()) sum += e.weight;',
  'const l = await array(range(99, "x"), "l"); const rows = await Promise.all(Array.from({ length: 99 }, (_, i) => l.get(i))); await Promise.all(rows.map(async (row, i) => { await l.set(i, s ? row : null); }));',
  'const l = await array(range(9, "x"), "l"), all = []; for (let i = 0; i < 9; i++) all.push(l.get(i)); await Promise.all(all);',
  'const assert = require("node:assert/strict"); assert(vertices > 0); assert.equal(edges.length, 1, `weights: ${s}`); assert.deepEqual([block], [block]);',
  'const start = performance.now(); await new Promise((resolve) => setTimeout(resolve, 1)); await require("node:timers/promises").setTimeout(1); void (Date.now() - start); await go();',
  'let i = +s; i = 0; for (; i < 2; i++) await go(); i = +s;',
  'let n = 0; await edges.forEach((e) => { n += e.weight; }); n = 2; while (n--) await go();',
  'const f = async (n) => { n = 1; if (n) await go(); }; await f(s);',
  'const l = await array(range(9, "x"), "l"); if (s) await l.set(1, { x: 1 }); else if (context.root) await l.set(1, null); else { const row = { x: 2 }; await l.set(1, row); }',
  'const l = await array(range(9, "x"), "l"), put = (i, x) => l.set(i, { x }); await (s ? put(vertices, 1) : put(vertices, 2));',
  'if (s) await edges.map(["x"], (e) => (e.x = 1)).save("ones"); else await edges.map(["x"], (e) => (e.x = 2)).save("twos");',
  'const parts = [edges, edges].flatMap((table) => [table, table.slice(0, 1)]); await parts.reduce((a, b) => a.concat(b)).save("x");',
  'const options = { more: true }; await edges.concat(options && edges).save("x");',
  'const l = await array(edges, "l"), a = []; while (s && a.length < 99) a.push(null); await l.writeBlock(0, a.slice(0, block)); await l.writeBlock(0, a.slice(0, context.block));',
  'const l = await array(edges, "l"), a = await l.readBlock(0), b = await l.readBlock(0); if (s) a[99] = null; await l.writeBlock(0, s ? a : b.filter(() => s)); await go();',
  'const l = await array(edges, "l"); const row = await Promise.resolve({ u: 1 }).then((x) => x); await l.set(0, s ? null : row);',
  'const done = undefined; done?.(); if (done) done(); await edges.sort(..."u v".replace(/ /g, ",").split(",")).save("x");',
  'const o = await context.oram(range(9, "x"), "o"); await (s ? o.get(0) : o.get(-5)); await o.set(+s, null); await o.save("x");',
  'await edges.distinct("u").joinOn(edges, { u: "v" }, (e) => { e.id = +s; }).scanBy(["u"], { fields: ["t"], step: () => s }).save("x");',
  'const l = await context.links(edges); await context.settle(range(vertices, "x"), (t, changed) => l.send(t, { fields: ["x"], receive() { if (s) changed(); } })); if (context.directed) await go();',
];
