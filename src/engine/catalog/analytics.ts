/** What the analytics share. Each runs its example, as a user's file would be run, and has a row for each vertex. */
import type { Cell } from '../base/csv-cell';
import { NONE, type Row } from '../primitives/layout';
import type { Rows, Table } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import type * as Api from './context/algorithm-api';
import { contextFor } from './context/context';
import { columns, list, markedRows, type Cells, type MarkedRows, type Result } from './result';
import { marks } from './result-tables';

/** @param describe makes the result from a table that has row `i` for vertex `i`. */
export function runExample<F extends string>(
  example: (context: Api.Context) => Promise<Api.Rows<F | 'vertex'>>,
  fields: readonly F[],
  describe: (rows: Table<F | 'vertex'>, input: Input) => Promise<Result>,
): Algorithm['run'] {
  return async (graph, input) => {
    const rows = (await example(contextFor(graph, input))) as unknown as Rows<F | 'vertex'>;
    const taken = await input.take<F | 'vertex'>(rows, ['vertex', ...fields]);
    return () => describe(taken, input);
  };
}

type Look<F extends string> = Pick<MarkedRows<F | 'vertex'>, 'legend' | 'value' | 'mark'>;

/** @param named the other fields that hold vertices. */
export function byVertexResult<F extends string>(
  rows: Table<F | 'vertex'>,
  cells: Cells<F>,
  look: Look<F>,
  named: F[] = [],
): Omit<Result, 'headline'> {
  const makers = Object.entries(cells);
  const listing = { rows, named: ['vertex' as const, ...named] };
  return {
    table: markedRows<F | 'vertex'>({
      ...listing,
      ...look,
      columns: { vertex: (_, name) => name('vertex'), ...cells },
    }),
    json: () => ({
      vertices: list<F | 'vertex'>({
        ...listing,
        items: (row, name) => [
          { id: name('vertex'), ...Object.fromEntries(makers.map(([key, cell]) => [key, cell(row, name)])) },
        ],
      }),
    }),
    vertexColumns: async () => columns<F>(rows, cells, named),
  };
}

export const markVertex = ({ vertex }: Row<'vertex'>): ReturnType<MarkedRows['mark']> => ({
  vertex: { id: vertex, style: {} },
});

const PATH_EDGE = { text: 'last edge of a path', edge: { stroke: 'bold' } } as const;

/** The result of a search from a source. `measure` is null where no path was found. */
export async function pathsResult<F extends string>(
  rows: Table<F | 'vertex' | 'parent' | 'edge'>,
  name: string,
  measure: (row: Row<F>) => number | null,
  headline: (reached: number, farthest: number) => string,
  { parameters }: Input,
): Promise<Result> {
  let [reached, farthest] = [0, 0];
  await rows.forEach((row) => {
    reached += measure(row) === null ? 0 : 1;
    farthest = Math.max(farthest, measure(row) ?? NONE);
  });
  const cells: Cells<F | 'parent'> = { [name]: measure, parent: (_, nameOf): Cell => nameOf('parent') };
  const mark = (row: Row<'vertex' | 'edge'>): ReturnType<MarkedRows['mark']> => ({
    ...markVertex(row),
    edge: { id: row.edge, style: PATH_EDGE.edge },
  });
  return {
    ...byVertexResult<F | 'parent' | 'edge'>(rows, cells, { legend: [PATH_EDGE], mark, value: { name, of: measure } }, [
      'parent',
    ]),
    headline: headline(reached, farthest),
    edgeColumns: async () =>
      columns(await marks<'edge'>(rows, 'edge', parameters.edges), { onPath: (edge) => edge.marked === 1 }),
  };
}
