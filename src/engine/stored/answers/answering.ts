import { UserError } from '../../base/errors';
import type { Algorithm } from '../../catalog/algorithm';
import type { Answering } from '../answer';
import { biconnected, ears, stNumbering } from './biconnectivity';
import { components, mst, sort } from './forests';
import { own } from './own';
import { lca, tree } from './trees';

const BY_NAME = new Map(
  Object.entries({ mst, components, tree, lca, biconnected, ears, 'st-numbering': stNumbering, sort }),
);

/** How an algorithm runs on a stored graph. Refuses a baseline. */
export function answeringOf({ name, withRows }: Algorithm): Answering {
  const found = withRows ? own(withRows) : BY_NAME.get(name);
  if (found) return found;
  throw new UserError(
    `${name} is a baseline, which collects its result in the client, and so runs on a graph file only. ` +
      `On a stored graph, run ${[...BY_NAME.keys()].join(', ')} or your own algorithm.`,
  );
}
