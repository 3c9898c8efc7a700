import type { Graph } from '../engine/base/graph';
import type { Algorithm } from '../engine/catalog/algorithm';
import { algorithmNamed } from '../engine/catalog/catalog';
import { pairUp, type RunInput, type Pairing } from '../engine/runs/compare';
import { loadAlgorithm } from '../engine/user-code/load';
import { checkForLeaks } from '../engine/leaks/check';
import { asEdgeList, describeFindings } from '../engine/leaks/findings';
import { stopAfter } from '../engine/leaks/game/referee';
import type { Leak } from '../engine/leaks/game/witness';
import { throttled, type Progress } from '../engine/base/progress';
import { watchRun } from '../engine/runs/watch-run';
import { seededCoins } from '../engine/random/random';
import { savedTraceOf } from '../engine/runs/report';
import { preflight } from '../engine/runs/preflight';
import { run, type Run } from '../engine/runs/run';
import { requestsInBrief } from '../engine/runs/s3-cost';
import type { BlockStore } from '../engine/storage/block-store';
import { describeInput, describeParameters, describeTotals, describeUsage } from '../engine/runs/describe';
import type { Chunker } from '../engine/trace/chunker';
import type { Guardian } from '../engine/native/programs';
import { counted } from '../engine/base/wording';
import type { Task } from '../protocol/engine';
import { isOnStoredGraph } from '../protocol/job';
import type { RunSummary } from '../protocol/run-summary';
import type { AlgorithmConsole } from './console';
import { FinishedRuns, type Side } from './finished-runs';
import { GraphResult, type Parsed } from './graph-result';
import { BlockContents, MAX_KEPT_BYTES } from './block-contents';
import { runNativeJob } from './native-job';
import { openTraces } from './open-traces';
import { readInput, type Input } from './read-input';
import { runStoredJob } from './stored-job';

interface NamedInput extends RunInput {
  readonly name: string;
  readonly parsed?: Parsed;
  /** Set for an input of a leak's pair. */
  readonly leak?: Pick<Leak, 'coinSeed' | 'limit'>;
}

export interface JobHooks {
  openStore(spec: string): Promise<BlockStore>;
  report(progress: Progress): void;
  /** Each side's trace goes through one. */
  readonly chunkers: readonly Chunker[];
  readonly guardian?: Guardian;
  readonly output?: AlgorithmConsole;
  filesRead?(paths: readonly string[]): void;
}

/** Does what a panel's job says, from parsing to the finished runs. */
export async function runJob(task: Task, hooks: JobHooks): Promise<FinishedRuns> {
  const { job, contents, code } = task;
  if (job.sources[0].kind === 'trace')
    return openTraces(
      contents.filter((content) => content !== undefined),
      hooks.chunkers,
    );
  if (job.native) return runNativeJob(task, hooks);
  const runOne = isOnStoredGraph(job) ? runStoredJob : runAlgorithm;
  if (!code) return runOne(algorithmNamed(job.algorithm), task, hooks);
  const own = loadAlgorithm(code.path, code.text, { unsaved: code.unsaved, ownProcess: true });
  return runOne(own, task, hooks).finally(() => hooks.filesRead?.(own.program.paths));
}

async function runAlgorithm(
  algorithm: Algorithm,
  task: Task,
  { openStore, report, chunkers, output }: JobHooks,
): Promise<FinishedRuns> {
  const { job, contents } = task;
  const runOn = async (finder: Algorithm, graph: Graph): Promise<Run> => {
    const onRequest = watchRun(await preflight(finder, { graph, options: job.options }, task.store), report);
    return run(finder, graph, job.options, { store: await openStore(task.store), onRequest });
  };
  const inputs: (Input | undefined)[] = [];
  for (const [i, source] of job.sources.entries()) inputs.push(await readInput(source, contents[i], runOn));
  const [first, second] = inputs;
  const against = job.sources.at(1);
  if (!first) throw new Error('A job begins with a file.');
  let notes = inputs.flatMap((input) => input?.notes ?? []);
  let pairing: Pairing | undefined;
  if (against)
    pairing = pairUp(
      algorithm,
      first.graph,
      second?.graph ?? (against.kind === 'twin' ? against.seed : 0),
      job.options,
    );
  let named: NamedInput[] = (pairing?.sides ?? [{ graph: first.graph, options: job.options }]).map((side, i) => ({
    ...side,
    name: contents[i]?.name ?? 'random twin',
    parsed: inputs[i],
  }));

  let findings: RunSummary['findings'];
  if (job.checkSeed !== undefined) {
    await preflight(algorithm, { graph: first.graph, options: job.options });
    const offer = throttled(report);
    const onProgress = (step: string, done: number): void =>
      offer(() => ({ message: `Checking for leaks · ${step}`, done }));
    if (output) output.muted = true;
    const found = await checkForLeaks(algorithm, first.graph, job.options, { seed: job.checkSeed, onProgress });
    if (output) output.muted = false;
    const { leak, suspects } = found;
    const texts = leak?.pairing.sides.map(({ graph }) => asEdgeList(graph));
    findings = {
      ...describeFindings(found),
      suspects,
      leak: texts && { inputs: texts, place: leak?.place, cause: leak?.cause },
    };
    if (leak) {
      [pairing, notes] = [leak.pairing, []];
      named = pairing.sides.map((side, i) => ({
        ...side,
        name: `shrunken input ${i + 1}`,
        leak,
      }));
    }
  }

  const sides: Side[] = [];
  for (const [i, input] of named.entries()) {
    const share = ({ message, done }: Progress): void =>
      report({
        message: `${input.name} · ${message}`,
        done: done === undefined ? done : (i + done) / named.length,
      });
    sides.push(await runSide(algorithm, input, task.store, { openStore, report: share }, chunkers[i]));
  }
  return new FinishedRuns(sides, [...notes, ...(pairing?.notes ?? [])], findings);
}

async function runSide(
  algorithm: Algorithm,
  { name, graph, options, parsed, leak }: NamedInput,
  spec: string,
  { openStore, report }: Pick<JobHooks, 'openStore' | 'report'>,
  chunker: Chunker,
): Promise<Side> {
  const expected = await preflight(algorithm, { graph, options }, spec);
  const requests = requestsInBrief(expected);
  if (requests) report({ message: requests });
  const blockContents = new BlockContents();
  const [watch, stop] = [watchRun(expected, report), stopAfter(leak?.limit)];
  const done = await run(algorithm, graph, options, {
    store: await openStore(spec),
    coins: leak && seededCoins(leak.coinSeed),
    tolerant: leak !== undefined,
    observer: blockContents.observer((expected?.bytes ?? 0) < MAX_KEPT_BYTES),
    onRequest(recorder) {
      chunker.follow(recorder);
      watch(recorder);
      stop(recorder);
    },
  });
  const size = `${counted(graph.names.length, 'vertex', 'vertices')} · ${counted(graph.sources.length, 'edge')}`;
  return {
    name,
    headline: done.answer?.headline ?? done.failure ?? '',
    failed: !done.answer,
    facts: {
      input: parsed ? describeInput(parsed.file) : size,
      parameters: describeParameters(done.parameters),
      cost: describeTotals(done.io),
      usage: describeUsage(done.io, spec),
    },
    saved: savedTraceOf(done),
    chunks: chunker.finish(done.trace.events),
    graph: new GraphResult(done, blockContents, parsed),
    blockContents,
    notes: [...done.notices, ...(done.leftover ? [done.leftover] : [])],
  };
}
