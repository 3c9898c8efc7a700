import type { LineFormat } from '../format';
import { afterPrefix, tupleTable } from '../tables/bracket-rows';
import { readEdgeTable } from '../tables/edge-table';

const TUPLE = String.raw`\((?:[^()\r\n]|\((?:[^()\r\n]|\([^()\r\n]*\))*\))*\)`;
/** In a list; or alone on its line but for a weight or a comma; or one of three or more. */
const START = new RegExp(
  String.raw`^(?:[[{]\s*\(|(?=\([^\r\n]*,)${TUPLE}[ \t]*(?::?[ \t]*[+-]?[\d.][^\s(]*[ \t]*)?[,;]?[ \t]*(?:#.*)?$|${TUPLE}(?:,[ \t]*${TUPLE}){2})`,
  'my',
);

/** Edges as Python prints them. */
export const tuples: LineFormat = {
  name: 'tuples',
  title: 'Python tuples',
  readLines: (builder) => readEdgeTable(builder, tupleTable(builder.source), 'no-header'),
};

/** Two tuples on a line are the names of two vertices. */
export function startsLikeTuples(text: string): boolean {
  const start = afterPrefix(text);
  START.lastIndex = 0;
  return START.test(text.slice(start, start + 1000));
}
