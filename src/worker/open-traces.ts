import { messageOf, UserError } from '../engine/base/errors';
import { compareNative, isNative } from '../engine/native/compare';
import { describeParameters, describeTotals } from '../engine/runs/describe';
import type { Chunker } from '../engine/trace/chunker';
import { decodeTrace, type SavedTrace } from '../engine/trace/otrace';
import type { Content } from '../protocol/engine';
import { FinishedRuns } from './finished-runs';
import { nativeRuns } from './native-job';
import { dataOf } from './read-input';

export function openTraces(contents: readonly Content[], chunkers: readonly Chunker[]): FinishedRuns {
  const [traces, names] = [contents.map(open), contents.map(({ name }) => name)];
  if (traces.every(isNative)) return nativeRuns(traces, names, chunkers);
  // This refuses a mixed pair.
  if (traces.some(isNative)) compareNative(traces[0], traces[1]);
  const sides = traces.map((saved, i) => ({
    ...{ name: names[i], headline: `a saved trace of ${saved.algorithm}`, failed: false, saved },
    facts: { parameters: describeParameters(saved.parameters), cost: describeTotals(saved.trace.totals) },
    chunks: chunkers[i].finish(saved.trace.events),
  }));
  return new FinishedRuns(sides, []);
}

function open(content: Content): SavedTrace {
  try {
    return decodeTrace(dataOf(content) as Uint8Array);
  } catch (error) {
    throw new UserError(`${content.name}: ${messageOf(error)}`);
  }
}
