/** The process behind a panel. All parsing and all running happen here, so that the extension host never waits. */
import { writeFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { algorithmNamed } from '../engine/catalog/catalog';
import { measureCosts } from '../engine/runs/cost-curves';
import { describeOtherMethod } from '../engine/runs/other-method';
import { asEdgeList } from '../engine/leaks/findings';
import { prove } from '../engine/leaks/flow/prove';
import { requireLinux } from '../engine/native/build-tools';
import { traceableNames } from '../engine/native/symbols';
import { Program } from '../engine/user-code/program';
import { slowing, throttled, type Progress } from '../engine/base/progress';
import { Random } from '../engine/random/random';
import { randomGraph } from '../engine/random/shapes';
import { clean, described } from '../engine/storage/clean';
import { removeRun } from '../engine/storage/open-store';
import { deleteGraph } from '../engine/stored/delete';
import { Chunker } from '../engine/trace/chunker';
import { exportTrace } from '../engine/trace/export';
import type { DrawingKey } from '../protocol/drawing';
import type { EngineApi, EngineListener } from '../protocol/engine';
import { OBSOLETE, type Remote } from '../protocol/rpc';
import { Parent } from '../subprocess/child';
import { replaceFile } from '../subprocess/replace-file';
import { streamToFile } from '../subprocess/stream-to-file';
import { AlgorithmConsole } from './console';
import { DocumentReadings } from './document-readings';
import { TraceSender } from './trace-sender';
import type { FinishedRuns } from './finished-runs';
import type { GraphResult } from './graph-result';
import { letteringOf, stylesOf, type Subject } from './paint';
import { runJob } from './run-job';
import { uploadFile } from './upload-file';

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

function subject(side: number, key: DrawingKey): Promise<Subject> {
  return (key.bob ? runs().bobsPicture(side) : graph(side).pictures).subject(key);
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
    const job = { algorithm: 'mst', options: {}, sources: [{ kind: 'graph', uri: '' }] } as const;
    const task = { job, contents: [{ name: '', data }], store: 'memory' };
    await (await runJob(task, { openStore: parent.openStore, report() {}, chunkers: [new Chunker()] })).summary();
  },
  async runJob(task) {
    finished = await runJob(task, {
      openStore: parent.openStore,
      report,
      chunkers: sender.chunkers,
      output,
      guardian: parent.notify,
      filesRead: (paths) => void parent.notify.filesRead(paths),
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
  exportTrace: (side, format) => Buffer.concat([...exportTrace(format, runs().sides[side].saved)]),
  writeTrace: (side, format, path) =>
    replaceFile(
      path,
      (draft) => writeFile(draft, exportTrace(format, runs().sides[side].saved)),
      parent.notify.draftBegun,
    ),

  async draw(side, key, stage) {
    const found = await subject(side, key);
    return { drawing: found.drawing, styles: stylesOf(found, stage) };
  },
  paint: async (side, key, stage) => stylesOf(await subject(side, key), stage),
  letter: async (side, key, stage, vertices, edges) => letteringOf(await subject(side, key), stage, vertices, edges),
  workedOut: (side) => runs().bobsPicture(side).info,
  otherMethod: (side) => describeOtherMethod(graph(side).run),
  describe: (side, item) => graph(side).describe(item),
  rows: (side, start, count, filter) => graph(side).rows(start, count, filter),
  search: (side, text, near) => graph(side).search(text, near),
  itemAt: (position) => graph(0).sourceMap?.itemAt(position),
  rangeOf: (side, item) => graph(side).sourceMap?.rangeOf(item),
  markedRanges: (stage) => graph(0).markedRanges(stage),
  exportResult: (side, format) => graph(side).export(format),
  streamResult: (side, format, path) =>
    streamToFile(path, async (write) => runs().sides[side].streamResult?.(format, write), parent.notify.draftBegun),

  readDocument: (uri, text, options) => documents.read(uri, text, options),
  marksOf: (uri, from, to) => documents.marksOf(uri, from, to),
  forgetDocument: (uri) => documents.forget(uri),
  countsAt: (path, line) => runs().sides[0].native?.countsAt(path, line),
  functionsOf: (program) => (requireLinux(), traceableNames(program)),
  analyse({ path, text, unsaved }) {
    const program = new Program(path, text, unsaved);
    const { suspects, secrets } = prove(program);
    return { files: program.paths, suspects, secrets: secrets() };
  },
  generate: (spec, seed) =>
    `# A random graph: ${spec.shape}, seed ${seed}.\n${asEdgeList(randomGraph(spec, new Random(seed)))}`,
  async measure(names, options) {
    const offer = throttled(report);
    const onProgress = (message: string, done: number): void => offer(() => ({ message, done }));
    for await (const point of measureCosts(names.map(algorithmNamed), { ...options, onProgress }))
      void parent.notify.measured(point);
  },
  upload: (task) => uploadFile(task, uploading.signal, tellHost),
  cancelUpload: () => uploading.abort(new Error(OBSOLETE)),
  deleteGraph: async (path, shown) => (await deleteGraph(path, { shown, onWait: parent.onWait })).notes,
  removeRun: ({ store, runId }) => removeRun(store, runId),
  async clean(store, names) {
    const { runs, graphs } = await clean(store, { names, remove: Boolean(names), onWait: parent.onWait });
    return { runs: runs.map(described), graphs: graphs.map(described) };
  },
};

const parent: Parent<EngineListener> = new Parent(api, (message) => void parent.notify.progress({ message }));
