/** A result that stays on the server: tables, and how to turn each of their rows into output as it passes. */
import type { Cell } from '../base/csv-cell';
import type { InputWithoutGraph } from '../catalog/algorithm';
import type { ChosenVertices } from '../catalog/chosen-vertices';
import type { EdgeStyle, LegendEntry, VertexStyle } from '../catalog/styles';
import type { ServerGraph } from '../graphs/edge-table';
import type { Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import type { StoredArrays } from './stored-arrays';

export interface StoredInput extends InputWithoutGraph {
  readonly stored: StoredArrays;
  /** Absent unless the user gave some. */
  readonly pairs?: ChosenVertices['pairs'];
}

/** It runs to its end on any data, and no callback of it throws, since the private flag may be up. */
export type Answering = (graph: ServerGraph<'weight'>, input: StoredInput) => Promise<StoredAnswer>;

export interface StoredAnswer {
  /** One line, which may `mention` vertices. */
  readonly headline: string;
  /** For people, who get its first rows. */
  readonly table: ResultRows;
  /** The `result` of `run --json`. */
  result(): Record<string, number | List>;
  /** What to export with the graph. Row `i` is about edge or vertex `i`. */
  edgeColumns?(): Promise<Columns>;
  vertexColumns?(): Promise<Columns>;
}

/** Stands in a text for a vertex's label, until the names have been read. */
export const mention = (vertex: number): string => `\0${vertex}\0`;
export const MENTIONS = /\0(-?\d+)\0/g;

/** Makes something of a row. `name` gives what the vertex in a field is called, or null for NONE. */
export type OfRow<T, F extends string = string> = (row: Row<F>, name: (field: F) => string | null) => T;

export interface Listing<F extends string = string> {
  readonly rows: Rows<F>;
  /** The fields whose vertices' names are needed. */
  readonly named: readonly NoInfer<F>[];
}

export interface Columns<F extends string = string> extends Listing<F> {
  readonly rows: Table<F>;
  readonly columns: Readonly<Record<string, OfRow<Cell, NoInfer<F>>>>;
}

export interface ResultRows<F extends string = string> extends Listing<F>, Pick<Columns<F>, 'columns'> {
  /** What a row is about, and how to draw that. */
  mark(row: Row<NoInfer<F>>): Mark;
  readonly legend: readonly LegendEntry[];
}

export interface Mark {
  readonly edge?: { readonly id: number; readonly style: EdgeStyle };
  readonly vertex?: { readonly id: number; readonly style: VertexStyle };
}

/** A list in JSON. With `groupBy` it is a list of lists, and a new one begins wherever that field changes. */
export interface List<F extends string = string> extends Listing<F> {
  readonly items: OfRow<readonly unknown[], NoInfer<F>>;
  readonly groupBy?: NoInfer<F>;
}

// Each checks its callbacks against the fields of its rows, and then forgets which those are.
export const columnsOf = <F extends string>(columns: Columns<F>): Columns => columns as unknown as Columns;
export const rowsOf = <F extends string>(rows: ResultRows<F>): ResultRows => rows as unknown as ResultRows;
export const listOf = <F extends string>(list: List<F>): List => list as unknown as List;
