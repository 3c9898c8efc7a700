import type { Pairing } from '../runs/compare';
import type { Place } from '../base/errors';
import type { Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import type { Evidence } from './statistics';

export interface Leak {
  /** Shrunken, and with equal public parameters. */
  readonly pairing: Pairing;
  /** The first run of the pair takes its coins from this seed, and so does the second. */
  readonly coinSeed: number;
  readonly firstDifference: number;
  /** The line of a user's algorithm that made the first differing access. */
  readonly place?: Place;
}

export interface Findings {
  readonly verdict: 'identical' | 'randomised' | 'leaks';
  readonly seed: number;
  /** How many different inputs were run, and how many runs that took, shrinking aside. */
  readonly inputs: number;
  readonly runs: number;
  /** For an algorithm whose traces differ even on one input. `samples` is the size of each of the two compared. */
  readonly statistics?: Evidence & { readonly samples: number };
  readonly leak?: Leak;
}

/** A test is evidence and no proof, and the wording keeps to that. */
export function describeFindings({ verdict, inputs, runs, statistics, leak }: Findings): {
  title: string;
  detail: string;
} {
  if (verdict === 'identical') {
    return {
      title: `No leak found: the trace was identical on all ${count(inputs)} inputs.`,
      detail: 'That is evidence and no proof: an input that was not tried could differ.',
    };
  }
  const test =
    statistics &&
    `a fixed-against-random rank test (${count(statistics.samples)} runs a side, threshold |z| > ${statistics.threshold.toFixed(1)}, ` +
      `corrected for ${counted(statistics.features, 'feature')})`;
  if (!leak) {
    return {
      title: `No leak found in ${count(runs)} runs: the algorithm is randomised.`,
      detail:
        `Its traces differ even for one input, and ${test} found no difference between inputs: the greatest |z| was ` +
        `${statistics?.score.toFixed(1)}. That is evidence and no proof: a slight bias could pass.`,
    };
  }
  const { padVertices = 0, padEdges = 0 } = leak.pairing.sides[0].options;
  const pair = `two inputs with the same public size (${counted(padVertices, 'vertex', 'vertices')}, ${counted(padEdges, 'edge')})`;
  return {
    title: 'Leaks: the trace depends on the input.',
    detail: statistics
      ? `The algorithm is randomised, but ${test} gives |z| = ${statistics.score.toFixed(1)} on ${statistics.feature}. ` +
        `With the same coins, ${pair} first differ at access ${count(leak.firstDifference)}.`
      : `The traces of ${pair} first differ at access ${count(leak.firstDifference)}.`,
  };
}

/** With a header, so that it reads back with the same vertex numbers and so gives the same trace. */
export function asEdgeList({ names, sources, targets, weights }: Graph): string {
  const lines = Array.from(sources, (source, edge) => `${source} ${targets[edge]} ${weights[edge]}`);
  return [names.length, sources.length, ...lines, ''].join('\n');
}

/** What `check --json` and the library's `check` have in common. */
export interface CheckReport extends Pick<Findings, 'verdict' | 'seed'> {
  readonly summary: string;
  readonly leak?: { inputs: [string, string]; firstDifference: number };
}

export function checkReportOf(findings: Findings): CheckReport {
  const { verdict, seed, leak } = findings;
  const summary = Object.values(describeFindings(findings)).join(' ');
  if (!leak) return { verdict, summary, seed };
  const [first, second] = leak.pairing.sides.map(({ graph }) => asEdgeList(graph));
  return { verdict, summary, seed, leak: { inputs: [first, second], firstDifference: leak.firstDifference } };
}
