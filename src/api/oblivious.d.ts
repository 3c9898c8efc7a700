import type { Algorithm } from '../engine/catalog/context/algorithm-api';
export * from '../engine/catalog/context/algorithm-api';

/** A multigraph without self-loops. Edge `i` joins `sources[i]` and `targets[i]`. */
export interface Graph {
  readonly names: readonly string[];
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
  /** Whether each edge goes from its source to its target only. */
  readonly directed?: boolean;
  /** Set if the file declares arcs, and `readGraph` was not told whether to follow them. The analytics take this one. */
  readonly asDirected?: Graph;
  readonly attributes?: readonly Attribute[];
}

/** What `vertexRows` or `edgeRows` gives. A missing value is NaN among numbers, and undefined among texts. */
export interface Attribute {
  readonly of: 'vertex' | 'edge';
  readonly name: string;
  readonly isText: boolean;
  readonly values: ArrayLike<number> | readonly (string | undefined)[];
}

/** Reads any supported format. Throws an error that has the `line` at fault in its `place`. */
export function readGraph(text: string, options?: Reading & { fileName?: string }): Graph;

/** How to read a file, in place of what is detected. */
export interface Reading {
  format?: string;
  weight?: string;
  ends?: string;
  hashtags?: 'names' | 'comments';
  directed?: boolean;
  /** A table with a row for each vertex: its text for `readGraph`, and its path for `upload`. */
  vertices?: string;
}

/** These mean what the command line's options mean. */
export interface Options {
  block?: number;
  memory?: number;
  padVertices?: number;
  padEdges?: number;
  class?: 'any' | 'tree' | 'planar' | `minor-closed:${number}`;
  shortcuts?: 'auto' | 'always' | 'never';
  trim?: 'auto' | 'always' | 'never';
  /** What `setting` gives the algorithm, such as `rounds`. */
  settings?: Readonly<Record<string, number>>;
  untilFinished?: boolean;
  /** In place of the graph's own word. A stored graph is as it was uploaded. */
  directed?: boolean;
  root?: string;
  source?: string;
  sink?: string;
  pairs?: readonly (readonly [string, string])[];
  /** `memory`, `file:DIR` or `s3://BUCKET/PREFIX`. A stored graph has its own, and a check runs in memory. */
  store?: string;
  /** Ends the work at its next request, leaves the store clean, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called a few times a second. `done` is a fraction, where one is known. */
  onProgress?: (progress: { message: string; done?: number }) => void;
}

export interface Edge {
  source: string;
  target: string;
  weight: number;
}

/** By algorithm, the `result` of its report. A vertex is its name. */
export interface Results extends Record<
  'mst' | 'kruskal' | 'kruskal-oram' | 'prim-matrix',
  { weight: number; components: number; edges: Edge[] }
> {
  sort: { edges: Edge[] };
  components: { components: string[][] };
  tree: {
    vertices: ({ id: string; parent: string | null } & Record<
      'depth' | 'size' | 'preorder' | 'postorder' | 'low' | 'high',
      number
    >)[];
  };
  lca: { pairs: { u: string; v: string; lca: string | null }[] };
  biconnected: { blocks: Edge[][]; articulationPoints: string[]; bridges: Edge[] };
  ears: { ears: string[][] };
  'st-numbering': { order: string[] };
  bfs: { finished: boolean; vertices: { id: string; hops: number | null; parent: string | null }[] };
  'shortest-paths': { finished: boolean; vertices: { id: string; distance: number | null; parent: string | null }[] };
  pagerank: { vertices: { id: string; rank: number }[] };
  communities: { vertices: { id: string; community: string }[] };
  clustering: { vertices: { id: string; triangles: number; coefficient: number }[] };
  dfs: { vertices: { id: string; parent: string | null }[] };
  'euler-walk': { tours: string[][] };
}

export interface Report<Result = unknown> {
  /** As `run --json` gives it for this algorithm. */
  result: Result;
  /** For your own rows: the name of each vertex, by its number. */
  names?: string[];
  io: { reads: number; writes: number; bytes: number; roundTrips: number; peakPrivateRecords: number };
  /** SHA-256 of the trace, in hex. */
  digest: string;
  /** What may not have gone as you meant, such as a fraction in an integer field. */
  notices: string[];
}

/**
 * Runs an algorithm of the catalog by name, or your own: a function, or the path of its `.ts` or `.js` file.
 * @param graph a graph, or the path of a stored graph's `.ograph`.
 */
export function run<Name extends keyof Results>(
  algorithm: Name,
  graph: Graph | string,
  options?: Options,
): Promise<Report<Results[Name]>>;
export function run(
  algorithm: Algorithm | `${string}.${'ts' | 'js'}`,
  graph: Graph | string,
  options?: Options,
): Promise<Report<{ rows: Record<string, number>[]; value?: number; finished?: boolean }>>;
export function run(algorithm: Algorithm | string, graph: Graph | string, options?: Options): Promise<Report>;

export interface CheckReport {
  verdict: 'identical' | 'randomised' | 'leaks';
  /** The verdict and its evidence, in words. */
  summary: string;
  seed: number;
  /** Only a file can be proved: the text of a function does not show what it uses from around it. */
  proved: boolean;
  /** What it gives away on purpose, with `reveal`. A function has no lines. */
  reveals: { file?: string; line?: number; what: string }[];
  /** Where a secret may decide a request, with its path there, or where the analysis gave up. */
  suspects: { file: string; line: number; reason: string; path: { file: string; line: number }[] }[];
  leak?: {
    /** Two small inputs, as edge lists, whose traces differ. */
    inputs: [string, string];
    firstDifference: number;
    /** The public parameters of both, and for each the vertex that has a role such as `root`. */
    parameters: { vertices: number; edges: number; block: number; memory: number };
    chosen: readonly Record<string, number>[];
    /** The line that made the first differing access. */
    file?: string;
    line?: number;
    /** The branch, index, length or `throw` that decided it. */
    cause?: { file: string; line: number };
  };
}

/** Searches for two inputs that the server can tell apart. Given the path of a file, it also tries to prove that there are none. */
export function check(
  algorithm: Algorithm | string,
  graph: Graph,
  options?: Options & { seed?: number },
): Promise<CheckReport>;

export interface UploadOptions
  extends Reading, Pick<Options, 'block' | 'memory' | 'padVertices' | 'padEdges' | 'signal' | 'onProgress'> {
  /** `file:DIR` or `s3://BUCKET/PREFIX`. */
  store: string;
  /** The path of the `.ograph`, which is never overwritten. By default it is named after the file, in the working folder. */
  to?: string;
  /** The public size of a vertex's name with its label, in bytes. */
  padNames?: number;
}

export interface Uploaded {
  /** The `.ograph`, which holds the only key. */
  file: string;
  /** The path or URL of all that the server holds. */
  place: string;
  /** What is private: the true sizes, and how the file was read. */
  graph: { vertices: number; edges: number; format: string; weightFrom: string | null };
  /** What the server knows. */
  parameters: { vertices: number; edges: number; block: number; memory: number; nameBytes: number };
  objects: number;
  bytes: number;
  /** What was guessed about the file. */
  notices: string[];
}

/** Encrypts a graph file and keeps it on a server, for `run` to work on. */
export function upload(file: string, options: UploadOptions): Promise<Uploaded>;

export interface DeleteOptions extends Pick<Options, 'signal' | 'onProgress'> {
  /** Whether to give up the key even if the graph is not found. */
  force?: boolean;
}

/** Removes a stored graph from its server, and then its `.ograph`. */
export function deleteGraph(
  file: string,
  options?: DeleteOptions,
): Promise<{ place: string | null; objects: number; notices: string[] }>;

export interface CleanOptions extends Pick<Options, 'signal' | 'onProgress'> {
  /** Whether to remove the leftovers. Without it nothing is changed. */
  remove?: boolean;
  /** Only these runs count, and you vouch that those of them whose state is `unknown` have ended. */
  names?: readonly string[];
}

export interface FoundRun {
  /** Its folder or prefix within the store. */
  name: string;
  /** Whether its process is gone, is there, or cannot be seen from this machine. */
  state: 'leftover' | 'running' | 'unknown';
  /** Of a run that is running. */
  pid?: number;
  files: number;
  bytes: number;
  /** How many files in it no run has made. They stay. */
  strangers: number;
  /** As ISO 8601. */
  lastWritten: string;
  removed: boolean;
  /** Why it could not be removed. */
  error?: string;
}

/** Lists the runs that have data on `file:DIR` or `s3://BUCKET/PREFIX`, and removes the leftovers when told to. */
export function clean(store: string, options?: CleanOptions): Promise<FoundRun[]>;
