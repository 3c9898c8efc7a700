/** The verdict on an algorithm, in words. A test is evidence and no proof, and the wording keeps to that. */
import { count, counted } from '../base/wording';
import { describeTest, type Check } from './findings';
import type { Statistics } from './game/search';
import type { Leak } from './game/witness';

/** @param suspects are absent unless the algorithm is a user's file, which alone can be analysed. */
export function verdictInWords(
  { inputs, runs, statistics, proved }: Pick<Check, 'inputs' | 'runs' | 'statistics' | 'proved'>,
  suspects: readonly unknown[] | undefined,
  leak: Leak | undefined,
): Pick<Check, 'title' | 'detail'> {
  if (leak) return { title: 'Leaks: the trace depends on the input.', detail: describeLeak(leak, statistics) };
  const identical = `the trace was identical on all ${count(inputs)} inputs.`;
  const alike =
    statistics &&
    `Its traces differ even for one input, and ${describeTest(statistics)} found no difference between inputs: the greatest |z| was ${statistics.score.toFixed(1)}.`;
  if (proved) {
    return {
      title: 'Proved oblivious: no secret reaches a request, for any input and any size.',
      detail: `The proof leaves out timing, and errors that no throw spells out. No leak found by testing either${alike ? `. ${alike}` : `: ${identical}`}`,
    };
  }
  const caveat = `That is evidence and no proof: ${alike ? 'a slight bias could pass' : 'an input that was not tried could differ'}.`;
  if (suspects) {
    const tested = alike ? `The algorithm is randomised. ${alike}` : `In testing, ${identical}`;
    return {
      title: `No leak found, but not proved: ${counted(suspects.length, 'suspect')}.`,
      detail: `${tested} ${caveat}`,
    };
  }
  return alike
    ? { title: `No leak found in ${count(runs)} runs: the algorithm is randomised.`, detail: `${alike} ${caveat}` }
    : { title: `No leak found: ${identical}`, detail: caveat };
}

function describeLeak({ parameters, firstDifference, error }: Leak, statistics?: Statistics): string {
  const { vertices, edges, block } = parameters;
  const pair = `two inputs with the same public size (${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, 'edge')}, B = ${count(block)})`;
  const parting = `first differ at access ${count(firstDifference)}.${error === undefined ? '' : ` A run ends early: ${error}`}`;
  if (!statistics) return `The traces of ${pair} ${parting}`;
  const evidence = `${describeTest(statistics)} gives |z| = ${statistics.score.toFixed(1)} on ${statistics.feature}`;
  return `The algorithm is randomised, but ${evidence}. With the same coins, ${pair} ${parting}`;
}
