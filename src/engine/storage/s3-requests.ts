/** Which requests a run makes of S3. They follow from its trace, so they can be counted without a server. */
import { Op, type Trace } from '../trace/trace';
import type { Extent } from './block-store';
import { ObjectMap, type Piece, type StoredObject } from './object-map';

export const CONCURRENCY = 16;
/** S3 takes 1,000 keys at once, but some services delete them one by one and say nothing until they are done. */
export const DELETE_BATCH = 250;
/** Useless objects wait for a full batch, unless they take this much room. */
const MAX_GARBAGE_BYTES = 64 * 2 ** 20;

/** The objects of one run. */
export class RunObjects {
  /** Those that hold no current block, and that may still be on the server. */
  garbage: string[] = [];
  private garbageBytes = 0;
  private readonly arrays = new Map<number, ObjectMap>();

  get hasMuchGarbage(): boolean {
    return this.garbage.length >= DELETE_BATCH || this.garbageBytes >= MAX_GARBAGE_BYTES;
  }

  allocate(array: number, blocks: number, blockBytes: number): void {
    this.arrays.set(array, new ObjectMap(blocks, blockBytes));
  }

  mapOf(array: number): ObjectMap {
    const map = this.arrays.get(array);
    if (!map) throw new Error(`Array ${array} is not allocated.`);
    return map;
  }

  /** The new objects that a write needs. */
  place(extent: Extent): Piece[] {
    return this.mapOf(extent.array).place(extent, (object) => this.discard(object));
  }

  free(array: number): void {
    for (const object of this.arrays.get(array)?.objects ?? []) this.discard(object);
    this.arrays.delete(array);
  }

  freeAll(): void {
    for (const array of this.arrays.keys()) this.free(array);
  }

  forgetGarbage(): void {
    this.garbage = [];
    this.garbageBytes = 0;
  }

  private discard({ name, bytes }: StoredObject): void {
    this.garbage.push(name);
    this.garbageBytes += bytes;
  }
}

/**
 * From the listing that opens the store to the last delete, if none is retried and the service deletes in batches.
 * @param stored the blocks in an object, for each array of a stored graph. Such a graph takes a listing of its own.
 */
export function countRequests({ events }: Trace, stored: readonly number[] = []): number {
  const { ops, opens, arrays, starts, counts } = events;
  const objects = new RunObjects();
  let requests = stored.length > 0 ? 2 : 1;
  function deleteGarbage(): void {
    requests += Math.ceil(objects.garbage.length / DELETE_BATCH);
    objects.forgetGarbage();
  }
  for (let i = 0; i < ops.length; i++) {
    if (opens[i] && objects.hasMuchGarbage) deleteGarbage();
    const extent = { array: arrays[i], start: starts[i], count: counts[i] };
    if (ops[i] === Op.allocate) objects.allocate(arrays[i], counts[i], starts[i]);
    else if (ops[i] === Op.free) objects.free(arrays[i]);
    else if (arrays[i] < stored.length)
      requests += Math.ceil((starts[i] + counts[i]) / stored[arrays[i]]) - Math.floor(starts[i] / stored[arrays[i]]);
    else requests += (ops[i] === Op.write ? objects.place(extent) : objects.mapOf(arrays[i]).locate(extent)).length;
  }
  if (objects.hasMuchGarbage) deleteGarbage();
  objects.freeAll();
  deleteGarbage();
  return requests;
}
