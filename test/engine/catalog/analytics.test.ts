// What the analytics have beyond the other algorithms of the catalog: direction, bounds on rounds, and settings.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { run } from '../../../src/engine/runs/run';
import { loadAlgorithm } from '../../../src/engine/user-code/load';
import { inProcess, ROOT } from '../../support/cli';
import { anyGraphs, fromEdges, generate, graphOf, numbered } from '../../support/graphs';
import { resultOf } from '../../support/results';
import { check, machines } from '../../support/tables';
import { verified } from '../../support/verify';

const NAMES = ['bfs', 'shortest-paths', 'pagerank', 'communities', 'clustering'];
const path = (vertices: number) =>
  fromEdges(
    numbered(vertices),
    Array.from({ length: vertices - 1 }, (_, v) => [v, v + 1]),
  );

describe('the analytics', () => {
  for (const name of NAMES) {
    it(`${name} is right after any number of rounds, directed or not`, () =>
      check(
        30,
        fc.asyncProperty(anyGraphs(30), machines, fc.nat(5), fc.boolean(), (any, machine, rounds, directed) => {
          const graph = { ...any, directed, weights: any.weights.map(Math.abs) };
          const shortcuts = machine.shortcuts ? 'always' : 'never';
          const settings = name === 'clustering' ? undefined : { rounds, ...(name === 'pagerank' && { damping: 0.7 }) };
          return verified(name, graph, { ...machine, shortcuts, settings, source: graph.names.at(-1) }).then(() => {});
        }),
      ));

    it(`${name} has one trace for all directed graphs, when the vertices take several loads`, async () => {
      const digests = new Set();
      for (const shape of ['star', 'random', 'dense core'] as const) {
        const graph = { ...generate({ shape, vertices: 150, edges: 500 }), directed: true };
        const settings = name === 'clustering' ? undefined : { rounds: 3 };
        const options = { block: 4, memory: 96, shortcuts: 'always', padEdges: 500, settings } as const;
        digests.add((await verified(name, graph, options)).trace.digest);
      }
      assert.equal(digests.size, 1);
    });

    it(`${name} is its example, which a user can run as a file`, async () => {
      const file = join(ROOT, 'examples', `${name}.oblivious.ts`);
      const graph = { ...graphOf('a-b 1, b-c 2, c-a 3, c-d 1, e'), directed: true };
      const own = await resultOf(await run(loadAlgorithm(file, readFileSync(file, 'utf8')), graph));
      const { vertices } = await resultOf(await run(algorithmNamed(name), graph));
      const key = Object.keys(vertices[0])[1];
      const shown = (value: number) =>
        key === 'community' ? graph.names[value] : value < 0 || value === Infinity ? null : value;
      assert.deepEqual(
        own.rows.map((row) => shown(row[key])),
        vertices.map((vertex) => vertex[key]),
      );
    });
  }

  it('say that they have not finished only after the whole trace', async () => {
    const options = { settings: { rounds: 3 } };
    const deep = await verified('bfs', path(9), options);
    const shallow = await verified('bfs', generate({ shape: 'star', vertices: 9 }), options);
    assert.equal(deep.trace.digest, shallow.trace.digest);
    assert.deepEqual(
      [deep.caveat, shallow.caveat],
      ['Not finished after 3 rounds. With rounds = 3.', 'With rounds = 3.'],
    );
    assert.match(deep.notices.join(), /not settled after 3 rounds/);
  });

  it('until finished, show the rounds only up to a power of two', async () => {
    const options = { untilFinished: true, padVertices: 40, padEdges: 40 };
    const [five, seven, twelve] = await Promise.all(
      [5, 7, 12].map(async (depth) => (await verified('bfs', path(depth + 1), options)).trace.digest),
    );
    assert.equal(five, seven);
    assert.notEqual(seven, twelve);
    await verified('shortest-paths', path(40), { untilFinished: true });
  });

  it('refuse a setting out of its range', async () => {
    for (const [name, settings, message] of [
      ['pagerank', { damping: 85 }, /damping.*0 up to 1/],
      ['bfs', { rounds: 1e15 }, /rounds.*0 up to 1,000,000/],
      ['communities', { rounds: 2.5 }, /rounds.*whole/],
    ] as const)
      await assert.rejects(run(algorithmNamed(name), path(3), { settings }), message);
  });
});

const folder = process.env.GRAPHALYTICS;

(folder ? describe : describe.skip)('the examples of LDBC Graphalytics in GRAPHALYTICS', () => {
  for (const [direction, source] of [
    ['directed', '1'],
    ['undirected', '2'],
  ]) {
    const stem = join(folder ?? '', `example-${direction}`);
    const expectedOf = (output: string) =>
      readFileSync(`${stem}-${output}`, 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' '));
    const resultFor = async (...args: string[]) => {
      const reading = [`${stem}.e`, '--vertices', `${stem}.v`, `--${direction}`, '--json'];
      return JSON.parse((await inProcess(['run', args[0], ...reading, ...args.slice(1)])).stdout).result;
    };

    it(`give its reference outputs, ${direction}`, async () => {
      for (const [output, key, ...args] of [
        ['BFS', 'hops', 'bfs', '--source', source],
        ['SSSP', 'distance', 'shortest-paths', '--source', source],
        ['PR', 'rank', 'pagerank', '--set', 'rounds=2'],
        ['CDLP', 'community', 'communities', '--set', 'rounds=2'],
        ['LCC', 'coefficient', 'clustering'],
      ]) {
        const [{ vertices }, expected] = [await resultFor(...args), expectedOf(output)];
        assert.equal(vertices.length, expected.length);
        expected.forEach(([id, value], i) => {
          const found = vertices[i][key];
          assert.equal(vertices[i].id, id);
          assert.ok(found === null ? Number(value) > 1e18 : Math.abs(found - Number(value)) < 1e-9, `${output} ${id}`);
        });
      }
      const labels = expectedOf('WCC');
      const classes = [...new Set(labels.map(([, label]) => label))];
      assert.deepEqual(
        (await resultFor('components')).components,
        classes.map((each) => labels.flatMap(([id, label]) => (label === each ? id : []))),
      );
    });
  }
});
