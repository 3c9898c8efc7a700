import {
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readSync,
  rmSync,
  statfsSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, UserError } from '../base/errors';
import type { BlockStore, Extent } from './block-store';

/** A sort in little memory holds thousands of arrays at once, which is more than a process may keep open. */
const MAX_OPEN_FILES = 64;
/** Node takes the length of a read or a write as a 32-bit integer. */
const MAX_CALL_BYTES = 2 ** 30;

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file has reached the largest size allowed',
  ENOENT: 'a file or folder is missing',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'the name is already taken',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
};

/**
 * A server on a disk: a folder for the run, and in it a file for each array, named by its number.
 * The calls are synchronous, as the engine has nothing to do meanwhile and a trip to the thread pool costs more than
 * most of them do.
 */
export class FileStore implements BlockStore {
  private readonly blockBytes = new Map<number, number>();
  /** File descriptors by array, in the order in which they were opened. */
  private readonly files = new Map<number, number>();

  /** Creates `folder`, which must be new: `close` removes all that is in it. */
  constructor(private readonly folder: string) {
    this.attempt('create its folder', () => {
      mkdirSync(dirname(folder), { recursive: true });
      mkdirSync(folder, { mode: 0o700 });
    });
  }

  async allocate(array: number, _blocks: number, blockBytes: number): Promise<void> {
    this.attempt('create a file', () => this.open(array, constants.O_CREAT | constants.O_EXCL));
    this.blockBytes.set(array, blockBytes);
  }

  async read(extents: readonly Extent[]): Promise<Uint8Array[]> {
    return extents.map(({ array, start, count }) => {
      const size = this.blockBytesOf(array);
      return this.attempt('read', () => readAt(this.fileOf(array), start * size, count * size));
    });
  }

  async write(extents: readonly Extent[], data: readonly Uint8Array[]): Promise<void> {
    extents.forEach(({ array, start }, i) => {
      const size = this.blockBytesOf(array);
      this.attempt('write', () => writeAt(this.fileOf(array), start * size, data[i]));
    });
  }

  async free(array: number): Promise<void> {
    if (!this.blockBytes.delete(array)) return;
    this.attempt('remove a file', () => {
      this.shut(array);
      unlinkSync(this.pathOf(array));
    });
  }

  async close(): Promise<void> {
    this.blockBytes.clear();
    for (const array of this.files.keys()) {
      try {
        this.shut(array);
      } catch {
        // A network disk reports a failed write on closing. That no longer matters, and the folder must still go.
      }
    }
    removeFolder(this.folder);
  }

  private blockBytesOf(array: number): number {
    const size = this.blockBytes.get(array);
    if (size === undefined) throw new Error(`Array ${array} is not allocated.`);
    return size;
  }

  private fileOf(array: number): number {
    return this.files.get(array) ?? this.open(array);
  }

  private open(array: number, flags = 0): number {
    const [oldest] = this.files.keys();
    if (this.files.size === MAX_OPEN_FILES) this.shut(oldest);
    // A link put in a file's place must not lead our writes to some other file of the user's.
    const file = openSync(this.pathOf(array), flags | constants.O_RDWR | constants.O_NOFOLLOW, 0o600);
    this.files.set(array, file);
    return file;
  }

  private shut(array: number): void {
    const file = this.files.get(array);
    this.files.delete(array);
    if (file !== undefined) closeSync(file);
  }

  private pathOf(array: number): string {
    return join(this.folder, String(array));
  }

  private attempt<T>(action: string, call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw new UserError(`The file store at ${this.folder} could not ${action}: ${causeOf(error)}.`);
    }
  }
}

/** The bytes that can be written in a folder, which need not exist yet. Infinite if its disk does not say. */
export function freeSpace(folder: string): number {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return dirname(folder) === folder ? Infinity : freeSpace(dirname(folder));
  }
}

/** Removes a run's folder, if it is there. */
export function removeFolder(folder: string): void {
  try {
    // On Windows a virus scanner may hold a new file for a moment.
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    throw new UserError(`The run's encrypted data was left in ${folder}: ${causeOf(error)}.`);
  }
}

/** Returns fewer bytes where the file ends early, which `EncryptedArrays` reports. */
function readAt(file: number, position: number, length: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(length);
  let done = 0;
  while (done < length) {
    const more = readSync(file, bytes, done, Math.min(length - done, MAX_CALL_BYTES), position + done);
    if (more === 0) break;
    done += more;
  }
  return bytes.subarray(0, done);
}

/** A disk that fills up takes part of a write, and says why only at the next one. */
function writeAt(file: number, position: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(file, bytes, done, Math.min(bytes.length - done, MAX_CALL_BYTES), position + done);
  }
}

export function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}
