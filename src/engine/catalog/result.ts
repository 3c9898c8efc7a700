/** A result as tables, with the ways to turn each of their rows into output as it passes. */
import type { Cell } from '../base/csv-cell';
import type { Graph } from '../base/graph';
import type { Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import type { Explanation, ResultTable } from './answer';
import type { EdgeStyle, LegendEntry, VertexStyle } from './styles';

export interface Result {
  /** One line, which may `mention` vertices. */
  readonly headline: string;
  /** For people, who may get only its first rows. */
  readonly table: MarkedRows;
  /** The `result` of `run --json` is these, which are private, and then lists, of which Bob sees how many there are. */
  readonly figures?: Readonly<Record<string, number | boolean>>;
  json(): Record<string, List>;
  /** Whether that has vertices by their numbers, so that the report must list their names. */
  readonly numbersVertices?: boolean;
  /** What to export with the graph. Row `i` is about edge or vertex `i`. */
  edgeColumns?(): Promise<Columns>;
  vertexColumns?(): Promise<Columns>;
  /**
   * For a client that holds the whole graph: hovers and a picture that say more than the table's marks do, and perhaps
   * a better table.
   */
  explain?(graph: Graph, table: ResultTable): Promise<Explanation & { readonly table?: ResultTable }>;
}

/** Stands in a text for a vertex's label, until the names are at hand. */
export const mention = (vertex: number): string => `\0${vertex}\0`;
export const MENTIONS = /\0(-?\d+)\0/g;

export const mentionsIn = (text: string): number[] =>
  Array.from(text.matchAll(MENTIONS), ([, vertex]) => Number(vertex));

/** Makes something of a row. `name` gives what the vertex in a field is called, or null for NONE. */
export type OfRow<T, F extends string = string> = (row: Row<F>, name: (field: F) => string | null) => T;

export interface Listing<F extends string = string> {
  readonly rows: Rows<F>;
  /** The fields whose vertices' names are needed. */
  readonly named: readonly NoInfer<F>[];
}

export type Cells<F extends string = string> = Readonly<Record<string, OfRow<Cell, F>>>;

export interface Columns<F extends string = string> extends Listing<F> {
  readonly rows: Table<F>;
  readonly columns: Cells<NoInfer<F>>;
}

export interface MarkedRows<F extends string = string> extends Listing<F> {
  /** `ends` gives the labels of an edge's ends, if that edge is at hand. */
  readonly columns: Readonly<
    Record<
      string,
      (...of: [...Parameters<OfRow<Cell, NoInfer<F>>>, ends: (edge: number) => string | undefined]) => Cell
    >
  >;
  /** What a row is about, and how to draw that. */
  mark(row: Row<NoInfer<F>>): Mark;
  readonly legend: readonly LegendEntry[];
  /** A number to colour and badge each row's vertex with. */
  readonly value?: { readonly name: string; of(row: Row<NoInfer<F>>): number | null };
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

// Each of these checks the callbacks against the fields of the rows, and then forgets which those are.

export function columns<F extends string>(rows: Table<F>, cells: Cells<NoInfer<F>>, named: NoInfer<F>[] = []): Columns {
  return { rows: rows as Table<string>, columns: cells as Cells, named };
}

export function markedRows<F extends string>(table: MarkedRows<F>): MarkedRows {
  return { ...table, rows: table.rows as Rows<string>, columns: table.columns as MarkedRows['columns'] };
}

export function list<F extends string>({ rows, items, ...rest }: List<F>): List {
  return { ...rest, rows: rows as Rows<string>, items: items as List['items'] };
}
