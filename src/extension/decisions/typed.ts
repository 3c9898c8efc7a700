/** What the user means by the text in an input box. */
import { isAbsolute, join } from 'node:path';

/** A relative folder is taken from the workspace's. */
export function storeIn(workspace: string | undefined, spec: string): string {
  const folder = /^file:(?!~|\/\/)(.+)/.exec(spec)?.[1];
  return folder && workspace && !isAbsolute(folder) ? `file:${join(workspace, folder)}` : spec;
}

/** Words, of which one with spaces is in quotes. */
export function argumentsIn(typed: string): string[] {
  return Array.from(typed.matchAll(/"([^"]*)"|'([^']*)'|\S+/g), ([word, double, single]) => double ?? single ?? word);
}
