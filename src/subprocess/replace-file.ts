import { randomBytes } from 'node:crypto';
import { chmod, constants, lstat, mkdir, realpath, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/**
 * Lets `write` fill a draft beside the file, so that a failure halfway leaves the file as it was.
 * @param onDraft hears the draft's path before it is made.
 */
export async function replaceFile(
  given: string,
  write: (draft: string) => Promise<void>,
  onDraft?: (path: string) => Promise<void>,
): Promise<void> {
  const path = await realpath(given).catch(() => given);
  const old = await lstat(path).catch(() => undefined);
  // Renaming would put a plain file in the place of a pipe, a device or a link that leads nowhere yet.
  if (old && !old.isFile()) return write(path);
  if (old && !(old.mode & constants.S_IWUSR)) throw new Error('it is read-only.');

  const draft = join(dirname(path), `export-${randomBytes(4).toString('hex')}.part`);
  await mkdir(dirname(path), { recursive: true });
  await onDraft?.(draft);
  try {
    await write(draft);
    if (old) await chmod(draft, old.mode);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
