// The local clustering coefficient: of the arcs that could join a vertex's neighbours, the share that do.
import { float, type Context } from 'oblivious-graph-explorer';

export const usesDirection = true;

export default async function clustering({ edges, directed, vertices, realVertices, triangles }: Context) {
  // One row for each pair of neighbours, with the number of arcs between them. An undirected edge is two.
  const pairs = edges
    .map(['u', 'v', 'way'], (edge) => {
      edge.way = !directed ? 3 : edge.u < edge.v ? 1 : 2;
      if (edge.u > edge.v) [edge.u, edge.v] = [edge.v, edge.u];
    })
    .sort('u', 'v')
    .reduceBy(['u', 'v'], { fields: ['ways'], initial: { ways: 0 }, step: (edge, pair) => (pair.ways |= edge.way) })
    .map(['u', 'v', 'arcs'], (pair) => (pair.arcs = pair.ways === 3 ? 2 : 1));

  // For each end, what counts is the side of the triangle that lies opposite.
  const counted = await triangles(pairs, {
    fields: ['found', 'oppositeU', 'oppositeV'],
    visit(pair, atU, atV) {
      pair.found++;
      pair.oppositeU += atV.arcs;
      pair.oppositeV += atU.arcs;
    },
  });

  // Each triangle at a vertex is found on both of its edges there.
  const add = (vertex: Record<'degree' | 'triangles' | 'closed', number>, found: number, opposite: number) => {
    vertex.degree++;
    vertex.triangles += found / 2;
    vertex.closed += opposite / 2;
  };
  return counted
    .group({
      size: vertices,
      fields: ['degree', float('triangles'), float('closed')],
      initial: { degree: 0, triangles: 0, closed: 0 },
      by: { u: (pair, u) => add(u, pair.found, pair.oppositeU), v: (pair, v) => add(v, pair.found, pair.oppositeV) },
    })
    .counted('vertex')
    .map(['vertex', float('coefficient'), 'triangles'], (row) => {
      row.coefficient = row.degree < 2 ? 0 : row.closed / (row.degree * (row.degree - 1));
      return row.vertex < realVertices;
    });
}
