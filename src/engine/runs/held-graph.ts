/** A graph that the client holds. Each run uploads it, downloads the result, and arranges that in the client. */
import { labelsOf, sizeOf, type Attribute, type Graph, type VertexName } from '../base/graph';
import { lazy } from '../base/lazy';
import type { Algorithm } from '../catalog/algorithm';
import { findChosenVertices, type ChosenVertices } from '../catalog/chosen-vertices';
import { boundsOn, parametersWithin, type Parameters } from '../catalog/parameters';
import type { GraphFile } from '../formats/graph-file';
import type { WeightedEdge } from '../graphs/edge-table';
import { download, forEachWith } from '../primitives/download';
import { float, NONE, type Field, type Row } from '../primitives/layout';
import { Session } from '../primitives/session';
import { range, Table, type Rows } from '../primitives/table';
import type { BlockStore } from '../storage/block-store';
import { keyedHash } from '../storage/keyed-hash';
import { SUMMARY_ROWS, withQueries } from './input-graph';
import type { InputGraph, OpenGraph, RunOptions, RunSetup } from './input-graph';

const EDGE: readonly Field<WeightedEdge>[] = ['u', 'v', 'id', float('weight')];

export class HeldGraph implements InputGraph {
  readonly reading: InputGraph['reading'];
  readonly labelled: boolean;
  readonly directed: boolean;
  readonly attributes: readonly Attribute[];
  readonly stored = undefined;

  constructor(
    readonly graph: Graph,
    private readonly file?: Pick<GraphFile, 'format' | 'weightFrom' | 'labels'>,
    readonly part?: InputGraph['part'],
  ) {
    [this.directed, this.attributes] = [graph.directed === true, graph.attributes ?? []];
    this.reading = {
      ...sizeOf(graph),
      format: file?.format ?? null,
      weightFrom: file?.weightFrom ?? null,
      ...(this.directed && { directed: true }),
    };
    this.labelled = file?.labels !== undefined;
  }

  parametersFor(algorithm: Algorithm, options: RunOptions): Parameters {
    const parameters = parametersWithin(boundsOn(this.reading, options), options, algorithm.largestTable);
    return withQueries({ ...parameters, ...(this.directed && { directed: true }) }, algorithm, options);
  }

  openStore(openOwn: () => Promise<BlockStore>): Promise<BlockStore> {
    return openOwn();
  }

  /** A vertex that the graph lacks is refused before any request. A dry run sees no row, and so has no use for them. */
  async open(session: Session, setup: RunSetup): Promise<OpenGraph> {
    const needs = session.dryRun ? [] : setup.algorithm.needs;
    return this.upload(session, setup, findChosenVertices(this.graph, needs, setup.options));
  }

  async upload(
    session: Session,
    { algorithm, parameters, wanted }: RunSetup,
    chosen: ChosenVertices,
  ): Promise<OpenGraph> {
    const { graph, reading, nameAt } = this;
    const { sources, targets, weights } = graph;
    const client = Session.inClient(Math.max(parameters.vertices, parameters.edges, parameters.queries ?? 0));
    const lookUp = (edge: Row<WeightedEdge>): boolean => {
      if (edge.id >= sources.length) return false;
      edge.u = sources[edge.id];
      edge.v = targets[edge.id];
      edge.weight = weights[edge.id];
      return true;
    };
    const ids = (within: Session): Rows<'id'> => range(within, parameters.edges, 'id');
    const uploaded = algorithm.weighted ? EDGE : EDGE.slice(0, 3);
    const within = (length: number) => (index: number) => (index >= 0 && index < length ? index : undefined);

    const hash = lazy(() => keyedHash(Uint32Array.from({ length: 8 }, () => session.coins())));

    return {
      category: (text) => hash()(text),
      textOf: (attribute, index) => (attribute as Attribute).values[index] as string | undefined,
      attribute(inSession, attribute) {
        const { of, isWeight } = attribute;
        const values = isWeight ? weights : (attribute as Attribute).values;
        return range(inSession, of === 'vertex' ? parameters.vertices : parameters.edges, 'index').map(
          [float('value'), 'known'],
          (row) => {
            const value = values[row.index] ?? NaN;
            row.known = Number(typeof value === 'string' || !Number.isNaN(value));
            if (row.known) row.value = typeof value === 'string' ? hash()(value) : value;
            return row.index < values.length;
          },
        );
      },
      table: await session.round('upload', () => ids(session).map(uploaded, lookUp).save('edges')),
      chosen,
      resultSession: client,
      previewRows: wanted.preview === 'picture' ? Infinity : SUMMARY_ROWS,
      take: (rows, fields) => session.round('download', () => download(rows.map(fields), client)),
      edges: () => ids(client).map(EDGE, lookUp).save('edges'),
      withEdges: async (rows) => rows.with(EDGE, lookUp),
      signedEdges: () =>
        ids(client)
          .map(EDGE, lookUp)
          .with(['sign'], (edge) => (edge.sign = weights[edge.id] < 0 || Object.is(weights[edge.id], -0) ? -1 : 1)),
      pairs(inSession) {
        const pairs = chosen.pairs ?? graph;
        return range(inSession, parameters.queries ?? 0, 'pair').map(['u', 'v'], (row) => {
          row.u = pairs.sources[row.pair];
          row.v = pairs.targets[row.pair];
          return row.pair < pairs.sources.length;
        });
      },
      async eachName(visit) {
        for (let vertex = 0; vertex < reading.vertices; vertex++) visit(() => nameAt(vertex));
      },
      eachNamed: ({ rows, named }, visit, pause) =>
        client.scope(async () => {
          const namesIn = (row: Row): (VertexName | undefined)[] =>
            named.map((field) => (row[field] === NONE ? undefined : nameAt(row[field])));
          const table = rows instanceof Table ? rows : await rows.save('result');
          await forEachWith(table, undefined, (row) => visit(row, namesIn(row)), pause);
        }),
      partFor: async () => ({
        graph,
        isWhole: true,
        vertexAt: within(reading.vertices),
        edgeAt: within(reading.edges),
      }),
    };
  }

  private readonly nameAt = (vertex: number): VertexName => ({
    name: this.graph.names[vertex],
    label: this.file?.labels?.[vertex],
    shown: labelsOf(this.graph)[vertex],
  });
}
