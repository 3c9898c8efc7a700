import { UserError } from '../base/errors';
import { GraphBuilder } from './builder/graph-builder';
import type { Format } from './format';
import type { GraphFile, ReadOptions } from './graph-file';
import { adjacencyList } from './readers/adjacency-list';
import { adjacencyMatrix } from './readers/adjacency-matrix';
import { csv, csvWithHeader, csvWithoutHeader, tsv } from './readers/csv';
import { dimacs } from './readers/dimacs';
import { dot } from './readers/dot';
import { edgeList, edgeListWithHeader, edgeListWithoutHeader } from './readers/edge-list';
import { gexf } from './readers/gexf';
import { gml } from './readers/gml';
import { graphml } from './readers/graphml';
import { json } from './readers/json';
import { matrixMarket } from './readers/matrix-market';
import { metis } from './readers/metis';
import { pajek } from './readers/pajek';
import { tgf } from './readers/tgf';
import { extensionOf } from './signatures';
import { isPlainEdgeTable } from './tables/table-sample';
import { findSeparator } from './tables/separator';
import { Source } from './text/source';
import { quote } from './text/messages';

/** Every format. Detection asks them in this order, so those with a signature come before those known by shape. */
export const FORMATS: readonly Format[] = [
  edgeList,
  edgeListWithHeader,
  edgeListWithoutHeader,
  csv,
  tsv,
  csvWithHeader,
  csvWithoutHeader,
  matrixMarket,
  dimacs,
  pajek,
  dot,
  gml,
  graphml,
  gexf,
  json,
  metis,
  tgf,
  adjacencyList,
  adjacencyMatrix,
];

/** Reads a graph in any of the `FORMATS`, or throws a `UserError`. Spans are offsets in `text`, exactly as given. */
export function readGraph(text: string, options: ReadOptions = {}): GraphFile {
  const source = new Source(text);
  checkIsText(source);
  const format = options.format === undefined ? detect(text, extensionOf(options.fileName)) : named(options.format);
  const builder = new GraphBuilder(source, options);
  format.read(builder);
  return builder.finish(format.name);
}

function checkIsText(source: Source): void {
  const { text } = source;
  if (!/\S/.test(text)) throw source.error('The file is empty.', { start: 0, end: 0 });
  // Only a quoted name can have a NUL in it.
  const start = text.indexOf('\0');
  if (start >= 0 && text.lastIndexOf('"', start) < 0) {
    throw source.error('This is binary data, or UTF-16 text that was opened in another encoding.', {
      start,
      end: start + 1,
    });
  }
}

function detect(text: string, extension: string): Format {
  // What a format notices while it takes a look is not for the user.
  const recognized = FORMATS.find((format) => format.recognizes?.(new Source(text), extension));
  if (recognized) return recognized;
  const promised = FORMATS.find((format) => format.extensions?.includes(extension));
  if (promised && !isPlainEdgeTable(text)) return promised;
  const separator = findSeparator(text);
  return separator === undefined ? edgeList : separator === '\t' ? tsv : csv;
}

function named(name: string): Format {
  const key = name.toLowerCase();
  const format = FORMATS.find((each) => each.name === key || each.extensions?.includes(`.${key}`));
  if (format) return format;
  throw new UserError(
    `There is no format ${quote(name)}. The formats are ${FORMATS.map((each) => each.name).join(', ')}.`,
  );
}
