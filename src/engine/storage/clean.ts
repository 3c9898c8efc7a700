/** Finds what runs have left on a store, and removes it when told to. Stored graphs are listed, and never removed. */
import { messageOf, UserError } from '../base/errors';
import { byteSize, counted, duration } from '../base/wording';
import { openListing, type StoreOptions } from './open-store';
import { isRunId, stateOf, thisHost, type RunState } from './run-id';
import { GRAPH_PREFIX, RUN_PREFIX, type Holding } from './store-listing';

/** A folder or prefix on the store. */
export interface FoundFolder extends Readonly<Pick<Holding, 'name' | 'files' | 'bytes'>> {
  /** As ISO 8601. */
  readonly lastWritten: string;
}

export type FoundRun = RunState &
  FoundFolder & {
    readonly strangers: number;
    removed: boolean;
    /** Why it could not be removed. */
    error?: string;
  };

/** Each list has the oldest first. */
export interface StoreContents {
  readonly runs: FoundRun[];
  /** The store cannot tell whether anyone still has a graph's key. */
  readonly graphs: FoundFolder[];
}

export interface CleanOptions extends Omit<StoreOptions, 'runId'> {
  readonly remove?: boolean;
  /** Only these runs count, and the user vouches that those of them whose state is unknown have ended. */
  readonly names?: readonly string[];
}

export async function clean(spec: string, { remove, names, ...options }: CleanOptions = {}): Promise<StoreContents> {
  const listing = await openListing(spec, options);
  try {
    const all = runsAmong(await listing.holdings(RUN_PREFIX));
    const runs = names ? named(all, names) : all;
    const graphs = graphsAmong(await listing.holdings(GRAPH_PREFIX, /./));
    if (!remove) return { runs, graphs };
    for (const run of names ? refusingRunning(runs) : runs.filter(({ state }) => state === 'leftover')) {
      options.signal?.throwIfAborted();
      try {
        await listing.remove(run.name);
        run.removed = true;
      } catch (error) {
        options.signal?.throwIfAborted();
        run.error = messageOf(error);
      }
    }
    return { runs, graphs };
  } finally {
    listing.close();
  }
}

/** Such as `3 files · 12 kB · last written 5 min ago`. */
export function describeFound({
  files,
  bytes,
  strangers = 0,
  lastWritten,
}: FoundFolder & { strangers?: number }): string {
  const age = duration(Math.max(1000, Date.now() - Date.parse(lastWritten)));
  const kept = strangers > 0 ? ` · ${counted(strangers, 'other file')}, which will stay` : '';
  return `${counted(files, 'file')} · ${byteSize(bytes)} · last written ${age} ago${kept}`;
}

export type Described<T> = T & { readonly description: string };
export const described = <T extends FoundFolder>(found: T): Described<T> => ({
  ...found,
  description: describeFound(found),
});

function graphsAmong(holdings: readonly Holding[]): FoundFolder[] {
  return holdings
    .filter(({ name, files }) => /^[\da-f]{32}$/.test(name.slice(GRAPH_PREFIX.length)) && files > 0)
    .sort((a, b) => a.written - b.written)
    .map(({ name, files, bytes, written }) => ({ name, files, bytes, lastWritten: new Date(written).toISOString() }));
}

function runsAmong(holdings: readonly Holding[]): FoundRun[] {
  const host = thisHost();
  const idOf = (name: string): string => name.slice(RUN_PREFIX.length);
  return holdings
    .filter(({ name, files, strangers }) => isRunId(idOf(name)) && (files > 0 || strangers === 0))
    .sort((a, b) => a.written - b.written)
    .map(({ name, written, ...sizes }) => ({
      name,
      ...stateOf(idOf(name), written, host),
      ...sizes,
      lastWritten: new Date(written).toISOString(),
      removed: false,
    }));
}

function named(runs: readonly FoundRun[], names: readonly string[]): FoundRun[] {
  // A shell completes a folder's name with a slash.
  const wanted = names.map((name) => name.replace(/\/$/, ''));
  const missing = wanted.find((name) => !runs.some((run) => run.name === name));
  if (missing !== undefined) throw new UserError(`The store has no run named "${missing}". Nothing was removed.`);
  return runs.filter(({ name }) => wanted.includes(name));
}

function refusingRunning(runs: readonly FoundRun[]): readonly FoundRun[] {
  for (const run of runs)
    if (run.state === 'running')
      throw new UserError(`${run.name} is under way, in process ${run.pid}. Nothing was removed.`);
  return runs;
}
