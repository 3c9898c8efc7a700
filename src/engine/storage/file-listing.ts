/** The runs and stored graphs in a file store, for `clean`. It follows no link. */
import { lstatSync, readdirSync, rmdirSync, rmSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../base/errors';
import { causeOf } from './file-store';
import type { Holding, StoreListing } from './store-listing';

const ARRAY_NAME = /^\d+$/;
const filesAmong = (entries: readonly Dirent[], ownName: RegExp): Dirent[] =>
  entries.filter((entry) => entry.isFile() && ownName.test(entry.name));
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
    holdings: (prefix, ownName = ARRAY_NAME) =>
      attempt('be listed', () =>
        entriesOf(store)
          .filter((entry) => entry.isDirectory() && entry.name.startsWith(prefix))
          .flatMap(({ name }) => unless(['ENOENT', 'EACCES', 'EPERM'], () => holdingOf(store, name, ownName)) ?? []),
      ),
    remove: (name) => attempt(`remove ${name}`, () => unless(['ENOENT'], () => removeArrays(join(store, name)))),
    close() {},
  };
}

/** Throws if the run has ended meanwhile, or is another user's. */
function holdingOf(store: string, name: string, ownName: RegExp): Holding {
  const folder = join(store, name);
  const entries = entriesOf(folder);
  const own = filesAmong(entries, ownName);
  const files = own.flatMap((entry) => lstatSync(join(folder, entry.name), { throwIfNoEntry: false }) ?? []);
  return {
    name,
    files: files.length,
    bytes: files.reduce((sum, { size }) => sum + size, 0),
    strangers: entries.length - own.length,
    written: files.reduce((latest, { mtimeMs }) => Math.max(latest, mtimeMs), lstatSync(folder).mtimeMs),
  };
}

function removeArrays(folder: string): void {
  if (!lstatSync(folder).isDirectory()) return;
  for (const { name } of filesAmong(entriesOf(folder), ARRAY_NAME)) rmSync(join(folder, name), { force: true });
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
