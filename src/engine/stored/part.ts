/** The part of a stored graph that came down with the first rows of a result, as a graph that a panel can draw. */
import { count, counted } from '../base/wording';
import type { Answer, Fact } from '../catalog/answer';
import type { Run } from '../runs/run';
import { placeOf, type Description } from './ograph';
import type { Preview } from './preview';
import type { StoredRun } from './run';

/** Its vertices and edges are numbered afresh. */
export function partAsRun(run: StoredRun): Run {
  const { answer, chosen, names } = run;
  const edges = answer?.edges ?? [];
  const [vertexAt, edgeAt] = [placesOf([...names.keys()]), placesOf(edges.map(({ id }) => id))];
  const at = (vertex: number): number => vertexAt.get(vertex) ?? 0;
  const graph = {
    names: [...names.values()].map(({ name }) => name),
    labels: [...names.values()].map(({ shown }) => shown),
    sources: Int32Array.from(edges, ({ u }) => at(u)),
    targets: Int32Array.from(edges, ({ v }) => at(v)),
    weights: Float64Array.from(edges, ({ weight }) => weight),
  };
  const ends = { source: at(chosen.ends.source), sink: at(chosen.ends.sink), edge: 0 };
  return {
    ...run,
    graph,
    chosen: { root: at(chosen.root), ends, pairs: graph },
    answer: answer && answerOf(answer, vertexAt, edgeAt),
  };
}

const placesOf = (ids: readonly number[]): Map<number, number> => new Map(ids.map((id, place) => [id, place]));

function answerOf(
  { headline, columns, rows, length, legend }: NonNullable<StoredRun['answer']>,
  vertexAt: ReadonlyMap<number, number>,
  edgeAt: ReadonlyMap<number, number>,
): Answer {
  const ofVertex = new Map(rows.map((row) => [row.vertex && vertexAt.get(row.vertex.id), row]));
  const ofEdge = new Map(rows.map((row) => [row.edge && edgeAt.get(row.edge.id), row]));
  const marksEdges = [...ofEdge.keys()].some((edge) => edge !== undefined);
  const about = (row?: Preview['rows'][number]): Fact => ({
    text: row
      ? `In the result: ${columns.map((column, i) => `${column} ${row.cells[i] ?? '–'}`).join(', ')}.`
      : `It has no row of its own ${rows.length < length ? 'among those that were fetched' : 'in the result'}.`,
  });
  const notHeld = (): never => {
    throw new Error('The result of a stored graph can only be streamed, to a file on disk.');
  };
  return {
    headline,
    result: notHeld,
    attributes: notHeld,
    table: {
      columns,
      length: rows.length,
      row(index) {
        const { cells, edge, vertex } = rows[index];
        const ofRow = vertex && vertexAt.get(vertex.id);
        return ofRow === undefined ? { cells, edge: edge && edgeAt.get(edge.id) } : { cells, vertex: ofRow };
      },
    },
    aboutEdge: (edge) => about(ofEdge.get(edge)),
    aboutVertex: (vertex) => about(ofVertex.get(vertex)),
    picture: () => ({
      legend: marksEdges ? [...legend, { text: 'other', edge: { stroke: 'faint' } }] : legend,
      stages: [],
      paint: () => ({
        vertex: (vertex) => ofVertex.get(vertex)?.vertex?.style ?? {},
        edge: (edge) => ofEdge.get(edge)?.edge?.style ?? { stroke: marksEdges ? 'faint' : 'plain' },
      }),
    }),
  };
}

/** What came down, and what did not. */
export function describePart({ rows, length, names, edges }: Preview, stored: Description): string {
  const { graph } = stored;
  const share = (part: number, all: number, noun: string, plural?: string): string =>
    `${part < all ? `${count(part)} of ` : all > 1 ? 'all ' : ''}${counted(all, noun, plural)}`;
  const fetched = [
    `${rows.length < length ? 'the first ' : ''}${share(rows.length, length, 'row')} of the result`,
    `${share(names.size, graph.vertices, 'vertex', 'vertices')} and ${share(edges.length, graph.edges, 'edge')}`,
  ];
  const isAll = rows.length === length && names.size >= graph.vertices && edges.length === graph.edges;
  const left = isAll ? 'The graph stays' : 'The rest of the graph was left';
  const more = rows.length < length ? ' Export… runs again, and streams the whole result to a file.' : '';
  return `This shows ${fetched.join(', with ')}. ${left} on the server, at ${placeOf(stored)}.${more}`;
}
