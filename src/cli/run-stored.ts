/** What `run` and `diff` do with an `.ograph`. */
import { UserError } from '../engine/base/errors';
import type { Algorithm } from '../engine/catalog/algorithm';
import type { RunOptions } from '../engine/runs/run';
import { watchRun } from '../engine/runs/watch-run';
import { readCompleteOgraph, type StoredGraph } from '../engine/stored/ograph';
import { preflightStored, runStored, type StoredRun, type Wanted } from '../engine/stored/run';
import type { Flags } from './arguments';
import { about } from './files';
import { parent } from './parent';
import { announceRun, warnOf } from './run-on-store';
import { located, showProgress, warn } from './terminal';

export async function openStored(path: string, flags: Flags): Promise<StoredGraph> {
  const graph = await about(path, () => readCompleteOgraph(path));
  if (flags['largest-block'])
    throw new UserError(
      '--largest-block cuts a graph down in the client, so it needs a graph file, not a stored graph.',
    );
  for (const name of ['format', 'weight', 'ends', 'hashtags', 'pad-names'])
    if (name in flags) warn(located(`note: --${name} is for the upload, and has no effect now.`, { file: path }));
  return graph;
}

/** The run's own tables go beside the graph, unless the user names another store. */
export async function runOnStored(
  algorithm: Algorithm,
  graph: StoredGraph,
  options: RunOptions,
  wanted: Wanted,
  store = graph.store,
): Promise<StoredRun> {
  const expected = await preflightStored(algorithm, graph, options, wanted, store);
  announceRun(expected);
  const done = await runStored(algorithm, graph, options, wanted, {
    openStore: () => parent.openStore(store),
    onRequest: watchRun(expected, showProgress),
    onWait: parent.onWait,
  });
  warnOf(done);
  return done;
}
