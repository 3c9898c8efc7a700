/** The part of a stored graph that comes down with the first rows of a result, as a graph that a panel can draw. */
import type { VertexName } from '../base/graph';
import { count, counted } from '../base/wording';
import type { WeightedEdge } from '../graphs/edge-table';
import type { Row } from '../primitives/layout';
import type { OpenGraph, Part } from '../runs/input-graph';
import type { Run } from '../runs/run';
import type { StoredArrays } from './stored-arrays';

/**
 * Every scan goes on to its end, however early its rows were found.
 * @param otherEdges how many edges among the rows' vertices to fetch besides the rows' own. Absent to fetch no edge.
 */
export async function fetchPart(
  stored: StoredArrays,
  {
    vertices,
    directed,
    otherEdges,
  }: { readonly vertices: number; readonly directed: boolean; readonly otherEdges?: number },
  rows: Parameters<OpenGraph['partFor']>[0],
  mentioned: readonly number[],
): Promise<Part> {
  const all = [...rows];
  const [shown, marked] = [new Set(all.flatMap((row) => row.vertices)), new Set(all.map((row) => row.edge))];
  const edges: Row<WeightedEdge>[] = [];
  if (otherEdges !== undefined) {
    let room = otherEdges;
    await stored.session.round('download', () =>
      stored.edges().forEach(({ u, v, id, weight }) => {
        if (marked.has(id) || (shown.has(u) && shown.has(v) && room-- > 0)) edges.push({ u, v, id, weight });
      }),
    );
  }
  for (const vertex of [...mentioned, ...edges.flatMap(({ u, v }) => [u, v])]) shown.add(vertex);

  const [names, places]: [VertexName[], Map<number, number>] = [[], new Map()];
  await stored.eachName(vertices, (read, vertex) => shown.has(vertex) && places.set(vertex, names.push(read()) - 1));
  const edgePlaces = new Map(edges.map(({ id }, place) => [id, place]));
  const graph = {
    names: names.map(({ name }) => name),
    labels: names.map((name) => name.shown),
    directed,
    sources: Int32Array.from(edges, ({ u }) => places.get(u) ?? 0),
    targets: Int32Array.from(edges, ({ v }) => places.get(v) ?? 0),
    weights: Float64Array.from(edges, ({ weight }) => weight),
  };
  return { graph, isWhole: false, vertexAt: (vertex) => places.get(vertex), edgeAt: (edge) => edgePlaces.get(edge) };
}

/** What came down, and what was left at `place`. Undefined if the run has no answer. */
export function describePart({ answer, graph, input: { reading } }: Run, place: string): string | undefined {
  if (!answer) return undefined;
  const [{ length, total }, vertices, edges] = [answer.table, graph.names.length, graph.sources.length];
  const share = (part: number, all: number, noun: string, plural?: string): string =>
    `${part < all ? `${count(part)} of ` : all > 1 ? 'all ' : ''}${counted(all, noun, plural)}`;
  const fetched = [
    `${length < total ? 'the first ' : ''}${share(length, total, 'row')} of the result`,
    `${share(vertices, reading.vertices, 'vertex', 'vertices')} and ${share(edges, reading.edges, 'edge')}`,
  ];
  const isAll = length === total && vertices === reading.vertices && edges === reading.edges;
  const left = isAll ? 'The graph stays' : 'The rest of the graph was left';
  const more = length < total ? ' Export… runs again, and streams the whole result to a file.' : '';
  return `This shows ${fetched.join(', with ')}. ${left} on the server, at ${place}.${more}`;
}
