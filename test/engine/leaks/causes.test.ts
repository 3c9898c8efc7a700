import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readGraph } from '../../../src/engine/formats/read';
import { checkForLeaks } from '../../../src/engine/leaks/check';
import type { RunOptions } from '../../../src/engine/runs/run';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { ROOT } from '../../support/cli';
import { FILE, markedLine, sourceWith } from '../../support/programs';

const { graph } = readGraph(readFileSync(join(ROOT, 'examples/islands.edges'), 'utf8'));
const check = (body: string, options: RunOptions = {}, unsaved = {}) =>
  checkForLeaks(loadAlgorithm(FILE, sourceWith(body), { unsaved }), graph, options, { seed: 1 });

/** The line that decides ends in `// here`. */
const MISTAKES = {
  'a loop until nothing changes': `
    for (let changed = true, limit = 20; changed; limit += 20) { // here
      changed = false;
      await edges.forEach((edge) => { changed ||= edge.weight > limit; });
    }`,
  'a sentinel weight': `
    let closed = false;
    await edges.forEach((edge) => { closed ||= edge.weight === 9000 + 117; });
    if (closed) // here
      await edges.sort('id').save('report');`,
  'a fallback after an overflow': `
    let total = 0;
    try {
      await edges.map(['sum'], (edge) => {
        total += Math.round(edge.weight);
        if ((total | 0) !== total) throw new RangeError('overflow'); // here
      }).save('sums');
    } catch {
      await edges.map([float('sum')]).save('sums');
    }`,
  'a throw at a bad edge': `
    await edges.forEach((edge) => {
      if (edge.weight < 0) throw new Error('negative'); // here
    });
    await edges.save('copy');`,
  'a throw at the user’s own input': `
    await edges.forEach((edge) => {
      if (edge.weight === 22) throw 'too long'; // here
    });
    await edges.save('copy');`,
  'an error that no throw spells out': `
    const list = await array(edges, 'list');
    let total = 0;
    for (let id = 0; id < list.length; id++)
      total += (await list.get(id)).weight; // here`,
  'a path for large graphs only': `
    let heavy = 0;
    const rows = await edges.filter((edge) => edge.weight > 10 && ++heavy > 0).save('heavy');
    if (edges.length > 1500)
      await rows.sort('id')
        .truncate(heavy) // here
        .save('compact');`,
  'an index within one block': `
    const [bins, list] = [await array(range(4, 'count'), 'bins'), await array(edges, 'list')];
    const bin = ((await list.get(0))?.u ?? 0) % 4;
    await bins.get(bin); // here`,
  'room that is made when a bound is passed': `
    let [sum, outliers] = [0, 0];
    await edges.forEach((edge) => { sum += Math.abs(edge.weight); });
    await edges.forEach((edge) => { if (Math.abs(edge.weight) * edges.length > 2.5 * sum) outliers++; });
    const room = Math.max(Math.ceil(edges.length / 4), outliers); // here
    await edges.sort('weight').truncate(room).save('outliers');`,
  'a leak behind random reads': `
    const noise = await array(range(64, 'x'), 'noise');
    for (let i = 0; i < 4; i++) await noise.get(random(64));
    let degree = 0;
    await edges.forEach(({ u, v }) => { if (u === 0 || v === 0) degree++; });
    for (let extra = 15; extra < degree; extra++) // here
      await noise.get(0);`,
  'a leak after a harmless branch': `
    let [odd, negative] = [false, false];
    await edges.forEach((edge) => { odd = edge.u % 2 === 1; negative ||= edge.weight < 0; });
    if (odd || negative) await edges.save('a'); else await edges.slice(0).save('b');
    if (negative) // here
      await edges.save('c');`,
  'a private root as an index': `
    const marks = await array(range(vertices, 'mark'), 'marks');
    await marks.get(context.root); // here`,
  'a loop that some input makes endless': `
    let last = 0;
    await edges.forEach((edge) => { last = edge.weight; });
    while (last < 0) await edges.save('again'); // here`,
};

describe('the cause of a leak', () => {
  for (const [name, body] of Object.entries(MISTAKES)) {
    it(`is found in ${name}`, async () => {
      const findings = await check(body);
      assert.deepEqual(
        [findings.verdict, findings.proved, findings.leak?.cause?.line],
        ['leaks', false, markedLine(body)],
      );
    });
  }

  it('is found in an imported file', async () => {
    const helper = `export async function repeat(rows: any, n: number) {\n  while (n-- > 0)\n    await rows.save('x');\n}`;
    const body = `let n = 0; await edges.forEach((e) => { n = e.u % 2; }); await require('./helper').repeat(edges, n);`;
    const { leak } = await check(body, {}, { [resolve('helper.ts')]: helper });
    assert.deepEqual(
      [leak?.cause?.file, leak?.cause?.line, leak?.place],
      ['helper.ts', 2, { file: 'helper.ts', line: 3 }],
    );
  });
});

describe('a suspect without a witness', () => {
  async function assertAmber(body: string, verdict: string, options: RunOptions = {}) {
    const findings = await check(body, options);
    assert.equal(findings.verdict, verdict);
    assert.match(findings.title, /^No leak found, but not proved: 1 suspect/);
  }

  it('is what a one-time pad gets', () =>
    assertAmber(
      `const [table, list] = [await array(range(32, 'x'), 'table'), await array(edges, 'list')];
      for (let id = 0; id < 4; id++) await table.get((((await list.get(id))?.u ?? 0) + random(32)) % 32);`,
      'randomised',
    ));

  it('is what a leak gets that the user’s B and size rule out', async () => {
    await assertAmber(MISTAKES['an index within one block'], 'identical', { block: 8 });
    await assertAmber(MISTAKES['a path for large graphs only'], 'identical', { padVertices: 12, padEdges: 21 });
  });

  it('is not kept waiting by a loop over a huge weight', () =>
    assertAmber(
      `let odd = false;
      await edges.forEach((edge) => { for (let i = 0; i < edge.weight; i++) odd = !odd; });
      if (odd) await edges.save('a'); else await edges.slice(0).save('b');`,
      'identical',
      { block: 8, padVertices: 12, padEdges: 21 },
    ));

  it('is not what a plain mistake gets', () =>
    assert.rejects(check(`\nawait edges.forEach((edge) => edge.weight.x.y);`), { place: { file: FILE, line: 2 } }));
});
