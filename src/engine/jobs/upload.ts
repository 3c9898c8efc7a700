/** Stores a graph file on a server. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { UserError } from '../base/errors';
import { about } from '../base/file-error';
import { isStoredGraph } from '../stored/ograph';
import { plan, upload, type Plan, type Upload, type UploadHooks } from '../stored/upload';
import type { Host } from './host';
import type { UploadJob } from './job';
import { vertexTableOf } from './load';
import type { Reports } from './report';

export async function runUpload(job: UploadJob, host: Host): Promise<Reports['upload']> {
  return { kind: 'upload', description: (await withFile(job, host, upload)).description };
}

/** What the job would store, for a host that asks its user first. */
export function planUpload(job: UploadJob, host: Host): Promise<Plan> {
  return withFile(job, host, plan);
}

async function withFile<T extends Pick<Plan, 'notices'>>(
  { graph, store, to, options }: UploadJob,
  host: Host,
  work: (task: Upload, hooks: UploadHooks) => Promise<T>,
): Promise<T> {
  const { files, signal, onProgress, onWait } = host;
  const { file } = graph;
  const [name, path] = [files.nameOf(file), files.pathOf(file)];
  if (isStoredGraph(name)) throw new UserError(`${name} is a stored graph already.`);
  const found = file === '-' ? undefined : await about(file, () => stat(path));
  if (!found?.isFile())
    throw new UserError('An upload reads its file twice, so that cannot be standard input, a pipe or a folder.');

  const done = await work(
    {
      open: () => createReadStream(path),
      bytes: found.size,
      reading: { ...graph, fileName: name, vertexTable: await vertexTableOf(graph, host) },
      store,
      to,
      options,
    },
    { signal, onProgress, onWait, onCreated: async () => host.onUploading?.(to), reading: (work) => about(file, work) },
  );
  for (const notice of done.notices) host.onNotice?.({ ...notice, file });
  return done;
}
