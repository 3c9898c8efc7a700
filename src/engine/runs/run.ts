/** One run of an algorithm on a graph: the only way in which a catalog entry meets a server. */
import { messageOf, UserError, type Place } from '../base/errors';
import type { Graph } from '../base/graph';
import type { Algorithm, Usage, Use } from '../catalog/algorithm';
import type { Answer } from '../catalog/answer';
import type { Role } from '../catalog/chosen-vertices';
import { Session, type SessionOptions } from '../primitives/session';
import type { Totals, Trace } from '../trace/trace';
import { caveatOn, unexported, unfinished } from './caveat';
import { HeldGraph } from './held-graph';
import type { InputGraph, RunOptions, RunSetup, Wanted } from './input-graph';
import { answerOf, withLabels } from './preview';
import { chosenBy, fetchResult, makeRequests, type Work } from './requests';

export type { RunOptions };

export interface Run extends RunSetup {
  readonly trace: Trace;
  readonly io: Totals & { readonly peakPrivateRecords: number; readonly waitMilliseconds: number };
  readonly usage: Usage;
  /** What may not have gone as the user meant. */
  readonly notices: readonly string[];
  /** What narrows or bounds the answer. */
  readonly caveat?: string;
  /** Says where data was left on the server, if it could not be removed. The answer is good all the same. */
  readonly leftover?: string;
  /** The graph, or the part of a stored one that came down. The vertices and edges below go by its numbers. */
  readonly graph: Graph;
  /** The chosen vertices that the algorithm used. */
  readonly roles: Partial<Record<Role, number>>;
  /** Absent if the input did not suit the algorithm. The trace is whole either way. */
  readonly answer?: Answer;
  /** Why there is no answer, the vertex that this names, and where a name that is lacking was written. */
  readonly failure?: string;
  readonly failedAt?: number;
  readonly failedPlace?: Place;
  /** Set if the run was `tolerant`, and ended early in this error. */
  readonly error?: Error & { readonly place?: Place };
  /** Set if the client holds the result, so that more of it can be written without another run. */
  readonly write?: (wanted: Omit<Wanted, 'preview'>) => Promise<void>;
}

export interface RunHooks extends SessionOptions {
  /** Whether an error gives a run with the trace so far, which is what Bob has seen. */
  readonly tolerant?: boolean;
  readonly wanted?: Wanted;
  readonly onUse?: (use: Use) => void;
}

export function setUp(
  algorithm: Algorithm,
  graph: Graph | InputGraph,
  options: RunOptions = {},
  wanted: Wanted = { preview: 'picture' },
): RunSetup {
  const input = 'reading' in graph ? graph : new HeldGraph(graph);
  return { algorithm, input, options, wanted, parameters: input.parametersFor(algorithm, options, wanted) };
}

/** Runs an algorithm under a fresh key, fetches what is wanted of its result, and closes the store. */
export async function run(
  algorithm: Algorithm,
  graph: Graph | InputGraph,
  options: RunOptions = {},
  hooks: RunHooks = {},
): Promise<Run> {
  const { store, wanted } = hooks;
  const work = async (): Promise<Outcome> => {
    const setup = setUp(algorithm, graph, options, wanted);
    return onServer(setup, new Session(setup.parameters, hooks), hooks);
  };
  const done = await work().catch(async (error: unknown) => {
    await store?.close().catch((leftover) => Promise.reject(withLeftover(error, leftover)));
    throw error;
  });
  const leftover = await store?.close().then(() => undefined, messageOf);

  const { setup, session, usage, error, open } = done;
  const failure = error?.message ?? session.failure;
  const isWanted = failure === undefined && setup.wanted.preview !== 'nothing';
  const fetched = done.fetched ?? (isWanted ? await fetchResult(done) : undefined);
  const part = fetched?.part ?? (await open.partFor([], []));
  const trace = session.recorder.finish();
  return {
    ...{ ...setup, trace, usage, leftover, error },
    io: {
      ...trace.totals,
      peakPrivateRecords: session.privateMemory.peak,
      waitMilliseconds: Math.round(session.waited),
    },
    notices: [
      ...usage.changedFields.values(),
      ...(error ? [] : [...unused(algorithm, options, usage), ...unfinished(usage), ...unexported(setup)]),
    ],
    caveat: caveatOn(setup, usage),
    graph: part.graph,
    roles: Object.fromEntries(chosenBy(done).map(([role, vertex]) => [role, part.vertexAt(vertex)])),
    answer: fetched && failure === undefined ? await answerOf(fetched) : undefined,
    failure: failure === undefined ? undefined : withLabels(failure, part),
    failedAt: session.failedAt === undefined ? undefined : part.vertexAt(session.failedAt),
    failedPlace: open.lack?.place,
    write: setup.input.stored ? undefined : fetched?.write,
  };
}

/** The trace that an oblivious algorithm will have, for a small part of its time: it makes each request, and moves no data. */
export async function dryRun(setup: RunSetup, onRequest?: SessionOptions['onRequest']): Promise<Trace> {
  const { session } = await onServer(setup, new Session(setup.parameters, { dryRun: true, onRequest }));
  return session.recorder.finish();
}

interface Outcome extends Work {
  readonly error?: Error;
}

async function onServer(setup: RunSetup, session: Session, { tolerant, onUse }: RunHooks = {}): Promise<Outcome> {
  const usage: Usage = { roles: new Set(), settings: new Map(), changedFields: new Map(), revealed: [] };
  const begun = { setup, session, usage, onUse, open: await setup.input.open(session, setup) };
  try {
    return await makeRequests(begun);
  } catch (thrown) {
    if (!tolerant) throw thrown;
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { ...begun, error, arrange: () => Promise.reject(error) };
  }
}

function unused({ needs }: Algorithm, options: RunOptions, { roles, settings, settling }: Usage): string[] {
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
  return [
    ...idle.map((role) => `the ${role}`),
    ...unknown.map((name) => `the setting “${name}”`),
    ...(options.untilFinished && !settling ? ['--until-finished'] : []),
  ].map((what) => `The algorithm did not use ${what}.`);
}

/** The first error explains what happened, and the second says where data was left. */
function withLeftover(error: unknown, leftover: unknown): UserError {
  return new UserError(
    `${messageOf(error)} ${messageOf(leftover)}`,
    error instanceof UserError ? error.place : undefined,
  );
}
