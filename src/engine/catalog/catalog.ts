import type { Algorithm } from './algorithm';
import { bfs } from './bfs';
import { clustering } from './clustering';
import { communities } from './communities';
import { pagerank } from './pagerank';
import { shortestPaths } from './shortest-paths';
import { biconnected } from './biconnected';
import { components } from './components';
import { dfs } from './dfs';
import { ears } from './ears';
import { eulerWalk } from './euler-walk';
import { kruskal } from './kruskal';
import { kruskalOram } from './kruskal-oram';
import { lca } from './lca';
import { mst } from './mst';
import { primMatrix } from './prim-matrix';
import { sort } from './sort';
import { stNumbering } from './st-numbering';
import { tree } from './tree';
import { UserError } from '../base/errors';

/** The commands, the panels, the command line and the tests are all driven from this list. */
export const CATALOG: readonly Algorithm[] = [
  mst,
  components,
  tree,
  lca,
  biconnected,
  ears,
  stNumbering,
  sort,
  bfs,
  shortestPaths,
  pagerank,
  communities,
  clustering,
  kruskal,
  dfs,
  eulerWalk,
  kruskalOram,
  primMatrix,
];

export function algorithmNamed(name: string): Algorithm {
  const found = CATALOG.find((algorithm) => algorithm.name === name.toLowerCase().replaceAll('_', '-'));
  if (found) return found;
  throw new UserError(`There is no algorithm "${name}". There are: ${CATALOG.map((each) => each.name).join(', ')}.`);
}

/** For a saved trace, which has only the name to go by. */
export function natureOf(name: string): Algorithm['nature'] {
  return CATALOG.find((algorithm) => algorithm.name === name)?.nature ?? 'unknown';
}
