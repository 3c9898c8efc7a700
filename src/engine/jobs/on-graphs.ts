/** Runs, compares and checks an algorithm on graphs, be they files, stored graphs or given in memory. */
import { UserError } from '../base/errors';
import { throttled } from '../base/progress';
import type { Algorithm } from '../catalog/algorithm';
import { checkForLeaks } from '../leaks/check';
import { DEFAULT_INPUTS } from '../leaks/game/search';
import { pairUp, SAME_INPUTS, type Pairing } from '../runs/compare';
import { HeldGraph } from '../runs/held-graph';
import type { RunOptions, Wanted } from '../runs/input-graph';
import { largestBlock } from '../runs/largest-block';
import { preflight } from '../runs/preflight';
import { setUp } from '../runs/run';
import { JsonText } from '../runs/sinks';
import { StoredGraph } from '../stored/stored-graph';
import { isFileAlgorithm } from '../user-code/load';
import { runOnStore, runSide, type PlannedSide } from './graph-side';
import type { Host } from './host';
import type { AlgorithmOnGraph, CheckJob, GraphSource, JobOn, Twin } from './job';
import { findAlgorithm, heldFile, loadGraph, withPairs, type Loaded } from './load';
import type { Outcome, Side } from './report';

export async function runOnGraphs(
  job: JobOn<AlgorithmOnGraph>,
  host: Host,
  exported: Wanted['export'],
): Promise<Outcome> {
  const { subject } = job;
  const { preview } = host;
  const algorithm = await findAlgorithm(subject.algorithm, host);
  try {
    if (job.kind === 'compare') refuseMixed(subject.graph, job.other);
    const whole = await loadGraph(subject.graph, algorithm, exported !== undefined || preview === 'picture', host);
    const options = await withPairs(subject, whole, host);
    const own = { ...(await narrowed(whole, subject.graph, options, host)), options };
    if (job.kind === 'check') return await check(job, algorithm, own, host);
    if (job.kind === 'run')
      return { sides: await runSides(algorithm, [own], { preview, export: exported, json: host.json }, host) };

    const { other } = job;
    const second =
      other.kind === 'twin'
        ? other
        : await narrowed(await loadGraph(other, algorithm, false, host), other, options, host);
    // Naming its whole result is part of a stored graph's trace, so that is compared too where no picture is.
    const json = own.input.stored && preview === 'summary' ? new JsonText(() => {}) : undefined;
    return { sides: await runSides(algorithm, paired(algorithm, own, second, host), { preview, json }, host) };
  } finally {
    if (isFileAlgorithm(algorithm)) host.onCodeRead?.(algorithm.program.paths);
  }
}

function refuseMixed(...sources: (GraphSource | Twin)[]): void {
  if (sources.filter(({ kind }) => kind === 'stored').length === 1)
    throw new UserError('A stored graph can be compared only with another. Upload both with the same bounds.');
}

/** The largest biconnected component, if the source asks for that. It is found on the server too. */
async function narrowed(whole: Loaded, source: GraphSource, options: RunOptions, host: Host): Promise<Loaded> {
  const { name, input, parsed } = whole;
  if (source.kind !== 'file' || !source.largestBlock || !parsed) return whole;
  const { file, note } = await largestBlock(parsed.file, (finder) =>
    runOnStore(setUp(finder, input, { ...options, settings: undefined }), host),
  );
  host.onNotice?.({ message: note, file: source.file });
  return heldFile(name, { ...parsed, file, whole: parsed.file });
}

/** Two sides with equal public parameters, as far as a run can choose those. */
function paired(algorithm: Algorithm, own: PlannedSide, other: Loaded | Twin, host: Host): PlannedSide[] {
  const second = 'seed' in other ? undefined : other;
  if (own.input instanceof StoredGraph && second?.input instanceof StoredGraph) {
    if (own.input.place === second.input.place) host.onNotice?.({ message: SAME_INPUTS });
    return [own, { ...second, options: own.options }];
  }
  const pairing = pairUp(algorithm, held(own).graph, 'seed' in other ? other.seed : held(other).graph, own.options);
  return sidesOf(pairing, [own, second ?? { name: 'random twin' }], host);
}

function sidesOf(pairing: Pairing, known: (Partial<PlannedSide> & { name: string })[], host: Host): PlannedSide[] {
  for (const message of pairing.notes) host.onNotice?.({ message });
  return pairing.sides.map(({ graph, options }, i) => ({ input: new HeldGraph(graph), ...known[i], options }));
}

function held({ input }: Loaded): HeldGraph {
  if (input instanceof HeldGraph) return input;
  throw new UserError('A check for leaks makes many inputs like yours, so it needs a graph file, not a stored graph.');
}

async function check(
  { seed, runs }: CheckJob<AlgorithmOnGraph>,
  algorithm: Algorithm,
  own: PlannedSide,
  host: Host,
): Promise<Outcome> {
  const { graph } = held(own);
  const expected = await preflight(setUp(algorithm, own.input, own.options));
  if (expected) host.onForecast?.(expected, runs ?? DEFAULT_INPUTS);
  const offer = throttled((progress) => host.onProgress?.(progress));
  const onProgress = (step: string, done: number): void => {
    host.signal?.throwIfAborted();
    offer(() => ({ message: `Checking for leaks · ${step}`, done }));
  };
  host.onSearch?.(true);
  const { leak, ...found } = await checkForLeaks(algorithm, graph, own.options, { seed, runs, onProgress });
  host.onSearch?.(false);
  for (const message of found.notices) host.onNotice?.({ message });

  const checked = { name: algorithm.name, check: found };
  if (host.preview !== 'picture') return { checked, sides: [] };
  const shrunken = [1, 2].map((number) => ({ name: `shrunken input ${number}`, leak }));
  const shown = leak ? sidesOf(leak.pairing, shrunken, host) : paired(algorithm, own, { kind: 'twin', seed }, host);
  return { checked, sides: await runSides(algorithm, shown, { preview: 'picture' }, host) };
}

async function runSides(algorithm: Algorithm, planned: PlannedSide[], wanted: Wanted, host: Host): Promise<Side[]> {
  const sides: Side[] = [];
  for (const [i, side] of planned.entries()) {
    const share: Host['onProgress'] = ({ message, done }) =>
      host.onProgress?.({ message: `${side.name} · ${message}`, done: done === undefined ? done : (i + done) / 2 });
    sides.push(await runSide(algorithm, side, i, wanted, planned.length > 1 ? { ...host, onProgress: share } : host));
  }
  return sides;
}
