/** Stored graphs on the file store, through the built command: how small the client stays as the graph grows. */
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Graph } from '../src/engine/base/graph';
import { byteSize, count, duration } from '../src/engine/base/wording';
import { mst } from '../src/engine/catalog/mst';
import { Random } from '../src/engine/random/random';
import { dryRun, setUp } from '../src/engine/runs/run';
import { CONCURRENCY, countRequests } from '../src/engine/storage/s3-requests';
import { KEY_BYTES, keyFrom, objectCount, storedBytes } from '../src/engine/storage/stored-layout';
import { StoredGraph } from '../src/engine/stored/stored-graph';
import { accessCount, type Totals } from '../src/engine/trace/trace';
import { checkWeight } from './inputs';
import { atMost, type Benchmark, type Figure } from './measure';
import { measureCommand, type Measured } from './measure-command';

interface Size {
  readonly vertices: number;
  readonly edges: number;
  readonly block: number;
  readonly memory: number;
}

/** A random tree and random edges beside it, with whole weights, written as an edge list. */
function writeRandomGraph(path: string, { vertices, edges }: Size): Graph {
  const random = new Random(edges);
  const [sources, targets, weights] = [new Int32Array(edges), new Int32Array(edges), new Float64Array(edges)];
  const file = openSync(path, 'w');
  for (let edge = 0, text = ''; edge < edges; edge++) {
    const inTree = edge < vertices - 1;
    sources[edge] = inTree ? edge + 1 : random.below(vertices);
    targets[edge] = inTree ? random.below(edge + 1) : (sources[edge] + 1 + random.below(vertices - 1)) % vertices;
    weights[edge] = 1 + random.below(1e6);
    text += `${sources[edge]} ${targets[edge]} ${weights[edge]}\n`;
    if (text.length < 2 ** 20 && edge < edges - 1) continue;
    writeFileSync(file, text);
    text = '';
  }
  closeSync(file);
  return { names: new Array<string>(vertices), sources, targets, weights };
}

/** `run` gets the arguments that follow the graph, and `folder` is for what they write. */
function withUpload<T>(
  size: Size,
  work: (uploaded: { graph: Graph; upload: Measured; folder: string; run(...args: string[]): Measured }) => T,
): T {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  const [file, ograph, server] = ['graph.edges', 'graph.ograph', 'server'].map((name) => join(folder, name));
  try {
    const graph = writeRandomGraph(file, size);
    const machine = [`--block=${size.block}`, `--memory=${size.memory}`];
    const upload = measureCommand(folder, ['upload', file, `--store=file:${server}`, `--to=${ograph}`, ...machine]);
    rmSync(file);
    return work({ graph, upload, folder, run: (...args) => measureCommand(folder, ['run', ...args, ograph]) });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Checks the weight against Kruskal's algorithm on the edges as they were generated. */
function uploadAndRun(size: Size, exports: boolean): { upload: Measured; run: Measured } {
  return withUpload(size, ({ graph, upload, folder, run }) => {
    const measured = run('mst', ...(exports ? [`--export=${join(folder, 'tree.csv')}`] : []));
    checkWeight(measured.stdout, graph);
    return { upload, run: measured };
  });
}

const usualSize = (edges: number): Size => ({ vertices: edges / 4, edges, block: 256, memory: 2 ** 18 });

const costIn = ({ stdout }: Measured): string => /^Cost +(.*)/m.exec(stdout)?.[1] ?? '';

function figuresOf(work: string, measured: Measured, mostMegabytes?: number): Figure {
  const { seconds, megabytes } = measured;
  return {
    work,
    measured: [`${Math.round(megabytes)} MB`, `${seconds.toFixed(1)} s`, costIn(measured)].filter(Boolean).join(' · '),
    target: mostMegabytes ? atMost(work, megabytes, mostMegabytes, 'MB').target : undefined,
  };
}

export const storedGraphs: Benchmark = async () => {
  const [small, large] = [1e6, 1e7].map((edges) => uploadAndRun(usualSize(edges), true));
  return [
    figuresOf('`upload` of 10⁶ edges', small.upload),
    figuresOf('The same of 10⁷', large.upload, 600),
    figuresOf('`run mst --export` on 10⁶ stored edges', small.run),
    figuresOf('The same on 10⁷', large.run, 300),
    atMost('Its peak memory against that on 10⁶', large.run.megabytes / small.run.megabytes, 1.5, '×'),
  ];
};

export const storedAnalytics: Benchmark = async () => {
  const works = [['pagerank'], ['bfs', '--until-finished']];
  const [small, large] = [1e6, 1e7].map((edges) =>
    withUpload(usualSize(edges), ({ run }) => works.map((args) => run(...args))),
  );
  return works.flatMap((args, i) => [
    figuresOf(`\`run ${args.join(' ')}\` on 10⁶ stored edges`, small[i]),
    figuresOf('The same on 10⁷', large[i]),
    atMost('Its peak memory against that on 10⁶', large[i].megabytes / small[i].megabytes, 1.5, '×'),
  ]);
};

const HUNDRED_MILLION: Size = { vertices: 1e7, edges: 1e8, block: 1024, memory: 2 ** 20 };
const TEN_BILLION: Size = { vertices: 1e9, edges: 1e10, block: 4096, memory: 2 ** 26 };
/** What the estimate assumes of S3, from a machine in the same region. */
const S3 = { millisecondsPerRequest: 30, bytesPerSecond: 500e6 };

/** The summary of `mst`, by a dry run, which makes each request and moves no data. */
async function dryRunOf(size: Size): Promise<Totals & { requests: number }> {
  const shape = { ...size, nameBytes: 32 };
  const graph = { ...size, labelled: false, format: 'edgelist', weightFrom: null };
  const file = { state: 'complete', store: 's3://bucket', parameters: shape, graph } as const;
  const input = new StoredGraph({ ...file, ...keyFrom(randomBytes(KEY_BYTES), shape, graph) });
  // The larger estimate is for more memory than a run may have today.
  const setup = setUp(mst, input, { shortcuts: 'always', memory: 2 ** 20 }, { preview: 'summary' });
  const trace = await dryRun({ ...setup, parameters: { ...setup.parameters, memory: size.memory } });
  return { ...trace.totals, requests: countRequests(trace, input.stored?.blocksPerObject) };
}

/** It takes about ten minutes, 4 GB of memory for the check, and 10 GB of disk. */
export const hundredMillion: Benchmark = async () => {
  const { upload, run } = uploadAndRun(HUNDRED_MILLION, false);
  const [measured, larger] = [await dryRunOf(HUNDRED_MILLION), await dryRunOf(TEN_BILLION)];
  assert.ok(
    costIn(run).startsWith(`${count(accessCount(measured))} I/Os`),
    'The dry run has the I/Os of the real one.',
  );

  const computing = (1000 * run.seconds * larger.bytes) / measured.bytes;
  const waits = Math.max(larger.roundTrips, larger.requests / CONCURRENCY);
  const network = waits * S3.millisecondsPerRequest + (1000 * larger.bytes) / S3.bytesPerSecond;
  const shape = { ...TEN_BILLION, nameBytes: 32 };
  return [
    figuresOf('`upload` of 10⁸ edges', upload, 1000),
    figuresOf('`run mst` on them', run, 1000),
    {
      work: 'Estimate: 10¹⁰ edges on S3',
      measured: `${byteSize(storedBytes(shape))} in ${count(objectCount(shape))} objects`,
    },
    {
      work: 'Estimate: `mst` on them',
      measured:
        `${count(accessCount(larger))} I/Os · ${count(larger.requests)} requests · ${byteSize(larger.bytes)} · ` +
        `${duration(computing)} in the client and ${duration(network)} on the network`,
    },
  ];
};
