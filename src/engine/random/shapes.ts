import { UserError } from '../base/errors';
import type { Graph } from '../base/graph';
import type { Random } from './random';

/** Offers an edge to the graph being built, and says whether more are wanted. */
type Add = (u: number, v: number) => boolean;
type Build = (vertices: number, add: Add, random: Random) => void;

function tree(vertices: number, add: Add, random: Random): void {
  for (let v = 1; v < vertices && add(random.below(v), v); v++);
}

function path(vertices: number, add: Add): void {
  for (let v = 1; v < vertices && add(v - 1, v); v++);
}

function cycle(vertices: number, add: Add): void {
  path(vertices, add);
  if (vertices > 2) add(vertices - 1, 0);
}

/** Random pairs for as long as they are wanted, or until new ones are hard to find. */
function scatter(vertices: number, add: Add, random: Random, first = 0): void {
  const pick = (): number => first + random.below(vertices - first);
  for (let tries = 8 * (vertices - first) ** 2; tries > 0 && add(pick(), pick()); tries--);
}

/** Chords of the cycle that do not cross, from a random triangulation of it. */
function chords(vertices: number, add: Add, random: Random): void {
  const sides = [[0, vertices - 1]];
  for (const [from, to] of sides) {
    if (to - from < 2) continue;
    if (!add(from, to)) return;
    const apex = from + 1 + random.below(to - from - 1);
    sides.push([from, apex], [apex, to]);
  }
}

function grid(vertices: number, add: Add): number {
  const width = Math.ceil(Math.sqrt(vertices));
  for (let v = 1; v < vertices; v++) add(v % width ? v - 1 : v - width, v);
  for (let v = width; v < vertices; v++) add(v - width, v);
  return width;
}

const sequence =
  (...builds: Build[]): Build =>
  (...args) =>
    builds.forEach((build) => build(...args));

/** Each offers the edges that matter most to its shape first. */
const SHAPES = {
  random: sequence(tree, scatter),
  biconnected: sequence(cycle, scatter),
  tree,
  path,
  cycle,
  grid,
  star: (vertices, add) => {
    for (let v = 1; v < vertices && add(0, v); v++);
  },
  planar: (vertices, add, random) => {
    const width = grid(vertices, add);
    for (const v of random.permutation(vertices)) {
      if (v < width || v % width === 0) continue;
      if (random.below(2)) add(v - width - 1, v);
      else add(v - width, v - 1);
    }
  },
  outerplanar: sequence(cycle, chords),
  'planar biconnected': sequence(cycle, chords, chords),
  /** A clique on as few vertices as the edges need. */
  'dense core': (vertices, add) => {
    for (let v = 1; v < vertices; v++) for (let u = 0; u < v; u++) if (!add(u, v)) return;
  },
  disconnected: (vertices, add, random) => {
    const half = vertices >> 1;
    tree(half, add, random);
    scatter(vertices, add, random, half);
  },
} satisfies Record<string, Build>;

export type Shape = keyof typeof SHAPES;

const WEIGHTINGS = {
  random: (_, random) => (1 + random.below(99_999)) / 1000,
  equal: () => 1,
  tied: (_, random) => random.below(3) - 1,
  sorted: (edge) => edge + 1,
  reversed: (edge) => -edge,
} satisfies Record<string, (edge: number, random: Random) => number>;

export type Weighting = keyof typeof WEIGHTINGS;

export interface GraphSpec {
  readonly shape: Shape;
  readonly vertices: number;
  /** Exactly so many, with parallel edges if the shape has too few. By default, all that the shape has. */
  readonly edges?: number;
  readonly weights?: Weighting;
  /** Whether to renumber the vertices and reorder the edges at random. */
  readonly shuffle?: boolean;
}

export function randomGraph({ shape, vertices, edges, weights = 'random', shuffle }: GraphSpec, random: Random): Graph {
  const wanted = edges ?? (['random', 'biconnected'].includes(shape) ? 2 * vertices : 3 * vertices);
  const sources = new Int32Array(wanted);
  const targets = new Int32Array(wanted);
  const seen = new Set<number>();
  let length = 0;
  const add: Add = (u, v) => {
    const pair = Math.min(u, v) * vertices + Math.max(u, v);
    if (length < wanted && u !== v && seen.size < seen.add(pair).size) {
      sources[length] = u;
      targets[length++] = v;
    }
    return length < wanted;
  };
  (SHAPES[shape] as Build)(vertices, add, random);
  if (edges && vertices < 2) throw new UserError('A graph with an edge needs at least two vertices.');
  if (edges && length === 0) add(0, 1);
  for (const distinct = length; length < (edges ?? 0); length++) {
    const copied = random.below(distinct);
    sources[length] = sources[copied];
    targets[length] = targets[copied];
  }

  const arrangement = (size: number): Int32Array =>
    shuffle ? random.permutation(size) : Int32Array.from({ length: size }, (_, i) => i);
  const [vertexAt, order] = [arrangement(vertices), arrangement(length)];
  return {
    names: Array.from({ length: vertices }, (_, vertex) => String(vertex)),
    sources: order.map((edge) => vertexAt[sources[edge]]),
    targets: order.map((edge) => vertexAt[targets[edge]]),
    weights: Float64Array.from(order, (_, edge) => WEIGHTINGS[weights](edge, random)),
  };
}
