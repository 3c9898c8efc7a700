// Bellman-Ford: the distance from a private source to each vertex, and the last edge of a shortest path to it.
import { float, type Context, type Row } from 'oblivious-graph-explorer';

export default async function shortestPaths({ edges, vertices, realVertices, source, range, round, setting, fail }: Context) {
  // A path has fewer edges than the graph has vertices. With a lower bound, only paths of so many edges count.
  const rounds = setting('rounds', vertices - 1);
  // A throw would stop the scan at the bad edge, and Bob would see where. `fail` waits for the end of the run.
  await edges.forEach((edge) => edge.weight < 0 && fail('A negative edge can be walked back and forth, so no path is shortest.'));
  let best = await range(vertices, 'vertex')
    .map([float('distance'), 'edge'], (row) => (row.distance = row.vertex === source ? 0 : Infinity))
    .save('distances');

  for (let i = 1; i <= rounds; i++) {
    const next = await round(`relax ${i}`, async () => {
      const offers = await edges
        .map(['u', 'v', 'id', 'weight', float('toU'), float('toV')])
        .join(best, {
          u: (edge, u) => (edge.toV = u.distance + edge.weight),
          v: (edge, v) => (edge.toU = v.distance + edge.weight),
        })
        .group({
          size: vertices,
          fields: [float('offer'), 'via'],
          initial: { offer: Infinity },
          by: { u: (edge, u) => keepBetter(u, edge.toU, edge.id), v: (edge, v) => keepBetter(v, edge.toV, edge.id) },
        })
        .save('offers');
      return best
        .zip(offers)
        .map(['distance', 'edge'], (row) => {
          if (row.offer < row.distance) [row.distance, row.edge] = [row.offer, row.via];
        })
        .save('distances');
    });
    await best.free();
    best = next;
  }
  return best.numbered('vertex').filter((row) => row.vertex < realVertices);
}

function keepBetter(vertex: Row<'offer' | 'via'>, offer: number, id: number) {
  if (offer < vertex.offer || (offer === vertex.offer && id < vertex.via)) [vertex.offer, vertex.via] = [offer, id];
}
