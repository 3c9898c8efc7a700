/** The findings in a native program: one for each kind and each innermost line of the user's own source, or else instruction. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Finding, NativePlace } from '../leaks/findings';
import type { Frame, Site } from '../trace/recording';
import { coarser, type Parting } from './align';
import { describeFrame, ownFrame } from './source-lines';

export const THREADS =
  'Other threads ran while this function did, so the scheduler has a say in its trace, and traces were not compared. Check the function that each thread runs, called from one thread.';

/** An instruction that the secret reaches. It has a granularity only if two traces showed that. */
export interface Spot extends Pick<NativePlace, 'kind' | 'granularity' | 'frames'> {
  readonly site?: Pick<Site, 'object' | 'offset' | 'instruction'>;
}

/** The sites must have been looked up. The stack ends in the call of the function itself. */
export function spotAt(stack: readonly Site[], what: Pick<Spot, 'kind' | 'granularity'>): Spot {
  return { ...what, frames: stack.flatMap(({ frames }) => frames ?? []), site: stack[0] };
}

const SUBJECTS = { branch: 'A branch', address: 'An address', division: 'A division' };

const SEEN_BY = {
  branch: 'Anyone who can watch branches sees it.',
  byte: 'Only someone who can tell bytes within a cache line apart sees it.',
  'cache line': 'Anyone who can watch which cache line is used sees it.',
  page: 'Even someone who can watch only which page is used sees it.',
};

function claimOn({ kind, granularity }: Spot): string {
  if (kind === 'division')
    return 'has operands that follow the secret or the program’s randomness. On many processors they decide how long it takes.';
  return granularity
    ? `depends on the secret. ${SEEN_BY[kind === 'branch' && granularity === 'byte' ? 'branch' : granularity]}`
    : 'depends on the secret, or on memory that was never set, says memcheck.';
}

function findingAt(spot: Spot): Finding {
  const { kind, granularity, frames: stack, site } = spot;
  const own = ownFrame(stack);
  const frames = stack.slice(0, own ? stack.indexOf(own) + 1 : undefined).toReversed();
  const instruction = site?.instruction
    ? { module: basename(site.object), offset: `0x${site.offset.toString(16)}`, text: site.instruction }
    : undefined;
  const at = instruction ? `, \`${instruction.text}\` at ${instruction.module}+${instruction.offset},` : '';
  const inside = own && stack[0] === own ? 'here' : `in ${describeFrame(stack[0])}${at}`;
  const reason = `${SUBJECTS[kind]} ${inside} ${claimOn(spot)}`;
  const path = frames
    .slice(1)
    .flatMap(({ file, line, function: name }) =>
      file && line && existsSync(file) ? { file, line, note: `In ${name}.` } : [],
    );
  const native = { kind, ...(granularity && { granularity }), frames, ...(instruction && { instruction }) };
  return { level: granularity ? 'leak' : 'suspect', file: own?.file ?? '', line: own?.line ?? 0, reason, path, native };
}

/** Its instruction if that has no line, or else its line, or failing that its function. */
export const placeOf = ({ file, line, native }: Finding): string =>
  native?.instruction
    ? [native.instruction.module, native.instruction.offset].join()
    : [file, line || native?.frames.at(-1)?.function].join();
const keyOf = (finding: Finding): string => `${placeOf(finding)},${finding.native?.kind}`;

/** In the order in which they first showed, each at its coarsest. */
export function findingsAt(spots: readonly Spot[]): Finding[] {
  const findings = new Map<string, Finding>();
  for (const spot of spots) {
    const finding = findingAt(spot);
    const earlier = findings.get(keyOf(finding));
    const [before, now] = [earlier?.native?.granularity, spot.granularity];
    if (!earlier || (before && now && coarser(before, now) !== before)) findings.set(keyOf(finding), finding);
  }
  return [...findings.values()];
}

export const leaksAt = (partings: readonly Parting[]): Finding[] =>
  findingsAt(partings.map(({ stack, kind, granularity }) => spotAt(stack, { kind, granularity })));

/** Whether a leak says all that a suspect does. */
export function confirms(leak: Finding, suspect: Finding): boolean {
  const isOnLine = !suspect.native?.instruction && suspect.line > 0;
  return (
    keyOf(isOnLine ? { ...leak, native: leak.native && { ...leak.native, instruction: undefined } } : leak) ===
    keyOf(suspect)
  );
}

export const ownLineOf = ({ frames = [] }: Site): Frame => ownFrame(frames) ?? frames[0];
