/** What the user means by the text in an input box. */
import { isAbsolute, join } from 'node:path';
import { messageOf } from '../../engine/base/errors';
import { parseStoreSpec } from '../../engine/storage/store-spec';

/** A plain path is a folder. What looks like a store of another kind is left to be refused. */
export function typedStore(text: string): string {
  const typed = text.trim();
  return /^memory$|^[a-z][a-z\d+]+:/i.test(typed) ? typed : `file:${typed}`;
}

/** Why this cannot be a store that lasts, if it cannot. */
export function mistakeInStore(spec: string): string | undefined {
  if (!/^(file:|s3:\/\/)/.test(spec)) return 'The store must be a folder, or s3://BUCKET/PREFIX.';
  try {
    return void parseStoreSpec(spec);
  } catch (error) {
    return messageOf(error);
  }
}

/** A relative folder is taken from the workspace's. */
export function storeIn(workspace: string | undefined, spec: string): string {
  const folder = /^file:(?!~|\/\/)(.+)/.exec(spec)?.[1];
  return folder && workspace && !isAbsolute(folder) ? `file:${join(workspace, folder)}` : spec;
}

/** Words, of which one with spaces is in quotes. */
export function argumentsIn(typed: string): string[] {
  return Array.from(typed.matchAll(/"([^"]*)"|'([^']*)'|\S+/g), ([word, double, single]) => double ?? single ?? word);
}
