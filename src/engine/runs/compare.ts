import { revealAlike, type Algorithm, type Usage } from '../catalog/algorithm';
import type { Graph } from '../base/graph';
import { Random } from '../random/random';
import { twinOf, twinShape } from './twin';
import type { Run, RunOptions } from './run';
import { isProvedBuiltIn } from '../catalog/proofs';
import type { Differences } from '../trace/differences';
import { TraceDiff } from '../trace/diff';
import type { SavedTrace } from '../trace/otrace';
import { Timeline } from '../trace/timeline';
import type { Access } from '../trace/trace';
import { count, counted } from '../base/wording';

/** One side of a comparison. */
export interface RunInput {
  readonly graph: Graph;
  readonly options: RunOptions;
}

export interface Pairing {
  readonly sides: readonly [RunInput, RunInput];
  /** What the user should know before trusting the verdict. */
  readonly notes: readonly string[];
}

export const SAME_INPUTS = 'Both inputs are the same graph, so matching traces show nothing.';

/** Gives two graphs equal public parameters. Without a second graph, it makes a twin from the seed. */
export function pairUp(algorithm: Algorithm, graph: Graph, other: Graph | number, chosen: RunOptions): Pairing {
  const isTwin = typeof other === 'number';
  const second = isTwin ? twinOf(graph, twinShape(algorithm, chosen.graphClass ?? 'any'), new Random(other)) : other;
  const padVertices = chosen.padVertices ?? Math.max(graph.names.length, second.names.length);
  const padEdges = chosen.padEdges ?? Math.max(graph.sources.length, second.sources.length);
  const options = { ...chosen, padVertices, padEdges };

  const notes: string[] = [];
  if ([graph, second].some(({ names, sources }) => names.length < padVertices || sources.length < padEdges)) {
    notes.push(
      `Both inputs were padded to ${counted(padVertices, 'vertex', 'vertices')} and ${counted(padEdges, 'edge')}.`,
    );
  }
  if (sameGraph(graph, second)) notes.push(SAME_INPUTS);
  return {
    sides: [
      { graph, options },
      { graph: second, options: optionsFor(second, options) },
    ],
    notes,
  };
}

/** The same public options for another graph, with the private ones changed to whatever that graph has. */
export function optionsFor(graph: Graph, { root, pairs, ...rest }: RunOptions): RunOptions {
  const names = new Set(root !== undefined || pairs ? [...graph.names, ...(graph.labels ?? [])] : []);
  const known = (name: string): string => (names.has(name) ? name : graph.names[0]);
  return {
    ...rest,
    source: undefined,
    sink: undefined,
    root: root === undefined ? undefined : known(root),
    pairs: pairs?.map(({ u, v }) => ({ u: known(u), v: known(v) })),
  };
}

/** Equal up to the order of the edges and of their ends. */
function sameGraph(a: Graph, b: Graph): boolean {
  if (a.names.length !== b.names.length || a.sources.length !== b.sources.length) return false;
  const [weightsA, weightsB] = [a, b].map(({ weights }) => weights.toSorted());
  if (weightsA.some((weight, i) => weight !== weightsB[i])) return false;
  const [edgesA, edgesB] = [a, b].map(({ names, sources, targets, weights }) =>
    Array.from(sources, (source, e) =>
      [[names[source], names[targets[e]]].sort().join('\0'), weights[e]].join(),
    ).sort(),
  );
  return edgesA.every((edge, i) => edge === edgesB[i]);
}

export interface Verdict {
  /** Coins explain a difference that is `expected`, and public parameters one that is `unequal`. Neither shows a leak. */
  readonly kind: 'identical' | 'different' | 'expected' | 'unequal';
  readonly title: string;
  /** Set if a proof says that any other pair would match too. */
  readonly proof?: string;
  readonly detail: string;
}

export interface Comparison {
  /** `length` is the time that the comparison spans. */
  readonly diff: Differences & { readonly length: number };
  readonly verdict: Verdict;
  /** Each side's access at the first difference. */
  readonly first: readonly (Access | undefined)[];
  readonly notes: readonly string[];
}

/** The verdict comes from the accesses themselves, and not from the digests. */
export function compareSaved(left: SavedTrace, right: SavedTrace, nature: Algorithm['nature']): Comparison {
  const diff = new TraceDiff(left.trace, right.trace);
  const first = [left, right].map(({ trace }) =>
    diff.first === undefined ? undefined : new Timeline(trace).accessAt(diff.first),
  );
  const verdict = unequalVerdict(left, right, diff) ?? verdictOf(diff, first, nature);
  return { diff, first, notes: unequalParameters(left, right), verdict };
}

/** Runs that were just made say more than their traces: what they revealed, and whether their algorithm is proved. */
export function withRuns(comparison: Comparison, runs: readonly [Run, Run]): Comparison {
  const { diff, verdict, notes } = comparison;
  const [first, second] = runs.map(({ usage }) => usage);
  if (verdict.kind === 'identical' && isProvedBuiltIn(runs[0].algorithm)) {
    const proof = `Proved for every input of this size${first.revealed.length > 0 ? ' that reveals the same' : ''}.`;
    return { ...comparison, verdict: { ...verdict, proof, detail: CANNOT_TELL } };
  }
  const revealed = revealAlike(first, second) ? undefined : describeRevealed(first, second);
  if (verdict.kind !== 'different') return { ...comparison, notes: revealed ? [...notes, revealed.text] : notes };
  // What is revealed explains only what comes after it.
  const cause = first.isRandomised
    ? 'An ORAM takes random paths, so its traces differ even for one input, and are equal in distribution only. A check for leaks compares their distributions.'
    : revealed &&
      revealed.at <= (diff.first ?? 0) &&
      'Bob may learn that, so it shows no leak. A check for leaks compares inputs that reveal the same.';
  const detail = [revealed?.text, cause || verdict.detail].filter(Boolean).join(' ');
  const title = verdict.title.replace('Different', 'Different, as expected,');
  return { ...comparison, verdict: cause ? { kind: 'expected', title, detail } : { ...verdict, detail } };
}

function describeRevealed({ revealed: first }: Usage, { revealed: second }: Usage): { at: number; text: string } {
  const index = first.findIndex(({ value }, i) => !Object.is(value, second[i].value));
  const { what, value, at } = first[index];
  return {
    at: Math.max(at, second[index].at),
    text: `The revealed values differ: at access ${count(at)}, “${what}” is ${value} and ${second[index].value}.`,
  };
}

export function unequalParameters(left: SavedTrace, right: SavedTrace): string[] {
  const [a, b] = [left, right].map(
    ({ algorithm, parameters }) => new Map(Object.entries({ algorithm, ...parameters })),
  );
  const unequal = [...new Set([...a.keys(), ...b.keys()])].filter((key) => a.get(key) !== b.get(key));
  return unequal.map(
    (key) => `The runs differ in a public parameter, which is no leak: ${key} is ${a.get(key)} and ${b.get(key)}.`,
  );
}

/** Undefined unless the traces differ, and Bob was told of a difference anyway. */
export function unequalVerdict(left: SavedTrace, right: SavedTrace, diff: Comparison['diff']): Verdict | undefined {
  if (diff.first === undefined || unequalParameters(left, right).length === 0) return undefined;
  const [a, b] = [left.parameters, right.parameters];
  const most = (key: string, noun: string, plural?: string): string =>
    counted(Math.max(Number(a[key]), Number(b[key])), noun, plural);
  const areUploadsUnequal =
    a.nameBytes &&
    b.nameBytes &&
    ['vertices', 'edges', 'nameBytes', 'block', 'memory'].some((key) => a[key] !== b[key]);
  const remedy = areUploadsUnequal
    ? `upload both with the same B and M, padded to ${most('vertices', 'vertex', 'vertices')}, ${most('edges', 'edge')} and names of ${most('nameBytes', 'byte')}`
    : 'make both runs with the same ones';
  return {
    kind: 'unequal',
    title: 'No verdict: the runs have different public parameters.',
    detail: `Their traces differ from access ${count(diff.first)} on, which shows no leak, since Bob is told those anyway. To compare them, ${remedy}.`,
  };
}

const CANNOT_TELL = 'Bob cannot tell these two inputs apart.';
const ONE_PAIR = {
  leaky: 'That is luck, and only one pair: this algorithm leaks on others.',
  other: 'That is only one pair; a check for leaks tries many.',
};

export function verdictOf(
  diff: Comparison['diff'],
  first: readonly (Access | undefined)[],
  nature: Algorithm['nature'],
): Verdict {
  if (diff.first === undefined) {
    const title = `Identical: all ${count(diff.length)} accesses match.`;
    return {
      kind: 'identical',
      title,
      detail: `${CANNOT_TELL} ${ONE_PAIR[nature === 'leaky' ? 'leaky' : 'other']}`,
    };
  }
  const [left, right] = first.map(describeAccess);
  const where =
    left === right
      ? 'The two runs allocate or batch differently there.'
      : `There, the first run ${left}, and the second ${right}.`;
  const title = `from access ${count(diff.first)} on: ${count(diff.countIn())} of ${count(diff.length)} accesses differ.`;
  if (nature === 'randomised') {
    const detail =
      'This algorithm is randomised, so its traces differ even for one input. A check for leaks compares their distributions.';
    return { kind: 'expected', title: `Different, as expected, ${title}`, detail };
  }
  const meaning =
    nature === 'unknown' ? 'Unless the algorithm is randomised, that is a leak.' : 'Bob can tell these inputs apart.';
  return { kind: 'different', title: `Different ${title}`, detail: `${where} ${meaning}` };
}

function describeAccess(access?: Access): string {
  return access ? `${access.op}s block ${count(access.block)} of “${access.arrayName}”` : 'has ended';
}
