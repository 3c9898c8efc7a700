/** The runs in a file store, for `clean`. It follows no link. */
import { lstatSync, readdirSync, rmdirSync, rmSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../base/errors';
import { causeOf } from './file-store';
import { RUN_PREFIX, type Holding, type StoreListing } from './store-listing';

const isArrayFile = (entry: Dirent): boolean => entry.isFile() && /^\d+$/.test(entry.name);
const entriesOf = (folder: string): Dirent[] => readdirSync(folder, { withFileTypes: true });

export function fileListing(store: string): StoreListing {
  async function attempt<T>(action: string, call: () => T): Promise<T> {
    try {
      return call();
    } catch (error) {
      throw new UserError(`The file store at ${store} could not ${action}: ${causeOf(error)}.`);
    }
  }
  return {
    holdings: () =>
      attempt('be listed', () =>
        entriesOf(store)
          .filter((entry) => entry.isDirectory() && entry.name.startsWith(RUN_PREFIX))
          .flatMap(({ name }) => unless(['ENOENT', 'EACCES', 'EPERM'], () => holdingOf(store, name)) ?? []),
      ),
    remove: (name) => attempt(`remove ${name}`, () => unless(['ENOENT'], () => removeArrays(join(store, name)))),
    close() {},
  };
}

/** Throws if the run has ended meanwhile, or is another user's. */
function holdingOf(store: string, name: string): Holding {
  const folder = join(store, name);
  const entries = entriesOf(folder);
  const files = entries
    .filter(isArrayFile)
    .flatMap((entry) => lstatSync(join(folder, entry.name), { throwIfNoEntry: false }) ?? []);
  return {
    name,
    files: files.length,
    bytes: files.reduce((sum, { size }) => sum + size, 0),
    strangers: entries.filter((entry) => !isArrayFile(entry)).length,
    written: files.reduce((latest, { mtimeMs }) => Math.max(latest, mtimeMs), lstatSync(folder).mtimeMs),
  };
}

function removeArrays(folder: string): void {
  if (!lstatSync(folder).isDirectory()) return;
  for (const { name } of entriesOf(folder).filter(isArrayFile)) rmSync(join(folder, name), { force: true });
  unless(['ENOTEMPTY', 'EEXIST'], () => rmdirSync(folder));
}

/** Undefined if the call fails with one of the codes. */
function unless<T>(codes: readonly string[], call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (!codes.includes(String((error as NodeJS.ErrnoException).code))) throw error;
    return undefined;
  }
}
