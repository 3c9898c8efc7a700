/** A result as people see it: a table, hovers and a picture. No host knows one algorithm from another. */
import type { Cell } from '../base/csv-cell';
import { count } from '../base/wording';
import type { ResultShape } from '../drawing/result-layout';
import type { Note } from '../primitives/session';
import type { Round } from '../trace/trace';
import type { EdgeStyle, LegendEntry, VertexStyle } from './styles';

export interface Explanation {
  aboutEdge(edge: number): Fact;
  aboutVertex(vertex: number): Fact;
  picture(history: History): Picture;
}

export interface Answer extends Explanation {
  /** One line, such as `weight 1.81 · 7 edges · 1 component`. */
  readonly headline: string;
  readonly table: ResultTable;
}

/** A sentence for a hover, and the index of the round that settled it. */
export interface Fact {
  readonly text: string;
  readonly round?: number;
}

/** For people: vertices go by their labels. */
export interface ResultTable {
  readonly columns: readonly string[];
  /** How many rows are at hand. They are the first of `total`. */
  readonly length: number;
  readonly total: number;
  /** `stage` is the stage of the picture that shows the row. */
  row(index: number): { cells: Cell[]; vertex?: number; edge?: number; stage?: number };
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
