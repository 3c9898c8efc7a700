/** The entry of a bundle of its own, which holds the AWS SDK and is loaded only when an S3 store is named. */
import type { BlockStore, Extent } from './block-store';
import { inLanes } from './in-lanes';
import type { ObjectFolder } from './object-folder';
import { OBJECT_NAME } from './object-map';
import { connect } from './s3-client';
import { causeOf, codeOf, Fault } from './s3-faults';
import { S3Folder } from './s3-folder';
import { CONCURRENCY, RunObjects } from './s3-requests';
import { timeLimits } from './s3-settings';
import type { Holding, StoreListing } from './store-listing';
import type { S3Place } from './store-spec';
import { untilAborted } from './until-aborted';

/** Ends a listing that a server would keep up for ever. */
const MAX_REMOVAL_MILLISECONDS = 10 * 60_000;

export interface S3Run extends S3Place {
  /** Makes the errors that users see. A `UserError` made in this bundle would not be of the caller's class. */
  readonly userError: (message: string) => Error;
  readonly signal?: AbortSignal;
  readonly onWait?: (message: string) => void;
}

/** One listing finds a wrong secret or a missing bucket before any work is done, and shows that the prefix is ours. */
export async function openS3Store(run: S3Run): Promise<BlockStore> {
  const folder = await folderOf(run);
  try {
    await attempt(run, 'be opened', async () => {
      const { value: names } = await folder.pages().next();
      if (names.length > 0) throw new Fault('the name is already taken');
    });
  } catch (error) {
    folder.disconnect();
    throw error;
  }
  return new S3Store(folder, run);
}

/** For a run that was ended, so someone is waiting to leave. */
export async function removeS3Run(run: S3Run): Promise<void> {
  const folder = await folderOf(run);
  folder.hurry();
  await cleanUp(run, folder, () => sweepRun(folder));
}

function sweepRun(folder: S3Folder): Promise<void> {
  return folder.sweep('', () => true, performance.now() + MAX_REMOVAL_MILLISECONDS);
}

/** The runs and stored graphs under a store's prefix, for `clean`. */
export async function openS3Listing(store: S3Run): Promise<StoreListing> {
  const folder = await folderOf(store);
  return {
    holdings: (prefix, ownName = OBJECT_NAME) => attempt(store, 'be listed', () => holdingsIn(folder, prefix, ownName)),
    remove: (run) =>
      attempt(store, `remove ${run}`, () =>
        folder.sweep(`${run}/`, (name) => OBJECT_NAME.test(name.slice(run.length + 1))),
      ),
    close: () => folder.disconnect(),
  };
}

async function holdingsIn(folder: S3Folder, prefix: string, ownName: RegExp): Promise<Holding[]> {
  const holdings = new Map<string, Holding>();
  for await (const page of folder.list(prefix)) {
    for (const object of page) {
      // Some services list a folder as an object, whose name ends in a slash.
      const [, name, rest] = /^([^/]+)\/(.*[^/])$/s.exec(object.name) ?? [];
      if (!name) continue;
      const holding = holdings.get(name) ?? { name, files: 0, bytes: 0, strangers: 0, written: 0 };
      holdings.set(name, holding);
      holding.written = Math.max(holding.written, object.written);
      if (ownName.test(rest)) {
        holding.files++;
        holding.bytes += object.bytes;
      } else if (!object.hidden) holding.strangers++;
    }
  }
  return [...holdings.values()];
}

/** The objects of a stored graph. */
export async function openS3Objects(run: S3Run): Promise<ObjectFolder> {
  const folder = await folderOf(run);
  const falseIfMissing = (error: unknown): Promise<boolean> | false =>
    codeOf(error) !== 'NoSuchKey' && Promise.reject(error);
  return {
    create: async () => {},
    settle: async () => {},
    async *pages() {
      const pages = folder.pages();
      for (let page; !(page = await attempt(run, 'be opened', () => pages.next())).done;) yield page.value;
    },
    put: (name, bytes) => attempt(run, 'write', () => folder.put(name, bytes)),
    get: (name, offset, target) =>
      attempt(run, 'read', () => folder.get(name, offset, target).then(() => true, falseIfMissing)),
    remove(names) {
      const chosen = new Set(names);
      return attempt(run, 'delete', () => folder.sweep('', (name) => chosen.has(name)));
    },
    close: () => folder.disconnect(),
  };
}

/** A server that speaks S3. Objects cannot be changed, so each written extent is a new one, read back by ranges. */
class S3Store implements BlockStore {
  private readonly objects = new RunObjects();

  constructor(
    private readonly folder: S3Folder,
    private readonly run: S3Run,
  ) {}

  async allocate(array: number, blocks: number, blockBytes: number): Promise<void> {
    this.objects.allocate(array, blocks, blockBytes);
  }

  async read(extents: readonly Extent[]): Promise<Uint8Array[]> {
    const replies = extents.map(({ array, count }) => new Uint8Array(count * this.objects.mapOf(array).blockBytes));
    const gets = extents.flatMap((extent, i) =>
      this.objects
        .mapOf(extent.array)
        .locate(extent)
        .map(
          ({ object, offset, length, at }) =>
            () =>
              this.folder.get(object.name, offset, replies[i].subarray(at, at + length)),
        ),
    );
    await this.inParallel('read', gets);
    return replies;
  }

  async write(extents: readonly Extent[], data: readonly Uint8Array[]): Promise<void> {
    const puts = extents.flatMap((extent, i) =>
      this.objects.place(extent).map(
        ({ object, length, at }) =>
          () =>
            this.folder.put(object.name, data[i].subarray(at, at + length)),
      ),
    );
    await this.inParallel('write', puts);
    await this.collectGarbage();
  }

  async free(array: number): Promise<void> {
    this.objects.free(array);
    await this.collectGarbage();
  }

  /** Deletes by the names that were given out, so it does not depend on the server's listing. */
  close(): Promise<void> {
    return cleanUp(this.run, this.folder, async () => {
      const { signal } = this.run;
      const hurry = (): void => this.folder.hurry();
      if (signal?.aborted) hurry();
      signal?.addEventListener('abort', hurry);
      await this.folder.windDown();
      this.objects.freeAll();
      try {
        await this.deleteGarbage();
        if (this.folder.mayHoldStrays) await sweepRun(this.folder);
      } finally {
        signal?.removeEventListener('abort', hurry);
      }
    });
  }

  private async collectGarbage(): Promise<void> {
    if (this.objects.hasMuchGarbage) await attempt(this.run, 'delete', () => this.deleteGarbage());
  }

  private async deleteGarbage(): Promise<void> {
    await this.folder.delete(this.objects.garbage);
    this.objects.forgetGarbage();
  }

  private inParallel(action: string, requests: readonly (() => Promise<void>)[]): Promise<void> {
    return attempt(this.run, action, () => inLanes(CONCURRENCY, requests, (request) => request(), this.run.signal));
  }
}

function folderOf(run: S3Run): Promise<S3Folder> {
  return attempt(run, 'be opened', async () => {
    const { patience, retryFor } = timeLimits();
    return new S3Folder(await connect(patience), run, patience, { retryFor, onWait: run.onWait });
  });
}

async function attempt<T>(run: S3Run, action: string, work: () => Promise<T>): Promise<T> {
  try {
    return await untilAborted(work(), run.signal);
  } catch (error) {
    run.signal?.throwIfAborted();
    throw run.userError(`The S3 store at ${urlOf(run)} could not ${action}: ${causeOf(error)}.`);
  }
}

async function cleanUp(run: S3Run, folder: S3Folder, remove: () => Promise<void>): Promise<void> {
  try {
    await remove();
  } catch (error) {
    throw run.userError(`The run's encrypted data may be left under ${urlOf(run)}: ${causeOf(error)}.`);
  } finally {
    folder.disconnect();
  }
}

function urlOf({ bucket, prefix }: S3Place): string {
  return `s3://${bucket}/${prefix}`;
}
