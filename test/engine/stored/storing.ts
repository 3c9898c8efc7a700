import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Graph } from '../../../src/engine/base/graph';
import type { Algorithm } from '../../../src/engine/catalog/algorithm';
import type { ExportFormat } from '../../../src/engine/formats/write';
import { runOnStore } from '../../../src/engine/jobs/graph-side';
import { FILES_ON_DISK } from '../../../src/engine/jobs/host';
import { endReport } from '../../../src/engine/runs/report';
import { setUp, type RunOptions } from '../../../src/engine/runs/run';
import { JsonText } from '../../../src/engine/runs/sinks';
import { placeOf } from '../../../src/engine/storage/stored-layout';
import { readCompleteOgraph, type Ograph } from '../../../src/engine/stored/ograph';
import { StoredGraph } from '../../../src/engine/stored/stored-graph';
import { upload, type UploadHooks, type UploadOptions } from '../../../src/engine/stored/upload';
import { writeGraph } from '../../support/results';

export const textOf = (graph: Graph | string) => (typeof graph === 'string' ? graph : writeGraph('json', graph));

/** Uploads into a temporary folder, which the tests of the enclosing suite share. */
export function useUploads(storeIn = (folder: string) => `file:${join(folder, 'server')}`) {
  let folder = '';
  let made = 0;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'stored-'))));
  after(() => folder && rmSync(folder, { recursive: true }));
  return {
    path: (name = '') => join(folder, name),
    async store(graph: Graph | string, options: UploadOptions = {}, hooks?: UploadHooks) {
      const to = join(folder, `${made++}.ograph`);
      async function* open() {
        yield Buffer.from(textOf(graph));
      }
      const { notices } = await upload({ open, reading: {}, store: storeIn(folder), to, options }, hooks);
      const stored = await readCompleteOgraph(to);
      return { ...stored, path: to, place: placeOf(stored), notices };
    },
  };
}

/** Runs with the report, and with an export if a format is given. */
export async function ask(
  algorithm: Algorithm,
  graph: Ograph,
  options: RunOptions = {},
  { format, store = 'memory', onRequest }: { format?: ExportFormat; store?: string; onRequest?: () => void } = {},
) {
  const text = { json: '', exported: '' };
  const json = new JsonText((more) => void (text.json += more));
  const exported = format && { format, sink: (more: string) => void (text.exported += more) };
  const setup = setUp(algorithm, new StoredGraph(graph), options, { preview: 'summary', json, export: exported });
  const run = await runOnStore(setup, { files: FILES_ON_DISK, preview: 'summary', store }, () => ({ onRequest }));
  if (run.answer) await endReport(run, json);
  return { ...run, ...text, report: text.json && JSON.parse(text.json) };
}
