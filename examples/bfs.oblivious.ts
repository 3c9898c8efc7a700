// Breadth-first search: the hops from a private source to each vertex, and the vertex and the edge that it is reached by.
import { NONE, type Context } from 'oblivious-graph-explorer';

export const usesDirection = true;

export default async function bfs({ edges, vertices, realVertices, source, range, links, settle }: Context) {
  const arcs = await links(edges.map(['u', 'v', 'id']));
  const start = range(vertices, 'vertex').map(['hops', 'parent', 'edge'], (row) => {
    if (row.vertex === source) row.hops = 0;
  });

  // Stopping as soon as nothing changes would tell Bob the graph's depth. `settle` makes a public number of rounds.
  const reached = await settle(start, async (known, changed) => {
    const offers = await arcs.send(known, {
      fields: ['offer', 'from', 'via'],
      receive(sender, best, { u, id }) {
        if (sender.hops === NONE || (best.via !== NONE && best.via < id)) return;
        best.offer = sender.hops + 1;
        best.from = u;
        best.via = id;
      },
    });
    return known.zip(offers).map(['hops', 'parent', 'edge'], (row) => {
      if (row.hops !== NONE || row.offer === NONE) return;
      [row.hops, row.parent, row.edge] = [row.offer, row.from, row.via];
      changed();
    });
  });
  return reached.numbered('vertex').filter((row) => row.vertex < realVertices);
}
