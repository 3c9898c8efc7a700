/** Stores a graph file on a server. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { UserError } from '../base/errors';
import { about } from '../base/file-error';
import { isStoredGraph } from '../stored/ograph';
import { upload } from '../stored/upload';
import type { Host } from './host';
import type { UploadJob } from './job';
import type { Reports } from './report';

export async function runUpload({ graph, store, to, options }: UploadJob, host: Host): Promise<Reports['upload']> {
  const { files, signal, onProgress, onWait } = host;
  const { file } = graph;
  const [name, path] = [files.nameOf(file), files.pathOf(file)];
  if (isStoredGraph(name)) throw new UserError(`${name} is a stored graph already.`);
  const found = file === '-' ? undefined : await about(file, () => stat(path));
  if (!found?.isFile())
    throw new UserError('An upload reads its file twice, so that cannot be standard input, a pipe or a folder.');

  const { description, notices } = await upload(
    {
      open: () => createReadStream(path),
      bytes: found.size,
      reading: { ...graph, fileName: name },
      store,
      to,
      options,
    },
    { signal, onProgress, onWait, onCreated: async () => host.onUploading?.(to), reading: (work) => about(file, work) },
  );
  for (const notice of notices) host.onNotice?.({ ...notice, file });
  return { kind: 'upload', description };
}
