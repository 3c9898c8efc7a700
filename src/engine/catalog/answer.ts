/** A result in all the forms that hosts show it in. No host knows one algorithm from another. */
import { labelsOf, type Graph } from '../base/graph';
import type { ResultShape } from '../drawing/result-layout';
import { count } from '../base/wording';
import type { Note } from '../primitives/session';
import type { Round } from '../trace/trace';
import type { Cell } from '../base/csv-cell';
import type { EdgeStyle, LegendEntry, VertexStyle } from './styles';

export interface Answer {
  /** One line, such as `weight 1.81 · 7 edges · 1 component`. */
  readonly headline: string;
  /** The `result` of `run --json`. */
  result(): object;
  readonly table: ResultTable;
  /** Columns to export with the graph, by vertex and by edge. */
  attributes(): { vertices?: Record<string, ArrayLike<Cell>>; edges?: Record<string, ArrayLike<Cell>> };
  aboutEdge(edge: number): Fact;
  aboutVertex(vertex: number): Fact;
  picture(history: History): Picture;
}

/** A sentence for a hover, and the index of the round that settled it. */
export interface Fact {
  readonly text: string;
  readonly round?: number;
}

/** For people: vertices go by their labels. */
export interface ResultTable {
  readonly columns: readonly string[];
  readonly length: number;
  row(index: number): { cells: Cell[]; vertex?: number; edge?: number };
}

/** What was seen over Alice's shoulder, for pictures of the rounds. */
export interface History {
  readonly rounds: readonly Round[];
  noted(what: Note): { readonly ids: readonly number[]; readonly rounds: readonly number[] };
}

export interface Picture {
  readonly legend: readonly LegendEntry[];
  /** The stages that the picture can be stepped through. Stage `length` is the result, and -1 the start; those two need no entry. */
  readonly stages: { readonly length: number; at(stage: number): Stage | undefined };
  paint(stage: number): Painting;
  /** Why what happens at a stage happens. */
  explain?(stage: number): Reason[];
  /** A layout of the result itself. A `preferred` one is shown first. */
  readonly layout?: { readonly name: string; readonly shape: ResultShape; readonly preferred?: boolean };
}

/** A sentence, and the vertex or edge that it is about. */
export interface Reason {
  readonly text: string;
  readonly vertex?: number;
  readonly edge?: number;
}

const MAX_REASONS = 40;

/** The first few of many, and how many more there are. */
export function firstReasons<T>(all: readonly T[], reasonFor: (each: T) => Reason): Reason[] {
  const rest = all.length - MAX_REASONS;
  return [...all.slice(0, MAX_REASONS).map(reasonFor), ...(rest > 0 ? [{ text: `And ${count(rest)} more.` }] : [])];
}

export interface Stage {
  readonly label: string;
  /** The round of the trace that this stage shows, if there is one. */
  readonly round?: number;
}

export interface Painting {
  vertex(vertex: number): VertexStyle;
  edge(edge: number): EdgeStyle;
}

export function edgeTable(
  graph: Graph,
  ids: ArrayLike<number>,
  more: Record<string, (edge: number) => Cell> = {},
): ResultTable {
  return {
    columns: ['source', 'target', 'weight', ...Object.keys(more)],
    length: ids.length,
    row(index) {
      const edge = ids[index];
      const ends = [graph.sources[edge], graph.targets[edge]].map((vertex) => labelsOf(graph)[vertex]);
      return { edge, cells: [...ends, graph.weights[edge], ...Object.values(more).map((cell) => cell(edge))] };
    },
  };
}

export function vertexTable(
  graph: Graph,
  ids: ArrayLike<number>,
  more: Record<string, (vertex: number) => Cell>,
): ResultTable {
  return {
    columns: ['vertex', ...Object.keys(more)],
    length: ids.length,
    row(index) {
      const vertex = ids[index];
      return { vertex, cells: [labelsOf(graph)[vertex], ...Object.values(more).map((cell) => cell(vertex))] };
    },
  };
}

/** Each function's value at 0 to `length - 1`. */
export function tabulate(length: number, columns: Record<string, (index: number) => Cell>): Record<string, Cell[]> {
  return Object.fromEntries(
    Object.entries(columns).map(([name, cell]) => [name, Array.from({ length }, (_, i) => cell(i))]),
  );
}
