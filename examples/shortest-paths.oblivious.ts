// Bellman-Ford: the distance from a private source to each vertex, and the last step of a shortest path to it.
import { float, type Context } from 'oblivious-graph-explorer';

export const usesDirection = true;

export default async function shortestPaths({ edges, vertices, realVertices, source, range, links, settle, fail }: Context) {
  // A throw would stop the scan at the bad edge, and Bob would see where. `fail` waits for the end of the run.
  const arcs = await links(
    edges.update((edge) => {
      if (edge.weight < 0) fail('A negative edge may be walked again and again, so no path is surely shortest.');
    }),
  );
  const start = range(vertices, 'vertex').map([float('distance'), 'parent', 'edge'], (row) => {
    row.distance = row.vertex === source ? 0 : Infinity;
  });

  // After k rounds, the paths of at most k edges count.
  const best = await settle(start, async (known, changed) => {
    const offers = await arcs.send(known, {
      fields: [float('offer'), 'from', 'via'],
      initial: { offer: Infinity },
      receive(sender, least, { u, id, weight }) {
        const offer = sender.distance + weight;
        if (offer > least.offer || (offer === least.offer && id > least.via)) return;
        least.offer = offer;
        least.from = u;
        least.via = id;
      },
    });
    return known.zip(offers).map(['distance', 'parent', 'edge'], (row) => {
      if (row.offer >= row.distance) return;
      [row.distance, row.parent, row.edge] = [row.offer, row.from, row.via];
      changed();
    });
  });
  return best.numbered('vertex').filter((row) => row.vertex < realVertices);
}
