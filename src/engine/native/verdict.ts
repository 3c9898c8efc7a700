/** The verdict on a native function, in words. */
import { count, counted } from '../base/wording';
import { describeTest, type Check } from '../leaks/findings';
import { placeOf } from './leaking-lines';

interface Circumstances {
  /** Of the function. */
  readonly name: string;
  readonly block: number;
  /** Where the inputs came from. */
  readonly origin: string;
  readonly threads: boolean;
  /** The names of two inputs that Bob can tell apart. */
  readonly pair?: readonly string[];
}

export function verdictInWords(
  { leaks, suspects, statistics, inputs, notices }: Omit<Check, 'title' | 'detail'>,
  { name, block, origin, threads, pair }: Circumstances,
): Pick<Check, 'title' | 'detail'> {
  const detail = (text: string): string =>
    [text, ...(threads ? [] : [`The inputs were ${origin}.`]), ...notices].join(' ');
  const evidence = statistics && `${describeTest(statistics)} gives |z| = ${statistics.score.toFixed(1)} at most`;
  if (pair) {
    const lines = new Set(leaks.map(placeOf)).size;
    const how = evidence
      ? `It is randomised, but ${evidence}, on ${statistics.feature}.`
      : `Bob can tell ${pair[0]} from ${pair[1]}, with blocks of ${counted(block, 'byte')}.`;
    return {
      title: `Leaks: the trace of ${name} depends on the input, at ${counted(lines, 'place')}.`,
      detail: detail(how),
    };
  }
  if (threads)
    return {
      title: `No verdict: ${name} runs with other threads.`,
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
    : { title: `No leak found in ${name}.`, detail: detail(`In testing, ${tested}. ${caveat}`) };
}
