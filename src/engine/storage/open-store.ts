import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { UserError } from '../base/errors';
import type { BlockStore } from './block-store';
import { FileStore, removeFolder } from './file-store';
import { InterruptibleStore } from './interruptible-store';
import { MemoryStore } from './memory-store';
import type { S3Run } from './s3-store';
import { parseStoreSpec, type S3Place, type StoreSpec } from './store-spec';

export interface StoreOptions {
  /** Names the run's own folder or prefix. Random by default; choose it to be able to call `removeRun`. */
  readonly runId?: string;
  /** Once it aborts, pending and later requests reject with its reason. `close` still cleans up. */
  readonly signal?: AbortSignal;
  /** Is told in a sentence when the server keeps us waiting, now and then while it does, and when it is back. */
  readonly onWait?: (message: string) => void;
}

export function newRunId(): string {
  return randomBytes(12).toString('hex');
}

/** Opens `memory`, `file:DIR` or `s3://BUCKET/PREFIX` for one run. */
export async function openStore(spec: string, options: StoreOptions = {}): Promise<BlockStore> {
  const { runId = newRunId(), signal } = options;
  signal?.throwIfAborted();
  const store = await open(parseStoreSpec(spec), runName(runId), options);
  return signal ? new InterruptibleStore(store, signal) : store;
}

/** Removes the data of a run that could not close its store, and nothing else. */
export async function removeRun(spec: string, runId: string): Promise<void> {
  const [place, name] = [parseStoreSpec(spec), runName(runId)];
  if (place.kind === 'file') removeFolder(join(place.folder, name));
  if (place.kind === 's3') await (await loadS3()).removeS3Run(s3Run(place, name));
}

async function open(place: StoreSpec, name: string, { signal, onWait }: StoreOptions): Promise<BlockStore> {
  switch (place.kind) {
    case 'memory':
      return new MemoryStore();
    case 'file':
      return new FileStore(join(place.folder, name));
    case 's3':
      return (await loadS3()).openS3Store({ ...s3Run(place, name), signal, onWait });
  }
}

/** The only way to the AWS SDK. The build makes this module a separate file, which most runs never load. */
async function loadS3(): Promise<typeof import('./s3-store')> {
  return await import('./s3-store');
}

function s3Run({ bucket, prefix }: S3Place, name: string): S3Run {
  return { bucket, prefix: `${prefix}${name}/`, userError: (message) => new UserError(message) };
}

/** All that lies under this name gets deleted, so an id must not be able to point anywhere else. */
function runName(runId: string): string {
  if (!/^[\w-]{1,64}$/.test(runId))
    throw new RangeError('A run id is 1 to 64 letters, digits, hyphens or underscores.');
  return `oblivious-${runId}`;
}
