import { isWeightName } from '../builder/weight-names';
import { layoutsOf } from '../readers/adjacency-matrix';
import { isMetis } from '../readers/metis';
import { findEnds, weakEnds } from '../tables/column-names';
import { sampleTable, type TableSample } from '../tables/table-sample';
import { konectKind } from '../tables/konect';
import { isNumeric, wholeNumber } from '../text/numbers';
import { Source } from '../text/source';

const MOST_LINES = 400;
const MOST_TITLE_LINES = 5;

/** Extensions that promise an edge or adjacency list. */
const LIST_EXTENSIONS = /^\.(?:edges?|edgelist|cedge|el|wel|ncol|graph|metis|mtx)$/;
/** Extensions that promise nothing. KONECT's files are called out.some_name. */
const OPEN_EXTENSIONS = /^(?:|\.(?:txt|text|csv|tsv|tab|dat|data|in|input|list|net|gr|\d+|\w*[_-].*))$/;
const SNAP_COMMENT = /^#.*\b(?:Nodes: *\d|FromNodeId)/m;
const DATE_OR_TIME = /^\d{1,4}(?::\d\d|[-/.]\d\d?[-/.]\d)/;

/** Tables have no signature. What sets a graph apart from other data is its header, or that its rows join up. */
export function looksLikeEdgeTable(text: string, extension: string, isCut: boolean): boolean {
  if (/^\.(?:adjlist|tgf|sif)$/.test(extension)) return /\S/.test(text);
  const isPromised = LIST_EXTENSIONS.test(extension) || konectKind(text) !== undefined;
  if (!isPromised && !OPEN_EXTENSIONS.test(extension)) return false;
  const table = sampleTable(text, MOST_LINES);
  const { lines, edges } = table;
  if (lines.length === 0) return false;
  if (lines.slice(0, MOST_TITLE_LINES).some((_, at) => hasHeaderAt(at, table))) return true;
  const source = new Source({ text, linesBefore: 0, isLast: !isCut });
  if (isPromised) return mostly(lines, (fields) => edges.has(fields) || fields.every(isNumeric));
  return isMetis(source) || isEdgeList(text, table) || isMatrix(source);
}

function isMatrix(source: Source): boolean {
  try {
    return layoutsOf(source).some(({ isSquare, isHollow }) => isSquare && isHollow);
  } catch {
    return false;
  }
}

function hasHeaderAt(at: number, { lines, separator }: TableSample): boolean {
  const names = lines[at];
  const rows = lines.slice(at + 1);
  const isListed = separator !== undefined && /^(?:edge|link|arc)(?:[ _]?id)?$/i.test(names[0]);
  const ends =
    findEnds(names) ?? weakEnds(names)[0] ?? (isListed ? { source: 1, target: 2, certain: false } : undefined);
  if (!ends || rows.length === 0 || names.some(isNumeric)) return false;
  const isWeighted = names.some(isWeightName);
  const namesVertices = /^(?:u$|node|vertex)/i.test(names[ends.source]);
  if (!ends.certain && !namesVertices && !isWeighted && !isListed) return false;
  if (separator === undefined) return names.length <= 4 && mostly(rows, ({ length }) => length === names.length);
  // Redirects, translations and periods have a from and a to as well, but do not join up.
  const pairs = rows.map((fields) => [fields[ends.source], fields[ends.target]]);
  if (DATE_OR_TIME.test(pairs[0][0])) return false;
  return isWeighted || namesVertices || rows.length === 1 || joinedShare(pairs) >= 1 / 4;
}

function isEdgeList(text: string, table: TableSample): boolean {
  const edges = [...table.edges];
  const countLines = table.lines.slice(0, 2).filter(({ length }) => length === 1).length;
  if (!mostly(table.lines.slice(countLines), (fields) => table.edges.has(fields))) return false;
  if (SNAP_COMMENT.test(text) || edges.some((fields) => /^\{\s*['"]weight/.test(fields[2] ?? ''))) return true;
  if (!mostly(edges, ({ length }) => length <= 3)) return false;

  if (mostly(edges, ([u, v]) => wholeNumber(u) >= 0 && wholeNumber(v) >= 0)) {
    // Bare numbers between commas could be anything.
    if (table.separator !== undefined && table.separator !== '\t') return false;
    if (hasCounts(table.lines)) return true;
  } else if (edges.some(([u, v]) => [u, v].some((end) => isNumeric(end) && wholeNumber(end) < 0))) return false;
  const sources = new Set(edges.map(([u]) => u));
  const hasPath = edges.some(([u, v]) => u !== v && sources.has(v));
  return hasPath && joinedShare(edges) >= 3 / 4;
}

function hasCounts(lines: string[][]): boolean {
  const headerLines = lines[0].length === 1 ? 2 : 1;
  const [n, m, ...more] = lines.slice(0, headerLines).flat().map(wholeNumber);
  const below = lines.slice(headerLines);
  if (more.length > 0 || !mostly(below, ([u, v = '']) => Math.max(wholeNumber(u), wholeNumber(v)) <= n)) return false;
  const isComplete = below.length === m || (lines.length === MOST_LINES && below.length < m);
  return isComplete || (m > 0 && below[0].length !== lines[0].length);
}

/** Whether the test holds for some line, and fails for at most one, or one in ten. */
function mostly(lines: string[][], test: (fields: string[]) => boolean): boolean {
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
