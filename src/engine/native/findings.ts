/** What a check of a native function has found, by line and in words. */
import { existsSync } from 'node:fs';
import { count, counted } from '../base/wording';
import { describeTest } from '../leaks/findings';
import type { Statistics } from '../leaks/game/search';
import type { Frame } from '../trace/recording';
import { coarser, type Granularity, type Parting } from './align';
import type { Traced } from './check';
import type { Tainted } from './memcheck';
import { describeFrame, ownFrame } from './source-lines';

export const THREADS =
  'Other threads ran while this function did, so the scheduler has a say in its trace, and traces were not compared. Check the function that each thread runs, called from one thread.';

/** At the innermost line of the user's own source. Without debug information, `file` is empty and `line` 0. */
export interface NativePlace {
  readonly file: string;
  readonly line: number;
  readonly kind: Parting['kind'];
  readonly reason: string;
  /** From that line down into the library. */
  readonly frames: readonly Frame[];
  /** The same, as far as their source is on this machine. */
  readonly path: readonly { file: string; line: number; note: string }[];
}

export type NativeLeak = NativePlace & { readonly granularity: Granularity };

export interface NativeFindings {
  readonly verdict: 'identical' | 'randomised' | 'leaks';
  readonly function: string;
  readonly block: number;
  readonly seed: number;
  readonly inputs: number;
  readonly runs: number;
  /** Where the inputs came from. */
  readonly origin: string;
  readonly threads: boolean;
  readonly statistics?: Statistics;
  /** Two runs that Bob can tell apart. */
  readonly pair?: readonly [Traced, Traced];
  /** In the order in which they first showed. */
  readonly leaks: readonly NativeLeak[];
  readonly suspects: readonly NativePlace[];
  /** What limits the verdict. */
  readonly notes: readonly string[];
}

function placeOf(kind: Parting['kind'], stack: readonly Frame[], claim: string): NativePlace {
  const own = ownFrame(stack);
  const frames = stack.slice(0, own ? stack.indexOf(own) + 1 : undefined).toReversed();
  const inside = own && stack[0] === own ? 'here' : `in ${describeFrame(stack[0])}`;
  const reason = `${kind === 'branch' ? 'A branch' : 'An address'} ${inside} ${claim}`;
  const path = frames
    .slice(1)
    .flatMap(({ file, line, function: name }) =>
      file && line && existsSync(file) ? { file, line, note: `In ${name}.` } : [],
    );
  return { file: own?.file ?? '', line: own?.line ?? 0, kind, reason, frames, path };
}

const keyOf = ({ file, line, kind, frames }: NativePlace): string =>
  [file, line || frames.at(-1)?.function, kind].join();

const SEEN_IN = {
  byte: 'only to the byte',
  'cache line': 'in which cache line is used',
  page: 'even in which page is used',
};

/** One for each line and kind. Their sites must have been looked up. */
export function leaksAt(partings: readonly Parting[]): NativeLeak[] {
  const leaks = new Map<string, NativeLeak>();
  for (const { kind, stack, granularity } of partings) {
    // The stack ends in the call of the function itself, which is the place only if nothing inside has a line.
    const place = placeOf(
      kind,
      stack.flatMap(({ frames }) => frames ?? []),
      `depends on the secret, and that shows ${SEEN_IN[granularity]}.`,
    );
    const known = leaks.get(keyOf(place));
    if (!known || coarser(known.granularity, granularity) !== known.granularity)
      leaks.set(keyOf(place), { ...place, granularity });
  }
  return [...leaks.values()];
}

export function suspectsAt(tainted: readonly Tainted[]): NativePlace[] {
  const places = tainted.map(({ kind, frames }) =>
    placeOf(kind, frames, 'depends on the secret, or on memory that was never set, says memcheck.'),
  );
  return [...new Map(places.toReversed().map((place) => [keyOf(place), place])).values()].toReversed();
}

export function describeNativeFindings(findings: NativeFindings): { title: string; detail: string } {
  const { leaks, suspects, pair, statistics, inputs, block, origin, notes, threads } = findings;
  const detail = (text: string): string =>
    [text, ...(threads ? [] : [`The inputs were ${origin}.`]), ...notes].join(' ');
  const evidence = statistics && `${describeTest(statistics)} gives |z| = ${statistics.score.toFixed(1)} at most`;
  if (pair) {
    const lines = new Set(leaks.map(({ file, line, frames }) => [file, line || frames.at(-1)?.function].join())).size;
    const how = evidence
      ? `It is randomised, but ${evidence}, on ${statistics.feature}.`
      : `Bob can tell ${pair[0].input.name} from ${pair[1].input.name}, with blocks of ${counted(block, 'byte')}.`;
    return {
      title: `Leaks: the trace of ${findings.function} depends on the input, at ${counted(lines, 'place')}.`,
      detail: detail(how),
    };
  }
  if (threads)
    return {
      title: `No verdict: ${findings.function} runs with other threads.`,
      detail: detail('Only memcheck has looked at it.'),
    };
  const tested = evidence
    ? `its traces differ even for one input, and between inputs ${evidence}`
    : `the trace was identical on all ${count(inputs)} inputs, with blocks of ${counted(block, 'byte')}`;
  const caveat = 'That is evidence and no proof: a path that no input took could leak.';
  return suspects.length > 0
    ? {
        title: `No leak found, but memcheck has ${counted(suspects.length, 'suspect')}.`,
        detail: detail(`In testing, ${tested}. ${caveat}`),
      }
    : { title: `No leak found in ${findings.function}.`, detail: detail(`In testing, ${tested}. ${caveat}`) };
}
