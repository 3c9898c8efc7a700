/** The one writer of users' files. A draft takes the file's place only once it is whole, so a failure loses nothing. */
import { randomBytes } from 'node:crypto';
import { writeFileSync, type BigIntStats, type Stats } from 'node:fs';
import { constants, copyFile, mkdir, open, readlink, realpath, rename, rm, rmdir, stat } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { UserError } from './errors';
import { about, FileError } from './file-error';
import { unless } from './files';
import { createPrivateFile } from './private-file';

/** Hears a draft's path before it is made, and sees to its removal if this process dies. */
export type OnDraft = (path: string) => Promise<void> | void;

const NO_NEW_FILES = ['EACCES', 'EPERM', 'EROFS'];
const MOST_LINKS = 40;

export class OutputFile implements AsyncDisposable {
  private constructor(
    private readonly given: string,
    private readonly file: FileHandle,
    /** Absent for a pipe or a device, which is written as it is. */
    private readonly draft?: { path: string; target: string; old?: Stats; madeFolder?: string },
  ) {}

  /** Makes the folder and the draft, so that a place that cannot be written is found before any work is done. */
  static open(given: string, onDraft?: OnDraft): Promise<OutputFile> {
    return about(given, async () => {
      const target = await placeOf(given);
      const old = (await unless(['ENOENT'], stat(given))) ?? (await unless(['ENOENT'], stat(target)));
      if (old?.isDirectory()) throw new UserError('it is a folder.');
      if (old && !old.isFile()) return new OutputFile(given, await open(given, 'w'));
      if (old && !(old.mode & constants.S_IWUSR)) throw new UserError('it is read-only.');
      if (old) await (await open(target, constants.O_WRONLY)).close();

      const madeFolder = await mkdir(dirname(target), { recursive: true });
      const draftIn = async (folder: string): Promise<OutputFile> => {
        const path = join(folder, `export-${randomBytes(4).toString('hex')}.part`);
        await onDraft?.(path);
        return new OutputFile(given, await createPrivateFile(path), { path, target, old, madeFolder });
      };
      // A file may be writable in a folder that is not.
      return (await unless(old ? NO_NEW_FILES : [], draftIn(dirname(target)))) ?? draftIn(tmpdir());
    });
  }

  readonly write = (data: string | Iterable<Uint8Array>): void => {
    try {
      for (const piece of typeof data === 'string' ? [data] : data) writeFileSync(this.file.fd, piece);
    } catch (error) {
      throw new FileError(this.given, error);
    }
  };

  /** Puts the draft in the file's place, with that file's owner and permissions, or else the usual ones. */
  commit(): Promise<void> {
    const { file, draft } = this;
    return about(this.given, async () => {
      if (!draft) return;
      const { path, target, old } = draft;
      // Some disks report that they are full only now.
      await unless(['EINVAL', 'ENOTSUP'], file.sync());
      if (old) await file.chown(old.uid, old.gid).catch(() => {});
      await file.chmod(old?.mode ?? 0o666 & ~process.umask()).catch(() => {});
      await file.close();
      // Nothing can be renamed over a file that is mounted on its own, or from another disk.
      await rename(path, target).catch((error: NodeJS.ErrnoException) =>
        ['EBUSY', 'EXDEV', ...NO_NEW_FILES].includes(error.code ?? '') ? copyFile(path, target) : Promise.reject(error),
      );
    });
  }

  /** Removes the draft, and the folders that were made for nothing. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.file.close();
    if (!this.draft) return;
    const { path, target, madeFolder } = this.draft;
    await rm(path, { force: true });
    for (let folder = dirname(target); madeFolder && folder.length >= madeFolder.length; folder = dirname(folder))
      await rmdir(folder).catch(() => {});
  }
}

export async function writeOutput(
  path: string,
  fill: (write: OutputFile['write']) => Promise<void> | void,
  onDraft?: OnDraft,
): Promise<void> {
  await using output = await OutputFile.open(path, onDraft);
  await fill(output.write);
  await output.commit();
}

/** Refuses outputs that would replace an input, the key of a stored graph, or each other, under whatever names. */
export async function refuseOverwriting(outputs: readonly string[], inputs: readonly string[]): Promise<void> {
  const read = new Set(await Promise.all(inputs.map((input) => identityOf(input).catch(() => undefined))));
  const written = new Set<string>();
  for (const output of outputs) {
    await about(output, async () => {
      const [identity, place] = [await identityOf(output), await placeOf(output)];
      if (identity === undefined) return;
      const isRead = read.has(identity) || (identity !== place && read.has(await identityOf(dirname(place))));
      if (isRead) throw new UserError('it is an input, and would be lost. Choose another name.');
      if (/\.ograph$/i.test(place)) throw new UserError('it may hold the only key to a graph. Choose another name.');
      if (written.has(identity)) throw new UserError('two outputs would go to this one file. Give each its own name.');
      written.add(identity);
    });
  }
}

/** Equal for two names of one file or folder, whether or not it exists. Undefined for a pipe or a device. */
async function identityOf(path: string): Promise<string | undefined> {
  const place = await placeOf(path);
  const at = (each: string): Promise<BigIntStats | undefined> => unless(['ENOENT'], stat(each, { bigint: true }));
  // `new/../graph.csv` leads nowhere until its folder is made.
  const found = (await at(path)) ?? (await at(place));
  if (found && !found.isFile() && !found.isDirectory()) return undefined;
  // Some network disks number all their files 0.
  return found?.ino ? `${found.dev}:${found.ino}` : place;
}

/** Where a path leads through all its links, even if nothing is there yet. */
async function placeOf(path: string, links = 0): Promise<string> {
  const real = await unless(['ENOENT'], realpath(path));
  if (real !== undefined || dirname(path) === path) return real ?? resolve(path);
  const folder = await placeOf(dirname(path), links);
  const link = links < MOST_LINKS ? await unless(['ENOENT', 'EINVAL'], readlink(path)) : undefined;
  return link === undefined ? join(folder, basename(path)) : placeOf(resolve(folder, link), links + 1);
}
