import type * as Api from './algorithm-api';
import type { Algorithm } from '../catalog/algorithm';
import type { Answer } from '../catalog/answer';
import { UserError } from '../base/errors';
import { labelsOf, type Graph } from '../base/graph';
import type { ServerGraph } from '../graphs/edge-table';
import { BlockArray } from '../primitives/block-array';
import type { Row } from '../primitives/layout';
import { range, Rows } from '../primitives/table';
import type { RoundName } from '../trace/round-names';
import { counted } from '../base/wording';

/** A user's function as an entry of the catalog. `load` is called for each run, so that no state passes between runs. */
export function customAlgorithm(name: string, load: () => Api.Algorithm): Algorithm {
  return {
    name,
    title: name,
    summary: 'Your own algorithm.',
    nature: 'unknown',
    needs: [],
    weighted: true,
    async run(uploaded, { session, graph }) {
      const result: unknown = await load()(contextFor(uploaded));
      if (result === undefined) return () => answer(graph, [], []);
      if (!(result instanceof Rows)) throw new UserError('An algorithm must return rows, a table, or nothing.');
      const rows: Row[] = [];
      const fields = result.layout.names;
      await session.round('download', () =>
        result.forEach((row) => rows.push(Object.fromEntries(fields.map((field) => [field, row[field]])))),
      );
      return () => answer(graph, fields, rows);
    },
  };
}

function contextFor({ edges, vertices }: ServerGraph<'weight'>): Api.Context {
  const { session } = edges;
  return {
    edges,
    vertices,
    block: session.block,
    memory: session.memory,
    range: (length, field) => range(session, length, field),
    array: <F extends string>(rows: Api.Rows<F>, name: string) => BlockArray.from(rows as Rows<F>, name),
    round: (name, work) => session.round(String(name) as RoundName, work),
    random: (limit) => Math.floor((session.coins() / 2 ** 32) * limit),
    fail: (cause) => session.fail(String(cause)),
  };
}

function answer(graph: Graph, fields: readonly string[], rows: readonly Row[]): Answer {
  const by = (key: string): Map<number, Row> => new Map(fields.includes(key) ? rows.map((row) => [row[key], row]) : []);
  const [ofEdge, ofVertex] = [by('id'), by('vertex')];
  const others = fields.filter((field) => field !== 'id' && field !== 'vertex');
  const about = (row?: Row): string =>
    row ? `In the result${others.map((field) => `, ${field} ${row[field]}`).join('')}.` : 'Not in the result.';
  const columns = (of: Map<number, Row>, length: number): Record<string, (number | null)[]> =>
    Object.fromEntries(
      (of.size > 0 ? others : []).map((field) => [field, Array.from({ length }, (_, i) => of.get(i)?.[field] ?? null)]),
    );
  const within = (index: number | undefined, length: number): number | undefined =>
    index !== undefined && index >= 0 && index < length ? index : undefined;
  return {
    headline: counted(rows.length, 'row'),
    result: () => ({ rows }),
    table: {
      columns: fields,
      length: rows.length,
      row: (i) => ({
        cells: fields.map((field) => (field === 'vertex' ? (labelsOf(graph)[rows[i].vertex] ?? null) : rows[i][field])),
        edge: within(rows[i].id, graph.sources.length),
        vertex: within(rows[i].vertex, graph.names.length),
      }),
    },
    attributes: () => ({
      edges: columns(ofEdge, graph.sources.length),
      vertices: columns(ofVertex, graph.names.length),
    }),
    aboutEdge: (edge) => ({ text: about(ofEdge.get(edge)) }),
    aboutVertex: (vertex) => ({ text: about(ofVertex.get(vertex)) }),
    picture: () => ({
      legend: [
        ...(ofEdge.size > 0 ? ([{ text: 'in the result', edge: { stroke: 'bold' } }] as const) : []),
        ...(ofVertex.size > 0 && others.length > 0 ? [{ text: `(n): ${others[0]}` }] : []),
      ],
      layout:
        ofEdge.size > 0 ? { name: 'result', shape: { kind: 'edges', has: (edge) => ofEdge.has(edge) } } : undefined,
      stages: [],
      paint: () => ({
        vertex(vertex) {
          const row = ofVertex.get(vertex);
          return row ? { group: 0, badge: others.length > 0 ? `(${row[others[0]]})` : undefined } : {};
        },
        edge: (edge) => ({ stroke: ofEdge.has(edge) ? 'bold' : ofEdge.size > 0 ? 'faint' : 'plain' }),
      }),
    }),
  };
}
