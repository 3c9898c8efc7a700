/** Runs an algorithm on a graph that the client never holds. */
import { UserError, type Place } from '../base/errors';
import { count } from '../base/wording';
import { rolesOf, type Algorithm, type InputWithoutGraph } from '../catalog/algorithm';
import { parametersWithin, type Parameters } from '../catalog/parameters';
import type { ExportFormat } from '../formats/write';
import { checkClass } from '../graphs/check-class';
import { bufferRows, Session, type SessionOptions } from '../primitives/session';
import { forecast } from '../runs/preflight';
import { nest } from '../runs/report';
import { ANY_GRAPH, closingOnError, nothingUsed, outcomeOf, type Outcome, type RunOptions } from '../runs/run';
import type { Forecast } from '../runs/s3-cost';
import type { BlockStore } from '../storage/block-store';
import { openObjectFolder, type StoreOptions } from '../storage/open-store';
import { mention } from './answer';
import { answeringOf } from './answers/answering';
import { firstPage } from './delete';
import type { Contents, GraphCipher, Shape } from './layout';
import { lookUp } from './look-up';
import { folderOf, placeOf, type Description, type StoredGraph } from './ograph';
import { TextOutput, writeExport, writeResult, type Sink } from './output';
import { previewOf, type Preview, type PreviewSize } from './preview';
import { inOrder, missingFrom, StoredArrays, StoreWithGraph } from './stored-arrays';

/** What to fetch of the result. Bob sees which of these are asked for, and nothing of what is in them. */
export interface Wanted {
  readonly preview: PreviewSize;
  /** For the text of `run --json`. */
  readonly report?: Sink;
  readonly export?: { readonly format: ExportFormat; readonly sink: Sink };
}

export interface StoredParameters extends Parameters {
  readonly nameBytes: number;
  /** The stored graph's B, if the run has another. */
  readonly storedBlock?: number;
  /** What was wanted, in words. */
  readonly download: string;
}

export interface StoredRun extends Outcome {
  readonly parameters: StoredParameters;
  readonly chosen: InputWithoutGraph['chosen'];
  /** By number, the vertices that came down with their names. The chosen ones are among them. */
  readonly names: Preview['names'];
  /** Absent if there is a failure. The trace is whole either way. */
  readonly answer?: Preview & { readonly headline: string };
  readonly failure?: string;
  /** Where the name that is lacking was written. */
  readonly failedPlace?: Place;
}

export interface StoredHooks extends Omit<StoreOptions, 'runId'>, Pick<SessionOptions, 'onRequest'> {
  /** Opens the store for the run's own tables. */
  openStore(): Promise<BlockStore>;
}

/** Refuses what cannot be done, before any server is contacted. */
function storedParameters(
  algorithm: Algorithm,
  { parameters: shape }: Description,
  options: RunOptions,
  wanted: Wanted,
): StoredParameters {
  answeringOf(algorithm);
  for (const [what, bound] of [
    ['vertices', options.padVertices],
    ['edges', options.padEdges],
  ] as const) {
    if (bound !== undefined && bound !== shape[what])
      throw new UserError(`Bob knows this graph's bound of ${count(shape[what])} ${what}. Only an upload can pad it.`);
  }
  const { block = shape.block, memory = Math.max(shape.memory, 8 * block) } = options;
  const parameters = parametersWithin(shape, { ...options, block, memory });
  if (bufferRows(parameters) < shape.block) {
    const least = count(16 * block * Math.ceil(shape.block / block));
    throw new UserError(`This graph is stored with B = ${count(shape.block)}. Keep that, or give M at least ${least}.`);
  }
  const download = [
    wanted.preview.edges === undefined ? 'summary' : 'picture',
    ...(wanted.export ? [`${wanted.export.format} export`] : []),
    ...(wanted.report ? ['result'] : []),
  ];
  return {
    ...parameters,
    ...(algorithm.needs.includes('pairs') && { queries: options.pairs?.length ?? shape.edges }),
    nameBytes: shape.nameBytes,
    ...(block !== shape.block && { storedBlock: shape.block }),
    download: download.join(', '),
  };
}

export async function runStored(
  algorithm: Algorithm,
  graph: StoredGraph,
  options: RunOptions,
  wanted: Wanted,
  hooks: StoredHooks,
): Promise<StoredRun> {
  const parameters = storedParameters(algorithm, graph, options, wanted);
  const place = placeOf(graph);
  const folder = await openObjectFolder(graph.store, folderOf(graph), hooks);
  try {
    // The file could name any place, so nothing is written there unless the graph is.
    if ((await firstPage(folder)).length === 0) throw missingFrom(place);
    const store = new StoreWithGraph(graph.parameters, folder, place, await hooks.openStore());
    const session = new Session(parameters, { store, onRequest: hooks.onRequest });
    const input = { session, parameters, usage: nothingUsed() };
    const { vertices, edges, format, weightFrom } = graph.graph;
    const head = { algorithm: algorithm.name, graph: { vertices, edges, format, weightFrom }, parameters };
    const job = { algorithm, contents: graph.graph, cipher: graph.cipher, options, wanted, head };
    const { report, ...found } = await closingOnError(store, () => execute(job, input));
    const outcome = await outcomeOf(algorithm, options, input);
    const { io, trace, notices } = outcome;
    const tail = { io, rounds: nest(trace.rounds), digest: trace.digest, ...(notices.length > 0 && { notices }) };
    report.write(`,${JSON.stringify(tail).slice(1)}\n`);
    await report.end();
    return { ...outcome, ...found, parameters };
  } finally {
    folder.close();
  }
}

/** Estimates the run, and refuses it if it cannot fit in `store`. */
export async function preflightStored(
  algorithm: Algorithm,
  graph: Description,
  options: RunOptions,
  wanted: Wanted,
  store: string,
): Promise<Forecast> {
  const parameters = storedParameters(algorithm, graph, options, wanted);
  return forecast(rehearsing(algorithm, graph.parameters, wanted), { graph: ANY_GRAPH }, parameters, store);
}

/** The algorithm as estimates should see it: with the loading, the look-up and the naming of a stored run. */
export function rehearsing(algorithm: Algorithm, shape: Shape, wanted: Wanted): Algorithm {
  return {
    ...algorithm,
    storedObjects: inOrder(shape).map(({ blocksPerObject }) => blocksPerObject),
    rehearse(session, parameters) {
      const job = { algorithm, contents: { ...parameters, labelled: false }, options: {}, wanted, head: {} };
      return execute(job, { session, parameters: parameters as StoredParameters, usage: nothingUsed() });
    },
  };
}

interface Job {
  readonly algorithm: Algorithm;
  readonly contents: Contents;
  readonly cipher?: GraphCipher;
  readonly options: RunOptions;
  readonly wanted: Wanted;
  /** The members of the report that come before the result. */
  readonly head: object;
}

/** Makes all the requests of a run. A failure silences the output, and changes nothing else. */
async function execute(
  { algorithm, contents, cipher, options, wanted, head }: Job,
  input: Pick<InputWithoutGraph, 'session' | 'usage'> & { readonly parameters: StoredParameters },
): Promise<Pick<StoredRun, 'chosen' | 'names' | 'answer' | 'failure' | 'failedPlace'> & { report: TextOutput }> {
  const { session, parameters } = input;
  const shape: Shape = { ...parameters, block: parameters.storedBlock ?? parameters.block };
  const realVertices = contents.vertices;
  const stored = await StoredArrays.open(session, shape, cipher);
  const edges = await stored.load(algorithm.weighted);
  const { chosen, lack } = await lookUp(stored, { edges, realVertices }, algorithm.needs, options);
  if (lack) session.fail(lack.message);

  const graph = { edges, vertices: parameters.vertices, graphClass: parameters.class, trim: parameters.trim };
  if (!(algorithm.rootsForest && graph.graphClass === 'tree')) await checkClass(graph, realVertices);
  const answer = await answeringOf(algorithm)(graph, { ...input, stored, chosen, pairs: chosen.pairs, realVertices });
  const failed = session.failure !== undefined;
  const roles = rolesOf(algorithm, input.usage).map((role) =>
    mention(role === 'root' ? chosen.root : chosen.ends[role]),
  );
  const size = failed ? { ...wanted.preview, rows: 0 } : wanted.preview;
  const preview = await previewOf(stored, answer.table, size, [session.failure ?? answer.headline, ...roles]);
  const [text] = preview.texts;

  const outputTo = (sink?: Sink): TextOutput => new TextOutput(failed || session.dryRun ? undefined : sink);
  if (wanted.export) {
    const out = outputTo(wanted.export.sink);
    await writeExport(stored, contents, answer, wanted.export.format, out);
    await out.end();
  }
  const report = outputTo(wanted.report);
  if (wanted.report) {
    report.write(JSON.stringify(head).slice(0, -1));
    await writeResult(stored, contents, answer, report);
  }
  return {
    chosen,
    names: preview.names,
    report,
    ...(failed ? { failure: text, failedPlace: lack?.place } : { answer: { ...preview, headline: text } }),
  };
}
