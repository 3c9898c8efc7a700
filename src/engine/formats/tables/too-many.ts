/** Refuses a table that is past the limit before its names are numbered, which takes most of the time of reading. */
import type { GraphBuilder } from '../builder/graph-builder';
import { countLineEnds } from '../lines';
import type { Field, Row, Rows } from '../text/row';
import { STOP } from '../text/source';
import type { Columns } from './columns';

/** An edge takes at least so many characters. */
const SHORTEST_ROW = 4;

export function refuseTooManyEdges(builder: GraphBuilder, rows: Rows, columns: Columns): void {
  const { source, limits } = builder;
  if (!source.isWhole || source.text.length < SHORTEST_ROW * limits.edges) return;
  const [first] = rows.first(1);
  if (!first || countLineEnds(source.text.slice(first.start).trimEnd()) < limits.edges) return;

  // Twice as many rows are allowed if each edge is listed both ways, and then the two columns balance.
  let [edges, balance] = [0, 0];
  let beyond: Row | undefined;
  rows.inView((row) => {
    const [u, v] = [row.at(columns.source), row.at(columns.target)];
    const difference = lastCode(u) - lastCode(v);
    if (v.isEmpty || (difference === 0 && u.text === v.text)) return undefined;
    balance += difference;
    if (edges++ === limits.edges) beyond = row.copy();
    return edges > 2 * limits.edges ? STOP : undefined;
  });
  if (balance !== 0 || edges > 2 * limits.edges) builder.checkCount(edges, beyond);
}

function lastCode(field: Readonly<Field>): number {
  const { within, end } = field;
  return within === undefined ? field.text.charCodeAt(field.text.length - 1) || 0 : within.charCodeAt(end - 1);
}
