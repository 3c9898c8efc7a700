import type { ReadChoices } from '../engine/formats/graph-file';
import type { RunOptions } from '../engine/runs/run';

export interface GraphSource extends ReadChoices {
  readonly kind: 'graph';
  readonly uri: string;
  /** Set to keep only the largest biconnected component. */
  readonly largestBlock?: boolean;
}

export type Source =
  | GraphSource
  /** An `.ograph`. If `place` is what the user was shown, no other is contacted. */
  | { readonly kind: 'stored'; readonly uri: string; readonly place?: string }
  | { readonly kind: 'trace'; readonly uri: string }
  /** The secret of a native program, or a folder of them. */
  | { readonly kind: 'input'; readonly uri: string }
  | { readonly kind: 'twin'; readonly seed: number };

/** All that a panel needs to make its contents again, and so all that it saves across a reload. */
export interface Job {
  /** A name from the catalog, or the URI of a user's file. */
  readonly algorithm: string;
  /** One for a run and two for a comparison. */
  readonly sources: readonly [Source] | readonly [Source, Source];
  readonly options: RunOptions;
  /** Set if `algorithm` is a compiled program. Then the job is a check, and the block size is in bytes. */
  readonly native?: { readonly function: string; readonly args: readonly string[] };
  /** Set to check for leaks first. A leak's pair of inputs then takes the place of the sources. */
  readonly checkSeed?: number;
  /** Set to open or close what Bob can work out. Otherwise that stays as it is. */
  readonly workOut?: boolean;
}

export const isOnStoredGraph = ({ sources }: Job): boolean => sources.some(({ kind }) => kind === 'stored');

export function isCustom(algorithm: string): boolean {
  return algorithm.includes(':');
}
