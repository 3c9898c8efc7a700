/** Finds what runs have left on a store, and removes it when told to. */
import { messageOf, UserError } from '../base/errors';
import { byteSize, counted, duration } from '../base/wording';
import { openListing, type StoreOptions } from './open-store';
import { isRunId, stateOf, thisHost, type RunState } from './run-id';
import { RUN_PREFIX, type Holding } from './store-listing';

export type FoundRun = RunState &
  Readonly<Omit<Holding, 'written'>> & {
    /** As ISO 8601. */
    readonly lastWritten: string;
    removed: boolean;
    /** Why it could not be removed. */
    error?: string;
  };

export interface CleanOptions extends Omit<StoreOptions, 'runId'> {
  readonly remove?: boolean;
  /** Only these runs count, and the user vouches that those of them whose state is unknown have ended. */
  readonly names?: readonly string[];
}

/** Resolves to the runs on the store, the oldest first. */
export async function clean(spec: string, { remove, names, ...options }: CleanOptions = {}): Promise<FoundRun[]> {
  const listing = await openListing(spec, options);
  try {
    const all = runsAmong(await listing.holdings());
    const runs = names ? named(all, names) : all;
    if (!remove) return runs;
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
    return runs;
  } finally {
    listing.close();
  }
}

/** Such as `3 files · 12 kB · last written 5 min ago`. */
export function describeFound({ files, bytes, strangers, lastWritten }: FoundRun): string {
  const age = duration(Math.max(1000, Date.now() - Date.parse(lastWritten)));
  const kept = strangers > 0 ? ` · ${counted(strangers, 'other file')}, which will stay` : '';
  return `${counted(files, 'file')} · ${byteSize(bytes)} · last written ${age} ago${kept}`;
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
