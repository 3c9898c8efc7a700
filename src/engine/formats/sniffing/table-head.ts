/** How sure it is that a table is a graph's. Any table can be read as one, so the editor's links need more. */
import { isWeightName } from '../builder/weight-names';
import { findEnds, weakEnds } from '../tables/column-names';
import { Column } from '../tables/column-values';
import { countsOf } from '../tables/counts';
import { detectEnds } from '../tables/ends';
import { firstRows } from '../tables/header';
import { isBareEdge } from '../tables/separator';
import type { Sample, Table } from '../tables/table';
import { isNumeric, wholeNumber } from '../text/numbers';

const SNAP_COMMENT = /^#.*\b(?:Nodes: *\d|FromNodeId)/m;
const DATE_OR_TIME = /^\d{1,4}(?::\d\d|[-/.]\d\d?[-/.]\d)/;

/** Tables have no signature. What sets a graph apart from other data is its header, or that its rows join up. */
export function hasEdges(text: string, isPromised: boolean, isCut: boolean): boolean {
  const sample = firstRows(text);
  const { table, names } = sample;
  const lines = sample.rows.map((row) => row.texts());
  if (isPromised && mostly(lines, (fields) => isBareEdge(fields) || fields.every(isNumeric))) return true;
  if (lines.length === 0) return false;
  if (names) return hasNamedEdges(sample, names);

  const counts = countsOf(sample.rows.slice(0, 2));
  const below = sample.rows.filter((row) => !counts || row.start > counts.end).map((row) => row.texts());
  const edges = lines.filter(isBareEdge);
  if (!mostly(lines[0].length === 1 ? below : lines, isBareEdge)) return false;
  if (SNAP_COMMENT.test(text) || edges.some((fields) => /^\{\s*['"]weight/.test(fields[2] ?? ''))) return true;
  if (!mostly(edges, ({ length }) => length <= 3)) return false;
  if (!mostly(edges, ([u, v]) => wholeNumber(u) >= 0 && wholeNumber(v) >= 0)) return joinUp(edges);
  // Bare numbers between commas could be anything.
  if (!isSpaced(table)) return false;
  const { vertices = -1, edges: promised = 0 } = counts ?? {};
  const isCounted =
    below.length === promised ||
    (isCut && below.length < promised) ||
    (promised > 0 && below[0]?.length !== lines[0].length);
  return (
    (isCounted && mostly(below, ([u, v = '']) => Math.max(wholeNumber(u), wholeNumber(v)) <= vertices)) || joinUp(edges)
  );
}

function hasNamedEdges(sample: Sample, names: readonly string[]): boolean {
  const { table, rows } = sample;
  const [u, v] = detectEnds(sample).map((index) => new Column(rows, index));
  const pairs = u.values.map((value, i) => [value, v.values[i]]);
  if (DATE_OR_TIME.test(u.values[0])) return false;
  if (!mostly(rows, (row) => row.width === names.length || row.filled === names.length)) return false;
  const ends = findEnds(names) ?? weakEnds(names)[0];
  if (ends && (names.some(isWeightName) || /^(?:u$|node|vertex)/i.test(names[ends.source]))) return true;
  // Redirects, translations and periods have a from and a to as well, but do not join up.
  if (ends?.certain || /^(?:edge|link|arc)(?:[ _]?id)?$/i.test(names[0]))
    return !table.separator || rows.length === 1 || joinedShare(pairs) >= 1 / 4;
  if (ends || (names.length <= 3 && isSpaced(table))) return joinUp(pairs);
  // Under names of its own, the values must show it. Two columns of small counts share values by chance.
  const isChance =
    u.loops(v) > 0 || new Set(pairs.map(String)).size < pairs.length || u.countsRows || u.joins(v) < 1 / 2;
  return !(u.isNumeric && isChance) && joinUp(pairs);
}

const isSpaced = ({ separator = '\t' }: Table): boolean => separator === '\t';

/** Whether one edge leads on to another, and most meet some other. */
function joinUp(edges: string[][]): boolean {
  if (edges.some(([u, v]) => [u, v].some((end) => isNumeric(end) && wholeNumber(end) < 0))) return false;
  const sources = new Set(edges.map(([u]) => u));
  return edges.some(([u, v]) => u !== v && v !== '' && sources.has(v)) && joinedShare(edges) >= 3 / 4;
}

/** Whether the test holds for some line, and fails for at most one, or one in ten. */
function mostly<T>(lines: readonly T[], test: (line: T) => boolean): boolean {
  const passed = lines.filter(test).length;
  return passed > 0 && lines.length - passed <= Math.max(1, lines.length / 10);
}

/** The share of the pairs that have an end in common with a different pair. */
function joinedShare(rows: string[][]): number {
  const pairs = [...new Map(rows.map(([u, v]) => [`${u}\n${v}`, [...new Set([u, v])]])).values()];
  const uses = new Map<string, number>();
  for (const end of pairs.flat()) uses.set(end, (uses.get(end) ?? 0) + 1);
  return pairs.filter((ends) => ends.some((end) => uses.get(end) !== 1)).length / pairs.length;
}
