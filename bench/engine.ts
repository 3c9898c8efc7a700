/** The engine in this process, from the upload to the answer. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { algorithmNamed } from '../src/engine/catalog/catalog';
import { readGraph } from '../src/engine/formats/read';
import { asEdgeList } from '../src/engine/formats/write';
import { float } from '../src/engine/primitives/layout';
import { Session } from '../src/engine/primitives/session';
import { range, type Table } from '../src/engine/primitives/table';
import { Random } from '../src/engine/random/random';
import { run, type Run } from '../src/engine/runs/run';
import { openStore } from '../src/engine/storage/open-store';
import { describeTotals } from '../src/engine/runs/describe';
import { accessCount } from '../src/engine/trace/trace';
import { verifyRun } from '../test/support/verify';
import { checkWeight, graphOf } from './inputs';
import { atMost, ms, medianTimes, ratio, timed, type Benchmark } from './measure';
import { tunedKruskal } from './tuned-kruskal';

const MACHINE = { block: 256, memory: 2 ** 16 };
const mst = algorithmNamed('mst');

const sort: Benchmark = async () => {
  const random = new Random(1);
  const keys = Float64Array.from({ length: 2 ** 20 }, () => random.fraction());
  const session = new Session({ ...MACHINE, shortcuts: false });
  const input = await range(session, keys.length, 'id')
    .map([float('key'), 'id', 'payload'], (row) => (row.key = keys[row.id]))
    .save('input');
  let output: Table<'key' | 'id'> | undefined;
  let [plain, accesses] = [keys, 0];
  const oblivious = async (): Promise<void> => {
    await output?.free();
    accesses = -accessCount(session.recorder.totals);
    output = await input.sort('key').save('output');
    accesses += accessCount(session.recorder.totals);
  };
  const [time, baseline] = await medianTimes(11, [oblivious, () => (plain = keys.toSorted())]);
  let place = 0;
  await output?.forEach(({ key, id }) => assert.ok(key === plain[place++] && key === keys[id]));
  assert.equal(place, keys.length);
  const passes = accesses / ((2 * keys.length) / MACHINE.block);
  return [
    ratio('Sort 2²⁰ records of 16 bytes by a double, against `Float64Array.sort`', time, baseline, 3),
    {
      work: 'Its passes, padding included',
      measured: passes.toFixed(3),
      target: { text: '3', met: Math.round(passes) === 3 },
    },
  ];
};

const forest: Benchmark = async () => {
  const graph = graphOf(2 ** 18, 2 ** 20);
  let done: Run | undefined;
  const [time, baseline] = await medianTimes(5, [
    async () => (done = await run(mst, graph, MACHINE)),
    () => tunedKruskal(graph),
  ]);
  assert.ok(done);
  const inRounds = await run(mst, graph, { ...MACHINE, shortcuts: 'never' });
  for (const { answer } of [done, inRounds]) checkWeight(answer?.headline, graph);
  const scans = ({ io }: Run): number => accessCount(io) / (2 ** 20 / MACHINE.block);
  return [
    ratio('`mst`, V = 2¹⁸, E = 2²⁰, against a tuned Kruskal in plain memory', time, baseline, 50),
    atMost('Its I/Os', scans(done), 150, 'E/B'),
    atMost('Its I/Os by the paper’s rounds', scans(inRounds), 240, 'E/B'),
  ];
};

const biconnectivity: Benchmark = async () => {
  const graph = graphOf(2 ** 15, 2 ** 17);
  const limits = Object.entries({ biconnected: 5, ears: 7, 'st-numbering': 10 });
  const runs: Run[] = [];
  const names = ['mst', ...limits.map(([name]) => name)];
  const [baseline, ...times] = await medianTimes(
    15,
    names.map((name, i) => async () => (runs[i] = await run(algorithmNamed(name), graph))),
  );
  for (const done of runs) await verifyRun(done);
  return limits.map(([name, most], i) =>
    ratio(`\`${name}\`, V = 2¹⁵, E = 2¹⁷, against \`mst\``, times[i], baseline, most),
  );
};

const oram: Benchmark = async () => {
  const graph = graphOf(2 ** 12, 2 ** 14);
  const runs: Run[] = [];
  const [ours] = await medianTimes(5, [async () => (runs[0] = await run(mst, graph))]);
  const theirs = await timed(async () => (runs[1] = await run(algorithmNamed('kruskal-oram'), graph)));
  const withoutShortcuts = await timed(async () => (runs[2] = await run(mst, graph, { shortcuts: 'never' })));
  runs.forEach(({ answer }) => checkWeight(answer?.headline, graph));
  return [
    {
      ...ratio('`kruskal-oram`, V = 2¹², E = 2¹⁴, against `mst`', theirs, ours, 0),
      target: { text: '≥ 10 ×', met: theirs >= 10 * ours },
    },
    { work: '`mst` there', measured: describeTotals(runs[0].io) },
    { work: '`mst` there, without shortcuts', measured: `${ms(withoutShortcuts)} · ${describeTotals(runs[2].io)}` },
    { work: '`kruskal-oram` there', measured: describeTotals(runs[1].io) },
  ];
};

const scaling: Benchmark = async () => {
  const graphs = [graphOf(25_000, 100_000), graphOf(250_000, 1_000_000)];
  const runs: Run[] = [];
  const [small, large] = await medianTimes(
    5,
    graphs.map((graph, i) => async () => (runs[i] = await run(mst, graph))),
  );
  runs.forEach(({ answer, graph }) => checkWeight(answer?.headline, graph));
  return [ratio('`mst` on 10⁶ edges, against 10⁵', large, small, 15)];
};

const stores: Benchmark = async () => {
  const graph = graphOf(25_000, 100_000);
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  // scripts/with-ceph.sh sets this, along with the endpoint and credentials of its gateway.
  const specs = ['memory', `file:${folder}`, ...(process.env.OBLIVIOUS_TEST_S3 ? ['s3://oblivious/bench'] : [])];
  const runs: Run[] = [];
  const [memory, file, s3] = await medianTimes(
    7,
    specs.map((spec, i) => async () => (runs[i] = await run(mst, graph, {}, { store: await openStore(spec) }))),
  );
  rmSync(folder, { recursive: true });
  runs.forEach(({ answer }) => checkWeight(answer?.headline, graph));
  assert.equal(new Set(runs.map(({ trace }) => trace.digest)).size, 1);
  return [
    ratio('`mst` on 10⁵ edges in files, against memory', file, memory, 1.5),
    {
      work: 'The same on S3 (Ceph on loopback)',
      measured: s3 ? `${ms(s3)} · ${runs[2].io.roundTrips} round trips` : 'skipped: no gateway',
    },
  ];
};

const reading: Benchmark = async () => {
  const graph = graphOf(250_000, 1_000_000);
  const text = asEdgeList(graph);
  const [time] = await medianTimes(5, [() => assert.equal(readGraph(text).graph.sources.length, 1_000_000)]);
  // With numbers for ids and no indentation, `JSON.parse` is at its best.
  const { names, sources, targets, weights } = graph;
  const json = JSON.stringify({
    nodes: names.map((_, id) => ({ id })),
    links: Array.from(sources, (source, edge) => ({ source, target: targets[edge], weight: weights[edge] })),
  });
  const [ours, plain] = await medianTimes(5, [
    () => assert.equal(readGraph(json).graph.sources.length, 1_000_000),
    () => JSON.parse(json),
  ]);
  return [
    { work: 'Reading an edge list of 10⁶ edges', measured: ms(time) },
    ratio('The same graph as JSON, against `JSON.parse`', ours, plain, 2.5),
  ];
};

export const ENGINE_BENCHMARKS = { sort, mst: forest, biconnectivity, oram, scaling, stores, reading };
