/** What a check for leaks has found, be it in an algorithm or in a native program, and the same as JSON. */
import type { Place } from '../base/errors';
import { count, counted } from '../base/wording';
import type { Parameters } from '../catalog/parameters';
import type { Frame } from '../trace/recording';
import type { Statistics } from './game/search';

/** A line that leaks, or may. Where no line is known, `file` is empty and `line` is 0. */
export interface Finding extends Place {
  readonly level: 'leak' | 'suspect';
  readonly file: string;
  readonly reason: string;
  /** The other lines that explain it: how the secret gets here, or the calls that lead on from here. */
  readonly path: readonly (Place & { readonly file: string; readonly note: string })[];
  readonly native?: NativePlace;
  /** Set if the user has accepted it. Then it fails no check. */
  readonly known?: { readonly reason: string };
}

/** In a compiled program: what depends on the secret, how coarsely that shows, and the calls down into libraries. */
export interface NativePlace {
  readonly kind: 'branch' | 'address' | 'division';
  readonly granularity?: 'byte' | 'cache line' | 'page';
  readonly frames: readonly Frame[];
  /** Set if the instruction has no line. */
  readonly instruction?: { readonly module: string; readonly offset: string; readonly text: string };
}

export interface Check {
  readonly verdict: 'identical' | 'randomised' | 'leaks';
  readonly title: string;
  readonly detail: string;
  readonly seed: number;
  /** How many different inputs were run, and how many runs that took, shrinking aside. */
  readonly inputs: number;
  readonly runs: number;
  /** Set if the traces differ even on one input. */
  readonly statistics?: Statistics;
  readonly proved: boolean;
  /** What the code gives away on purpose. Where no line is known, `file` is empty and `line` is 0. */
  readonly reveals: readonly { readonly file: string; readonly line: number; readonly what: string }[];
  /** If it does: how many pairs of inputs revealed the same, and so could be compared. */
  readonly pairs?: number;
  readonly leaks: readonly Finding[];
  /** All that the analysis objects to. One of them may have turned out to be a leak. */
  readonly suspects: readonly Finding[];
  readonly witness?: Witness;
  /** What limits the verdict, or may not have gone as the user meant. */
  readonly notices: readonly string[];
  /** Set if nothing new was found, but the verdict claims less than usual, as for a program that is older than its source. */
  readonly isQualified?: boolean;
  /** Set if several functions were checked. The rest then sums these up. */
  readonly functions?: readonly (Check & { readonly function: string })[];
}

/** Two inputs that Bob can tell apart. */
export interface Witness {
  /** Edge lists, or a program's inputs in base64. */
  readonly inputs: readonly [string, string];
  readonly firstDifference: number;
  /** Of two graphs: the line that made that access, their public parameters, and the vertex that has each role. */
  readonly place?: Place;
  readonly parameters?: Parameters;
  readonly chosen?: readonly Record<string, number>[];
}

/** The leaks, and then the suspects that are no more than that. */
export function findingsOf({ leaks, suspects }: Pick<Check, 'leaks' | 'suspects'>): Finding[] {
  return [...leaks, ...suspects.filter((suspect) => !leaks.some(({ path }) => path === suspect.path))];
}

export const isNew = ({ known }: Finding): boolean => known === undefined;

export function hasNewLeak({ witness, leaks, functions }: Pick<Check, 'witness' | 'leaks' | 'functions'>): boolean {
  return functions?.some(hasNewLeak) ?? (witness !== undefined && (leaks.length === 0 || leaks.some(isNew)));
}

export function describeTest({ samples, threshold, features }: Statistics): string {
  return `a rank test (${count(samples)} runs a side, threshold |z| > ${threshold.toFixed(1)}, corrected for ${counted(features, 'feature')})`;
}

const lineOf = ({ file, line }: Partial<Place> = {}): { file?: string; line?: number } => (line ? { file, line } : {});

export function findingAsJson({ reason, path, native, known, ...place }: Finding): object {
  const frames = native?.frames.map((frame) => ({ function: frame.function, ...lineOf(frame) }));
  return {
    ...lineOf(place),
    ...(native && { ...native, frames }),
    reason,
    path: path.map(lineOf),
    ...(known && { known }),
  };
}

/** Scripts rely on it: add to it, and take nothing away. */
export function checkAsJson(check: Check): Record<string, unknown> {
  const { verdict, title, detail, seed, proved, inputs, runs, pairs, statistics, notices, witness } = check;
  const reveals = check.reveals.map(({ what, ...place }) => ({ ...lineOf(place), what }));
  const [suspects, leaks] = [check.suspects, check.leaks].map((findings) => findings.map(findingAsJson));
  const summary = `${title} ${detail}`;
  const functions = check.functions?.map((each) => ({ function: each.function, ...checkAsJson(each) }));
  const json = {
    ...{ verdict, summary, seed, proved, reveals, suspects, leaks, inputs, runs, pairs, statistics, notices },
    ...(functions && { functions }),
  };
  if (!witness) return json;
  const cause = check.leaks.at(0);
  // In a program, the first line that leaks is also that of the first differing access.
  const { place = cause?.native && cause, ...pair } = witness;
  return { ...json, leak: { ...pair, ...lineOf(place), ...(cause?.line && { cause: lineOf(cause) }) } };
}
