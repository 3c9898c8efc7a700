/** Objects that outlast a run: each is written once, and then only read or removed. */
import { constants, lstat, mkdir, open, readdir, rmdir, stat, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '../base/errors';
import { syncFolder, unless } from '../base/files';
import { causeOf } from './file-store';

export interface ObjectFolder {
  /** Makes the folder, where a store has such things. */
  create(): Promise<void>;
  /** The names of the objects, a page at a time. Rejects if the store that should have the folder is not there. */
  pages(): AsyncIterable<readonly string[]>;
  put(name: string, bytes: Uint8Array): Promise<void>;
  /** Resolves once all that was put would outlast a power cut. */
  settle(): Promise<void>;
  /** Fills `target` with the object's bytes from `offset` on. Resolves to false if there is no such object. */
  get(name: string, offset: number, target: Uint8Array): Promise<boolean>;
  /** Removes these objects, and the folder if that leaves it empty. */
  remove(names: readonly string[]): Promise<void>;
  close(): void;
}

/** Neither a link nor a pipe that was put in a file's place must lead us astray. */
const PLAIN_FILE = constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** A folder with a file for each object. */
export class DiskFolder implements ObjectFolder {
  constructor(private readonly path: string) {}

  create(): Promise<void> {
    return this.attempt('create its folder', async () => {
      await mkdir(dirname(this.path), { recursive: true });
      await mkdir(this.path, { mode: 0o700 });
    });
  }

  async *pages(): AsyncIterable<readonly string[]> {
    yield await this.attempt('be opened', async () => {
      await stat(dirname(this.path));
      const found = await unless(['ENOENT'], lstat(this.path));
      if (found && !found.isDirectory()) throw new Error('it is a link or a file, and not a folder');
      return found ? readdir(this.path) : [];
    });
  }

  put(name: string, bytes: Uint8Array): Promise<void> {
    return this.attempt('write', async () => {
      const file = await open(join(this.path, name), 'wx', 0o600);
      await file
        .writeFile(bytes)
        .then(() => file.sync())
        .finally(() => file.close());
    });
  }

  settle(): Promise<void> {
    return this.attempt('write', () => syncFolder(this.path).then(() => syncFolder(dirname(this.path))));
  }

  get(name: string, offset: number, target: Uint8Array): Promise<boolean> {
    return this.attempt('read', async () => {
      const file = await unless(['ENOENT'], open(join(this.path, name), constants.O_RDONLY | PLAIN_FILE));
      try {
        for (let done = 0; file && done < target.length;) {
          const { bytesRead } = await file.read(target, done, target.length - done, offset + done);
          if (bytesRead === 0) throw new Error(`the file ${name} is shorter than it was written`);
          done += bytesRead;
        }
        return file !== undefined;
      } finally {
        await file?.close();
      }
    });
  }

  remove(names: readonly string[]): Promise<void> {
    return this.attempt('remove a file', async () => {
      for (const name of names) await unless(['ENOENT'], unlink(join(this.path, name)));
      await unless(['ENOENT', 'ENOTEMPTY', 'EEXIST'], rmdir(this.path));
    });
  }

  close(): void {}

  private async attempt<T>(action: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw new UserError(`The file store at ${this.path} could not ${action}: ${causeOf(error)}.`);
    }
  }
}
