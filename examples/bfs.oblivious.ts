// Breadth-first search: the hops from a private source to each vertex, and an edge that it is reached by.
import { NONE, type Context, type Row } from 'oblivious-graph-explorer';

export default async function bfs({ edges, vertices, realVertices, source, range, round, setting }: Context) {
  // Stopping when nothing changes would tell Bob the graph's depth. A lower public bound saves time; NONE is beyond it.
  const rounds = setting('rounds', vertices - 1);
  let reached = await range(vertices, 'vertex')
    .map(['hops', 'edge'], (row) => (row.hops = row.vertex === source ? 0 : NONE))
    .save('reached');

  for (let hops = 1; hops <= rounds; hops++) {
    const offer = (arc: Row<'id'>, fromHops: number, vertex: Row<'via'>) => {
      if (fromHops === hops - 1 && (vertex.via === NONE || arc.id < vertex.via)) vertex.via = arc.id;
    };
    const next = await round(`hop ${hops}`, async () => {
      // Each edge learns how far its ends are, and offers itself to the other end.
      const offers = await edges
        .map(['u', 'v', 'id', 'atU', 'atV'])
        .join(reached, { u: (edge, u) => (edge.atU = u.hops), v: (edge, v) => (edge.atV = v.hops) })
        .group({
          size: vertices,
          fields: ['via'],
          by: { u: (edge, u) => offer(edge, edge.atV, u), v: (edge, v) => offer(edge, edge.atU, v) },
        })
        .save('offers');
      return reached
        .zip(offers)
        .map(['hops', 'edge'], (row) => {
          if (row.hops === NONE && row.via !== NONE) [row.hops, row.edge] = [hops, row.via];
        })
        .save('reached');
    });
    await reached.free();
    reached = next;
  }
  return reached.numbered('vertex').filter((row) => row.vertex < realVertices);
}
