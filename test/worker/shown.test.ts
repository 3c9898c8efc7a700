import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOG } from '../../src/engine/catalog/catalog';
import type { RunOptions } from '../../src/engine/runs/run';
import { ROOT } from '../support/cli';
import { startWorker, taskOn } from '../support/worker';

const example = (name: string) => readFileSync(join(ROOT, 'examples', name), 'utf8');
const APART = 'a b 5\nb c 2.5\nc a 9\nc d 1\nx y 1\n';
const RING = 'a b 1\nb c 2\nc d 3\nd a 4\na c 5\n';
const OWN = 'own.oblivious.ts';
const returning = (rows: string) => `export default async ({ edges, vertices, range }) => ${rows}.save('result');`;

describe('the tables, colours and labels of a run', () => {
  let worker: ReturnType<typeof startWorker>;
  before(() => (worker = startWorker()));
  after(() => worker.stop());

  /** `algorithm` is a name from the catalog, or a user's code. */
  function taskOf(graph: string, algorithm: string, options: RunOptions = {}) {
    const isCode = algorithm.includes('export');
    const subject = {
      ...({ kind: 'algorithm', algorithm: isCode ? OWN : algorithm, options } as const),
      graph: { kind: 'file', file: 'graph' } as const,
    };
    return { subject, files: { graph, [OWN]: algorithm } };
  }
  async function runOn(...given: Parameters<typeof taskOf>) {
    const { subject, files } = taskOf(...given);
    const [side] = (await worker.call.runJob(taskOn({ kind: 'run', subject }, files))).sides;
    assert.ok(side.graph);
    const { rows } = await worker.call.rows(0, 0, 100, '');
    // A page gets them as JSON.
    const cells = JSON.parse(JSON.stringify(rows.map((row) => row.cells)));
    const { styles, of } = side.graph.opening?.styles.vertices ?? { styles: [], of: [] };
    return { ...side, ...side.graph, rows, cells, vertexStyles: Array.from(of, (place) => styles[place]) };
  }

  it('names the paper’s rounds for the paper’s algorithms alone', async () => {
    for (const { name, nature } of CATALOG) {
      const { facts } = await runOn(RING, name, { shortcuts: 'never' });
      assert.equal(facts.method, nature === 'oblivious' ? 'the paper’s rounds' : undefined, name);
    }
    const degrees = example('degrees.oblivious.ts');
    assert.equal((await runOn(RING, degrees, { shortcuts: 'never' })).facts.method, undefined);
    assert.equal((await runOn(RING, degrees, { shortcuts: 'always' })).facts.method, 'fastest');
  });

  it('says of a leak only what the user chose and the algorithm did not use', async () => {
    const leaky = example('degrees.oblivious.ts').replace('await countObliviously', 'await countNaively');
    for (const options of [{}, { sink: 'b' }]) {
      const { subject, files } = taskOf(RING, leaky, options);
      for (const seed of [1, 2, 3]) {
        const { check, notes } = await worker.call.runJob(taskOn({ kind: 'check', subject, seed }, files));
        assert.equal(check?.verdict, 'leaks');
        const unused = notes.filter((note) => note.includes('did not use'));
        assert.deepEqual(unused, options.sink ? ['The algorithm did not use the sink.'] : []);
      }
    }
  });

  it('puts exact matches first', async () => {
    const names = ['117', '170', '1700', '17', '5'];
    await runOn(names.map((name, i) => `${name} ${names[i + 1] ?? 'end'} ${i + 1}\n`).join(''), 'tree');
    const { rows } = await worker.call.rows(0, 0, 100, '17');
    assert.deepEqual(
      rows.map(({ cells }) => cells[0]),
      ['17', '5', '117', '170', '1700'],
    );
  });

  it('shows an edge by its ends, infinity as ∞, and NONE as nothing', async () => {
    const paths = await runOn(APART, example('shortest-paths.oblivious.ts'));
    assert.deepEqual(paths.cells[2], ['c', 7.5, 1, 'b – c']);
    assert.deepEqual(paths.cells[4], ['x', '∞', null, null]);
    assert.deepEqual((await runOn(APART, example('bfs.oblivious.ts'))).cells[4], ['x', null, null, null]);
    const { text } = await worker.call.describe(0, { kind: 'vertex', id: 4 });
    assert.equal(text, 'In the result: vertex x, hops none, parent none, edge none.');
    assert.deepEqual((await runOn(APART, returning(`edges.map(['id'])`))).cells[1], ['#1 b – c']);
  });

  it('keeps a -1 that is a number among others', async () => {
    const { cells } = await runOn(RING, returning(`range(3, 'i').map(['n'], (row) => (row.n = -row.i))`));
    assert.deepEqual(cells, [[0], [-1], [-2]]);
  });

  it('has the same table with padding as without', async () => {
    const own = [example('degrees.oblivious.ts'), returning(`range(edges.length, 'id')`)];
    for (const algorithm of [...CATALOG.map(({ name }) => name), ...own]) {
      const [plain, padded] = [
        await runOn(RING, algorithm),
        await runOn(RING, algorithm, { padVertices: 9, padEdges: 12 }),
      ];
      assert.deepEqual([padded.headline, padded.cells.length], [plain.headline, plain.cells.length], algorithm);
    }
  });

  it('ties the row of an ear or a pair to its step', async () => {
    for (const algorithm of ['ears', 'lca']) {
      const { rows, stages } = await runOn(RING, algorithm);
      assert.deepEqual(
        rows.map(({ stage }) => stage),
        [...Array(stages).keys()],
      );
    }
  });

  it('colours amounts along a scale that the legend shows, and classes in turn', async () => {
    const { vertexStyles, legend } = await runOn(APART, example('shortest-paths.oblivious.ts'));
    assert.deepEqual(
      vertexStyles.map(({ level, faint }) => level ?? faint),
      [0, 1 / 3, 2 / 3, 1, true, true],
    );
    assert.deepEqual(
      legend.slice(2).map(({ text }) => text),
      ['(n) and colour: distance', '0', '5', '7.5', '8.5', '∞'],
    );
    const classes = await runOn(APART, `export default async (c) => (await c.components()).numbered('vertex');`);
    assert.deepEqual(
      classes.vertexStyles.map(({ group }) => group),
      [0, 0, 0, 0, 1, 1],
    );
  });

  it('draws north at the top', async () => {
    const json = (nodes: object[]) => JSON.stringify({ nodes, edges: [{ source: 'north', target: 'south' }] });
    const both = <T>(node: (name: string, y: number) => T) => [node('north', 54), node('south', 48)];
    const files = [
      json(both((id, y) => ({ id, pos: [10, y] }))),
      json(both((key, y) => ({ key, attributes: { x: 10, y } }))),
      json(both((id, y) => ({ id, x: 10, y: 100 - y }))),
      `graph [ ${both((id, y) => `node [ id "${id}" x 10 y ${y} ]`).join(' ')} edge [ source "north" target "south" ] ]`,
      `<graphml><key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/><graph>
        ${both((id, y) => `<node id="${id}"><data key="x">10</data><data key="y">${y}</data></node>`).join('')}
        <edge source="north" target="south"/></graph></graphml>`,
    ];
    for (const file of files)
      assert.deepEqual([...((await runOn(file, 'mst')).opening?.drawing.ys ?? [])], [0, 6], file);
  });

  it('says where an import was looked for', async () => {
    const text = `import { help } from './no-helper';\nexport default async () => help();`;
    const { files } = await worker.call.analyse({ path: join(ROOT, OWN), text, unsaved: {} });
    for (const name of ['no-helper.ts', 'no-helper/index.js']) assert.ok(files.includes(join(ROOT, name)), name);
  });
});
