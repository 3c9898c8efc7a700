import type * as Api from './algorithm-api';
import type { Algorithm } from '../catalog/algorithm';
import { UserError } from '../base/errors';
import type { Row } from '../primitives/layout';
import { Rows } from '../primitives/table';
import { contextFor } from './context';
import { rowsAnswer } from './rows-answer';

/** A user's function as an entry of the catalog. `load` is called for each run, so that no state passes between runs. */
export function customAlgorithm(name: string, load: () => Api.Algorithm): Algorithm {
  return {
    name,
    title: name,
    summary: 'Your own algorithm.',
    nature: 'unknown',
    needs: ['vertices'],
    weighted: true,
    async run(uploaded, input) {
      const { session, graph } = input;
      const result: unknown = await load()(contextFor(uploaded, input));
      if (result === undefined) return () => rowsAnswer(graph, [], []);
      if (!(result instanceof Rows)) throw new UserError('An algorithm must return rows, a table, or nothing.');
      const rows: Row[] = [];
      const fields = result.layout.names;
      await session.round('download', () =>
        result.forEach((row) => rows.push(Object.fromEntries(fields.map((field) => [field, row[field]])))),
      );
      return () => rowsAnswer(graph, fields, rows);
    },
  };
}
