/** Where two runs that have parted at a branch must meet again: its post-dominator, in the control flow that they show. */
import { Kind, RECORD_WORDS } from '../trace/recording';

/** A run's records, and for each of its sites a number that all runs share. */
export interface Numbered {
  readonly records: Uint32Array;
  readonly shared: Int32Array;
}

/** A position in the records of each run. */
export type Meeting = readonly [number, number];

/** Outside the call: before its first node, and after its last. */
export const EXIT = 0;

/** A node of the control flow is a site and a kind of record. */
export const nodeAt = ({ records, shared }: Numbered, at: number): number =>
  1 + 8 * shared[records[at] >>> 3] + (records[at] & 7);

type Edges = ReadonlyMap<number, ReadonlySet<number>>;

/** For each node, the nearest that every path passes before it, and after it. */
export interface Dominators {
  readonly before: ReadonlyMap<number, number>;
  readonly after: ReadonlyMap<number, number>;
}

export function dominatorsIn(runs: readonly Numbered[]): Dominators {
  const [successors, predecessors] = [new Map<number, Set<number>>(), new Map<number, Set<number>>()];
  const link = (from: number, to: number): void => {
    if (successors.get(from)?.has(to)) return;
    successors.set(from, (successors.get(from) ?? new Set<number>()).add(to));
    predecessors.set(to, (predecessors.get(to) ?? new Set<number>()).add(from));
  };
  for (const run of runs) {
    /** The last node of each call under way, and first that of the program around them. */
    const last = [EXIT];
    for (let at = 0; at < run.records.length; at += RECORD_WORDS) {
      const [node, kind] = [nodeAt(run, at), run.records[at] & 7];
      if (last.length > 1) link(last[last.length - 1], kind === Kind.return ? EXIT : node);
      last[last.length - 1] = node;
      if (kind === Kind.call) last.push(EXIT);
      else if (kind === Kind.return) last.pop();
    }
    for (const node of last.slice(1)) if (node !== EXIT) link(node, EXIT);
  }
  return { before: dominatorTree(successors, predecessors), after: dominatorTree(predecessors, successors) };
}

/** After Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm". */
function dominatorTree(outgoing: Edges, incoming: Edges): Map<number, number> {
  const order = postorderFrom(EXIT, outgoing);
  const rank = new Map(order.map((node, i) => [node, i]));
  const dominators = new Map([[EXIT, EXIT]]);
  const meet = (a: number, b: number): number => {
    while (a !== b) {
      if ((rank.get(a) ?? 0) < (rank.get(b) ?? 0)) a = dominators.get(a) ?? EXIT;
      else b = dominators.get(b) ?? EXIT;
    }
    return a;
  };
  for (let changed = true; changed;) {
    changed = false;
    for (const node of order.toReversed().slice(1)) {
      const found = [...(incoming.get(node) ?? [])].filter((from) => dominators.has(from)).reduce(meet);
      changed ||= dominators.get(node) !== found;
      dominators.set(node, found);
    }
  }
  return dominators;
}

function postorderFrom(root: number, neighbours: Edges): number[] {
  const [order, seen] = [[] as number[], new Set([root])];
  const visit = (node: number): { node: number; left: number[] } => ({ node, left: [...(neighbours.get(node) ?? [])] });
  for (const path = [visit(root)]; path.length > 0;) {
    const { node, left } = path[path.length - 1];
    const next = left.pop();
    if (next === undefined) order.push((path.pop(), node));
    else if (!seen.has(next) && seen.add(next)) path.push(visit(next));
  }
  return order;
}

/** To the next record of this call that is at `goal`, or else to its return. */
export function advance(run: Numbered, from: number, goal: number): number {
  let at = from;
  for (let depth = 0; at < run.records.length; at += RECORD_WORDS) {
    const kind = run.records[at] & 7;
    if (depth === 0 && (kind === Kind.return || nodeAt(run, at) === goal)) break;
    if (kind === Kind.call) depth++;
    else if (kind === Kind.return) depth--;
  }
  return at;
}

export const pastCall = (run: Numbered, at: number): number =>
  Math.min(run.records.length, advance(run, at + RECORD_WORDS, EXIT) + RECORD_WORDS);

/** Where this call next passes a node that it must pass before the one at `from`: in a loop, where the next turn begins. */
export function nextTurn(run: Numbered, from: number, limit: number, { before }: Dominators): number | undefined {
  const earlier = new Set<number>();
  for (let node = nodeAt(run, from); node !== EXIT; node = before.get(node) ?? EXIT) earlier.add(node);
  for (let at = from + RECORD_WORDS; at < limit;) {
    if (earlier.has(nodeAt(run, at))) return at;
    at = (run.records[at] & 7) === Kind.call ? pastCall(run, at) : at + RECORD_WORDS;
  }
  return undefined;
}
