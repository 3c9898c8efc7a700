import type { Graph } from '../src/engine/base/graph';

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/**
 * The weight of the minimum spanning forest, as fast as we can get it in plain memory: a radix sort on the high halves
 * of the weights, an insertion sort for the few ties, and a union-find by size. The weights must not be negative.
 */
export function tunedKruskal({ names, sources, targets, weights }: Graph): number {
  const { length } = weights;
  const halves = new Int32Array(weights.buffer, weights.byteOffset, 2 * length);
  let [order, keys, spareOrder, spareKeys] = [0, 1, 2, 3].map(() => new Int32Array(length));
  for (let edge = 0; edge < length; edge++) {
    order[edge] = edge;
    keys[edge] = halves[2 * edge + 1];
  }
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    radixPass(order, keys, spareOrder, spareKeys, shift);
    [order, keys, spareOrder, spareKeys] = [spareOrder, spareKeys, order, keys];
  }
  for (let i = 1; i < length; i++) {
    const edge = order[i];
    let at = i;
    for (; at > 0 && keys[at - 1] === keys[i] && weights[order[at - 1]] > weights[edge]; at--)
      order[at] = order[at - 1];
    order[at] = edge;
  }

  const parent = new Int32Array(names.length).fill(-1);
  const find = (vertex: number): number => {
    for (let up = parent[vertex]; up >= 0; up = parent[vertex])
      vertex = parent[up] < 0 ? up : (parent[vertex] = parent[up]);
    return vertex;
  };
  let weight = 0;
  for (let i = 0, trees = names.length; i < length && trees > 1; i++) {
    const a = find(sources[order[i]]);
    const b = find(targets[order[i]]);
    if (a === b) continue;
    const large = parent[a] < parent[b] ? a : b;
    parent[large] = parent[a] + parent[b];
    parent[a + b - large] = large;
    weight += weights[order[i]];
    trees--;
  }
  return weight;
}

function radixPass(order: Int32Array, keys: Int32Array, toOrder: Int32Array, toKeys: Int32Array, shift: number): void {
  const starts = new Int32Array(DIGITS + 1);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < keys.length; i++) {
    const at = starts[(keys[i] >>> shift) & (DIGITS - 1)]++;
    toKeys[at] = keys[i];
    toOrder[at] = order[i];
  }
}
