import type * as Api from '../catalog/context/algorithm-api';
import type { Algorithm } from '../catalog/algorithm';
import { UserError } from '../base/errors';
import { decimal } from '../base/wording';
import type { Session } from '../primitives/session';
import { Rows } from '../primitives/table';
import { contextFor } from '../catalog/context/context';
import { takeRows } from './rows-result';

/**
 * A user's function as an entry of the catalog. `load` is called for each run, so that no state passes between runs.
 * @param guard is put around all that may run the user's code.
 */
export function customAlgorithm(
  name: string,
  load: () => Api.Algorithm,
  guard: <T>(work: () => Promise<T>, session: Session) => Promise<T> = (work) => work(),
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
        const result: unknown = await load()(contextFor(graph, input));
        if (result instanceof Rows) return await takeRows(result, input);
        if (result !== undefined && typeof result !== 'number')
          throw new UserError('An algorithm must return rows, a table, a number, or nothing.');
        // Whether there is a number may be private, so it takes the same steps as nothing does.
        const arrange = await takeRows(undefined, input);
        return async () => ({
          ...(await arrange()),
          ...(result !== undefined && { headline: decimal(result), figures: { value: result } }),
        });
      }, input.session),
  };
}
