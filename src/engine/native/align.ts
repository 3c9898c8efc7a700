/** Compares two recordings step by step. After a branch that goes two ways it finds its footing again, and so can find every leak. */
import { Kind, RECORD_WORDS, type Recording, type Site } from '../trace/recording';
import {
  advance,
  EXIT,
  dominatorsIn,
  nextTurn,
  nodeAt,
  pastCall,
  type Dominators,
  type Meeting,
  type Numbered,
} from './rejoin';

export const GRANULARITIES = { byte: 1, 'cache line': 64, page: 4096 } as const;
export type Granularity = keyof typeof GRANULARITIES;

/** An instruction at which the runs differ. */
export interface Parting {
  readonly kind: 'branch' | 'address';
  /** The instruction, and then the calls that led to it. */
  readonly stack: readonly Site[];
  /** The coarsest at which it shows. */
  granularity: Granularity;
}

/** Records that differ, by index: from and to in the first run, and then in the second. */
export type Stretch = readonly [number, number, number, number];

export interface Alignment {
  readonly stretches: readonly Stretch[];
  readonly partings: readonly Parting[];
  /** Whether addresses also differ within a block, where Bob does not see it. */
  readonly withinBlock: boolean;
}

export const coarser = (a: Granularity, b: Granularity): Granularity => (GRANULARITIES[b] > GRANULARITIES[a] ? b : a);

const apart = (a: number, b: number, size: number): boolean => Math.floor(a / size) !== Math.floor(b / size);
const granularityOf = (a: number, b: number): Granularity =>
  apart(a, b, 4096) ? 'page' : apart(a, b, 64) ? 'cache line' : 'byte';

export function align(first: Recording, second: Recording, block: number): Alignment {
  const [a, b] = numberSites([first, second]);
  const [left, right] = [first.records, second.records];
  const twins = new Map(second.regions.map(({ key }, region) => [key, region]));
  const twinOf = Int32Array.from(first.regions, ({ key }) => twins.get(key) ?? -1);
  const [stretches, partings] = [[] as Stretch[], new Map<number, Parting>()];
  /** The sites of the calls under way, and for each a number that stands for it together with those before it. */
  const [calls, paths] = [[] as Site[], [0]];
  let [i, j, withinBlock] = [0, 0, false];
  const blamed = new Set<number>();
  let dominators: Dominators | undefined;

  function part(
    kind: Parting['kind'],
    granularity: Granularity,
    toI: number,
    toJ: number,
    site = first.sites[left[i] >>> 3],
  ): void {
    const key = 2 * withCall(paths, [], site) + Number(kind === 'branch');
    const known = partings.get(key);
    blamed.add(nodeAt(a, i));
    if (known) known.granularity = coarser(known.granularity, granularity);
    else partings.set(key, { kind, granularity, stack: [site, ...calls.toReversed()] });
    stretches.push([i / RECORD_WORDS, toI / RECORD_WORDS, j / RECORD_WORDS, toJ / RECORD_WORDS]);
    [i, j] = [toI, toJ];
  }

  function agree(u: number, v: number): boolean {
    if (u >= left.length || v >= right.length || nodeAt(a, u) !== nodeAt(b, v)) return false;
    const kind = left[u] & 7;
    if (kind === Kind.branch || kind === Kind.call) return a.shared[left[u + 2]] === b.shared[right[v + 2]];
    return left[u + 2] === right[v + 2] && (kind > Kind.store || twinOf[left[u + 1]] === right[v + 1]);
  }

  function agreement([u, v]: Meeting): number {
    let words = 0;
    while (agree(u + words, v + words)) words += RECORD_WORDS;
    return words;
  }

  /**
   * A compiler may give each arm its own copy of a loop's test. The post-dominator can then lie turns apart in the two
   * runs, and innocent lines would be blamed. So where it would blame a new one, the start of the next turn may do better.
   */
  function afterBranch(): Meeting {
    const goal = (dominators ??= dominatorsIn([a, b])).after.get(nodeAt(a, i)) ?? EXIT;
    const sure: Meeting = [advance(a, i + RECORD_WORDS, goal), advance(b, j + RECORD_WORDS, goal)];
    const longest = agreement(sure);
    blamed.add(nodeAt(a, i));
    if (sure[0] + longest >= left.length || blamed.has(nodeAt(a, sure[0] + longest))) return sure;
    const [u, v] = [nextTurn(a, i, sure[0], dominators), nextTurn(b, j, sure[1], dominators)];
    const start = u !== undefined ? nodeAt(a, u) : v !== undefined ? nodeAt(b, v) : undefined;
    if (start === undefined) return sure;
    const near: Meeting = [advance(a, i + RECORD_WORDS, start), advance(b, j + RECORD_WORDS, start)];
    return agreement(near) > longest ? near : sure;
  }

  while (i < left.length && j < right.length) {
    const kind = left[i] & 7;
    const [x, y] = [left[i + 2], right[j + 2]];
    if (kind === Kind.return && (right[j] & 7) === Kind.return) {
      calls.pop();
      paths.pop();
    } else if (nodeAt(a, i) !== nodeAt(b, j)) {
      // Only a signal, or a call of the function from another place, gets here.
      const skip = (run: Numbered, at: number): number =>
        calls.length > 0 ? advance(run, at, EXIT) : pastCall(run, at);
      part('branch', 'byte', skip(a, i), skip(b, j));
      continue;
    } else if (kind <= Kind.store) {
      const same = twinOf[left[i + 1]] === right[j + 1];
      if (!same || x !== y) {
        const [here, there] = same ? [0, 0] : [first.regions[left[i + 1]].base, second.regions[right[j + 1]].base];
        const [u, v] = here === undefined || there === undefined ? [0, Infinity] : [here + x, there + y];
        if (apart(u, v, block)) {
          part('address', granularityOf(u, v), i + RECORD_WORDS, j + RECORD_WORDS);
          continue;
        }
        withinBlock = true;
      }
    } else if (kind === Kind.allocate) {
      if (x !== y) {
        part('address', granularityOf(x, y), i + RECORD_WORDS, j + RECORD_WORDS);
        continue;
      }
    } else if (a.shared[x] !== b.shared[y]) {
      const footing: Meeting = kind === Kind.branch ? afterBranch() : [pastCall(a, i), pastCall(b, j)];
      part('branch', granularityOf(first.sites[x].address, second.sites[y].address), ...footing);
      continue;
    } else if (kind === Kind.call) {
      const site = first.sites[left[i] >>> 3];
      paths.push(withCall(paths, calls, site));
      calls.push(site);
    }
    i += RECORD_WORDS;
    j += RECORD_WORDS;
  }
  // One run calls the function more often than the other.
  const rest = i < left.length ? first.sites[left[i] >>> 3] : j < right.length && second.sites[right[j] >>> 3];
  if (rest) part('branch', 'page', left.length, right.length, rest);
  return { stretches, partings: [...partings.values()], withinBlock };
}

/** A number for the last path with one more site. A recursive call adds nothing, or each depth would be another path. */
export function withCall(paths: readonly number[], calls: readonly Site[], site: Site): number {
  const path = paths[paths.length - 1];
  return calls.includes(site) ? path : (Math.imul(path, 0x01000193) ^ site.address) >>> 0;
}

function numberSites(recordings: readonly Recording[]): Numbered[] {
  const numbers = new Map<number, number>();
  const numberOf = ({ address }: Site): number => numbers.get(address) ?? numbers.set(address, numbers.size).size - 1;
  return recordings.map(({ records, sites }) => ({ records, shared: Int32Array.from(sites, numberOf) }));
}
