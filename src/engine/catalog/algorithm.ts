import type { Place } from '../base/errors';
import type { Graph } from '../base/graph';
import type { ServerGraph } from '../graphs/edge-table';
import type { Parameters } from './parameters';
import { NONE, type Row } from '../primitives/layout';
import type { Session } from '../primitives/session';
import type { Rows } from '../primitives/table';
import type { Need, ChosenVertices, Role } from './chosen-vertices';
import type { Answer } from './answer';

export interface Input {
  readonly session: Session;
  readonly parameters: Parameters;
  readonly chosen: ChosenVertices;
  /** For names, and for putting the downloaded result in the user's terms. Never for computing it. */
  readonly graph: Graph;
  readonly usage: Usage;
}

/** The same for code that needs no graph in the client. */
export interface InputWithoutGraph extends Omit<Input, 'graph' | 'chosen'> {
  readonly chosen: Omit<ChosenVertices, 'pairs'>;
  readonly realVertices: number;
}

/** What a user's algorithm turns out to use. */
export interface Usage {
  readonly roles: Set<Role>;
  /** With the values that they had. */
  readonly settings: Map<string, number>;
  /** By integer field, a notice of the first number that it could not hold. */
  readonly changedFields: Map<string, string>;
}

/** A baseline's work, to within a small factor: some that is oblivious, and then requests that data or coins decide. */
export interface RoughCost {
  /** The oblivious part costs about what this algorithm does on so many edges. */
  readonly like: Algorithm;
  readonly edges: number;
  readonly requests: number;
  /** The blocks in all of those requests, if that is more than one in each. */
  readonly blocks?: number;
  /** The runs of consecutive blocks in those requests, if more than one each. */
  readonly pieces?: number;
}

/** An entry of the catalog: an algorithm together with what the commands, the panels and the tests need to know. */
export interface Algorithm {
  /** As the command line spells it. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  /** `randomised` traces are equal in distribution only. `unknown` is for a user's own algorithm. */
  readonly nature: 'oblivious' | 'randomised' | 'leaky' | 'unknown';
  readonly needs: readonly Need[];
  /** Whether the edges are uploaded with their weights. */
  readonly weighted: boolean;
  /** Whether it roots a "tree" as it is, and so finds a cycle without a check beforehand. */
  readonly rootsForest?: boolean;
  /** Whether it fails on a graph that is not biconnected. */
  readonly wantsBiconnected?: boolean;
  /** The rows that default B and M should suit, if more than the graph's arcs. May refuse the size. */
  largestTable?(vertices: number): number;
  /** For a baseline, whose cost no dry run can give. */
  roughCost?(parameters: Parameters, graph: Graph): RoughCost;
  /** For a user's file: the innermost of its lines on the call stack. */
  callerNow?(): Place | undefined;
  /** For a user's algorithm: runs it, and hands the rows that it returns, if any, to `take`. */
  withRows?<T>(
    uploaded: ServerGraph<'weight'>,
    input: InputWithoutGraph,
    take: (rows?: Rows<string>) => Promise<T>,
  ): Promise<T>;
  /** Set if the graph is a stored one: makes the requests of a whole run in a session that moves no data. */
  rehearse?(session: Session, parameters: Parameters): Promise<unknown>;
  /** With it: how many blocks an object holds, for each of the stored arrays that the trace begins with. */
  readonly storedObjects?: readonly number[];
  /** Works on the server and downloads the result. What it returns is called only if the private flag stayed down. */
  run(uploaded: ServerGraph<'weight'>, input: Input): Promise<() => Answer>;
}

/** The chosen vertices that a run has used. */
export function rolesOf({ needs }: Algorithm, usage: Usage): Role[] {
  return (['root', 'source', 'sink'] as const).filter(
    (role) => usage.roles.has(role) || needs.includes(role === 'root' ? role : 'ends'),
  );
}

/** Reads a result at its padded length, as columns that hold its real rows in order. */
export function download<F extends string>(
  rows: Rows<NoInfer<F>>,
  fields: readonly F[],
): Promise<Record<F, Int32Array>> {
  const { session } = rows;
  const columns = fields.map(() => new Int32Array(session.dryRun ? 0 : rows.length));
  let length = 0;
  const keep = (row: Row<F>): void => {
    for (let i = 0; i < fields.length; i++) columns[i][length] = row[fields[i]];
    length++;
  };
  return session.round('download', async () => {
    await rows.forEach(keep);
    return Object.fromEntries(fields.map((field, i) => [field, columns[i].subarray(0, length)])) as Record<
      F,
      Int32Array
    >;
  });
}

/** `values` rearranged so that each stands at its key. Other places hold NONE, and keys out of range are dropped. */
export function byKey(size: number, keys: Int32Array, values?: ArrayLike<number>): Int32Array {
  const column = new Int32Array(size).fill(NONE);
  keys.forEach((key, i) => (column[key] = values ? values[i] : i));
  return column;
}

/** Renumbers labels 0, 1, 2… in order of first appearance, and lists the places that have each. */
export function classes(labels: Int32Array): { classOf: Int32Array; members: number[][] } {
  const numbers = new Map<number, number>();
  const members: number[][] = [];
  const classOf = labels.map((label, place) => {
    const number = numbers.get(label) ?? members.push([]) - 1;
    numbers.set(label, number);
    members[number].push(place);
    return number;
  });
  return { classOf, members };
}
