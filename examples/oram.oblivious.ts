// Counts the edges at each vertex as an ordinary program would, at secret indices. The ORAM hides them, at a price:
// compare its I/Os with those of degrees.oblivious.ts. With M of 256 or more it is Path ORAM, and with too little it scans.
import { NONE, type Context } from 'oblivious-graph-explorer';

export default async function degreesOverOram({ edges, vertices, range, array, oram }: Context) {
  const list = await array(edges, 'edge list');
  const zeros = range(vertices, 'vertex').map(['vertex', 'degree'], (row) => (row.degree = 0));
  const counts = await oram(zeros, 'degrees');
  for (let id = 0; id < list.length; id++) {
    const edge = await list.get(id);
    // The number of accesses is public, so padding makes them too, at an index that is out of range.
    for (const vertex of [edge?.u ?? NONE, edge?.v ?? NONE]) {
      const count = await counts.get(vertex);
      await counts.set(vertex, { vertex, degree: (count?.degree ?? 0) + 1 });
    }
  }
  return counts.save('degrees');
}
