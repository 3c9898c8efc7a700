import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from '../src/engine/base/graph';
import { asEdgeList } from '../src/engine/formats/write';
import { Random } from '../src/engine/random/random';
import { randomGraph } from '../src/engine/random/shapes';
import { tunedKruskal } from './tuned-kruskal';

/** Random and biconnected, and the same every time. */
export function graphOf(vertices: number, edges: number): Graph {
  return randomGraph({ shape: 'biconnected', vertices, edges, shuffle: true }, new Random(edges));
}

/** Sedgewick and Wayne's mediumEWG if GRAPH_CORPUS names a folder that has it, or else a random graph of its size. */
export function mediumGraph(): { name: string; text: string } {
  const corpus = process.env.GRAPH_CORPUS;
  if (corpus) return { name: 'mediumEWG', text: readFileSync(join(corpus, 'mediumEWG.txt'), 'utf8') };
  return { name: '1,273 edges', text: asEdgeList(graphOf(250, 1273)) };
}

/** `headline` is that of a spanning forest's answer. */
export function checkWeight(headline: string | undefined, graph: Graph): void {
  const [weight, expected] = [Number(/weight (\S+)/.exec(headline ?? '')?.[1]), tunedKruskal(graph)];
  assert.ok(Math.abs(weight - expected) <= 1e-9 * expected, `${headline} is not weight ${expected}`);
}
