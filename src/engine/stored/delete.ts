/** Removes a stored graph, and last of all its only key. */
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { messageOf, UserError } from '../base/errors';
import { GraphFolder } from '../storage/graph-folder';
import type { StoreOptions } from '../storage/open-store';
import { parseStoreSpec } from '../storage/store-spec';
import { placeOf } from '../storage/stored-layout';
import { changeState, isStoredGraph, readOgraph, removeOgraph } from './ograph';

export interface DeleteOptions extends Omit<StoreOptions, 'runId'> {
  /** The place that the user was shown, if the file may have changed since. */
  readonly shown?: string;
  /** Whether to give up the key even if the graph is not found. */
  readonly force?: boolean;
}

export interface Deleted {
  /** Absent if the file was empty. */
  readonly place?: string;
  readonly objects: number;
  /** What the user may not expect. */
  readonly notes: readonly string[];
}

/** The graph may well exist, out of sight, so its key was kept. Hosts add how to `force` the deletion. */
export class GraphNotFound extends UserError {}

/** Marks the file, removes the graph's objects, and then the file, so that it can be done again after a crash. */
export async function deleteGraph(path: string, { shown, force, ...options }: DeleteOptions = {}): Promise<Deleted> {
  if (!isStoredGraph(path)) throw new UserError('Only a stored graph can be deleted, and this is no .ograph.');
  const graph = await readOgraph(path);
  if (shown !== undefined && (graph ? placeOf(graph) : '') !== shown) throw changed();
  // An upload makes a file store only after its file.
  const store = graph && parseStoreSpec(graph.store);
  if (!graph || (graph.state === 'creating' && store?.kind === 'file' && !existsSync(store.folder))) {
    await rm(path);
    return { objects: 0, notes: [] };
  }

  using folder = await GraphFolder.open(graph, options);
  const { place } = folder;
  const absent = `Nothing of the graph is at ${place}. Its disk may not be mounted, or it may have been moved.`;
  const doubt = await folder.isEmpty().then(
    (isEmpty) => (isEmpty && graph.state === 'complete' ? absent : undefined),
    (error: unknown) => (error instanceof UserError ? messageOf(error) : Promise.reject(error)),
  );
  if (doubt !== undefined) {
    if (!force) throw new GraphNotFound(`${doubt} The file holds the only key, so it was kept.`);
    await removeOgraph(path, graph.id);
    return { place, objects: 0, notes: [`${doubt} Only the key was deleted.`] };
  }

  if (!(await changeState(path, graph.id, ['creating', 'complete', 'deleting'], 'deleting'))) throw changed();
  const { objects, others } = await folder.remove();
  await removeOgraph(path, graph.id);
  const notes = others > 0 ? [`${place} also holds what is no part of the graph, and that was left there.`] : [];
  return { place, objects, notes };
}

const changed = (): UserError => new UserError('The file has changed meanwhile, so nothing was deleted.');
