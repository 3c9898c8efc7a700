/** Native runs as saved traces, and two of them compared. */
import { UserError } from '../base/errors';
import { count, counted } from '../base/wording';
import type { Finding } from '../leaks/findings';
import { unequalParameters, unequalVerdict, verdictOf, type Comparison } from '../runs/compare';
import type { SavedTrace } from '../trace/otrace';
import { Kind, RECORD_WORDS, traceOf, type Recording } from '../trace/recording';
import { Op, type Access, type Trace } from '../trace/trace';
import { align, type Alignment } from './align';
import { leaksAt, THREADS } from './leaking-lines';
import { AlignedDifferences } from './picture';
import type { Traced } from './search';
import { describeRecording } from './source-lines';

export type NativeTrace = SavedTrace & { readonly recording: Recording };

export interface NativeComparison extends Comparison {
  readonly alignment: Alignment;
  readonly leaks: readonly Finding[];
}

export const isNative = (saved: SavedTrace): saved is NativeTrace => saved.recording !== undefined;

export async function savedRun(program: string, { input, recording }: Traced, block: number): Promise<NativeTrace> {
  await describeRecording(recording);
  const parameters = { function: recording.function, block, inputBytes: input.bytes.length };
  return { algorithm: program, parameters, recording, trace: traceOf(recording, block) };
}

export function countsOf({ records }: Recording): Record<'loads' | 'stores' | 'branches' | 'calls', number> {
  const counts = new Uint32Array(8);
  for (let at = 0; at < records.length; at += RECORD_WORDS) counts[records[at] & 7]++;
  return {
    loads: counts[Kind.load],
    stores: counts[Kind.store],
    branches: counts[Kind.branch],
    calls: counts[Kind.call],
  };
}

export function describeNativeRun({ parameters, recording }: NativeTrace): { parameters: string; cost: string } {
  const { loads, stores, branches, calls } = countsOf(recording);
  return {
    parameters: `${recording.function} · input of ${counted(Number(parameters.inputBytes), 'byte')} · blocks of ${counted(Number(parameters.block), 'byte')}`,
    cost: `${counted(loads, 'load')} · ${counted(stores, 'store')} · ${counted(branches, 'branch', 'branches')} · ${counted(calls, 'call')}`,
  };
}

/** @param randomised whether it is known that even one input gives different traces. */
export function compareNative(left: SavedTrace, right: SavedTrace, randomised = false): NativeComparison {
  if (!isNative(left) || !isNative(right))
    throw new UserError('One trace is of a native program and the other is not, so they cannot be compared.');
  const recordings = [left.recording, right.recording];
  const alignment = align(left.recording, right.recording, Number(left.parameters.block));
  const diff = new AlignedDifferences(recordings, alignment);
  const first = [left, right].map(({ trace }) => (diff.first === undefined ? undefined : accessAt(trace, diff.first)));
  const threads = recordings.some((each) => each.threads);
  const notes = unequalParameters(left, right);
  if (alignment.withinBlock && diff.identical)
    notes.push('Addresses do differ within blocks. A block size of 1 shows where.');
  if (threads) notes.push('Other threads ran meanwhile, and what they did is not in the traces.');
  const verdict =
    unequalVerdict(left, right, diff) ?? verdictOf(diff, first, randomised || threads ? 'randomised' : 'unknown');
  const leaks = verdict.kind === 'different' ? leaksAt(alignment.partings) : [];
  const detail =
    verdict.kind === 'different'
      ? `The runs part at ${counted(leaks.length, 'place')}, first at access ${count(diff.first ?? 0)}. Unless the function is randomised, that is a leak.`
      : threads && verdict.kind === 'expected'
        ? THREADS
        : verdict.detail;
  return { diff, first, notes, alignment, leaks, verdict: { ...verdict, detail } };
}

/** In a native trace all arrays are allocated first, and each later event is one access. */
function accessAt({ events, arrays }: Trace, time: number): Access | undefined {
  const event = arrays.length + time;
  if (event >= events.ops.length) return undefined;
  const array = events.arrays[event];
  const op = events.ops[event] === Op.read ? 'read' : 'write';
  return {
    time,
    op,
    array,
    arrayName: arrays[array].name,
    block: events.starts[event],
    bytes: arrays[array].blockBytes,
  };
}
