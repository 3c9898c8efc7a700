import type * as Api from './algorithm-api';
import type { Algorithm } from '../catalog/algorithm';
import { UserError } from '../base/errors';
import type { Row } from '../primitives/layout';
import type { Session } from '../primitives/session';
import { Rows } from '../primitives/table';
import { contextFor } from './context';
import { rowsAnswer } from './rows-answer';

type WithRows = NonNullable<Algorithm['withRows']>;

/**
 * A user's function as an entry of the catalog. `load` is called for each run, so that no state passes between runs.
 * @param guard is put around all that may run the user's code.
 */
export function customAlgorithm(
  name: string,
  load: () => Api.Algorithm,
  guard: <T>(work: () => Promise<T>, session: Session) => Promise<T> = (work) => work(),
): Algorithm {
  const withRows: WithRows = (uploaded, input, take) =>
    guard(async () => {
      const result: unknown = await load()(contextFor(uploaded, input));
      if (result === undefined || result instanceof Rows) return await take(result);
      throw new UserError('An algorithm must return rows, a table, or nothing.');
    }, input.session);
  return {
    name,
    title: name,
    summary: 'Your own algorithm.',
    nature: 'unknown',
    needs: ['vertices'],
    weighted: true,
    withRows,
    run: (uploaded, { graph, ...input }) =>
      withRows(uploaded, { ...input, realVertices: graph.names.length }, async (result) => {
        if (!result) return () => rowsAnswer(graph, [], []);
        const rows: Row[] = [];
        const fields = result.layout.names;
        await input.session.round('download', () =>
          result.forEach((row) => rows.push(Object.fromEntries(fields.map((field) => [field, row[field]])))),
        );
        return () => rowsAnswer(graph, fields, rows);
      }),
  };
}
