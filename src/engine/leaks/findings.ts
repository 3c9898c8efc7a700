/** What a check has found, in words and as JSON. */
import type { Place } from '../base/errors';
import type { Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import type { Parameters } from '../catalog/parameters';
import type { Suspect } from './flow/suspects';
import type { Statistics } from './game/search';
import type { Leak } from './game/witness';

export interface Findings {
  readonly verdict: 'identical' | 'randomised' | 'leaks';
  readonly seed: number;
  /** How many different inputs were run, and how many runs that took, shrinking aside. */
  readonly inputs: number;
  readonly runs: number;
  /** For an algorithm whose traces differ even on one input. */
  readonly statistics?: Statistics;
  /** Absent unless the algorithm is a user's file, which alone can be analysed. */
  readonly suspects?: readonly Suspect[];
  readonly leak?: Leak;
  /** From the run on the user's own input. */
  readonly notices: readonly string[];
}

export const isProved = ({ suspects, leak }: Findings): boolean => suspects?.length === 0 && !leak;

/** A test is evidence and no proof, and the wording keeps to that. */
export function describeFindings(findings: Findings): { title: string; detail: string } {
  const { inputs, runs, statistics, suspects, leak } = findings;
  if (leak) return { title: 'Leaks: the trace depends on the input.', detail: describeLeak(leak, statistics) };
  const identical = `the trace was identical on all ${count(inputs)} inputs.`;
  const alike =
    statistics &&
    `Its traces differ even for one input, and ${describeTest(statistics)} found no difference between inputs: the greatest |z| was ${statistics.score.toFixed(1)}.`;
  if (isProved(findings)) {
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

export function describeTest({ samples, threshold, features }: Statistics): string {
  return `a rank test (${count(samples)} runs a side, threshold |z| > ${threshold.toFixed(1)}, corrected for ${counted(features, 'feature')})`;
}

function describeLeak({ parameters, firstDifference, error }: Leak, statistics?: Statistics): string {
  const { vertices, edges, block } = parameters;
  const pair = `two inputs with the same public size (${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, 'edge')}, B = ${count(block)})`;
  const parting = `first differ at access ${count(firstDifference)}.${error === undefined ? '' : ` A run ends early: ${error}`}`;
  if (!statistics) return `The traces of ${pair} ${parting}`;
  const evidence = `${describeTest(statistics)} gives |z| = ${statistics.score.toFixed(1)} on ${statistics.feature}`;
  return `The algorithm is randomised, but ${evidence}. With the same coins, ${pair} ${parting}`;
}

/** With a header, so that it reads back with the same vertex numbers and so gives the same trace. */
export function asEdgeList({ names, sources, targets, weights }: Graph): string {
  const lines = Array.from(sources, (source, edge) => `${source} ${targets[edge]} ${weights[edge]}`);
  return [names.length, sources.length, ...lines, ''].join('\n');
}

interface Line {
  readonly file: string;
  readonly line: number;
}

/** What `check --json` and the library's `check` have in common. */
export interface CheckReport extends Pick<Findings, 'verdict' | 'seed'> {
  readonly summary: string;
  readonly proved: boolean;
  readonly suspects: (Line & { reason: string; path: Line[] })[];
  readonly leak?: Partial<Line> & {
    inputs: [string, string];
    firstDifference: number;
    parameters: Parameters;
    chosen: readonly Record<string, number>[];
    cause?: Line;
  };
}

const lineOf = ({ file = '', line }: Place): Line => ({ file, line });

export function checkReportOf(findings: Findings): CheckReport {
  const { verdict, seed, leak } = findings;
  const summary = Object.values(describeFindings(findings)).join(' ');
  const suspects = (findings.suspects ?? []).map((each) => ({
    ...lineOf(each),
    reason: each.reason,
    path: each.path.map(lineOf),
  }));
  const report = { verdict, summary, seed, proved: isProved(findings), suspects };
  if (!leak) return report;
  const { pairing, firstDifference, parameters, chosen, place, cause } = leak;
  const [first, second] = pairing.sides.map(({ graph }) => asEdgeList(graph));
  const lines = { ...(place && lineOf(place)), ...(cause && { cause: lineOf(cause) }) };
  return { ...report, leak: { inputs: [first, second], firstDifference, parameters, chosen, ...lines } };
}
