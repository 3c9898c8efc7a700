import type { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { inLanes } from './in-lanes';
import { codeOf, Fault, statusOf } from './s3-faults';
import { CONCURRENCY, DELETE_BATCH } from './s3-requests';
import { mayPass, Retries, type RetryOptions } from './s3-retries';
import type { S3Place } from './store-spec';
import { untilAborted } from './until-aborted';

export interface ListedObject {
  readonly name: string;
  readonly bytes: number;
  /** In milliseconds since 1970, by the server's clock. */
  readonly written: number;
}

/** The objects under one prefix, by names relative to it. No request can reach beyond it, and each has a deadline. */
export class S3Folder {
  private readonly retries: Retries;
  private readonly uploads = new Set<Promise<unknown>>();
  private deletesInBatches = true;

  /** @param patience how many milliseconds the server may be silent. */
  constructor(
    private readonly client: S3Client,
    private readonly place: S3Place,
    private readonly patience: number,
    options?: RetryOptions,
  ) {
    this.retries = new Retries(`s3://${place.bucket}/${place.prefix}`, patience, options);
  }

  async put(name: string, bytes: Uint8Array): Promise<void> {
    const command = new PutObjectCommand({ ...this.address(name), Body: bytes });
    const upload = this.retries.send((abortSignal) => this.client.send(command, { abortSignal }), bytes.length);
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
    for await (const page of this.list()) yield page.map(({ name }) => name);
  }

  /** The objects whose names begin so, a page at a time. */
  async *list(beginning = ''): AsyncGenerator<ListedObject[]> {
    const { Bucket, Key: Prefix } = this.address(beginning);
    let token: string | undefined;
    do {
      const command = new ListObjectsV2Command({ Bucket, Prefix, ContinuationToken: token });
      const page = await this.retries.send((abortSignal) => this.client.send(command, { abortSignal }));
      yield (page.Contents ?? []).flatMap(({ Key, Size = 0, LastModified = new Date() }) =>
        Key?.startsWith(Prefix)
          ? { name: Key.slice(this.place.prefix.length), bytes: Size, written: LastModified.getTime() }
          : [],
      );
      const next = page.IsTruncated ? page.NextContinuationToken : undefined;
      if (page.IsTruncated && (!next || next === token)) throw new Fault("the server's listing does not advance");
      token = next;
    } while (token);
  }

  async delete(names: readonly string[]): Promise<void> {
    for (let done = 0; done < names.length; done += DELETE_BATCH) {
      const batch = names.slice(done, done + DELETE_BATCH);
      if (this.deletesInBatches) this.deletesInBatches = await this.deleteTogether(batch);
      if (!this.deletesInBatches) await inLanes(CONCURRENCY, batch, (name) => this.deleteOne(name));
    }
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

  /** False if the service refuses DeleteObjects. Those that lack it say so in many ways, so any refusal counts. */
  private async deleteTogether(names: readonly string[]): Promise<boolean> {
    const Objects = names.map((name) => ({ Key: this.address(name).Key }));
    const command = new DeleteObjectsCommand({ Bucket: this.place.bucket, Delete: { Objects, Quiet: true } });
    try {
      await this.retries.send(async (abortSignal) => {
        // The reply is 200 OK even if keys failed.
        const { Errors } = await this.client.send(command, { abortSignal });
        const name = Errors?.find(({ Code }) => Code !== 'NoSuchKey')?.Code;
        if (name) throw Object.assign(new Error(), { name });
      });
      return true;
    } catch (error) {
      if (statusOf(error) === undefined || mayPass(error)) throw error;
      return false;
    }
  }

  private async deleteOne(name: string): Promise<void> {
    const command = new DeleteObjectCommand(this.address(name));
    try {
      await this.retries.send((abortSignal) => this.client.send(command, { abortSignal }));
    } catch (error) {
      // Amazon's service counts this a success, and some others do not.
      if (codeOf(error) !== 'NoSuchKey') throw error;
    }
  }

  private address(name: string): { Bucket: string; Key: string } {
    return { Bucket: this.place.bucket, Key: this.place.prefix + name };
  }
}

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
