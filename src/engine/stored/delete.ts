import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { UserError } from '../base/errors';
import { unless, type ObjectFolder } from '../storage/object-folder';
import { openObjectFolder, type StoreOptions } from '../storage/open-store';
import { parseStoreSpec } from '../storage/store-spec';
import { isObjectName } from './layout';
import { changeState, folderOf, placeOf, readOgraph } from './ograph';

export interface Deleted {
  /** Absent if the file was empty. */
  readonly place?: string;
  readonly objects: number;
  /** What the user may not expect. */
  readonly notes: readonly string[];
}

/**
 * Marks the file, removes the graph's objects, and last of all the file, so that it can be done again after a crash.
 * @param shown the place that the user was shown, if the file may have changed since.
 */
export async function deleteGraph(
  path: string,
  { shown, ...options }: Omit<StoreOptions, 'runId'> & { readonly shown?: string } = {},
): Promise<Deleted> {
  const graph = await readOgraph(path);
  if (shown !== undefined && (graph ? placeOf(graph) : '') !== shown) throw changed();
  // An upload makes a file store only after its file.
  const store = graph && parseStoreSpec(graph.store);
  if (!graph || (graph.state === 'creating' && store?.kind === 'file' && !existsSync(store.folder))) {
    await rm(path);
    return { objects: 0, notes: [] };
  }

  const place = placeOf(graph);
  const folder = await openObjectFolder(graph.store, folderOf(graph), options);
  try {
    // A store that is out of reach must leave the graph as it is.
    await firstPage(folder);
    if (!(await changeState(path, graph.id, ['creating', 'complete', 'deleting'], 'deleting'))) throw changed();
    const { objects, others } = await deleteObjects(folder);
    await removeOgraph(path, graph.id);
    const notes = [
      ...(objects === 0 && graph.state === 'complete' ? [`Nothing of the graph was at ${place}.`] : []),
      ...(others > 0 ? [`${place} also holds what is no part of the graph, and that was left there.`] : []),
    ];
    return { place, objects, notes };
  } finally {
    folder.close();
  }
}

const changed = (): UserError => new UserError('The file has changed meanwhile, so nothing was deleted.');

export async function firstPage(folder: ObjectFolder): Promise<readonly string[]> {
  for await (const names of folder.pages()) return names;
  return [];
}

export async function deleteObjects(folder: ObjectFolder): Promise<{ objects: number; others: number }> {
  let [objects, others] = [0, 0];
  for await (const names of folder.pages()) {
    const ours = names.filter(isObjectName);
    await folder.remove(ours);
    objects += ours.length;
    others += names.length - ours.length;
  }
  return { objects, others };
}

/** Leaves the file alone if it has become that of another graph. */
export async function removeOgraph(path: string, id: string): Promise<void> {
  if ((await unless(['ENOENT'], readOgraph(path)))?.id === id) await rm(path, { force: true });
}
