import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Graph } from '../../../src/engine/base/graph';
import type { Algorithm } from '../../../src/engine/catalog/algorithm';
import { writeGraph, type ExportFormat } from '../../../src/engine/formats/write';
import type { RunOptions } from '../../../src/engine/runs/run';
import { openStore } from '../../../src/engine/storage/open-store';
import { placeOf, readCompleteOgraph, type StoredGraph } from '../../../src/engine/stored/ograph';
import { runStored } from '../../../src/engine/stored/run';
import { upload, type UploadHooks, type UploadOptions } from '../../../src/engine/stored/upload';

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
  graph: StoredGraph,
  options: RunOptions = {},
  { format, store = 'memory', onRequest }: { format?: ExportFormat; store?: string; onRequest?: () => void } = {},
) {
  let [json, exported] = ['', ''];
  const wanted = {
    preview: { rows: 20 },
    report: (text: string) => void (json += text),
    export: format && { format, sink: (text: string) => void (exported += text) },
  };
  const run = await runStored(algorithm, graph, options, wanted, { openStore: () => openStore(store), onRequest });
  return { ...run, wanted, json, exported, report: json && JSON.parse(json) };
}
