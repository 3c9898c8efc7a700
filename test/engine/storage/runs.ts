import assert from 'node:assert/strict';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { UserError } from '../../../src/engine/base/errors';
import type { SessionOptions } from '../../../src/engine/primitives/session';
import { run } from '../../../src/engine/runs/run';
import type { BlockStore } from '../../../src/engine/storage/block-store';
import { generate } from '../../support/graphs';

export const smallGraph = (seed = 1) => generate({ shape: 'random', vertices: 10, edges: 40 }, seed);

/** Too little memory for the edges, so that sorts make batches of many extents, yet few enough requests for S3. */
const MACHINE = { block: 4, memory: 32 + 4, shortcuts: 'always' } as const;

export function runOn(store?: BlockStore, name = 'mst', graph = smallGraph(), options: SessionOptions = {}) {
  return run(algorithmNamed(name), graph, MACHINE, { store, ...options });
}

/** Hosts show an error without a stack trace only if it is a UserError. */
export function refused(work: Promise<unknown>, message: RegExp) {
  return assert.rejects(work, (error) => {
    assert.ok(error instanceof UserError, `not a UserError: ${error}`);
    assert.match(error.message, message);
    return true;
  });
}

/** The store with some of its methods replaced. */
export function overriding(store: BlockStore, methods: Partial<BlockStore>): BlockStore {
  return {
    allocate: store.allocate.bind(store),
    read: store.read.bind(store),
    write: store.write.bind(store),
    free: store.free.bind(store),
    close: store.close.bind(store),
    ...methods,
  };
}

/** Writes four blocks of eight bytes to array 0. */
export async function withData(opening: Promise<BlockStore>, fill = 1) {
  const store = await opening;
  await store.allocate(0, 4, 8);
  await store.write([ALL], [Buffer.alloc(32, fill)]);
  return store;
}

export const ALL = { array: 0, start: 0, count: 4 };

/** The arguments of a write that has an extent for each one-byte block of array 0. */
export function singleBlocks(blocks: number): Parameters<BlockStore['write']> {
  const extents = Array.from({ length: blocks }, (_, start) => ({ array: 0, start, count: 1 }));
  return [extents, extents.map(() => Buffer.alloc(1))];
}
