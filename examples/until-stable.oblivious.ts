// Connected components by passing labels along edges. It stops when nothing changes, and says that Bob may know when.
import type { Context, Row } from 'oblivious-graph-explorer';

export default async function untilStable({ edges, vertices, range, round, reveal }: Context) {
  let labels = await range(vertices, 'label').save('labels');
  const lower = (edge: Row<'least'>, vertex: Row<'offer'>) => (vertex.offer = Math.min(vertex.offer, edge.least));
  const learn = (edge: Row<'least'>, end: Row<'label'>) => (edge.least = Math.min(edge.least, end.label));
  let changed: boolean;
  do {
    changed = false;
    labels = await round('spread labels', async () => {
      const offers = await edges
        .map(['u', 'v', 'least'], (edge) => (edge.least = vertices))
        .join(labels, { u: learn, v: learn })
        .group({ size: vertices, fields: ['offer'], initial: { offer: vertices }, by: { u: lower, v: lower } })
        .save('offers');
      return labels
        .zip(offers)
        .map(['label'], (vertex) => {
          changed ||= vertex.offer < vertex.label;
          vertex.label = Math.min(vertex.label, vertex.offer);
        })
        .save('labels');
    });
    // With a plain `changed` here, the check finds a leak. With `reveal`, it proves that nothing else is given away.
  } while (reveal(changed, 'whether any label changed in a round'));
  return labels.numbered('vertex');
}
