import fc from 'fast-check';
import type { Graph } from '../../src/engine/base/graph';
import { Random } from '../../src/engine/random/random';
import { randomGraph, type GraphSpec } from '../../src/engine/random/shapes';

/** From text such as `a-b 1, b-c 2, d`. */
export function graphOf(text: string): Graph {
  const names: string[] = [];
  const number = (name: string) => (names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
  const edges = text.split(', ').flatMap((item) => {
    const [ends, weight = '1'] = item.split(' ');
    const [u, v] = ends.split('-').map(number);
    return v === undefined ? [] : [[u, v, Number(weight)]];
  });
  return fromEdges(names, edges);
}

export function fromEdges(names: string[], edges: number[][]): Graph {
  return {
    names,
    sources: Int32Array.from(edges, ([u]) => u),
    targets: Int32Array.from(edges, ([, v]) => v),
    weights: Float64Array.from(edges, ([, , weight = 1]) => weight),
  };
}

export const numbered = (vertices: number) => Array.from({ length: vertices }, (_, v) => `${v}`);

export const generate = (spec: GraphSpec, seed = 1) => randomGraph(spec, new Random(seed));

/** Multigraphs with isolated vertices, ties, and zero and negative weights. */
export const anyGraphs = (maxVertices: number) =>
  fc
    .tuple(
      fc.integer({ min: 1, max: maxVertices }),
      fc.array(
        fc.tuple(
          fc.nat(),
          fc.nat(),
          fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double({ min: -9, max: 9, noNaN: true })),
        ),
        {
          maxLength: 3 * maxVertices,
          size: 'max',
        },
      ),
    )
    .map(([n, edges]) =>
      fromEdges(
        numbered(n),
        edges.map(([u, v, weight]) => [u % n, v % n, weight]).filter(([u, v]) => u !== v),
      ),
    );

/** Biconnected graphs grown ear by ear, so that most have no Hamiltonian cycle. */
export function grownFromEars(vertices: number, chords: number, seed: number): Graph {
  const random = new Random(seed);
  const edges = [[0, 1]];
  for (let size = 2; size < vertices || chords-- > 0;) {
    let at = random.below(size);
    const end = (at + 1 + random.below(size - 1)) % size;
    for (let inner = random.below(4); inner > 0 && size < vertices; inner--) edges.push([at, (at = size++)]);
    edges.push([at, end]);
  }
  const rename = random.permutation(vertices);
  return fromEdges(
    numbered(vertices),
    Array.from(random.permutation(edges.length), (i) => edges[i].map((v) => rename[v])),
  );
}
