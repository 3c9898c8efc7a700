// PageRank: how much of its time a random walker spends at each vertex. Weights are ignored.
import { float, type Context } from 'oblivious-graph-explorer';

export const usesDirection = true;

export default async function pagerank({ edges, directed, vertices, realVertices, links, round, setting }: Context) {
  const rounds = setting('rounds', 20, { least: 0, most: 10_000, whole: true });
  const damping = setting('damping', 0.85, { least: 0, most: 1 });
  const arcs = await links(edges.map(['u', 'v']));
  const waysOut = await edges
    .map(['u', 'v'])
    .group({
      size: vertices,
      fields: ['degree'],
      initial: { degree: 0 },
      by: { u: (_, u) => u.degree++, v: (_, v) => (v.degree += directed ? 0 : 1) },
    })
    .counted('vertex')
    .map(['degree'], (row) => row.vertex < realVertices)
    .save('degrees');

  // Like `realVertices` these two are secret, and only ever go into rows.
  let [everywhere, stranded] = [1 / realVertices, 0];
  let received = await waysOut.map([float('sum')], (row) => (row.sum = 0)).save('received');
  const ranks = () => waysOut.zip(received).with([float('rank')], (row) => (row.rank = everywhere + damping * row.sum));

  for (let i = 1; i <= rounds; i++) {
    const next = await round(`step ${i}`, async () => {
      const shares = ranks().map([float('share')], (row) => {
        if (row.degree === 0) stranded += row.rank;
        else row.share = row.rank / row.degree;
      });
      return arcs.send(await shares.save('shares'), {
        fields: [float('sum')],
        initial: { sum: 0 },
        receive: (sender, inbox) => (inbox.sum += sender.share),
      });
    });
    // The rank of vertices with no way out is spread over all.
    [everywhere, stranded] = [(1 - damping + damping * stranded) / realVertices, 0];
    await received.free();
    received = next;
  }
  return ranks().counted('vertex').map(['vertex', 'rank']);
}
