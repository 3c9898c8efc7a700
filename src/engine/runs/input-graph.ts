/** A graph as a run meets it. One that the client holds and one that is stored on the server differ in this alone. */
import type { UserError } from '../base/errors';
import type { AttributeName, Graph, Size, VertexName } from '../base/graph';
import type { Algorithm, ResultTools } from '../catalog/algorithm';
import type { ChosenVertices, PrivateOptions } from '../catalog/chosen-vertices';
import type { Parameters, PublicOptions } from '../catalog/parameters';
import type { Listing } from '../catalog/result';
import type { ExportFormat } from '../formats/write';
import type { WeightedEdge } from '../graphs/edge-table';
import type { Row } from '../primitives/layout';
import type { Session } from '../primitives/session';
import type { Rows, Table } from '../primitives/table';
import type { BlockStore } from '../storage/block-store';
import type { StoreOptions } from '../storage/open-store';
import type { JsonSink, TextSink } from './sinks';

export type RunOptions = PublicOptions & PrivateOptions;

/** What to fetch of the result. On a stored graph Bob sees which of these are asked for, and nothing of what is in them. */
export interface Wanted {
  /** A summary is the first few rows, and a picture as much as a panel can show. */
  readonly preview: 'nothing' | 'summary' | 'picture';
  readonly export?: { readonly format: ExportFormat; readonly sink: TextSink };
  /** For the report of `run --json`. */
  readonly json?: JsonSink;
}

export const SUMMARY_ROWS = 20;

/** All that decides a run. */
export interface RunSetup {
  readonly algorithm: Algorithm;
  readonly input: InputGraph;
  readonly options: RunOptions;
  readonly parameters: Parameters;
  readonly wanted: Wanted;
}

export interface InputGraph {
  /** The true sizes, and how the graph's file was read if it had one. */
  readonly reading: Size & {
    readonly format: string | null;
    readonly weightFrom: string | null;
    readonly directed?: true;
  };
  readonly labelled: boolean;
  readonly directed: boolean;
  readonly attributes: readonly AttributeName[];
  /** Set if this is only a part of the user's graph: which part, and the size of the whole. */
  readonly part?: { readonly name: string; readonly of: Size };
  /** Set for a stored graph: its store, and how many blocks an object holds in each of its arrays. */
  readonly stored?: { readonly store: string; readonly blocksPerObject: readonly number[] };
  /** Refuses what cannot be done, before any server is contacted. */
  parametersFor(algorithm: Algorithm, options: RunOptions, wanted: Wanted): Parameters;
  /** @param openOwn opens a store for the run's own tables. */
  openStore(openOwn: () => Promise<BlockStore>, options: StoreOptions, parameters: Parameters): Promise<BlockStore>;
  /** Makes the edges a table of the session, and looks up the chosen vertices. It is the first step of a run. */
  open(session: Session, setup: RunSetup): Promise<OpenGraph>;
}

/** Is awaited between requests, so that a slow reader of the output holds up the run. */
export type Pause = () => Promise<void>;

/** For each field that holds a vertex, its name. Undefined where the field is NONE. */
export type Names = readonly (VertexName | undefined)[];

export interface OpenGraph extends ResultTools {
  /** The edges as a table of the run, and the vertices that the user chose. */
  readonly table: Table<WeightedEdge>;
  readonly chosen: ChosenVertices;
  /** Why a chosen vertex was not found, if that may be said only at the end of the run. */
  readonly lack?: UserError;
  /** How many rows the preview takes. */
  readonly previewRows: number;
  /** Like `edges`. A table cannot hold -0, so `sign` has that of the weight. */
  signedEdges(): Rows<WeightedEdge | 'sign'>;
  /** Absent if only the hashes of texts are at hand. */
  readonly textOf?: (attribute: AttributeName, index: number) => string | undefined;
  /** Shows the name of each real vertex, in order. */
  eachName(visit: (name: () => VertexName) => void, pause: Pause): Promise<void>;
  /** Shows each real row, in order, with the names of its vertices. */
  eachNamed(listing: Listing, visit: (row: Row, names: Names) => void, pause: Pause): Promise<void>;
  /** Enough of the graph to show some rows of the result, and a text that mentions vertices. */
  partFor(rows: Iterable<{ vertices: readonly number[]; edge?: number }>, mentioned: readonly number[]): Promise<Part>;
}

/** What the client has of the graph. Unless that is all of it, its vertices and edges are numbered afresh. */
export interface Part {
  readonly graph: Graph;
  readonly isWhole: boolean;
  vertexAt(vertex: number): number | undefined;
  edgeAt(edge: number): number | undefined;
}

/** The parameter that an algorithm on pairs adds. Without pairs of the user's, there is one for each edge. */
export function withQueries(parameters: Parameters, { needs }: Algorithm, { pairs }: RunOptions): Parameters {
  return needs.includes('pairs') ? { ...parameters, queries: pairs?.length ?? parameters.edges } : parameters;
}

/**
 * The attributes that an export has: all where direction counts, and otherwise those of a table of vertices. The export
 * of any other run keeps to the columns of its result.
 */
export function exportedAttributes(
  { usesDirection }: Algorithm,
  { attributes, directed, stored }: Pick<InputGraph, 'attributes' | 'directed' | 'stored'>,
): AttributeName[] {
  return attributes.filter(
    ({ isWeight, isListed, isText }) => (usesDirection || directed || isListed) && !isWeight && !(stored && isText),
  );
}
