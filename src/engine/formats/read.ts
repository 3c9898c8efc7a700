import { UserError } from '../base/errors';
import { GraphBuilder } from './builder/graph-builder';
import { detect } from './detect';
import type { Format } from './format';
import { formatNamed } from './formats';
import type { GraphFile, ReadOptions } from './graph-file';
import type { Marks } from './marks';
import { extensionOf } from './signatures';
import { quote } from './text/messages';
import { Source } from './text/source';
import { inListedOrder, listVertices } from './vertex-table';

/**
 * Reads a graph in any format, or throws a `UserError`. Spans are offsets in `text`, exactly as given.
 * @param marks is told what each stretch of the text was taken for
 */
export function readGraph(text: string, options: ReadOptions = {}, marks?: Marks): GraphFile {
  const source = new Source(text);
  const format = formatOf(source, options);
  source.marks = marks;
  const builder = new GraphBuilder(source, options);
  readInto(builder, format);
  if (marks && 'readLines' in format) marks.restIsSkipped = true;
  const file = builder.finish(format.name);
  if (!options.vertexTable) return file;
  const listing = listVertices(options.vertexTable, file.graph.names, file.labels);
  return 'unlisted' in listing ? readGraph(text, { ...options, ...listing }) : inListedOrder(file, listing);
}

export function readInto(builder: GraphBuilder, format: Format): void {
  if ('read' in format) format.read(builder);
  else builder.source.readWhole(format.readLines(builder));
}

export function formatOf(source: Source, { format, fileName, ends, hashtags, direction }: ReadOptions): Format {
  checkIsText(source);
  if (hashtags !== undefined && hashtags !== 'names' && hashtags !== 'comments')
    throw new UserError(`Hashtags are either "names" or "comments", not ${quote(hashtags)}.`);
  if (direction !== undefined && direction !== 'directed' && direction !== 'undirected')
    throw new UserError(`A graph is either "directed" or "undirected", not ${quote(direction)}.`);
  return format === undefined ? detect(source, extensionOf(fileName), ends !== undefined) : formatNamed(format);
}

function checkIsText(source: Source): void {
  const { text } = source;
  if (!/\S/.test(text) && source.isWhole) throw source.error('The file is empty.');
  // Only a quoted name can have a NUL in it.
  const start = text.indexOf('\0');
  if (start >= 0 && text.lastIndexOf('"', start) < 0) {
    const message = 'This is binary data, or UTF-16 text that was opened in another encoding.';
    throw source.error(message, { start, end: start + 1 });
  }
}
