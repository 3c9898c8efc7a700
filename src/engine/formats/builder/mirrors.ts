import type { Graph } from '../../base/graph';

const NONE = -1;

/**
 * Pairs each edge with one of equal weight in the opposite direction, in expected linear time. Returns each edge's
 * partner, or -1 where it has none.
 */
export function pairMirrors({ sources, targets, weights }: Omit<Graph, 'names'>): Int32Array {
  const partners = new Int32Array(sources.length).fill(NONE);
  const mask = 2 ** Math.ceil(Math.log2(2 * sources.length + 1)) - 1;
  // An open-addressed table, with one slot for all the edges that have the same ends and weight.
  const keys = new Int32Array(mask + 1).fill(NONE);
  // A slot's unpaired edges form a stack. They all point the same way, or two of them would have paired.
  const tops = new Int32Array(mask + 1).fill(NONE);
  const below = new Int32Array(sources.length);

  const isAlike = (a: number, b: number): boolean =>
    weights[a] === weights[b] &&
    ((sources[a] === sources[b] && targets[a] === targets[b]) ||
      (sources[a] === targets[b] && targets[a] === sources[b]));

  for (let edge = 0; edge < sources.length; edge++) {
    let slot = hashEdge(sources[edge], targets[edge], weights[edge], 0) & mask;
    while (keys[slot] !== NONE && !isAlike(keys[slot], edge)) slot = (slot + 1) & mask;
    keys[slot] = edge;
    const top = tops[slot];
    if (top !== NONE && sources[top] !== sources[edge]) {
      partners[edge] = top;
      partners[top] = edge;
      tops[slot] = below[top];
    } else {
      below[edge] = top;
      tops[slot] = edge;
    }
  }
  return partners;
}

/** The partners, if the edges pair off exactly: the sign of a file that lists each edge both ways. */
export function exactMirrors(edges: Omit<Graph, 'names'>): Int32Array | undefined {
  const { sources, targets } = edges;
  let balance = 0;
  for (let edge = 0; edge < sources.length; edge++) balance += sources[edge] - targets[edge];
  if (balance !== 0 || sources.length === 0) return undefined;
  const partners = pairMirrors(edges);
  return partners.includes(NONE) ? undefined : partners;
}

/** Whether entries pair off, without holding them: two sums of hashes, to which each adds what its opposite takes away. */
export class MirrorBalance {
  entries = 0;
  private first = 0;
  private second = 0;

  constructor(
    private readonly firstSeed = 1,
    private readonly secondSeed = 2,
  ) {}

  add(u: number, v: number, weight = 1): void {
    const sign = u < v ? 1 : -1;
    this.entries++;
    this.first = (this.first + sign * hashEdge(u, v, weight, this.firstSeed)) | 0;
    this.second = (this.second + sign * hashEdge(u, v, weight, this.secondSeed)) | 0;
  }

  /** A wrong yes takes two 32-bit sums that both cancel by chance. */
  get isEven(): boolean {
    return this.entries > 0 && this.entries % 2 === 0 && this.first === 0 && this.second === 0;
  }
}

const weightCell = new Float64Array(1);
const weightWords = new Int32Array(weightCell.buffer);

/** The same for an edge and its opposite. */
export function hashEdge(u: number, v: number, weight: number, seed: number): number {
  weightCell[0] = weight + 0; // -0 equals 0, so it must hash alike
  return mix(mix(mix(mix(seed, Math.min(u, v)), Math.max(u, v)), weightWords[0]), weightWords[1]);
}

function mix(state: number, word: number): number {
  const product = Math.imul(state ^ word, 0x9e3779b1);
  const folded = Math.imul(product ^ (product >>> 16), 0x85ebca6b);
  return folded ^ (folded >>> 13);
}
