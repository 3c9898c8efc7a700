import type { Algorithm, Input, Usage } from '../catalog/algorithm';
import type { Answer } from '../catalog/answer';
import { messageOf, UserError, type Place } from '../base/errors';
import type { Graph } from '../base/graph';
import { checkClass } from '../graphs/check-class';
import type { ServerGraph } from '../graphs/edge-table';
import { resolveParameters, type Parameters, type PublicOptions } from '../catalog/parameters';
import { float, type Field } from '../primitives/layout';
import { Session, type SessionOptions } from '../primitives/session';
import { range } from '../primitives/table';
import { findChosenVertices, type PrivateOptions, type ChosenVertices } from '../catalog/chosen-vertices';
import type { Totals, Trace } from '../trace/trace';

export type RunOptions = PublicOptions & PrivateOptions;

/** What every run has, whether or not the client holds the graph. */
export interface Outcome {
  readonly algorithm: Algorithm;
  readonly parameters: Parameters;
  readonly trace: Trace;
  readonly io: Totals & { readonly peakPrivateRecords: number; readonly waitMilliseconds: number };
  /** Says where data was left on the server, if it could not be removed. The answer is good all the same. */
  readonly leftover?: string;
  readonly usage: Usage;
  /** What may not have gone as the user meant. */
  readonly notices: readonly string[];
}

export interface Run extends Outcome {
  readonly graph: Graph;
  readonly chosen: ChosenVertices;
  /** Absent if the input did not suit the algorithm. The trace is whole either way. */
  readonly answer?: Answer;
  /** Why there is no answer. */
  readonly failure?: string;
  /** The vertex that the failure names. */
  readonly failedAt?: number;
  /** Set if the run was `tolerant`, and ended early in this error. */
  readonly error?: Error & { readonly place?: Place };
}

export interface RunHooks extends SessionOptions {
  /** Whether an error gives a run with the trace so far, which is what Bob has seen. */
  readonly tolerant?: boolean;
}

/** Runs an algorithm from upload to download, under a fresh key, and closes the store. */
export async function run(
  algorithm: Algorithm,
  graph: Graph,
  options: RunOptions = {},
  sessionOptions: RunHooks = {},
): Promise<Run> {
  const { input, present } = await closingOnError(sessionOptions.store, async () => {
    const parameters = parametersFor(algorithm, graph, options);
    const chosen = findChosenVertices(graph, algorithm.needs, options);
    const input = { graph, parameters, chosen, usage: nothingUsed(), session: new Session(parameters, sessionOptions) };
    const present = await execute(algorithm, input).catch((error: unknown) =>
      sessionOptions.tolerant ? asError(error) : Promise.reject(error),
    );
    return { input, present };
  });
  const outcome = await outcomeOf(algorithm, options, input);
  const { failure, failedAt } = input.session;
  return {
    ...outcome,
    graph,
    chosen: input.chosen,
    ...(present instanceof Error
      ? { failure: present.message, error: present }
      : failure === undefined
        ? { answer: present() }
        : { failure, failedAt }),
  };
}

export async function closingOnError<T>(store: SessionOptions['store'], work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    await store?.close().catch((leftover) => Promise.reject(withLeftover(error, leftover)));
    throw error;
  }
}

/** Closes the store of a run that has come to its end. */
export async function outcomeOf(
  algorithm: Algorithm,
  options: RunOptions,
  { session, parameters, usage }: Pick<Input, 'session' | 'parameters' | 'usage'>,
): Promise<Outcome> {
  const { privateMemory, store, recorder } = session;
  const leftover = await store.close().then(() => undefined, messageOf);
  const trace = recorder.finish();
  const io = { ...trace.totals, peakPrivateRecords: privateMemory.peak, waitMilliseconds: Math.round(store.waited) };
  const notices = [...usage.changedFields.values(), ...unused(algorithm, options, usage)];
  return { algorithm, parameters, trace, io, leftover, usage, notices };
}

const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));
export const nothingUsed = (): Usage => ({ roles: new Set(), settings: new Map(), changedFields: new Map() });

function unused({ needs }: Algorithm, options: RunOptions, { roles, settings }: Usage): string[] {
  // The root stands in for the source, and the source for the root.
  const [root, source] = [roles.has('root'), roles.has('source')];
  const used = {
    root: root || (source && options.source === undefined),
    source: source || (root && options.root === undefined),
    sink: roles.has('sink'),
  };
  const idle = (['root', 'source', 'sink'] as const).filter(
    (role) => needs.includes('vertices') && options[role] !== undefined && !used[role],
  );
  const unknown = Object.keys(options.settings ?? {}).filter((name) => !settings.has(name));
  return [...idle.map((role) => `the ${role}`), ...unknown.map((name) => `the setting “${name}”`)].map(
    (what) => `The algorithm did not use ${what}.`,
  );
}

/** The first error explains what happened, and the second says where data was left. */
function withLeftover(error: unknown, leftover: unknown): UserError {
  return new UserError(
    `${messageOf(error)} ${messageOf(leftover)}`,
    error instanceof UserError ? error.place : undefined,
  );
}

/** A dry run sees no row, so the graph does not matter. */
export const ANY_GRAPH: Graph = {
  names: ['a', 'b'],
  sources: Int32Array.of(0),
  targets: Int32Array.of(1),
  weights: Float64Array.of(1),
};

/** The trace that an oblivious algorithm will have, for a small part of its time: it makes each request, and moves no data. */
export async function dryRun(
  algorithm: Algorithm,
  parameters: Parameters,
  onRequest?: SessionOptions['onRequest'],
): Promise<Trace> {
  const session = new Session(parameters, { dryRun: true, onRequest });
  const chosen = findChosenVertices(ANY_GRAPH, [], {});
  await (algorithm.rehearse?.(session, parameters) ??
    execute(algorithm, { graph: ANY_GRAPH, parameters, chosen, session, usage: nothingUsed() }));
  return session.recorder.finish();
}

export function parametersFor(algorithm: Algorithm, graph: Graph, options: RunOptions): Parameters {
  const parameters = resolveParameters(graph, options, algorithm.largestTable);
  if (!algorithm.needs.includes('pairs')) return parameters;
  return { ...parameters, queries: options.pairs?.length ?? parameters.edges };
}

async function execute(algorithm: Algorithm, input: Input): Promise<() => Answer> {
  const uploaded = await input.session.round('upload', () => upload(input, algorithm.weighted));
  if (!(algorithm.rootsForest && uploaded.graphClass === 'tree')) await checkClass(uploaded, input.graph.names.length);
  return algorithm.run(uploaded, input);
}

async function upload({ session, graph, parameters }: Input, weighted: boolean): Promise<ServerGraph<'weight'>> {
  const fields: Field<'u' | 'v' | 'id' | 'weight'>[] = weighted ? ['u', 'v', 'id', float('weight')] : ['u', 'v', 'id'];
  const { sources, targets, weights } = graph;
  const edges = await range(session, parameters.edges, 'id')
    .map(fields, (edge) => {
      if (edge.id >= sources.length) return false;
      edge.u = sources[edge.id];
      edge.v = targets[edge.id];
      if (weighted) edge.weight = weights[edge.id];
    })
    .save('edges');
  return { edges, vertices: parameters.vertices, graphClass: parameters.class, trim: parameters.trim };
}
