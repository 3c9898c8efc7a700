import type { Graph } from '../base/graph';
import type { Parameters } from '../catalog/parameters';
import type { Random } from '../random/random';
import { randomGraph, type Shape, type Weighting } from '../random/shapes';

type Size = Pick<Parameters, 'vertices' | 'edges'>;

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
