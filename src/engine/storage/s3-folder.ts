import type { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  ListObjectVersionsCommand,
  PutObjectCommand,
  type ObjectVersion,
  type S3Client,
} from '@aws-sdk/client-s3';
import { inLanes } from './in-lanes';
import { causeOf, codeOf, Fault, statusOf } from './s3-faults';
import { CONCURRENCY, DELETE_BATCH } from './s3-requests';
import { mayPass, Retries, type RetryOptions } from './s3-retries';
import type { S3Place } from './store-spec';
import { untilAborted } from './until-aborted';

/** An object, or in a bucket with versioning one version of it. There, deleting by name alone would only hide it. */
interface Version {
  readonly name: string;
  readonly version?: string;
  /** Whether it has been replaced or deleted by name, or is the marker that such a delete leaves. */
  readonly hidden?: boolean;
}

export interface ListedObject extends Version {
  readonly bytes: number;
  /** In milliseconds since 1970, by the server's clock. */
  readonly written: number;
}

/** Amazon's directory buckets have no versions, and list only by a prefix that ends in a slash. */
const DIRECTORY_BUCKET = /--xa?-s3$/;
/** Amazon's service counts the delete of what is not there a success, and some others do not. */
const ALREADY_GONE = /^NoSuch(Key|Version)$/;

/** The objects under one prefix, by names relative to it. No request can reach beyond it, and each has a deadline. */
export class S3Folder {
  private readonly retries: Retries;
  private readonly uploads = new Set<Promise<unknown>>();
  /** The version that the server gave to each object that was put and is not yet deleted. */
  private readonly versions = new Map<string, string>();
  /** As the latest upload showed. */
  private isVersioned?: boolean;
  /** Whether an upload was repeated, or a name was deleted that has no known version. Either may leave a version behind. */
  private lostTrack = false;
  private deletesInBatches = true;
  private deletesVersions = true;

  /** @param patience how many milliseconds the server may be silent. */
  constructor(
    private readonly client: S3Client,
    private readonly place: S3Place,
    private readonly patience: number,
    private readonly options?: RetryOptions,
  ) {
    this.retries = new Retries(`s3://${place.bucket}/${place.prefix}`, patience, options);
  }

  async put(name: string, bytes: Uint8Array): Promise<void> {
    const command = new PutObjectCommand({ ...this.address(name), Body: bytes });
    let attempts = 0;
    const upload = this.retries.send(async (abortSignal) => {
      if (++attempts > 1) this.lostTrack = true;
      const { VersionId } = await this.client.send(command, { abortSignal });
      this.isVersioned = Boolean(VersionId);
      if (VersionId) this.versions.set(name, VersionId);
    }, bytes.length);
    this.uploads.add(upload);
    await upload.finally(() => this.uploads.delete(upload));
  }

  /** Fills `target` with the object's bytes from `offset` on. */
  async get(name: string, offset: number, target: Uint8Array): Promise<void> {
    const command = new GetObjectCommand({
      ...this.address(name),
      Range: `bytes=${offset}-${offset + target.length - 1}`,
    });
    await this.retries.send(async (abortSignal) => {
      const { Body } = await this.client.send(command, { abortSignal });
      await fill(target, Body as Readable);
    }, target.length);
  }

  /** The names of the objects, a page at a time. */
  async *pages(): AsyncGenerator<string[]> {
    for await (const page of this.listCurrent('')) yield page.map(({ name }) => name);
  }

  /** All that takes room under names that begin so, a page at a time: every version, if the service lists them. */
  async *list(beginning: string): AsyncGenerator<ListedObject[]> {
    let found = false;
    try {
      for await (const page of DIRECTORY_BUCKET.test(this.place.bucket) ? [] : this.listVersions(beginning)) {
        found ||= page.length > 0;
        yield page;
      }
    } catch (error) {
      if (found || !isRefusal(error)) throw error;
    }
    // A service that does not know the request may also answer it with what reads as an empty list.
    if (!found) yield* this.listCurrent(beginning);
  }

  /** Deletes objects that were put through this folder. It does not depend on the server's listing. */
  async delete(names: readonly string[]): Promise<void> {
    const objects = names.map((name) => ({ name, version: this.versions.get(name) }));
    this.lostTrack ||= objects.some(({ version }) => !version);
    await this.deleteVersions(objects);
    for (const name of names) this.versions.delete(name);
  }

  /** For when all has been deleted by name: whether versions may be left that only `sweep` would find. */
  get mayHoldStrays(): boolean {
    return this.lostTrack && this.isVersioned !== false && this.deletesVersions;
  }

  /** Lists the objects whose names begin so, and deletes every version of those that are chosen. */
  async sweep(beginning: string, isChosen: (name: string) => boolean, deadline = Infinity): Promise<void> {
    let due: ListedObject[] = [];
    // A listing goes on from the last version of a page, so that has to be there until the next page has come.
    for await (const page of this.list(beginning)) {
      if (performance.now() > deadline) throw new Fault('removing it takes too long');
      await this.deleteVersions(due);
      due = page.filter(({ name }) => isChosen(name));
    }
    await this.deleteVersions(due);
  }

  /** From now on a request gets little time, as someone is waiting to leave. */
  hurry(): void {
    this.retries.hurry();
  }

  /**
   * Ends the requests under way.
   * Uploads get a moment to finish: one that is cut off may still be stored, after the delete that was meant for it.
   */
  async windDown(): Promise<void> {
    this.retries.stopRetrying();
    await untilAborted(Promise.allSettled(this.uploads), AbortSignal.timeout(Math.ceil(this.patience / 2))).catch(
      () => {},
    );
    this.retries.abortAll();
  }

  disconnect(): void {
    this.retries.abortAll();
    this.client.destroy();
  }

  private async *listCurrent(beginning: string): AsyncGenerator<ListedObject[]> {
    const { Bucket, Key } = this.address(beginning);
    const Prefix = DIRECTORY_BUCKET.test(Bucket) ? Key.slice(0, Key.lastIndexOf('/') + 1) : Key;
    let token: string | undefined;
    do {
      const command = new ListObjectsV2Command({ Bucket, Prefix, ContinuationToken: token });
      const page = await this.retries.send((abortSignal) => this.client.send(command, { abortSignal }));
      yield this.listed(beginning, page.Contents ?? []);
      const next = page.IsTruncated ? page.NextContinuationToken : undefined;
      if (page.IsTruncated && (!next || next === token)) throw stuck();
      token = next;
    } while (token);
  }

  private async *listVersions(beginning: string): AsyncGenerator<ListedObject[]> {
    const { Bucket, Key: Prefix } = this.address(beginning);
    for (let KeyMarker: string | undefined, VersionIdMarker: string | undefined; ;) {
      const command = new ListObjectVersionsCommand({ Bucket, Prefix, KeyMarker, VersionIdMarker });
      const page = await this.retries.send((abortSignal) => this.client.send(command, { abortSignal }));
      const { Versions = [], DeleteMarkers = [], NextKeyMarker: key, NextVersionIdMarker: version } = page;
      yield this.listed(beginning, [...Versions, ...DeleteMarkers.map((marker) => ({ ...marker, IsLatest: false }))]);
      if (!page.IsTruncated || Versions.length + DeleteMarkers.length === 0) return;
      if (!key || (key === KeyMarker && version === VersionIdMarker)) throw stuck();
      [KeyMarker, VersionIdMarker] = [key, version];
    }
  }

  /** Leaves out whatever the server lists that was not asked for. */
  private listed(beginning: string, entries: readonly Omit<ObjectVersion, 'StorageClass'>[]): ListedObject[] {
    return entries.flatMap(({ Key, VersionId: version, IsLatest = true, Size = 0, LastModified = new Date() }) => {
      if (!Key?.startsWith(this.address(beginning).Key)) return [];
      const name = Key.slice(this.place.prefix.length);
      return { name, version, hidden: !IsLatest, bytes: Size, written: LastModified.getTime() };
    });
  }

  /** Deleting a version takes a permission of its own. Without that the objects are deleted by name, and the user is told. */
  private async deleteVersions(objects: readonly Version[]): Promise<void> {
    const byName = (): Promise<void> => this.deleteAll(objects.flatMap(({ name, hidden }) => (hidden ? [] : { name })));
    if (!this.deletesVersions || !objects.some(({ version }) => version)) return byName();
    try {
      await this.deleteAll(objects);
    } catch (error) {
      if (error instanceof Fault || mayPass(error)) throw error;
      this.deletesInBatches = true;
      await byName();
      this.deletesVersions = false;
      // A bucket without versioning lists each object as the version "null".
      if (objects.every(({ version, hidden }) => version === 'null' && !hidden)) return;
      const { bucket, prefix } = this.place;
      this.options?.onWait?.(
        `The bucket keeps old versions, and they could not be deleted: ${causeOf(error)}. ` +
          `What is deleted under s3://${bucket}/${prefix} still takes room, and may be billed.`,
      );
    }
  }

  private async deleteAll(objects: readonly Version[]): Promise<void> {
    for (let done = 0; done < objects.length; done += DELETE_BATCH) {
      const batch = objects.slice(done, done + DELETE_BATCH);
      if (this.deletesInBatches) this.deletesInBatches = await this.deleteTogether(batch);
      if (!this.deletesInBatches) await inLanes(CONCURRENCY, batch, (object) => this.deleteOne(object));
    }
  }

  /** False if the service refuses DeleteObjects. */
  private async deleteTogether(objects: readonly Version[]): Promise<boolean> {
    const Objects = objects.map(({ name, version }) => ({ Key: this.address(name).Key, VersionId: version }));
    const command = new DeleteObjectsCommand({ Bucket: this.place.bucket, Delete: { Objects, Quiet: true } });
    try {
      await this.retries.send(async (abortSignal) => {
        // The reply is 200 OK even if keys failed.
        const { Errors } = await this.client.send(command, { abortSignal });
        const name = Errors?.find(({ Code = '' }) => !ALREADY_GONE.test(Code))?.Code;
        if (name) throw Object.assign(new Error(), { name });
      });
      return true;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return false;
    }
  }

  private async deleteOne({ name, version }: Version): Promise<void> {
    const command = new DeleteObjectCommand({ ...this.address(name), VersionId: version });
    try {
      await this.retries.send((abortSignal) => this.client.send(command, { abortSignal }));
    } catch (error) {
      if (!ALREADY_GONE.test(codeOf(error))) throw error;
    }
  }

  private address(name: string): { Bucket: string; Key: string } {
    return { Bucket: this.place.bucket, Key: this.place.prefix + name };
  }
}

/** Services that lack a request, or do not permit it, say so in many ways. So any answer that will not pass counts. */
const isRefusal = (error: unknown): boolean => statusOf(error) !== undefined && !mayPass(error);
const stuck = (): Fault => new Fault("the server's listing does not advance");

/** Never takes more than was asked for, so that a server cannot exhaust our memory with an object. */
async function fill(target: Uint8Array, body: AsyncIterable<Uint8Array>): Promise<void> {
  let filled = 0;
  for await (const chunk of body) {
    if (filled + chunk.length > target.length)
      throw new Fault(`the server sent more than the ${target.length} bytes asked for`);
    target.set(chunk, filled);
    filled += chunk.length;
  }
  if (filled < target.length) throw new Fault(`the server sent ${filled} bytes of ${target.length}`);
}
