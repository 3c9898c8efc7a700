import type { Algorithm } from '../catalog/algorithm';
import { attributesAt, type Graph } from '../base/graph';
import type { GraphClass } from '../graphs/graph-class';
import type { Random } from '../random/random';
import { randomGraph, type Shape } from '../random/shapes';

/** The shape of random graph that suits an algorithm and keeps the promise of a class. */
export function twinShape({ wantsBiconnected }: Pick<Algorithm, 'wantsBiconnected'>, graphClass: GraphClass): Shape {
  if (graphClass === 'any') return wantsBiconnected ? 'biconnected' : 'random';
  if (graphClass === 'tree') return 'tree';
  const density = graphClass === 'planar' ? 3 : Number(graphClass.split(':')[1]);
  return density >= 3 ? 'planar biconnected' : density >= 2 ? 'outerplanar' : 'cycle';
}

/** A random graph with the same vertex names and as many edges. */
export function twinOf(graph: Graph, shape: Shape, random: Random): Graph {
  const spec = { shape, vertices: graph.names.length, edges: graph.sources.length, shuffle: true };
  return ofKind(graph, { ...randomGraph(spec, random), names: graph.names, labels: graph.labels }, random);
}

/** `other` with the direction of `model`, and its attributes, each of which has random ones of its values. */
export function ofKind(model: Graph, other: Graph, random: Random): Graph {
  if (!model.directed && !model.attributes) return other;
  const draw = (length: number, from: number): number[] =>
    Array.from({ length: model.attributes ? length : 0 }, () => (from > 0 ? random.below(from) : -1));
  const attributes = attributesAt(
    model,
    draw(other.names.length, model.names.length),
    draw(other.sources.length, model.sources.length),
  );
  return { ...other, directed: model.directed, attributes };
}
