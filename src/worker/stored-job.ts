/** A panel's run on stored graphs. The panel gets the first rows of the result, and the rest stays on the server. */
import { messageOf, UserError } from '../engine/base/errors';
import type { Algorithm } from '../engine/catalog/algorithm';
import type { ExportFormat } from '../engine/formats/write';
import { describeParameters, describeReading, describeTotals, describeUsage } from '../engine/runs/describe';
import { savedTraceOf } from '../engine/runs/report';
import type { RunOptions } from '../engine/runs/run';
import { requestsInBrief } from '../engine/runs/s3-cost';
import { watchRun } from '../engine/runs/watch-run';
import { placeOf, readCompleteOgraph, type StoredGraph } from '../engine/stored/ograph';
import { describePart, partAsRun } from '../engine/stored/part';
import { preflightStored, rehearsing, runStored, type Wanted } from '../engine/stored/run';
import type { Chunker } from '../engine/trace/chunker';
import type { Content, Task } from '../protocol/engine';
import type { Source } from '../protocol/job';
import { BlockContents } from './block-contents';
import { FinishedRuns, type Side } from './finished-runs';
import { GraphResult } from './graph-result';
import type { JobHooks } from './run-job';

const PICTURE: Wanted = { preview: { rows: 1000, edges: 5000 } };

export async function runStoredJob(algorithm: Algorithm, task: Task, hooks: JobHooks): Promise<FinishedRuns> {
  const { job, contents } = task;
  if (job.checkSeed !== undefined)
    throw new UserError(
      'A check for leaks makes many inputs like yours, so it needs a graph file, not a stored graph.',
    );
  const inputs = await Promise.all(job.sources.map((source, i) => open(source, contents[i])));
  const sides: Side[] = [];
  for (const [i, { name, graph }] of inputs.entries()) {
    const report: JobHooks['report'] = ({ message, done }) =>
      hooks.report({ message: `${name} · ${message}`, done: done && (i + done) / inputs.length });
    sides.push(await runSide(algorithm, name, graph, job.options, { ...hooks, report }, hooks.chunkers[i]));
  }
  const same = inputs[0].graph.id === inputs[1]?.graph.id;
  return new FinishedRuns(sides, same ? ['Both inputs are the same graph, so matching traces show nothing.'] : []);
}

async function open(source: Source, content?: Content): Promise<{ name: string; graph: StoredGraph }> {
  if (source.kind !== 'stored' || !content || !('path' in content))
    throw new UserError('A stored graph can be compared only with another. Upload both with the same bounds.');
  const { name, path } = content;
  const graph = await readCompleteOgraph(path).catch((error) =>
    Promise.reject(new UserError(`${name}: ${error.code === 'ENOENT' ? 'The file is gone.' : messageOf(error)}`)),
  );
  if (source.place !== undefined && source.place !== placeOf(graph))
    throw new UserError(`${name} now names another place than you were shown. Open it, and run it from there.`);
  return { name, graph };
}

async function runSide(
  algorithm: Algorithm,
  name: string,
  graph: StoredGraph,
  options: RunOptions,
  { openStore, report }: JobHooks,
  chunker: Chunker,
): Promise<Side> {
  const expected = await preflightStored(algorithm, graph, options, PICTURE, graph.store);
  const requests = requestsInBrief(expected);
  if (requests) report({ message: requests });
  const watch = watchRun(expected, report);
  const hooks = { openStore: () => openStore(graph.store) };
  const done = await runStored(algorithm, graph, options, PICTURE, {
    ...hooks,
    onWait: (message) => report({ message }),
    onRequest: (recorder) => (chunker.follow(recorder), watch(recorder)),
  });

  async function streamResult(format: ExportFormat, sink: (text: string) => void): Promise<void> {
    const { failure } = await runStored(
      algorithm,
      graph,
      options,
      { preview: { rows: 0 }, export: { format, sink } },
      hooks,
    );
    if (failure !== undefined) throw new UserError(failure);
  }
  const part = { ...partAsRun(done), algorithm: rehearsing(algorithm, graph.parameters, PICTURE) };
  return {
    name,
    headline: done.answer?.headline ?? done.failure ?? '',
    failed: !done.answer,
    facts: {
      input: describeReading(graph.graph),
      parameters: describeParameters(done.parameters),
      cost: describeTotals(done.io),
      usage: describeUsage(done.io, graph.store),
    },
    saved: savedTraceOf(done),
    chunks: chunker.finish(done.trace.events),
    graph: new GraphResult(part, new BlockContents()),
    streamResult,
    notes: [
      ...(done.answer ? [`${name}: ${describePart(done.answer, graph)}`] : []),
      ...done.notices,
      ...(done.leftover ? [done.leftover] : []),
    ],
  };
}
