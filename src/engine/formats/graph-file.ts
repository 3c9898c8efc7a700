import { UserError, type Place } from '../base/errors';
import type { Graph } from '../base/graph';

/** Where things stand in the text: item `i` is `text.slice(starts[i], ends[i])`. */
export interface Spans {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
}

/** Something that was decided on the user's behalf while reading. */
export interface Notice {
  readonly message: string;
  /** Counted from 1. */
  readonly line?: number;
  /** Where one cell is at fault: its column and its length, in characters. */
  readonly cell?: Pick<Place, 'column' | 'length'>;
  readonly fixes?: readonly Fix[];
}

/** Another way to read a file, or the way that was taken, which choosing confirms. */
export interface Fix {
  readonly title: string;
  readonly options: ReadChoices;
}

export const IGNORED_ARCS: Notice = {
  message:
    'The file has arcs, and was read as undirected. To follow them, choose the direction "directed" (--directed).',
};

export class ReadError extends UserError {
  constructor(
    message: string,
    override readonly place: Place,
    readonly fixes: readonly Fix[],
    /** The message without the options that it suggests. */
    readonly fault = message,
  ) {
    super(message, place);
  }
}

/** A graph together with what its file says about it. */
export interface GraphFile {
  readonly graph: Graph;
  /** The name that `ReadOptions.format` takes. */
  readonly format: string;
  /** Whether the file says that it has arcs, however it was read. */
  readonly declaresArcs: boolean;
  /** The attribute or column that gave the weights, or null if every edge weighs 1. */
  readonly weightFrom: string | null;
  /** What `ReadOptions.weight` can take for this file. */
  readonly weightChoices: readonly string[];
  /** For a table: what `ReadOptions.ends` can name, and the two that are the ends. */
  readonly columns?: { readonly names: readonly string[]; readonly ends: readonly [number, number] };
  readonly notices: readonly Notice[];
  /** One span per edge of the graph. */
  readonly edgeSpans: Spans;
  /** Entries that repeat an edge in the opposite direction, by edge, where the file lists each edge both ways. */
  readonly mirrorSpans?: Spans;
  /** One span per vertex: its declaration, or else its first mention. */
  readonly vertexSpans: Spans;
  /** Display names by vertex, where the file has any. */
  readonly labels?: readonly (string | undefined)[];
  /** x and y of each vertex in turn, y growing downwards, where the file places every vertex. */
  readonly coordinates?: Float64Array;
}

/** What a user can decide in place of detection. */
export type ReadChoices = {
  readonly format?: string;
  readonly weight?: string;
  /** Two columns, as `A,B`, each by its name or by its number from 1. */
  readonly ends?: string;
  /** Whether a word such as `#rain` is one of the `names`, or begins one of the `comments`. */
  readonly hashtags?: string;
  /** Whether the graph is `directed` or `undirected`. */
  readonly direction?: string;
  /** The file of a table with a row for each vertex. Whoever has the files turns it into a `vertexTable`. */
  readonly vertices?: string;
};

export interface ReadOptions extends ReadChoices {
  /** Its extension settles what the content leaves open. */
  readonly fileName?: string;
  /** Whether the file's own word decides the direction, where the user's does not. Otherwise it is undirected. */
  readonly followsDeclaration?: boolean;
  readonly keepsAttributes?: boolean;
  /** A table with a row for each vertex. */
  readonly vertexTable?: { readonly file: string; readonly name?: string; readonly text: string };
  /** For finding the line of a vertex that the table lacks: reading ends there, in this error. */
  readonly unlisted?: { readonly name: string; readonly message: string };
}

/** A fault in the file is for its reader to report. */
export function unlessBroken<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof ReadError) return otherwise;
    throw error;
  }
}
