/** Small things that every user of the file system needs. */
import { open } from 'node:fs/promises';

/** Makes the names in a folder last. Windows and some network disks cannot, and say so in these ways. */
export async function syncFolder(path: string): Promise<void> {
  const unable = ['EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP', 'EACCES'];
  const folder = await unless(unable, open(path, 'r'));
  if (folder) await unless(unable, folder.sync()).finally(() => folder.close());
}

/** Undefined if the work fails with one of these codes. */
export function unless<T>(codes: readonly string[], work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: NodeJS.ErrnoException) =>
    codes.includes(error.code ?? '') ? undefined : Promise.reject(error),
  );
}
