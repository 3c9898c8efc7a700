/** What an entry of the catalog has, and what it is given. It never learns whether its graph is a file or a stored one. */
import type { Place } from '../base/errors';
import type { AttributeName, Size } from '../base/graph';
import type { ServerGraph, WeightedEdge } from '../graphs/edge-table';
import type { Session } from '../primitives/session';
import type { Rows, Table } from '../primitives/table';
import type { ChosenVertices, Need, Role } from './chosen-vertices';
import type { Parameters } from './parameters';
import type { Result } from './result';

/** How a result gets from the server's tables into the shape that users see. */
export interface ResultTools {
  /** Where that happens: in the client for a graph that it holds, and on the server for a stored graph. */
  readonly resultSession: Session;
  /** The rows, with at least these fields, as a table of that session. */
  take<F extends string>(rows: Rows<NoInfer<F>>, fields: readonly F[]): Promise<Table<F>>;
  /** The graph's edges in that session. Row `id` holds edge `id`, or a dummy. */
  edges(): Promise<Table<WeightedEdge>>;
  /** Rows of that session, each with the ends and the weight of the edge `id`. */
  withEdges<F extends string>(rows: Rows<F | 'id'>): Promise<Rows<F | WeightedEdge>>;
  /** The pairs that the user gave, or else the ends of each edge, padded to `parameters.queries` rows. */
  pairs(session: Session): Rows<'u' | 'v'>;
  /** Row `i` is about vertex or edge `i`, and padding is dummies. Where `known` is 0, the value is NONE. */
  attribute(session: Session, which: AttributeName): Rows<'value' | 'known'>;
  /** The value that stands for a text. */
  category(text: string): number;
}

export interface Input extends ResultTools {
  readonly session: Session;
  readonly parameters: Parameters;
  /** Like the graph itself, these three are private. */
  readonly chosen: ChosenVertices;
  readonly realVertices: number;
  readonly realEdges: number;
  readonly usage: Usage;
  /** Which there are is public. */
  readonly attributes: readonly AttributeName[];
  /** Hears of each setting and chosen vertex that is asked for. */
  readonly onUse?: (use: Use) => void;
}

/** What a user's algorithm turns out to use. */
export interface Usage {
  readonly roles: Set<Role>;
  /** With the values that they had. */
  readonly settings: Map<string, number>;
  /** By integer field, a notice of the first number that it could not hold. */
  readonly changedFields: Map<string, string>;
  /** What it has given away on purpose, in order. */
  readonly revealed: Revealed[];
  /** Whether the engine's coins have decided requests, as those of an ORAM do. */
  isRandomised?: boolean;
  /** Set if it went on in rounds until nothing changed: how many it made, and whether those were enough. */
  settling?: { readonly rounds: number; readonly finished: boolean };
}

export interface Revealed {
  readonly what: string;
  readonly value: number | boolean;
  /** The number of accesses before it. */
  readonly at: number;
}

/** Whether two runs gave away the same, as far as both got. Only then do their traces have to match. */
export function revealAlike({ revealed: first }: Usage, { revealed: second }: Usage): boolean {
  return first.every(({ value }, i) => i >= second.length || Object.is(value, second[i].value));
}

/** A chosen vertex or a setting that a user's algorithm has just asked for. `usual` is the setting's default. */
export type Use = { readonly role: Role } | { readonly setting: string; readonly usual?: number };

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
  /** Whether it follows a file that declares its edges to be arcs. */
  readonly usesDirection?: boolean;
  /** Whether it roots a "tree" as it is, and so finds a cycle without a check beforehand. */
  readonly rootsForest?: boolean;
  /** Whether it fails on a graph that is not biconnected. */
  readonly wantsBiconnected?: boolean;
  /** The rows that default B and M should suit, if more than the graph's arcs. May refuse the size. */
  largestTable?(vertices: number): number;
  /** For a baseline, whose cost no dry run can give. */
  roughCost?(parameters: Parameters, real: Size): RoughCost;
  /** For a user's file: the innermost of its lines on the call stack. */
  callerNow?(): Place | undefined;
  /**
   * Works on the server, takes the tables that hold the result, and returns the step that arranges them. On a stored
   * graph that step is part of the trace, so it must run to its end on any data, even when the run has failed.
   */
  run(graph: ServerGraph<'weight'>, input: Input): Promise<() => Promise<Result>>;
}

/** The chosen vertices that a run has used. */
export function rolesOf({ needs }: Algorithm, usage: Usage): Role[] {
  return (['root', 'source', 'sink'] as const).filter(
    (role) => usage.roles.has(role) || needs.some((need) => need === role || (need === 'ends' && role !== 'root')),
  );
}
