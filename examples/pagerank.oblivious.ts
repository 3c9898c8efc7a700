// PageRank on the undirected graph: how much of its time a random walker spends at each vertex. Weights are ignored.
import { float, type Context } from 'oblivious-graph-explorer';

export default async function pagerank({ edges, vertices, realVertices, round, setting }: Context) {
  const [rounds, damping] = [setting('rounds', 20), setting('damping', 0.85)];
  // The rank of vertices without edges, which is spread over all. Like `realVertices` it is secret, and only goes into rows.
  let stranded = 0;
  let ranks = await edges
    .group({
      size: vertices,
      fields: ['degree'],
      initial: { degree: 0 },
      by: { u: (edge, u) => u.degree++, v: (edge, v) => v.degree++ },
    })
    .map(['degree', float('rank')], (row) => (row.rank = 1 / realVertices))
    .save('ranks');

  for (let i = 1; i <= rounds; i++) {
    const next = await round(`spread ${i}`, async () => {
      stranded = 0;
      await ranks.numbered('vertex').forEach((row) => {
        if (row.degree === 0 && row.vertex < realVertices) stranded += row.rank;
      });
      const received = await edges
        .map(['u', 'v', float('toU'), float('toV')])
        .join(ranks, { u: (edge, u) => (edge.toV = u.rank / u.degree), v: (edge, v) => (edge.toU = v.rank / v.degree) })
        .group({
          size: vertices,
          fields: [float('sum')],
          initial: { sum: 0 },
          by: { u: (edge, u) => (u.sum += edge.toU), v: (edge, v) => (v.sum += edge.toV) },
        })
        .save('received');
      return ranks
        .zip(received)
        .map(['degree', 'rank'], (row) => (row.rank = (1 - damping + damping * stranded) / realVertices + damping * row.sum))
        .save('ranks');
    });
    await ranks.free();
    ranks = next;
  }
  return ranks.numbered('vertex').map(['vertex', 'rank'], (row) => row.vertex < realVertices);
}
