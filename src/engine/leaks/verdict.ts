/** The verdict on an algorithm, in words. A test is evidence and no proof, and the wording keeps to that. */
import { count, counted } from '../base/wording';
import { describeTest, type Check } from './findings';
import type { Statistics } from './game/search';
import type { Leak } from './game/witness';

interface Findings extends Pick<Check, 'inputs' | 'runs' | 'statistics' | 'reveals'> {
  readonly pairs: number;
  readonly isRandomised: boolean;
  /** By the analysis, whatever the search has found. */
  readonly isProved: boolean;
  readonly isBuiltIn: boolean;
  /** Absent unless the algorithm is a user's file. */
  readonly suspects?: readonly unknown[];
  readonly leak?: Leak;
}

export function verdictInWords(findings: Findings): Pick<Check, 'title' | 'detail'> {
  const { inputs, runs, pairs, statistics, reveals, isRandomised, isProved, isBuiltIn, suspects, leak } = findings;
  if (leak) {
    const detail = describeLeak(leak, statistics) + (isProved ? ` ${despiteProof(leak, statistics)}` : '');
    return {
      title: `Leaks: the trace depends on the input${reveals.length > 0 ? ', beyond what is revealed' : ''}.`,
      detail,
    };
  }
  const revealed = [...new Set(reveals.map(({ what }) => what))].join('; ');
  const identical = !revealed
    ? `the trace was identical on all ${count(inputs)} inputs.`
    : pairs > 0
      ? `of ${count(inputs)} inputs, ${counted(pairs, 'pair')} revealed the same, and those had identical traces.`
      : `no two of ${count(inputs)} inputs revealed the same, so none could be compared.`;
  const alike = statistics
    ? `Its traces differ even for one input, and ${describeTest(statistics)} found no difference between inputs: the greatest |z| was ${statistics.score.toFixed(1)}.`
    : isRandomised &&
      `Its traces differ even for one input. Its inputs reveal different things, so their distributions were not compared in full.`;
  if (isProved) {
    const claim = revealed
      ? `Proved, and reveals only: ${revealed}.`
      : 'Proved oblivious: no secret reaches a request, for any input and any size.';
    const basis = isBuiltIn
      ? 'The build proved it from its sources, by both methods, trusting only the engine’s core. '
      : isRandomised
        ? 'Its traces are equal in distribution. '
        : '';
    return {
      title: claim,
      detail: `${basis}The proof leaves out timing, and errors that no throw spells out. No leak found by testing either${alike ? `. ${alike}` : `: ${identical}`}`,
    };
  }
  const declared = revealed && ` It reveals on purpose: ${revealed}.`;
  const caveat = `That is evidence and no proof: ${alike ? 'a slight bias could pass' : 'an input that was not tried could differ'}.${declared}`;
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

function despiteProof({ error }: Leak, statistics?: Statistics): string {
  if (error !== undefined) return 'The analysis had no suspect, since it leaves out errors that no throw spells out.';
  const chance = statistics ? ', unless this is the test’s rare false alarm, which another seed would show' : '';
  return `The analysis had no suspect, so the analysis is at fault${chance}. Please report this file.`;
}

function describeLeak({ parameters, firstDifference, error }: Leak, statistics?: Statistics): string {
  const { vertices, edges, block } = parameters;
  const pair = `two inputs with the same public size (${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, 'edge')}, B = ${count(block)})`;
  const parting = `first differ at access ${count(firstDifference)}.${error === undefined ? '' : ` A run ends early: ${error}`}`;
  if (!statistics) return `The traces of ${pair} ${parting}`;
  const evidence = `${describeTest(statistics)} gives |z| = ${statistics.score.toFixed(1)} on ${statistics.feature}`;
  return `The algorithm is randomised, but ${evidence}. With the same coins, ${pair} ${parting}`;
}
