/** Reads pairs of vertex names from any table that a graph could be read from. */
import type { Place } from '../base/errors';
import { GraphBuilder } from './builder/graph-builder';
import { detect, tableFormat } from './detect';
import { formatNamed } from './formats';
import { ReadError } from './graph-file';
import { LineIndex } from './lines';
import { readInto } from './read';
import { extensionOf } from './signatures';
import { findEnds, weakEnds } from './tables/column-names';
import { Source, type Span } from './text/source';

export interface WrittenPair {
  readonly u: string;
  readonly v: string;
  readonly place: Place;
}

/** Unlike edges, pairs may repeat, face both ways, and have one vertex twice. So they are kept as they come. */
class PairBuilder extends GraphBuilder {
  readonly listed: [u: number, v: number, start: number][] = [];

  override addEdge(u: number, v: number, at: Span): number {
    this.listed.push([u, v, at.start]);
    return super.addEdge(u, v, at);
  }
}

/** `isVertex`, where the names are at hand, tells a first pair from a header for certain. */
export function readPairs(text: string, file: string, isVertex?: (name: string) => boolean): WrittenPair[] {
  const source = new Source(text);
  const plain = plainPairs(text, file);
  const pairs = (plain && withoutHeader(plain, isVertex)) ?? tablePairs(source, file);
  if (pairs.length === 0) throw source.error('The file has no pairs. Each line should name two vertices.');
  return pairs;
}

/** Undefined where it takes a closer look to tell whether the first pair is a header. */
function withoutHeader(pairs: WrittenPair[], isVertex?: (name: string) => boolean): WrittenPair[] | undefined {
  const names = pairs.length > 0 ? [pairs[0].u, pairs[0].v] : [];
  if (!isVertex) return findEnds(names) ? undefined : pairs;
  if (names.length === 0 || names.some(isVertex)) return pairs;
  return (findEnds(names) ?? weakEnds(names)[0]) ? pairs.slice(1) : undefined;
}

/** Undefined unless each line has just two names. They may be separated differently from line to line. */
function plainPairs(text: string, file: string): WrittenPair[] | undefined {
  const pairs: WrittenPair[] = [];
  for (const [i, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) continue;
    const words = line.match(line.includes('\t') ? /[^\t]+/g : /"(?:[^"]|"")*"|[^\s,;]+/g) ?? [];
    const [u, v] = words.map((word) =>
      word.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"')),
    );
    if (words.length !== 2) return undefined;
    pairs.push({ u, v, place: { file, line: i + 1 } });
  }
  return pairs;
}

function tablePairs(source: Source, file: string): WrittenPair[] {
  const builder = new PairBuilder(source, { weight: 'none' });
  try {
    const detected = detect(source, extensionOf(file), false);
    // Few pairs are enough to look like a matrix or a list of neighbours by chance.
    readInto(
      builder,
      ['matrix', 'two-mode', 'adjlist', 'metis'].map(formatNamed).includes(detected) ? tableFormat(source) : detected,
    );
  } catch (error) {
    // The options that it suggests are those of the graph's file.
    throw error instanceof ReadError ? new ReadError(error.fault, error.place, []) : error;
  }
  const [{ names }, lines] = [builder.vertices, new LineIndex(source.text)];
  return builder.listed.map(([u, v, start]) => ({
    u: names.at(u),
    v: names.at(v),
    place: { file, line: lines.placeAt(start).line },
  }));
}
