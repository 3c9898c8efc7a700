import { MirrorBalance } from '../builder/mirrors';
import type { LineFormat } from '../format';
import { findEnds } from '../tables/column-names';
import { shareOf } from '../tables/column-values';
import { SKIPPED, TAG } from '../tables/comments';
import { COMMENT_LINE, sampleLines } from '../tables/separator';
import { wholeLines } from '../text/line-scanner';
import { bestFit, parseLine, type Fit } from '../text/neighbour-lines';
import { isNumeric } from '../text/numbers';
import { Row, Rows } from '../text/row';
import { STOP, type Source, type Token } from '../text/source';

const SAMPLE_LINES = 300;
const SAMPLE_CHARACTERS = 16_384;
const HEADER =
  /^"?\w+(?: \w+)?"?\s*[\s,;|:]\s*"?(?:neighbou?rs|adjacen\w+(?: \w+)?|friends|connections|targets)"?[\s,;|]*$/i;
const UNCOMMENTED = /^(?:"[^"]*"|[^"])*?(?=\s+(?:#|%|\/\/))/;
const UNCOMMENTED_WITH_HASHTAGS = /^(?:"[^"]*"|[^"])*?(?=\s+(?:#|%|\/\/)(?!\S))/;

/** A vertex and then its neighbours on each line, each with a weight or none. */
export const adjacencyList: LineFormat = {
  name: 'adjlist',
  title: 'Adjacency list',
  readLines(builder) {
    const { source, vertices } = builder;
    const lines = linesOf(source, builder.options.hashtags);
    const { dialect } = bestFit(sampleOf(lines));
    return lines.each((row) => {
      const line = parseLine(row.at(0), dialect);
      if (!line) throw source.error('Expected a vertex and its neighbours, written like the other lines.', row);
      const vertex = vertices.mention(line.vertex);
      vertices.declare(vertex, line.vertex);
      for (const { name, weight } of line.neighbours) {
        builder.addEdge(vertex, vertices.mention(name), { start: name.start, end: (weight ?? name).end });
        if (weight) builder.setAttribute('weight', weight);
      }
      return undefined;
    });
  },
};

/** Each as one field, without its comment. */
function linesOf(source: Source, hashtags?: string): Rows {
  const all = wholeLines(source);
  const [first] = wholeLines(source, COMMENT_LINE).first(1);
  const uncommented = hashtags === 'names' ? UNCOMMENTED_WITH_HASHTAGS : UNCOMMENTED;
  return new Rows(source, (visit) => {
    const row = new Row(source.text);
    return all.from(first && HEADER.test(first.line) ? first.end : 0).inView(({ line, start, end }) => {
      const isComment = COMMENT_LINE.test(line) && !(hashtags === 'names' && TAG.test(line));
      const length = isComment ? 0 : /[#%/]/.test(line) ? (uncommented.exec(line)?.[0] ?? line).length : line.length;
      // networkx begins with the command that wrote the file.
      if (!hashtags && start > 0 && TAG.test(line.slice(length).trim())) source.noticeOnce(SKIPPED, { start, end });
      row.clear(start);
      row.push(start, start + length);
      return length > 0 ? visit(row) : undefined;
    });
  });
}

function sampleOf(lines: Rows): Token[] {
  const sample: Token[] = [];
  let size = 0;
  lines.inView((row) => {
    sample.push(lines.source.keep(row.at(0)));
    return sample.length >= SAMPLE_LINES || (size += row.end - row.start) > SAMPLE_CHARACTERS ? STOP : undefined;
  });
  return sample;
}

/** `sure` where nothing else fits, `likely` where a table does too, and `possible` where a table is likelier. */
export function adjacencyEvidence(source: Source): 'sure' | 'likely' | 'possible' | undefined {
  const top = sampleLines(source.text);
  if (top.length < 2) return undefined;
  const hasColons = top.every((line) => /^\s*[^\s:,;]+:(?:\s|$)/.test(line));
  // In an edge list a vertex soon begins a second line. Most files end here, before the costly search for a dialect.
  const starts = top.map((line) => /^\s*(?:[^\t,;|:]*(?=[\t,;|:])|\S*)/.exec(line)?.[0]);
  if (!hasColons && new Set(starts).size < starts.length) return undefined;
  const fit = bestFit(sampleOf(linesOf(source)));
  if (hasColons) return fit.known > 0 || recurs(fit) ? 'sure' : 'likely';
  if (fit.lines.length < 2 || new Set(fit.lines.map(({ vertex }) => vertex.text)).size < fit.lines.length)
    return undefined;
  if (HEADER.test(top[0].trim()) && fit.known > 0) return 'sure';
  if (fit.known >= 1 / 2 && top.every((line) => /^[^\t,;|:]+:(?!\/)/.test(line)) && !/:.*:/.test(top[0])) return 'sure';
  const areLists = fit.lines.some(({ neighbours }) => neighbours.length > 1);
  if (areLists && top.every((line) => /^[^\t,;|:{]+:(?:\s[^:]*)?$/.test(line))) return recurs(fit) ? 'sure' : 'likely';
  return findEnds(top[0].split(/[\s,;|]+/))?.certain ? undefined : byShape(fit);
}

function byShape({ dialect, lines, known }: Fit): ReturnType<typeof adjacencyEvidence> {
  const degrees = lines.map(({ neighbours }) => neighbours.length);
  const most = Math.max(...degrees);
  if (most < 2) return undefined;
  const vertices = new Set(lines.map(({ vertex }) => vertex.text));
  const areNumbers = shareOf([...vertices], isNumeric) > 1 / 2;
  // The first lines of a table may be a title, or counts.
  const below = degrees.slice(areNumbers && degrees[0] + degrees[1] === 0 ? 2 : 1);
  const kinds = new Set(below).size;
  if (dialect.alternates)
    return degrees.filter((degree) => degree > 1).length > 1 && new Set(degrees).size > 1 ? 'likely' : undefined;
  if (dialect.isWeighted) return known >= 1 / 2 || kinds > 2 ? 'sure' : undefined;
  const later = lines.flatMap(({ neighbours }) => neighbours.slice(1));
  if (known < 3 / 4 || shareOf(later, ({ name }) => vertices.has(name.text)) < 3 / 4) {
    const isNumbered = areNumbers && later.every(({ name }) => /^\d+$/.test(name.text));
    if (kinds > 3 && (isNumbered || known >= 1 / 2)) return 'likely';
    // A third column of remarks or relations does not repeat the names in the first two.
    const ends = new Set([...vertices, ...lines.flatMap(({ neighbours }) => neighbours[0]?.name.text ?? [])]);
    const areEnds = shareOf(later, ({ name }) => ends.has(name.text)) >= 1 / 3;
    const isRagged = !areNumbers && kinds > 1 && !later.some(({ name }) => isNumeric(name.text));
    return isRagged && areEnds ? 'likely' : undefined;
  }
  if (!areNumbers) return kinds > 1 || degrees[0] === below[0] || isSymmetric(lines) ? 'likely' : undefined;
  // Small whole weights look like neighbours, and a line that lacks one like a vertex with fewer.
  const isVaried = kinds > 1 && shareOf(below, (degree) => degree === most) <= 4 / 5 && (most > 2 || below.includes(0));
  if (isVaried || (isSymmetric(lines) && degrees.some((degree) => degree !== 2))) return 'likely';
  return kinds === 1 && known === 1 && degrees[0] === most && (most > 2 || isSymmetric(lines)) ? 'possible' : undefined;
}

function recurs({ lines }: Fit): boolean {
  const names = lines.flatMap(({ neighbours }) => neighbours.map(({ name }) => name.text));
  return new Set(names).size < names.length;
}

function isSymmetric(lines: Fit['lines']): boolean {
  const numbers = new Map(lines.map(({ vertex }, i) => [vertex.text, i]));
  const balance = new MirrorBalance();
  lines.forEach(({ neighbours }, u) => neighbours.forEach(({ name }) => balance.add(u, numbers.get(name.text) ?? -1)));
  return balance.isEven;
}
