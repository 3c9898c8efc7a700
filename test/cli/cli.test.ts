import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOG } from '../../src/engine/catalog/catalog';
import { readGraph } from '../../src/engine/formats/read';
import { LABELLED } from '../support/labelled';
import { CLI, oblivious, ROOT, useCommandLine } from '../support/cli';

const ISLANDS = join(ROOT, 'examples/islands.edges');
const CAMPUS = join(ROOT, 'examples/campus.dot');

describe('the command line', () => {
  const { call, spawned, json, file, read, fails } = useCommandLine();

  it('shows labels, and exports them beside the ids', async () => {
    const graph = file('labelled.json', LABELLED);
    assert.match((await call('run', 'mst', graph)).stdout, /Myriel +Napoleon +1\n.*Child \(4\) +Child \(5\) +5/s);
    const { result, labels } = await json('run', 'mst', graph);
    assert.deepEqual([result.edges[0].source, labels[0]], ['0', 'Myriel']);
    for (const name of ['out.csv', 'out.dot', 'out.json']) {
      await call('run', 'mst', graph, '--export', name);
      const text = read(name);
      assert.match(text, /Myriel/);
      assert.deepEqual(readGraph(text).graph, readGraph(LABELLED).graph, name);
    }
    assert.equal((await json('run', 'tree', graph, '--root', 'Valjean')).result.vertices[3].parent, null);
  });

  it('offers the largest biconnected component of a graph that has a cut vertex', async () => {
    const graph = file('labelled.json', LABELLED);
    await fails(['run', 'ears', graph], /"Myriel" is a cut vertex.*--largest-block/);
    const { status, stdout, stderr } = await call('run', 'st-numbering', graph, '--largest-block');
    assert.equal(status, 0);
    assert.match(stderr, /4 of 6 vertices, and 4 of 7 edges/);
    assert.ok(stdout.includes('Valjean') && !stdout.includes('Cosette'));
  });

  it('says that an answer is of a part, or under a setting, in its summary, its JSON and each export', async () => {
    const graph = file('labelled.json', LABELLED);
    const bfs = join(ROOT, 'examples/bfs.oblivious.ts');
    for (const [args, caveat] of [
      [
        ['ears', graph, '--largest-block'],
        'Only the largest biconnected component: 4 of 6 vertices, and 4 of 7 edges.',
      ],
      [[bfs, graph, '--set', 'rounds=2', '--set', 'unused=1'], 'With rounds = 2.'],
    ] as const) {
      const { graph: size } = await json('run', ...args);
      for (const name of ['out.csv', 'out.dot', 'out.json']) {
        assert.equal((await call('run', ...args, '--export', name)).stdout.split('\n')[1], caveat);
        assert.ok(read(name).includes(caveat), name);
        const back = await json('run', 'sort', name);
        assert.deepEqual(
          [back.graph.vertices, back.graph.edges, back.graph.weightFrom],
          [size.vertices, size.edges, 'weight'],
        );
      }
    }
    const { part } = await json('run', 'ears', graph, '--largest-block');
    assert.deepEqual(part, { name: 'largest biconnected component', of: { vertices: 6, edges: 7 } });
  });

  it('names the method, with the other’s count and the flag that chooses it', async () => {
    const [, count] =
      /Cost +(\d+ I\/Os)/.exec((await call('run', 'mst', ISLANDS, '--shortcuts', 'always')).stdout) ?? [];
    const line = new RegExp(`Method +the paper’s rounds · fastest: ${count}, with --shortcuts always\n`);
    assert.match((await call('run', 'mst', ISLANDS)).stdout, line);
    assert.doesNotMatch((await call('run', 'kruskal', ISLANDS)).stdout, /Method/);
  });

  it('reconstructs a graph from the saved trace of a leaky run, and nothing from an oblivious one', async () => {
    const { sources, targets } = readGraph(readFileSync(ISLANDS, 'utf8')).graph;
    const sorted = (edges: number[][]) => edges.map((ends) => ends.toSorted().join()).sort();
    const reconstructed = async (...args: string[]) => {
      await call('run', ...args, ISLANDS, '--trace', 'run.otrace');
      return await json('reconstruct', 'run.otrace');
    };
    for (const name of ['kruskal', 'dfs']) {
      const { algorithm, vertices, edges } = await reconstructed(name, '--block', '1');
      assert.deepEqual(
        [algorithm, vertices, sorted(edges)],
        [name, 12, sorted(Array.from(sources, (u, i) => [u, targets[i]]))],
      );
    }
    assert.match((await call('reconstruct', 'run.otrace')).stdout, /^Bob ends up with 21 edges/);
    const byBlock = await reconstructed('kruskal');
    assert.ok(byBlock.edges.length === 0 && byBlock.blockEdges.length > 0);
    const nothing = await reconstructed('mst', '--block', '1');
    assert.deepEqual(nothing.edges, []);
    assert.match(nothing.summary, /oblivious/);
    await fails(['reconstruct', ISLANDS], /islands.edges.*trace/);
  });

  it('lists the catalog', async () => {
    assert.deepEqual(
      (await call('list')).stdout
        .trimEnd()
        .split('\n')
        .map((line) => line.split(' ')[0]),
      CATALOG.map(({ name }) => name),
    );
  });

  it('prints a summary, or the JSON of the contract', async () => {
    assert.match(
      (await call('run', 'mst', ISLANDS)).stdout,
      /^Minimum spanning tree: weight 85 · 11 edges · 1 component\n/,
    );
    const report = await json('run', 'mst', ISLANDS, '--block', '2', '--memory', '40', '--pad-edges', '30');
    assert.deepEqual(Object.keys(report), ['algorithm', 'graph', 'parameters', 'result', 'io', 'rounds', 'digest']);
    assert.deepEqual(report.graph, { vertices: 12, edges: 21, format: 'edgelist', weightFrom: 'column 3' });
    assert.deepEqual(report.parameters, {
      vertices: 12,
      edges: 30,
      block: 2,
      memory: 40,
      class: 'any',
      shortcuts: false,
      trim: 'auto',
    });
    assert.deepEqual(report.result.edges[0], { source: 'Hazel', target: 'Ivy', weight: 2 });
    assert.deepEqual(Object.keys(report.io), [
      'reads',
      'writes',
      'bytes',
      'roundTrips',
      'peakPrivateRecords',
      'waitMilliseconds',
    ]);
    assert.equal(
      report.rounds.reduce((sum: number, { reads }: { reads: number }) => sum + reads, 0),
      report.io.reads,
    );
    assert.match(report.digest, /^[0-9a-f]{64}$/);
  });

  it('reads standard input, and sends notices to standard error', () => {
    const { stdout, stderr } = oblivious(['run', 'components', '-', '--json'], { input: '007 7\n7 7\nx y\n' });
    assert.deepEqual(JSON.parse(stdout).result, {
      components: [
        ['007', '7'],
        ['x', 'y'],
      ],
    });
    assert.match(stderr, /^<stdin>:2: note: .*self-loop/);
  });

  it('takes a root, pairs, a source and a sink', async () => {
    const pairs = file('pairs.txt', '# two names a line\ngym, greenhouse\r\n"main hall" gym\n');
    assert.deepEqual((await json('run', 'lca', CAMPUS, '--root', 'gym', '--pairs', pairs)).result.pairs[1], {
      u: 'main hall',
      v: 'gym',
      lca: 'gym',
    });
    assert.deepEqual((await json('run', 'ears', ISLANDS, '--source', 'Ivy', '--sink', 'Fir')).result.ears[0], [
      'Ivy',
      'Fir',
    ]);
    await fails(
      ['run', 'lca', CAMPUS, '--pairs', file('bad.txt', 'gym gym\ngym pool\n')],
      /^bad.txt:2: The graph has no vertex named "pool"/,
    );
    await fails(['run', 'lca', CAMPUS, '--pairs', file('bad.txt', 'gym\n')], /^bad.txt:1: .*two vertices/);
  });

  it('exits 0 for identical traces and 1 for different ones, and says when it padded', async () => {
    assert.equal((await call('diff', 'mst', ISLANDS)).status, 0);
    const padded = await call('diff', 'biconnected', ISLANDS, CAMPUS);
    assert.deepEqual(
      [padded.status, padded.stderr],
      [0, 'oblivious: note: Both inputs were padded to 12 vertices and 21 edges.\n'],
    );
    assert.match((await call('diff', 'mst', ISLANDS, ISLANDS)).stderr, /the same graph/);
    const leaky = await call('diff', 'kruskal', ISLANDS, '--seed', '1');
    assert.equal(leaky.status, 1);
    assert.match(leaky.stdout, /^Different from access \d+ on.*“union-find”/);
    assert.match((await call('diff', 'prim-matrix', ISLANDS, '--block', '1')).stdout, /^Different, as expected/);
  });

  it('saves traces, of a run that fails too, and compares them', async () => {
    assert.equal((await call('run', 'ears', ISLANDS, '--trace', 'a.otrace')).status, 0);
    await fails(
      ['run', 'ears', CAMPUS, '--pad-edges', '21', '--trace', 'b.otrace'],
      /not biconnected: ".*" is a cut vertex/,
    );
    assert.equal((await json('diff', 'a.otrace', 'b.otrace')).identical, true);
    await call('run', 'ears', ISLANDS, '--pad-edges', '40', '--trace', 'c.otrace');
    const unequal = await call('diff', 'a.otrace', 'c.otrace');
    assert.equal(unequal.status, 1);
    assert.match(unequal.stderr, /no leak: edges is 21 and 40/);
    await fails(['diff', 'a.otrace', file('d.otrace', 'OTRACE\x01\0junk')], /^d.otrace: The saved trace is damaged/);

    const { io } = await json('run', 'sort', ISLANDS, '--trace', 'trace.csv');
    assert.equal(read('trace.csv').trimEnd().split('\n').length, 1 + io.reads + io.writes);
  });

  it('exports every result in a form that reads back as the same graph', async () => {
    const { result } = await json('run', 'sort', ISLANDS);
    for (const [i, { name }] of CATALOG.entries()) {
      const exported = `result.${['csv', 'dot', 'json'][i % 3]}`;
      assert.equal((await call('run', name, ISLANDS, '--export', exported)).status, 0);
      assert.deepEqual((await json('run', 'sort', exported)).result, result, name);
    }
  });

  it('checks for leaks, and names the line of a user’s algorithm', async () => {
    const template = readFileSync(join(ROOT, 'examples/degrees.oblivious.ts'), 'utf8');
    assert.equal((await call('check', file('fine.oblivious.ts', template), ISLANDS)).status, 0);
    const naive = file('naive.oblivious.ts', template.replace('await countObliviously', 'await countNaively'));
    assert.deepEqual(
      (await json('run', naive, ISLANDS)).result,
      (await json('run', 'fine.oblivious.ts', ISLANDS)).result,
    );
    const line = 1 + template.split('\n').findIndex((text) => text.includes('counts.get(vertex)'));
    const { status, stdout } = await call('check', naive, ISLANDS, '--seed', '1');
    assert.equal(status, 1);
    assert.match(stdout, new RegExp(`^naive.oblivious.ts:${line}: `, 'm'));

    const { inputs } = (await json('check', naive, ISLANDS)).leak;
    assert.equal((await call('diff', naive, file('1.edges', inputs[0]), file('2.edges', inputs[1]))).status, 1);
  });

  it('locates what goes wrong in a user’s algorithm', async () => {
    const cases = [
      ['export default async () => {\n  let x = ;\n}', /^own.oblivious.js:2: Syntax error/],
      ['module.exports = async () => {\n\n  throw new Error("boom");\n}', /^own.oblivious.js:3: boom/],
      [
        'export default async ({ edges }) => {\n  await edges.sort("nope").save("x");\n}',
        /^own.oblivious.js:2: There is no field "nope"/,
      ],
      [
        'export default async ({ edges, array }) => {\n  await (await array(edges, "x")).get(99);\n}',
        /^own.oblivious.js:2: Row 99/,
      ],
      ['export const x = 1;', /^own.oblivious.js:1: The file must export/],
    ] as const;
    for (const [source, message] of cases) await fails(['check', file('own.oblivious.js', source), ISLANDS], message);
    const stuck = spawned('check', file('own.oblivious.js', 'export default () => new Promise(() => {});'), ISLANDS);
    assert.deepEqual([stuck.status, stuck.stdout], [2, '']);
    assert.match(stuck.stderr, /^[^\n]*awaits something that never happens\.\n$/);
  });

  it('gives an estimate before a long run', async () => {
    const args = [
      'run',
      'mst',
      ISLANDS,
      '--pad-vertices',
      '1000000',
      '--pad-edges',
      '10000000',
      '--shortcuts',
      'never',
    ];
    const child = spawn(process.execPath, [CLI, ...args]);
    const [first] = await Promise.race([once(child.stderr, 'data'), once(child, 'close')]);
    child.kill();
    assert.match(String(first), /This run will take (roughly )?[\d,]+ I\/Os and [\d.]+ GB, in roughly \d+/);
  });

  it('refuses a run, a comparison or a check whose trace cannot fit', async () => {
    for (const command of ['run', 'diff', 'check']) {
      const { status, stderr } = await call(
        command,
        'mst',
        ISLANDS,
        '--pad-edges',
        '50000000',
        '--block',
        '1',
        '--memory',
        '16',
      );
      assert.match(
        stderr,
        /This run would take roughly [\d,]+ I\/Os.* days, and its trace .*--pad-edges.*--block.*\n$/,
      );
      assert.equal(status, 2);
    }
  });

  it('prints costs as CSV', async () => {
    const rows = (await call('cost', 'sort', 'kruskal', '--max-edges', '64')).stdout.trimEnd().split('\n');
    assert.equal(rows[0], 'algorithm,vertices,edges,block,memory,reads,writes,bytes,roundTrips,bound');
    assert.match(rows[5], /^sort,16,64,32,2048,4,4,\d+,4,2$/);
    assert.equal(rows.length, 7);
  });

  it('answers each mistake with one line and exit 2', async () => {
    await fails([], /A command is needed/);
    await fails(['run', 'mst'], /Usage: oblivious run/);
    await fails(['run', 'magic', ISLANDS], /no algorithm "magic"/);
    await fails(['run', 'mst', 'missing.txt'], /^missing.txt: no such file/);
    await fails(['run', 'mst', file('bad.edges', 'a b 1\nb c heavy\n')], /^bad.edges:2: .*"heavy"/);
    await fails(['run', 'mst', ISLANDS, '--blok', '4'], /Unknown option '--blok'/);
    await fails(['run', 'mst', ISLANDS, '--block', '1.5'], /--block must be a whole number/);
    await fails(['run', 'mst', ISLANDS, '--block', '8', '--memory', '63'], /at least 8·B = 64/);
    await fails(['run', 'mst', ISLANDS, '--pad-edges', '3'], /Cannot pad to 3 edges: the graph has 21/);
    await fails(['run', 'mst', ISLANDS, '--class', 'round'], /The class must be/);
    await fails(['run', 'mst', ISLANDS, '--class', 'tree'], /has a cycle/);
    await fails(['run', 'mst', ISLANDS, '--trace', 'trace.png'], /^trace.png: the name must end in/);
  });

  it('keeps control characters in a name away from the terminal', async () => {
    const { stdout } = await call(
      'run',
      'mst',
      file(
        'escape.json',
        '{"nodes":[{"id":"a\\u001b[2J"},{"id":"b"}],"links":[{"source":"a\\u001b[2J","target":"b"}]}',
      ),
    );
    assert.ok(stdout.includes('a\\u001b[2J'));
  });
});
