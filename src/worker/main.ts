/** The process behind a panel. All parsing and all running happen here, so that the extension host never waits. */
import { setImmediate } from 'node:timers/promises';
import { writeOutput, type OutputFile } from '../engine/base/output-file';
import { algorithmNamed } from '../engine/catalog/catalog';
import { measureCosts } from '../engine/runs/cost-curves';
import { describeOtherMethod } from '../engine/runs/other-method';
import { asEdgeList } from '../engine/formats/write';
import { runJob } from '../engine/jobs/run-job';
import { planUpload } from '../engine/jobs/upload';
import { prove } from '../engine/leaks/flow/prove';
import { requireLinux } from '../engine/native/build-tools';
import { traceableNames } from '../engine/native/symbols';
import { Program } from '../engine/user-code/program';
import { slowing, throttled, type Progress } from '../engine/base/progress';
import { Random } from '../engine/random/random';
import { randomGraph } from '../engine/random/shapes';
import { clean, described } from '../engine/storage/clean';
import { removeRun } from '../engine/storage/open-store';
import { deleteGraph, GraphNotFound } from '../engine/stored/delete';
import { Chunker } from '../engine/trace/chunker';
import { exportTrace } from '../engine/trace/export';
import type { DrawingKey } from '../protocol/drawing';
import type { EngineApi, EngineListener, Exported } from '../protocol/engine';
import { OBSOLETE, type Remote } from '../protocol/rpc';
import { Parent } from '../subprocess/child';
import { AlgorithmConsole } from './console';
import { DocumentReadings, readingOf } from './document-readings';
import { TraceSender } from './trace-sender';
import type { FinishedRuns } from './finished-runs';
import type { GraphResult } from './graph-result';
import { letteringOf, stylesOf, type Paintable } from './paint';
import { hosting, runForPanel } from './run-job';

/** Each becomes a control. */
const MOST_USES = 100;

const output = new AlgorithmConsole((text) => void parent.notify.logged(text));
const sender = new TraceSender();
const documents = new DocumentReadings();
const uploading = new AbortController();
let finished: FinishedRuns | undefined;

function runs(): FinishedRuns {
  if (!finished) throw new Error(OBSOLETE);
  return finished;
}

function graph(side: number): GraphResult {
  const found = runs().sides[side].graph;
  if (!found) throw new Error('A saved trace has no graph.');
  return found;
}

function paintable(side: number, key: DrawingKey): Promise<Paintable> {
  return (key.bob ? runs().bobsPicture(side) : graph(side).pictures).paintable(key);
}

async function writeSide(side: number, what: Exported, write: OutputFile['write']): Promise<void> {
  const { saved, onGraph } = runs().sides[side];
  if ('trace' in what) write(exportTrace(what.trace, saved));
  else await onGraph?.export(what.result, write);
}

const tellHost = slowing((progress) => void parent.notify.progress(progress));

function report(progress: Progress): void {
  tellHost(progress);
  sender.wake();
}

type Served = { [Name in keyof EngineApi]: EngineApi[Name] | Remote<EngineApi>[Name] };

const api: Served = {
  async warmUp() {
    const data = asEdgeList(randomGraph({ shape: 'planar', vertices: 200 }, new Random(1)));
    const subject = { kind: 'algorithm', algorithm: 'mst', graph: { kind: 'file', file: '' }, options: {} } as const;
    const task = { job: { kind: 'run', subject }, files: { '': { name: '', path: '', data } } } as const;
    await (await runForPanel(task, [new Chunker()], { supervisor: parent })).summary();
  },
  async runJob(task) {
    const uses = new Set<string>();
    finished = await runForPanel(task, sender.chunkers, {
      supervisor: parent,
      onProgress: report,
      onSearch: (isUnderWay) => (output.muted = isUnderWay),
      onUse(use) {
        if (uses.size < MOST_USES && uses.size < uses.add(JSON.stringify(use)).size) void parent.notify.used(use);
      },
      onCodeRead: (paths) => void parent.notify.filesRead(paths),
    });
    sender.finish(finished);
    // The end of the page's copy travels while the pictures are being made.
    await setImmediate();
    return finished.summary();
  },

  plot: (request) => runs().plot(request),
  chunks: (side, from) => sender.chunks(side, from),
  outline: (side) => sender.outline(side),
  stretches: (from) => sender.stretches(from),
  probe: (side, time) => runs().probe(side, time),
  difference: (time, direction) => runs().difference(time, direction),
  async export(side, what, path) {
    const pieces: Uint8Array[] = [];
    const gather: OutputFile['write'] = (data) => {
      for (const piece of typeof data === 'string' ? [Buffer.from(data)] : data) pieces.push(piece);
    };
    if (path === undefined) await writeSide(side, what, gather);
    else await writeOutput(path, (write) => writeSide(side, what, write), parent.draftBegun);
    return path === undefined ? Buffer.concat(pieces) : undefined;
  },

  async draw(side, key, stage) {
    const found = await paintable(side, key);
    return { drawing: found.drawing, styles: stylesOf(found, stage) };
  },
  paint: async (side, key, stage) => stylesOf(await paintable(side, key), stage),
  letter: async (side, key, stage, vertices, edges) => letteringOf(await paintable(side, key), stage, vertices, edges),
  workedOut: (side) => runs().bobsPicture(side).info,
  otherMethod: (side) => describeOtherMethod(graph(side).run),
  describe: (side, item) => graph(side).describe(item),
  rows: (side, start, count, filter) => graph(side).rows(start, count, filter),
  search: (side, text, near) => graph(side).search(text, near),
  areNeighbours: (first, second) => graph(0).areNeighbours(first, second),
  itemAt: (position) => graph(0).sourceMap?.itemAt(position),
  isLeftOut: (position) => graph(0).isLeftOut(position),
  rangeOf: (side, item) => graph(side).sourceMap?.rangeOf(item),
  markedRanges: (stage) => graph(0).markedRanges(stage),

  readDocument: (uri, text, options) => documents.read(uri, text, options),
  marksOf: (uri, from, to) => documents.marksOf(uri, from, to),
  forgetDocument: (uri) => documents.forget(uri),
  countsAt: (path, line) => runs().sides[0].native?.countsAt(path, line),
  functionsOf: (program) => (requireLinux(), traceableNames(program)),
  analyse({ path, text, unsaved }) {
    const program = new Program(path, text, unsaved);
    const { suspects, reveals, secrets } = prove(program);
    return {
      files: [...program.paths, ...program.missing],
      suspects: suspects.map((each) => ({ ...each, level: 'suspect' })),
      reveals,
      secrets: secrets(),
    };
  },
  generate: (spec, seed) =>
    `# A random graph: ${spec.shape}, seed ${seed}.\n${asEdgeList(randomGraph(spec, new Random(seed)))}`,
  async measure(names, options) {
    const offer = throttled(report);
    const onProgress = (message: string, done: number): void => offer(() => ({ message, done }));
    for await (const point of measureCosts(names.map(algorithmNamed), { ...options, onProgress }))
      void parent.notify.measured(point);
  },
  async planUpload(task) {
    const { value: plan, notes } = await hosting(task, { onProgress: tellHost }, planUpload);
    const { scanned, parameters } = plan;
    return { reading: readingOf(scanned, scanned, parameters.directed), parameters, notes };
  },
  write: async (task) => void (await hosting(task, { signal: uploading.signal, onProgress: tellHost }, runJob)),
  cancelUpload: () => uploading.abort(new Error(OBSOLETE)),
  deleteGraph: (path, options) =>
    deleteGraph(path, { ...options, onWait: parent.onWait }).catch((error: unknown) =>
      error instanceof GraphNotFound ? { notes: [], kept: error.message } : Promise.reject(error),
    ),
  removeRun: ({ store, runId }) => removeRun(store, runId),
  async clean(store, names) {
    const { runs, graphs } = await clean(store, { names, remove: Boolean(names), onWait: parent.onWait });
    return { runs: runs.map(described), graphs: graphs.map(described) };
  },
};

const parent: Parent<EngineListener> = new Parent(api, (message) => void parent.notify.progress({ message }));
