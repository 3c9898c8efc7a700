import type * as Api from './algorithm-api';
import type { Algorithm, Use } from '../catalog/algorithm';
import { UserError } from '../base/errors';
import type { Session } from '../primitives/session';
import { Rows } from '../primitives/table';
import { contextFor } from './context';
import { takeRows } from './rows-result';

/**
 * A user's function as an entry of the catalog. `load` is called for each run, so that no state passes between runs.
 * @param guard is put around all that may run the user's code.
 */
export function customAlgorithm(
  name: string,
  load: () => Api.Algorithm,
  guard: <T>(work: () => Promise<T>, session: Session) => Promise<T> = (work) => work(),
  onUse?: (use: Use) => void,
): Algorithm {
  return {
    name,
    title: name,
    summary: 'Your own algorithm.',
    nature: 'unknown',
    needs: ['vertices'],
    weighted: true,
    run: (graph, input) =>
      guard(async () => {
        const result: unknown = await load()(contextFor(graph, input, onUse));
        if (result === undefined || result instanceof Rows) return await takeRows(result, input);
        throw new UserError('An algorithm must return rows, a table, or nothing.');
      }, input.session),
  };
}
