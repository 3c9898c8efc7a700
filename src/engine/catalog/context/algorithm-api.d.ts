/** What a user's algorithm is given, and may import. These declarations are released with the library's. */

/** "No such thing": -1. Fields that nobody has set hold it. */
export const NONE: number;

/** A field holds an integer from -2³¹ to 2³¹ - 2, unless it is declared with `float`. Other values get a notice. */
export type Field<F extends string> = F | { readonly float: F };

/** Declares a field that holds a double. */
export function float<F extends string>(name: F): Field<F>;

/** A row as callbacks see it. One object serves a whole scan, so copy what must outlive the call. */
export type Row<F extends string> = Record<F, number>;

/**
 * A public number of rows, some of them dummies, which callbacks never see. Every method here is oblivious as long as
 * what you give it is public, and no callback throws. Nothing runs until `save` or `forEach`; use each `Rows` once.
 */
export interface Rows<in F extends string> {
  /** Dummies included. */
  readonly length: number;
  /** Rows with just these fields. New fields start as NONE. If `step` returns false, the row becomes a dummy. */
  map<G extends string>(fields: readonly Field<G>[], step?: (row: Row<F | NoInfer<G>>) => unknown): Rows<G>;
  /** Like `map`, but keeps all fields as well. */
  with<G extends string = never>(
    fields: readonly Field<G>[],
    step?: (row: Row<F | NoInfer<G>>) => unknown,
  ): Rows<F | G>;
  /** Like `map`, with the same fields. */
  update(step: (row: Row<F>) => unknown): Rows<F>;
  without<G extends F>(...names: G[]): Rows<Exclude<F, G>>;
  /** Numbers the real rows from 0. */
  counted<G extends string>(field: G): Rows<F | G>;
  /** Turns the other rows into dummies. The length stays. */
  filter(keep: (row: Row<F>) => boolean): Rows<F>;
  /** These rows and then those. A field that one side lacks is NONE there. */
  concat<G extends string>(other: Rows<G>): Rows<F | G>;
  /** Ascending by each key in turn, dummies last. */
  sort(...keys: F[]): Rows<F>;
  /** At most `length` rows. If a real row is cut off, the run ends in the error `overflow`. Cheapest right after `sort`. */
  truncate(length: number, overflow?: string): Rows<F>;
  /** For each key field in `on`, shows each row the row of `table` that the key numbers. Real rows keep their order. */
  join<K extends F, G extends string>(
    table: Table<G>,
    on: Record<K, (row: Row<F>, match: Row<NoInfer<G>>) => void>,
  ): Rows<F>;
  /** `size` rows, of which row `i` starts as `initial` and is shown each row that has `i` in a key field of `by`. */
  group<K extends F, G extends string>(spec: {
    size: number;
    fields: readonly Field<G>[];
    initial?: Partial<Row<NoInfer<G>>>;
    by: Record<K, (row: Row<F>, group: Row<NoInfer<G>>) => void>;
  }): Rows<G>;
  /**
   * Shows each row a row of `other` that has the same keys, if there is one. `on` gives for each key of these rows that
   * of the others, as in `{ u: 'v', v: 'u' }`. Real rows keep their order. It costs two sorts.
   */
  joinOn<K extends F, G extends string>(
    other: Rows<G>,
    on: Record<K, NoInfer<G>>,
    meet: (row: Row<F>, match: Row<NoInfer<G>>) => void,
  ): Rows<F>;
  /** Sorts by the keys, and of the rows that agree in them all, keeps one. */
  distinct(...keys: F[]): Rows<F>;
  /**
   * Shows each row the total of its segment so far. A segment is a run of rows that agree in the keys, so sort first.
   * `step` may change both, and if it returns false, the row becomes a dummy.
   */
  scanBy<G extends string>(keys: readonly F[], totals: Totals<F, G>): Rows<F>;
  /** A real row for each segment, with its keys and its total. The length grows by one. */
  reduceBy<K extends F, G extends string>(keys: readonly K[], totals: Totals<F, G>): Rows<K | G>;
  /** Writes the rows to the server. The name labels the table in pictures of the trace. */
  save(name: string): Promise<Table<F>>;
  /** Shows each real row to `visit`, and writes nothing. */
  forEach(visit: (row: Row<F>) => void): Promise<void>;
}

/** How the rows of a segment add up to a total, which starts as `initial`. */
export interface Totals<F extends string, G extends string> {
  fields: readonly Field<G>[];
  initial?: Partial<Row<NoInfer<G>>>;
  step(row: Row<F>, total: Row<NoInfer<G>>): unknown;
}

/** Rows that are on the server, and can be used again and again. */
export interface Table<in F extends string> extends Rows<F> {
  slice(start: number, end?: number): Table<F>;
  reversed(): Rows<F>;
  /** Each row with its number from 0. Dummies become real rows, in which the other fields are NONE. */
  numbered<G extends string>(field: G): Rows<F | G>;
  /**
   * Each row with the fields of the same row of up to two other tables of this length. The first that has a field gives
   * it, and this one decides which rows are real.
   */
  zip<G extends string = never, H extends string = never>(second?: Table<G>, third?: Table<H>): Zipped<F | G | H>;
  /** Frees the table on the server now, along with every slice of it. */
  free(): Promise<void>;
}

/** Tables side by side. */
export interface Zipped<in F extends string> extends Rows<F> {
  reversed(): Rows<F>;
  numbered<G extends string>(field: G): Rows<F | G>;
}

/** Edges that are written once, and then carry messages round after round. */
export interface Links<F extends string> {
  /**
   * A row for each vertex, which starts as `initial`. For each link that leads to the vertex, in no particular order, it is
   * shown the row of `states` for the vertex that the link comes from. `link.u` is that one, and `link.v` this one.
   */
  send<S extends string, G extends string>(
    states: Table<S>,
    messages: {
      fields: readonly Field<G>[];
      initial?: Partial<Row<NoInfer<G>>>;
      receive(from: Row<NoInfer<S>>, inbox: Row<NoInfer<G>>, link: Row<F | 'u' | 'v'>): unknown;
    },
  ): Promise<Table<G>>;
}

/** The values that a setting may have. */
export interface Range {
  least?: number;
  most?: number;
  whole?: boolean;
}

/** A rooted forest. Its tables have a row for each vertex, in order. */
export interface RootedTree {
  /** `parent` is a vertex, and `edge` the id of the edge to it; both are NONE at a root. `preorder` counts from 0. */
  readonly vertices: Table<'parent' | 'edge' | 'depth' | 'size' | 'preorder'>;
  /**
   * Each vertex's row, combined with those of all its ancestors. `combine` changes `row` alone, and must be associative:
   * it is also called on rows that already stand for whole paths.
   */
  topDown<G extends string, F extends G>(
    values: Table<G>,
    how: { fields: readonly Field<F>[]; combine(row: Row<NoInfer<F>>, above: Row<NoInfer<F>>): void },
  ): Promise<Table<F>>;
  /**
   * Each vertex's row, combined with those of all its descendants. `combine` changes `row` alone, and must be associative
   * and commutative. Combining with `identity` must change nothing.
   */
  bottomUp<G extends string, F extends G>(
    values: Table<G>,
    how: {
      fields: readonly Field<F>[];
      identity: Row<NoInfer<F>>;
      combine(row: Row<NoInfer<F>>, below: Row<NoInfer<F>>): void;
    },
  ): Promise<Table<F>>;
}

/** Rows on the server that can be read and rewritten in any order. Bob sees which blocks you ask for. */
export interface BlockArray<F extends string> {
  readonly length: number;
  readonly blocks: number;
  /** The same rows, for the oblivious primitives. */
  readonly table: Table<F>;
  /** B rows, with null for a dummy. */
  readBlock(block: number): Promise<(Row<F> | null)[]>;
  writeBlock(block: number, rows: readonly (Row<F> | null)[]): Promise<void>;
  /** One read. */
  get(index: number): Promise<Row<F> | null>;
  /** One read and one write. Null writes a dummy. */
  set(index: number, row: Row<F> | null): Promise<void>;
}

/**
 * Rows on the server at secret indices. Bob sees how many accesses there are, but not where they go, nor whether they
 * read or write. An index that is out of range makes a dummy access.
 */
export interface Oram<F extends string> {
  readonly length: number;
  /** Null for a dummy, and for an index out of range. */
  get(index: number): Promise<Row<F> | null>;
  set(index: number, row: Row<F> | null): Promise<void>;
  /** A table of the rows as they are now. */
  save(name: string): Promise<Table<F>>;
}

/** What an algorithm is given. The rows of its tables are private, and so are the numbers that say so. */
export interface Context {
  /** Row `id` holds edge `id`, between the vertices numbered `u` and `v`. Padding is dummies. */
  readonly edges: Table<'u' | 'v' | 'id' | 'weight'>;
  /** The bound on the vertices, which are numbered from 0. */
  readonly vertices: number;
  /** B: records per block. */
  readonly block: number;
  /** M: records of private memory. The engine's buffers are metered; your own variables are not. */
  readonly memory: number;
  /** Whether an edge goes from `u` to `v` only. To follow a file's own word on that, export `usesDirection = true`. */
  readonly directed: boolean;
  /** A public number, from `--set name=value`. One outside the range is refused. */
  setting(name: string, usual?: number, range?: Range): number;
  /** A row for each vertex with these attributes, as doubles. Text is its keyed hash, and a missing value is NONE. */
  vertexRows<F extends string>(...names: F[]): Promise<Table<F>>;
  /** The same for each edge, in the order of `edges`. */
  edgeRows<F extends string>(...names: F[]): Promise<Table<F>>;
  /** Private: the value that this text has in that attribute. */
  category(attribute: string, text: string): number;
  /** Private: the number of vertices without padding. */
  readonly realVertices: number;
  /** Private: the vertex that `--root` names; or else the source, or else the first. */
  readonly root: number;
  /** Private: the vertex that `--source` names, or else the root. */
  readonly source: number;
  /** Private: the vertex that `--sink` names, or else the last. */
  readonly sink: number;
  /** Rows numbered from 0, made in private memory. */
  range<F extends string>(length: number, field: F): Rows<F>;
  /** Writes rows to the server for raw block access. */
  array<F extends string>(rows: Rows<F>, name: string): Promise<BlockArray<F>>;
  /** Writes rows to the server for access at secret indices: by Path ORAM, or by scans if M is too small for that. */
  oram<F extends string>(rows: Rows<F>, name: string): Promise<Oram<F>>;
  /**
   * Gives a value away on purpose, and returns it as public. `what` says in words what Bob may learn, and must be a text
   * in quotes. The proof lists it. No secret may decide whether this is called.
   */
  reveal(value: boolean, what: string): boolean;
  reveal(value: number, what: string): number;
  /** Runs `work` as a named stretch of the trace, and then frees the tables that it made and did not return. */
  round<T>(name: string, work: () => Promise<T>): Promise<T>;
  /** A secret random integer below `limit`. A check for leaks replays these from its seed. */
  random(limit: number): number;
  /** Ends the run in this error, but only at its usual end, so that Bob does not learn of it. */
  fail(cause: string): void;
  /**
   * Makes these edges ready to `send` along: from `u` to `v`, and back too unless the graph is directed. Give only the
   * fields that are needed, since each round reads them all.
   */
  links<F extends string>(rows: Rows<F | 'u' | 'v'>, options?: { bothWays?: boolean }): Promise<Links<F>>;
  /**
   * Repeats `step`, which calls `changed` unless its rows are as before, and gives the last rows. The setting `rounds`
   * bounds how often, and a result that had not settled by then says so. With `--until-finished` it goes on for up to
   * V − 1 rounds, and reveals their number, rounded up to a power of two.
   */
  settle<F extends string>(
    start: Rows<F>,
    step: (current: Table<NoInfer<F>>, changed: () => void) => Promise<Rows<NoInfer<F>>>,
  ): Promise<Table<F>>;
  /**
   * The edges with more `fields`, which start as 0, after each has been shown the two other sides of each triangle that it
   * is on. Those go from the third vertex to the edge's `u` and to its `v`. No two edges should have the same ends.
   */
  triangles<F extends string, G extends string>(
    edges: Rows<F | 'u' | 'v'>,
    how: {
      fields: readonly Field<G>[];
      visit(
        edge: Row<NoInfer<F | G> | 'u' | 'v'>,
        atU: Row<NoInfer<F> | 'u' | 'v'>,
        atV: Row<NoInfer<F> | 'u' | 'v'>,
      ): unknown;
    },
  ): Promise<Table<F | G | 'u' | 'v'>>;
  /** The minimum spanning forest of the graph, or of other edges, lightest first. Ties go to the lesser id. */
  spanningForest(edges?: Rows<'u' | 'v' | 'id' | 'weight'>): Promise<Table<'u' | 'v' | 'id' | 'weight'>>;
  /** For each vertex of the graph, or of other edges: a vertex of its component, the same for all. */
  components(edges?: Rows<'u' | 'v'>): Promise<Table<'component'>>;
  /** Roots one tree at `root`, which may be private, and each other tree at its first vertex. */
  rootedTree(forest: Rows<'u' | 'v' | 'id'>, root?: number): Promise<RootedTree>;
}

/**
 * The default export of a `*.oblivious.ts` file. Rows that it returns are downloaded as its result; those with a
 * field `id` are taken to be about edges, and those with a field `vertex` about vertices. Beside `vertex`, a field
 * `edge` marks that edge in the picture. It may return a single number instead.
 */
export type Algorithm = (context: Context) => Promise<Rows<never> | number | undefined> | Promise<void>;
