import { join } from 'node:path';
import { UserError } from '../base/errors';
import type { BlockStore } from './block-store';
import { fileListing } from './file-listing';
import { FileStore, removeFolder } from './file-store';
import { InterruptibleStore } from './interruptible-store';
import { MemoryStore } from './memory-store';
import { DiskFolder, type ObjectFolder } from './object-folder';
import { newRunId } from './run-id';
import type { S3Run } from './s3-store';
import { RUN_PREFIX, type StoreListing } from './store-listing';
import { parseStoreSpec, type S3Place, type StoreSpec } from './store-spec';

export { newRunId };

export interface StoreOptions {
  /** Names the run's own folder or prefix. By default a new one; choose it to be able to call `removeRun`. */
  readonly runId?: string;
  /** Once it aborts, pending and later requests reject with its reason. `close` still cleans up. */
  readonly signal?: AbortSignal;
  /** Is told in a sentence when the server keeps us waiting, now and then while it does, and when it is back. */
  readonly onWait?: (message: string) => void;
}

/** Opens `memory`, `file:DIR` or `s3://BUCKET/PREFIX` for one run. */
export async function openStore(spec: string, options: StoreOptions = {}): Promise<BlockStore> {
  const { runId = newRunId(), signal } = options;
  signal?.throwIfAborted();
  const store = await open(parseStoreSpec(spec), runName(runId), options);
  const close = store.close.bind(store);
  store.close = () => pointingToClean(spec, close);
  return signal ? new InterruptibleStore(store, signal) : store;
}

/** Removes the data of a run that could not close its store, and nothing else. */
export async function removeRun(spec: string, runId: string): Promise<void> {
  const [place, name] = [parseStoreSpec(spec), runName(runId)];
  await pointingToClean(spec, async () => {
    if (place.kind === 'file') removeFolder(join(place.folder, name));
    if (place.kind === 's3') await (await loadS3()).removeS3Run(s3Run(place, name));
  });
}

/** For a run whose removal was not waited for. */
export function describeAbandoned(spec: string, runId: string): string {
  const [place, name] = [parseStoreSpec(spec), runName(runId)];
  const where = place.kind === 'file' ? `in ${join(place.folder, name)}` : `under ${spec.replace(/\/*$/, '/')}${name}/`;
  return `The run's encrypted data may be left ${where}. ${howToClean(spec)}`;
}

export async function openListing(spec: string, { signal, onWait }: StoreOptions = {}): Promise<StoreListing> {
  const place = parseStoreSpec(spec);
  if (place.kind === 'file') return fileListing(place.folder);
  if (place.kind === 's3') return (await loadS3()).openS3Listing({ ...place, userError, signal, onWait });
  throw new UserError('Nothing is ever left in memory. The store to clean is file:DIR or s3://BUCKET/PREFIX.');
}

async function pointingToClean(spec: string, remove: () => Promise<void>): Promise<void> {
  try {
    await remove();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${error.message} ${howToClean(spec)}`) : error;
  }
}

function howToClean(spec: string): string {
  const quoted = /^[\w:/.~-]+$/.test(spec) ? spec : `'${spec.replaceAll("'", "'\\''")}'`;
  return `To remove it later, run \`oblivious clean --store ${quoted} --remove\`.`;
}

/** Opens the folder `name` in `file:DIR` or `s3://BUCKET/PREFIX`, for what is to outlast a run. It makes no request. */
export async function openObjectFolder(spec: string, name: string, options: StoreOptions = {}): Promise<ObjectFolder> {
  const [place, { signal, onWait }] = [parseStoreSpec(spec), options];
  if (place.kind === 'memory') throw new RangeError('Nothing in memory outlasts a run.');
  if (place.kind === 'file') return new DiskFolder(join(place.folder, name));
  return (await loadS3()).openS3Objects({ ...s3Run(place, name), signal, onWait });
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

const userError = (message: string): Error => new UserError(message);

function s3Run({ bucket, prefix }: S3Place, name: string): S3Run {
  return { bucket, prefix: `${prefix}${name}/`, userError };
}

/** All that lies under this name gets deleted, so an id must not be able to point anywhere else. */
function runName(runId: string): string {
  if (!/^[\w-]{1,64}$/.test(runId))
    throw new RangeError('A run id is 1 to 64 letters, digits, hyphens or underscores.');
  return RUN_PREFIX + runId;
}
