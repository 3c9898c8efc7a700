import type { Algorithm } from '../engine/user-code/algorithm-api';
export * from '../engine/user-code/algorithm-api';

/** An undirected multigraph without self-loops. Edge `i` joins `sources[i]` and `targets[i]`. */
export interface Graph {
  readonly names: readonly string[];
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** Reads any supported format. Throws an error that has the `line` at fault in its `place`. */
export function readGraph(text: string, options?: { fileName?: string; format?: string; weight?: string }): Graph;

/** These mean what the command line's options mean. */
export interface Options {
  block?: number;
  memory?: number;
  padVertices?: number;
  padEdges?: number;
  class?: 'any' | 'tree' | 'planar' | `minor-closed:${number}`;
  shortcuts?: 'auto' | 'always' | 'never';
  root?: string;
  source?: string;
  sink?: string;
  pairs?: readonly (readonly [string, string])[];
}

export interface Report {
  /** As `run --json` gives it for this algorithm. */
  result: unknown;
  io: { reads: number; writes: number; bytes: number; roundTrips: number; peakPrivateRecords: number };
  /** SHA-256 of the trace, in hex. */
  digest: string;
}

/** Runs an algorithm of your own, or one of the catalog by name, against a server in memory. */
export function run(algorithm: Algorithm | string, graph: Graph, options?: Options): Promise<Report>;

export interface CheckReport {
  verdict: 'identical' | 'randomised' | 'leaks';
  /** The verdict and its evidence, in words. */
  summary: string;
  seed: number;
  /** Two small inputs, as edge lists, whose traces differ. */
  leak?: { inputs: [string, string]; firstDifference: number };
}

/** Plays the input-indistinguishability game on the graph and on many others with the same public parameters. */
export function check(
  algorithm: Algorithm | string,
  graph: Graph,
  options?: Options & { seed?: number },
): Promise<CheckReport>;
