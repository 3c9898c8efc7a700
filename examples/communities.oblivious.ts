// Label propagation: all at once, each vertex takes the label that is commonest among its neighbours.
import type { Context } from 'oblivious-graph-explorer';

export const usesDirection = true;

export default async function communities({ edges, vertices, realVertices, range, round, setting }: Context) {
  const rounds = setting('rounds', 10, { least: 0, most: 10_000, whole: true });
  // Arcs count in and out, so a mutual neighbour counts twice.
  const seenFrom = (near: 'u' | 'v', far: 'u' | 'v') =>
    edges.map(['vertex', 'label'], (edge) => {
      [edge.vertex, edge.label] = [edge[near], edge[far]];
    });
  const neighbours = await seenFrom('u', 'v').concat(seenFrom('v', 'u')).save('neighbours');
  let labels = await range(vertices, 'community').save('labels');

  for (let i = 1; i <= rounds; i++) {
    const next = await round(`step ${i}`, () =>
      neighbours
        .join(labels, { label: (row, neighbour) => (row.label = neighbour.community) })
        .sort('vertex', 'label')
        .reduceBy(['vertex', 'label'], { fields: ['votes'], initial: { votes: 0 }, step: (_, total) => total.votes++ })
        .group({
          size: vertices,
          fields: ['community', 'most'],
          by: {
            vertex({ label, votes }, best) {
              // A tie goes to the vertex that comes first.
              if (votes > best.most || (votes === best.most && label < best.community)) [best.community, best.most] = [label, votes];
            },
          },
        })
        .counted('vertex')
        .map(['community'], (row) => {
          if (row.most < 0) row.community = row.vertex;
        })
        .save('labels'),
    );
    await labels.free();
    labels = next;
  }
  return labels.numbered('vertex').filter((row) => row.vertex < realVertices);
}
