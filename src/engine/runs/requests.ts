/** All the requests of a run, once its graph is open. The build proves that no secret decides any of them. */
import { rolesOf, type Input, type Usage } from '../catalog/algorithm';
import type { Role } from '../catalog/chosen-vertices';
import { mentionsIn, type Result } from '../catalog/result';
import { checkClass } from '../graphs/check-class';
import { firstRows, type FirstRows } from '../primitives/download';
import type { Session } from '../primitives/session';
import { caveatOn } from './caveat';
import type { OpenGraph, Part, RunSetup, Wanted } from './input-graph';
import { beginReport, writeExport } from './write-result';

export interface Begun {
  readonly setup: RunSetup;
  readonly session: Session;
  readonly usage: Usage;
  readonly open: OpenGraph;
  readonly onUse?: Input['onUse'];
}

export interface Work extends Begun {
  readonly arrange: () => Promise<Result>;
  readonly fetched?: Fetched;
}

/** The first rows of a result, with as much of the graph as it takes to show them. */
export interface Fetched {
  readonly result: Result;
  readonly first: FirstRows;
  readonly part: Part;
  readonly write: (wanted: Omit<Wanted, 'preview'>) => Promise<void>;
}

/** The result of a stored graph stays on the server, so fetching it is among them. */
export async function makeRequests(begun: Begun): Promise<Work> {
  const { setup, session, usage, open } = begun;
  const { algorithm, input, parameters } = setup;
  if (open.lack) session.fail(open.lack.message);
  const graph = {
    edges: open.table,
    vertices: parameters.vertices,
    graphClass: parameters.class,
    trim: parameters.trim,
  };
  const { vertices: realVertices, edges: realEdges } = input.reading;
  if (!(algorithm.rootsForest && graph.graphClass === 'tree')) await checkClass(graph, realVertices);
  const arrange = await algorithm.run(graph, {
    ...open,
    session,
    parameters,
    realVertices,
    realEdges,
    usage,
    attributes: input.attributes,
    onUse: begun.onUse,
  });
  const work = { ...begun, arrange };
  return input.stored ? { ...work, fetched: await fetchResult(work) } : work;
}

/** A failure silences the output, since the tables may then hold anything at all. It changes no request. */
export async function fetchResult(work: Work): Promise<Fetched> {
  const { setup, session, open } = work;
  const result = await open.resultSession.stretch('arrange', work.arrange);
  const isSilent = session.failure !== undefined || session.dryRun;
  const { rows, named, mark } = result.table;
  const first = await open.resultSession.round('download', () => firstRows(rows, isSilent ? 0 : open.previewRows));
  function* shown(): Generator<{ vertices: number[]; edge?: number }> {
    for (let i = 0; i < first.length; i++) {
      const row = first.rowAt(i);
      yield { vertices: named.map((field) => row[field]), edge: mark(row).edge?.id };
    }
  }
  const mentioned = mentionsIn(isSilent ? (session.failure ?? '') : result.headline);
  const part = await open.partFor(shown(), [...chosenBy(work).map(([, vertex]) => vertex), ...mentioned]);

  const write: Fetched['write'] = async ({ export: exported, json }) => {
    const [caveat, { settling }] = [caveatOn(setup, work.usage), work.usage];
    if (exported)
      await writeExport(setup, open, result, {
        format: exported.format,
        caveat,
        sink: isSilent ? undefined : exported.sink,
      });
    if (json)
      await beginReport(
        setup,
        open,
        { ...result, figures: { ...(settling && { finished: settling.finished }), ...result.figures } },
        isSilent ? undefined : json,
      );
  };
  await write(setup.wanted);
  return { result, first, part, write };
}

export function chosenBy({ setup, usage, open: { chosen } }: Begun): [Role, number][] {
  return rolesOf(setup.algorithm, usage).map((role) => [role, role === 'root' ? chosen.root : chosen.ends[role]]);
}
