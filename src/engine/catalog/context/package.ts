/** What an example imports from `oblivious-graph-explorer` where it is built in. */
export type * from './algorithm-api';
export { float, NONE } from '../../primitives/layout';
