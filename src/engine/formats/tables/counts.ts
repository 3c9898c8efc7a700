import type { GraphBuilder } from '../builder/graph-builder';
import type { VertexLookup } from '../builder/vertices';
import { isNumeric, wholeNumber } from '../text/numbers';
import type { Row, Rows } from '../text/row';
import { STOP, type Reading, type Span } from '../text/source';
import { advise, counted, inDoubt, miscount, quote, type Way } from '../text/messages';
import { formatWith, type HeaderChoice, type Table } from './table';

/** An `n m` line above more misfits than this is just an edge. */
const MOST_MISFITS = 3;
/** With this many edges, it is no coincidence that a first line fits them. */
const MANY_EDGES = 20;
const ENOUGH_EDGES = 1000;

/** A line of `n m`, algs4's two lines of `n` and `m`, or a line of `n` alone. */
interface Counts extends Span {
  readonly vertices: number;
  readonly edges?: number;
}

/** How the rows below a line of counts sit with it. */
interface Survey {
  edges: number;
  /** Rows with an end that is no number from 0 to n. */
  misfits: number;
  /** Rows with a word for an end. */
  named: number;
  hasZero: boolean;
  hasLast: boolean;
}

export interface CountedEdges {
  readonly rows: Rows;
  readonly vertex: VertexLookup;
  /** To call once the edges are read. */
  readonly finish?: () => void;
}

/** Reads a header of counts, if the table has one, and declares its vertices. */
export function* readCounts(
  builder: GraphBuilder,
  table: Table,
  choice: HeaderChoice,
): Reading<CountedEdges | undefined> {
  const sample = table.rows.first(4);
  const counts = choice === 'no-header' ? undefined : countsOf(sample);
  if (!counts) return undefined;
  const rows = table.rows.from(counts.end + 1);
  const below = sample.slice(1);
  const isLikeEdge = sample[0].filled === 2 && (below.length === 0 || below.some(({ filled }) => filled === 2));
  const isInDoubt = choice === 'detect' && isLikeEdge;
  if (!isInDoubt) checkLimits(builder, counts);
  const survey = yield* surveyEdges(rows, counts, isInDoubt);
  if (isInDoubt && !settleDoubt(table, sample[0], counts, survey)) return undefined;
  // Above weighted edges that it does not fit at all, such a line is an edge that has lost its weight.
  const isForeign =
    2 * (survey.misfits - survey.named) > survey.edges && (survey.edges !== counts.edges || counts.vertices < 2);
  if (choice === 'detect' && sample[0].filled === 2 && isForeign) return undefined;

  table.source.marks?.add('other', counts);
  if (counts.edges === undefined && survey.edges === counts.vertices && survey.misfits > 0) {
    table.source.notice('Read the first line as the number of edges.', counts);
    return { rows, vertex: (name) => builder.vertices.mention(name) };
  }
  if (counts.edges !== undefined) builder.expectEdges(counts.edges, counts);
  else table.source.notice('Read the first line as the number of vertices.', counts);
  if (2 * survey.named > survey.edges) return namedVertices(builder, counts, rows);

  const isAlgs4 = sample[0].filled === 1 && counts.edges !== undefined;
  const first = survey.hasZero || (isAlgs4 && !survey.hasLast) ? 0 : 1;
  if (!survey.hasZero && !survey.hasLast && survey.edges > 0) {
    const range = `${first} to ${first + counts.vertices - 1}`;
    table.source.notice(`No edge shows whether vertices count from 0 or from 1. Numbered them ${range}.`, counts);
  }
  return { rows, vertex: builder.vertices.addRange(first, counts.vertices, counts) };
}

/** Contest inputs may begin with `n m k`, which cannot be told from a weighted edge. To call once the edges are read. */
export function noticeLongerCounts({ source, vertices, entries }: GraphBuilder, table: Table): void {
  const [first] = table.rows.first(1);
  const [n, m, k] = first?.texts().map(wholeNumber) ?? [];
  // The line's own two numbers may have become vertices.
  if (k >= 0 && m === entries - 1 && m > MOST_MISFITS && vertices.names.length <= n + 2) {
    source.notice(inDoubt(quote(first.texts().join(' ')), asEdge(table), asHeader(table)), first);
  }
}

const asEdge = (table: Table): Way => ['an edge', formatWith('no-header', table)];
const asHeader = (table: Table): Way => ['a header', formatWith('header', table)];

function checkLimits(builder: GraphBuilder, counts: Counts): void {
  if (counts.edges === undefined) return;
  builder.vertices.checkCount(counts.vertices, counts);
  builder.checkCount(counts.edges, counts);
}

export function countsOf([first, second]: (Row | undefined)[]): Counts | undefined {
  if (!first || first.filled > 2) return undefined;
  const last = first.filled === 1 && second?.filled === 1 ? second : first;
  const [vertices, edges] = [...new Set([first, last])].flatMap((row) => row.texts().map(wholeNumber));
  return vertices < 0 || edges < 0 ? undefined : { vertices, edges, start: first.start, end: last.end };
}

function* surveyEdges(rows: Rows, counts: Counts, isInDoubt: boolean): Reading<Survey> {
  const survey = { edges: 0, misfits: 0, named: 0, hasZero: false, hasLast: false };
  yield* rows.each((row) => {
    const u = wholeNumber(row.at(0).text);
    const v = wholeNumber(row.at(1).text);
    survey.edges++;
    survey.hasZero ||= u === 0 || v === 0;
    survey.hasLast ||= u === counts.vertices || v === counts.vertices;
    if (Math.min(u, v) < 0 || Math.max(u, v) > counts.vertices) survey.misfits++;
    if (Math.max(u, v) < 0 && !isNumeric(row.at(0).text)) survey.named++;
    // A header that is not in doubt needs only its first vertex settled. Any later misfit is an error when it is read.
    const isSettled = survey.edges >= ENOUGH_EDGES && survey.misfits === 0 && (survey.hasZero || survey.hasLast);
    if (isSettled && !isInDoubt && counts.edges !== undefined) return STOP;
    return isInDoubt && survey.misfits - survey.named > MOST_MISFITS ? STOP : undefined;
  });
  return survey;
}

/** Above unweighted edges, `5 3` could be one of them. Returns whether it is a header, and says so if it is close. */
function settleDoubt(table: Table, first: Row, { vertices, edges = 0 }: Counts, survey: Survey): boolean {
  const isAllNamed = survey.named > 0 && survey.named === survey.edges;
  const misfits = isAllNamed ? 0 : survey.misfits + (survey.hasZero && survey.hasLast ? 1 : 0);
  if (vertices === 0 || misfits > MOST_MISFITS) return false;
  const isCounted = survey.edges === edges;
  const isMany = survey.edges >= MANY_EDGES;
  const line = quote(first.texts().join(' '));

  if (isCounted && (misfits === 0 || isMany)) {
    const meaning = `${counted(vertices, 'vertex', 'vertices')} and ${counted(edges, 'edge')}`;
    table.source.notice(inDoubt(line, asHeader(table), asEdge(table), `of ${meaning}`), first);
    return true;
  }
  // As an edge, this line would join the two highest numbers in the file, one of which occurs nowhere else.
  if (misfits === 0 && (isAllNamed || (isMany && edges > vertices + 1))) {
    throw table.source.error(
      advise(miscount(edges, survey.edges, 'edge'), ['read this line as an edge', asEdge(table)[1]]),
      first,
    );
  }
  const isClose = isCounted ? 2 * misfits <= survey.edges : misfits === 0 && survey.edges > 0;
  if (isClose) {
    const reason = isCounted
      ? 'a vertex below is out of that range'
      : `it is followed by ${counted(survey.edges, 'edge')}`;
    table.source.notice(inDoubt(line, asEdge(table), asHeader(table), `and not as counts, since ${reason}`), first);
  }
  return false;
}

function namedVertices({ source, vertices }: GraphBuilder, counts: Counts, rows: Rows): CountedEdges {
  vertices.checkCount(counts.vertices, counts);
  const finish = (): void => {
    const named = vertices.names.length;
    if (named > counts.vertices) throw source.error(miscount(counts.vertices, named, 'vertex', 'vertices'), counts);
    if (named === counts.vertices) return;
    const unnamed = counted(counts.vertices - named, 'isolated vertex', 'isolated vertices');
    source.notice(`Added ${unnamed}, which the header counts but no edge names.`, counts);
    for (let i = 1; vertices.names.length < counts.vertices; i++) vertices.invent(`unnamed ${i}`, counts);
  };
  return { rows, vertex: (name) => vertices.mention(name), finish };
}
