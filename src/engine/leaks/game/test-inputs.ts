import type { Graph, Size } from '../../base/graph';
import type { Random } from '../../random/random';
import { randomGraph, type Shape, type Weighting } from '../../random/shapes';

const SHAPES: readonly Shape[] = ['random', 'path', 'star', 'dense core', 'disconnected', 'biconnected', 'planar'];
const WEIGHTINGS: readonly Weighting[] = ['random', 'equal', 'sorted', 'reversed', 'tied'];

/**
 * Input number `i` of an endless series with these public sizes. The shapes and the weights cycle with coprime periods,
 * so all 35 combinations come up. Every third graph is smaller and so has dummies, and every other one is shuffled.
 */
export function testInput(i: number, size: Size, random: Random): Graph {
  const [shape, weights] = [SHAPES[i % SHAPES.length], WEIGHTINGS[i % WEIGHTINGS.length]];
  const padded = i % 3 === 2;
  const fewer = (bound: number, least: number): number =>
    padded && bound > least ? least + random.below(bound - least) : bound;
  const vertices = fewer(size.vertices, 2);
  const edges = vertices < 2 ? 0 : fewer(size.edges, 1);
  return randomGraph({ shape, weights, vertices, edges, shuffle: i % 2 === 0 }, random);
}

/** Mild ones first, since an extreme one may only make the algorithm fail. */
const BOUNDARIES = [
  0,
  -1,
  0.5,
  1e-9,
  255,
  256,
  1000,
  65_536,
  1e6,
  -1e6,
  2 ** 31 - 2,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31) - 1,
  2 ** 32,
  2 ** 53,
  1e300,
  -1e300,
];
const MOST_CONSTANTS = 24;

/** Weights that ordinary inputs lack: the program's own constants with their neighbours, and the boundaries of number types. */
export function specialWeights(constants: readonly number[]): number[] {
  const own = constants.slice(0, MOST_CONSTANTS);
  return [...new Set([...own, ...own.flatMap((constant) => [constant + 1, constant - 1, -constant]), ...BOUNDARIES])];
}

/** The graph with this weight on one edge, on a third of them, and on all. */
export function withWeight(graph: Graph, weight: number, random: Random): Graph[] {
  const turns = random.permutation(graph.weights.length);
  return [1, turns.length / 3, turns.length].map((edges) => ({
    ...graph,
    weights: graph.weights.map((old, edge) => (turns[edge] < edges ? weight : old)),
  }));
}

/** Extremes that no shape has: no edge, one edge, and every edge between the same two vertices. */
export function degenerateInputs({ vertices, edges }: Size, random: Random): Graph[] {
  const specs = [
    { vertices, edges: 0 },
    { vertices, edges: Math.min(1, edges) },
    { vertices: Math.min(2, vertices), edges },
  ];
  return specs.flatMap((spec) => (spec.vertices > 1 ? randomGraph({ shape: 'path', ...spec }, random) : []));
}

const MOST_ROWS = 100_000;

/** A tiny and two larger sizes, and those just past the program's constants, any of which may be a threshold. */
export function otherSizes(own: Size, constants: readonly number[]): Size[] {
  const past = constants
    .filter((each) => each >= Math.min(own.vertices, own.edges) && each <= MOST_ROWS)
    .map((each) => Math.floor(each) + 1);
  return [
    { vertices: 4, edges: 5 },
    { vertices: 50, edges: 200 },
    ...past
      .slice(0, 4)
      .sort((a, b) => a - b)
      .map((size) => ({ vertices: size, edges: size + (size >> 1) })),
    { vertices: 500, edges: 4500 },
  ];
}
