/**
 * The sealed objects of an upload, on a local disk until all are made. Padding is made faster than real records, so
 * objects that were sent as they came would give away the true sizes by their times.
 */
import { randomBytes } from 'node:crypto';
import { statfsSync } from 'node:fs';
import { rm, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../base/errors';
import { createPrivateFile } from '../base/private-file';
import { byteSize } from '../base/wording';
import { causeOf, freeSpace } from './file-store';
import { inOrder, PADDING, storedBytes, type GraphKey, type Shape, type StoredArray } from './stored-layout';

/** How Linux says that a folder is kept in memory. */
const TMPFS = 0x01021994;

export class Spool implements AsyncDisposable {
  private constructor(
    private readonly file: FileHandle,
    private readonly folder: string,
    private readonly shape: Shape,
    private readonly key: GraphKey,
  ) {}

  /** In the first of the folders that has room, on a disk if there is one. The file has no name, so no crash leaves it. */
  static async create(folders: readonly string[], shape: Shape, key: GraphKey): Promise<Spool> {
    const bytes = storedBytes(shape);
    const roomy = folders.filter((folder) => freeSpace(folder) >= bytes);
    let cause = 'there is not enough room';
    for (const folder of [...roomy.filter(isOnDisk), ...roomy.filter((each) => !isOnDisk(each))]) {
      const path = join(folder, `oblivious-spool-${randomBytes(8).toString('hex')}`);
      const file = await createPrivateFile(path).catch((error: unknown) => void (cause = causeOf(error)));
      if (!file) continue;
      await rm(path);
      return new Spool(file, folder, shape, key);
    }
    const where = [...new Set(folders)].join(' or ');
    throw new UserError(
      `An upload first seals its ${byteSize(bytes)} in ${where}, and ${cause}. TMPDIR names another folder.`,
    );
  }

  /** A writer for each array, in the order of their numbers. Each must be finished. */
  writers(): ArrayWriter[] {
    let end = 0;
    return inOrder(this.shape).map((array, number) => {
      let position = end;
      end += array.blocks * array.sealedBytes;
      return new ArrayWriter(array, number, this.key, async (bytes) => {
        try {
          for (let done = 0; done < bytes.length;)
            done += (await this.file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
          position += bytes.length;
        } catch (error) {
          throw new UserError(`The sealed graph could not be kept in ${this.folder}: ${causeOf(error)}.`);
        }
      });
    });
  }

  /** Each object's bytes are valid until the next is asked for. */
  async *objects(): AsyncIterable<{ name: string; bytes: Uint8Array }> {
    let position = 0;
    for (const array of inOrder(this.shape)) {
      const { blocks, blocksPerObject, sealedBytes } = array;
      const buffer = Buffer.alloc(Math.min(blocks, blocksPerObject) * sealedBytes);
      for (let block = 0; block < blocks; block += blocksPerObject) {
        const bytes = buffer.subarray(0, Math.min(blocks - block, blocksPerObject) * sealedBytes);
        const { bytesRead } = await this.file.read(bytes, 0, bytes.length, position);
        if (bytesRead < bytes.length) throw new UserError(`The sealed graph in ${this.folder} was cut short.`);
        position += bytesRead;
        yield { name: array.objectWith(block), bytes };
      }
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.file.close();
  }
}

function isOnDisk(folder: string): boolean {
  try {
    return statfsSync(folder).type !== TMPFS;
  } catch {
    return false;
  }
}

/** Holds one block in the clear, and one object's ciphertext. */
export class ArrayWriter {
  readonly plain: Buffer;
  /** Where in `plain` the next record goes. */
  at = 0;
  private block = 0;
  private readonly object: Buffer;

  constructor(
    readonly array: StoredArray,
    private readonly number: number,
    private readonly key: GraphKey,
    private readonly append: (bytes: Uint8Array) => Promise<void>,
  ) {
    this.plain = Buffer.alloc(array.plainBytes);
    this.object = Buffer.alloc(Math.min(array.blocks, array.blocksPerObject) * array.sealedBytes);
  }

  async endBlock(): Promise<void> {
    const { array, block, object } = this;
    if (block === array.blocks) throw new UserError('The file has grown during the upload.');
    const start = (block % array.blocksPerObject) * array.sealedBytes;
    const end = start + array.sealedBytes;
    const [plain, sealed] = [this.plain.fill(PADDING, this.at), object.subarray(start, end)];
    this.key.cipher.seal({ array: this.number, start: block, count: 1, plain, sealed }, 0);
    this.at = 0;
    if (++this.block === array.blocks || end === object.length) await this.append(object.subarray(0, end));
  }

  /** Pads the array to its public length. `beforeEach` may throw to end the upload. */
  async finish(beforeEach: () => void): Promise<void> {
    for (; this.block < this.array.blocks; beforeEach()) await this.endBlock();
  }
}
