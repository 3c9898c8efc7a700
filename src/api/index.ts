/** The package as a library. oblivious.d.ts is the contract, and each export here is checked against it. */
import { basename } from 'node:path';
import { UserError } from '../engine/base/errors';
import { about, FileError } from '../engine/base/file-error';
import type { GraphFile } from '../engine/formats/graph-file';
import { readGraph as readGraphFile } from '../engine/formats/read';
import { FILES_ON_DISK, type Host } from '../engine/jobs/host';
import type { AlgorithmOnGraph } from '../engine/jobs/job';
import { runJob } from '../engine/jobs/run-job';
import { checkAsJson } from '../engine/leaks/findings';
import * as layout from '../engine/primitives/layout';
import { freshSeed } from '../engine/random/random';
import { announceRequests } from '../engine/runs/s3-cost';
import { JsonTree } from '../engine/runs/sinks';
import { clean as cleanStore } from '../engine/storage/clean';
import { deleteGraph as deleteStored, GraphNotFound } from '../engine/stored/delete';
import { storedAsJson } from '../engine/stored/describe';
import { usualOgraphName } from '../engine/stored/ograph';
import { checkOptions, expectText, subjectOf } from './arguments';
import type * as Api from './oblivious';

export const NONE: typeof Api.NONE = layout.NONE;
export const float: typeof Api.float = layout.float;

export const readGraph: typeof Api.readGraph = (text, options = {}) => {
  expectText(text, 'readGraph takes the text of a file');
  const { directed, vertices, ...rest } = options ?? {};
  checkOptions({ directed, vertices });
  const vertexTable = vertices === undefined ? undefined : { file: 'the table of vertices', text: vertices };
  const read = (direction?: string): GraphFile =>
    readGraphFile(text, { ...rest, direction, vertexTable, keepsAttributes: true });
  const { graph, declaresArcs } = read(directionOf(directed));
  return declaresArcs && directed === undefined ? { ...graph, asDirected: read('directed').graph } : graph;
};

const directionOf = (directed?: boolean): string | undefined =>
  directed === undefined ? undefined : directed ? 'directed' : 'undirected';

export const run = (async (
  algorithm: AlgorithmOnGraph['algorithm'],
  graph: Api.Graph | string,
  options: Api.Options = {},
): Promise<Api.Report> => {
  const subject = subjectOf(algorithm, graph, options);
  const [json, notices] = [new JsonTree(), [] as string[]];
  const { sides } = await plainly(runJob({ kind: 'run', subject }, { ...hostOf(options, notices), json }));
  const { failure, failedPlace } = sides[0].onGraph?.run ?? {};
  if (failure !== undefined) throw new UserError(failure, failedPlace);
  const { result, names, io, digest } = json.value;
  return { result, ...(names !== undefined && { names }), io, digest, notices } as Api.Report;
}) as typeof Api.run;

export const check: typeof Api.check = async (algorithm, graph, options = {}) => {
  const subject = subjectOf(algorithm, graph, options);
  const report = await plainly(runJob({ kind: 'check', subject, seed: options.seed ?? freshSeed() }, hostOf(options)));
  const { verdict, summary, seed, proved, reveals, suspects, leak } = checkAsJson(report.check);
  return { verdict, summary, seed, proved, reveals, suspects, ...(leak !== undefined && { leak }) } as Api.CheckReport;
};

export const upload: typeof Api.upload = async (file, options) => {
  expectText(file, 'upload takes the path of a graph file');
  checkOptions(options ?? {});
  const store = expectText(options?.store, 'upload needs the option store: file:DIR or s3://BUCKET/PREFIX');
  const { format, weight, ends, hashtags, directed, vertices, block, memory, padVertices, padEdges, padNames } =
    options;
  const [to, notices] = [options.to ?? usualOgraphName(basename(file)), [] as string[]];
  const graph = {
    kind: 'file',
    file,
    format,
    weight,
    ends,
    hashtags,
    direction: directionOf(directed),
    vertices,
  } as const;
  const job = {
    kind: 'upload',
    graph,
    store,
    to,
    options: { block, memory, padVertices, padEdges, padNames },
  } as const;
  const { description } = await plainly(runJob(job, hostOf(options, notices)));
  return { file: to, ...storedAsJson(description), notices };
};

export const deleteGraph: typeof Api.deleteGraph = async (file, options = {}) => {
  expectText(file, 'deleteGraph takes the path of an .ograph');
  checkOptions(options);
  const { signal, onWait } = hostOf(options);
  const deleting = (): ReturnType<typeof deleteStored> =>
    deleteStored(file, { force: options.force, signal, onWait }).catch((error: unknown) => {
      throw error instanceof GraphNotFound ? new UserError(`${error.message} To give it up, pass force: true.`) : error;
    });
  const { place = null, objects, notes } = await unlessAborted(signal, () => plainly(about(file, deleting)));
  return { place, objects, notices: [...notes] };
};

export const clean: typeof Api.clean = async (store, chosen = {}) => {
  checkOptions({ ...chosen, store });
  const [{ remove, names }, { signal, onWait }] = [chosen, hostOf(chosen)];
  return (await unlessAborted(signal, () => cleanStore(store ?? '', { remove, names, signal, onWait }))).runs;
};

function hostOf({ store, signal, onProgress }: Api.Options, notices: string[] = []): Host {
  return {
    ...{ store, signal, onProgress },
    files: FILES_ON_DISK,
    preview: 'summary',
    onWait: (message) => onProgress?.({ message }),
    onNotice: ({ message, line }) => notices.push(line ? `Line ${line}: ${message}` : message),
    onForecast(expected) {
      const message = announceRequests(expected, "shortcuts: 'always'");
      if (message) onProgress?.({ message, done: 0 });
    },
  };
}

/** Programs get Node's own errors as they are, with their `code`, and ours with the file in their message. */
function plainly<T>(work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    if (!(error instanceof FileError)) throw error;
    const { file, cause, message, place } = error;
    throw cause instanceof UserError ? new UserError(`${file}: ${message}`, place && { ...place, file }) : cause;
  });
}

/** Whatever goes wrong after an abort, the caller gets the signal's reason. */
async function unlessAborted<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  signal?.throwIfAborted();
  return work().finally(() => signal?.throwIfAborted());
}
