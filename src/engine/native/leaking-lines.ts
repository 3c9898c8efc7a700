/** The findings in a native program: one for each kind and each innermost line of the user's own source. */
import { existsSync } from 'node:fs';
import type { Finding } from '../leaks/findings';
import type { Frame } from '../trace/recording';
import { coarser, type Parting } from './align';
import type { Tainted } from './memcheck';
import { describeFrame, ownFrame } from './source-lines';

export const THREADS =
  'Other threads ran while this function did, so the scheduler has a say in its trace, and traces were not compared. Check the function that each thread runs, called from one thread.';

function findingAt(stack: readonly Frame[], { kind, granularity }: Pick<Parting, 'kind'> & Partial<Parting>): Finding {
  const claim = granularity
    ? `depends on the secret. ${SEEN_BY[kind === 'branch' && granularity === 'byte' ? 'branch' : granularity]}`
    : 'depends on the secret, or on memory that was never set, says memcheck.';
  const own = ownFrame(stack);
  const frames = stack.slice(0, own ? stack.indexOf(own) + 1 : undefined).toReversed();
  const inside = own && stack[0] === own ? 'here' : `in ${describeFrame(stack[0])}`;
  const reason = `${kind === 'branch' ? 'A branch' : 'An address'} ${inside} ${claim}`;
  const path = frames
    .slice(1)
    .flatMap(({ file, line, function: name }) =>
      file && line && existsSync(file) ? { file, line, note: `In ${name}.` } : [],
    );
  const native = { kind, ...(granularity && { granularity }), frames };
  return { level: granularity ? 'leak' : 'suspect', file: own?.file ?? '', line: own?.line ?? 0, reason, path, native };
}

/** Its line, or failing that its function. */
export const placeOf = ({ file, line, native }: Finding): string =>
  [file, line || native?.frames.at(-1)?.function].join();
const keyOf = (finding: Finding): string => `${placeOf(finding)},${finding.native?.kind}`;

const SEEN_BY = {
  branch: 'Anyone who can watch branches sees it.',
  byte: 'Only someone who can tell bytes within a cache line apart sees it.',
  'cache line': 'Anyone who can watch which cache line is used sees it.',
  page: 'Even someone who can watch only which page is used sees it.',
};

/** In the order in which they first showed. Their sites must have been looked up. */
export function leaksAt(partings: readonly Parting[]): Finding[] {
  const leaks = new Map<string, Finding>();
  for (const parting of partings) {
    // The stack ends in the call of the function itself, which is the place only if nothing inside has a line.
    const stack = parting.stack.flatMap(({ frames }) => frames ?? []);
    const leak = findingAt(stack, parting);
    const known = leaks.get(keyOf(leak))?.native?.granularity;
    if (!known || coarser(known, parting.granularity) !== known) leaks.set(keyOf(leak), leak);
  }
  return [...leaks.values()];
}

export function suspectsAt(tainted: readonly Tainted[]): Finding[] {
  const suspects = tainted.map(({ kind, frames }) => findingAt(frames, { kind }));
  return [...new Map(suspects.toReversed().map((suspect) => [keyOf(suspect), suspect])).values()].toReversed();
}
