/** Reads a file for an upload: once to learn its names and its size, and again to hand over its edges. */
import type { Attribute, AttributeName, Graph } from '../base/graph';
import type { Edges } from './builder/edge-lists';
import { GraphBuilder } from './builder/graph-builder';
import { balanceOf, findRepeats } from './builder/streamed-mirrors';
import { decodeText } from './decode';
import type { LineFormat } from './format';
import { unlessBroken, type GraphFile, type ReadOptions } from './graph-file';
import { labelledGraph, shownLabels } from './labels';
import { STREAMED_LIMITS } from './limits';
import { PartedFile } from './parts';
import { formatOf, readGraph } from './read';
import { isTgf } from './readers/tgf';
import { TAG } from './tables/comments';
import { findSeparator } from './tables/separator';
import { tableOf } from './tables/table';
import { Source, type Part } from './text/source';
import { attributesAfter, listVertices } from './vertex-table';

export interface EdgeBatch extends Edges {
  /** For each attribute of the edges but the weight, in order. */
  readonly values: readonly Attribute['values'][];
}

/** The graph that `readGraph` gives, with the same numbers for its vertices and edges, but with no edge held. */
export interface ScannedGraph extends Pick<
  GraphFile,
  'format' | 'declaresArcs' | 'weightFrom' | 'weightChoices' | 'columns' | 'notices'
> {
  readonly vertices: number;
  readonly edges: number;
  readonly directed: boolean;
  /** Those of the vertices have their values. */
  readonly attributes: readonly (AttributeName & Partial<Attribute>)[];
  nameOf(vertex: number): string;
  /** As the file has them, which is how they are exported. */
  readonly labels?: GraphFile['labels'];
  /** As they are shown and looked up: one for each vertex, and no two alike. */
  readonly shownLabels?: Graph['labels'];
  /** The edges in order. A batch is valid until the next is asked for. Throws if the file has changed. */
  batches(): AsyncIterable<EdgeBatch>;
}

const PART_BYTES = 2 ** 20;
/** Twice this is more than one string can hold. */
const MAX_FIRST_BYTES = 2 ** 28;
/** Blanks, empty cells, a block comment or a comment line; or else the rest of the line, which is captured. */
const SKIPPED_OR_DATA =
  /[\s,;|]+|\/\*[^]*?(?:\*\/|$)|<!--[^]*?(?:-->|$)|<\?[^]*?\?>|(?:[#%]|\/\/|c(?!\S)|c[-=*]{2}).*|(.+)/gi;

/** `open` gives the file's bytes from its start, each time that it is called. */
export async function scanGraph(
  open: () => AsyncIterable<Uint8Array>,
  options: ReadOptions,
  partBytes = PART_BYTES,
): Promise<ScannedGraph> {
  // The format, the header and the columns are all told from the first part, so it grows until it has enough data.
  for (let firstBytes = partBytes; ; firstBytes *= 2) {
    const file = new PartedFile(open, partBytes, firstBytes);
    const source = new Source(await file.first());
    const mayGrow = !source.isWhole && firstBytes < MAX_FIRST_BYTES;
    if (mayGrow && (!hasData(source, partBytes / 4, options) || isTgf(source) === undefined)) continue;
    const format = formatOf(source, options);
    if ('readLines' in format) return scanLines(file, format, new GraphBuilder(source, options, STREAMED_LIMITS));
    return scanWhole(await file.whole(), options);
  }
}

/** Whether so many characters lie outside comments. The format is not known yet, so the comments of all count. */
function hasData(source: Source, wanted: number, { hashtags }: ReadOptions): boolean {
  const { text } = source;
  let found = 0;
  for (const [, data = ''] of text.matchAll(SKIPPED_OR_DATA)) if ((found += data.length) >= wanted) return true;
  // In a table of hashtags, every edge begins as a comment does.
  const rows = unlessBroken(() => tableOf(source.copy(), findSeparator(text), hashtags).rows.first(), []);
  return rows.some((row) => TAG.test(row.at(0).text));
}

function scanWhole(bytes: Uint8Array, options: ReadOptions): ScannedGraph {
  const { text, notices } = decodeText(bytes);
  const file = readGraph(text, options);
  const { attributes = [], directed = false } = file.graph;
  const { graph, format, declaresArcs, weightFrom, weightChoices, columns, labels } = file;
  return {
    ...{ directed, attributes, declaresArcs },
    ...{ format, weightFrom, weightChoices, columns, labels, notices: [...notices, ...file.notices] },
    vertices: graph.names.length,
    edges: graph.sources.length,
    nameOf: (vertex) => graph.names[vertex],
    shownLabels: labelledGraph(file).labels,
    async *batches() {
      yield {
        ...graph,
        values: attributes.filter(({ of, isWeight }) => of === 'edge' && !isWeight).map(({ values }) => values),
      };
    },
  };
}

async function scanLines(file: PartedFile, format: LineFormat, builder: GraphBuilder): Promise<ScannedGraph> {
  const { source, vertices, options } = builder;
  const listed = (): AsyncGenerator<Edges> => readInParts(file, format, builder);
  // The weight is not chosen yet, so this can only rule out that each edge is listed both ways.
  const balance = await balanceOf(listed());
  const { declaresArcs, weightFrom, weightChoices, columns, labels: ownLabels } = builder.summarize(format.name);
  const said = source.notices.length;
  const repeats = balance.isEven && !builder.doubles ? await findRepeats(listed, balance.entries) : undefined;
  // Reading again says the same again.
  source.notices.length = said;
  if (!repeats && builder.unpairedEntry && balance.entries > 0) throw source.error(builder.unpairedEntry);
  const edges = builder.countEdges(repeats !== undefined);

  const listing = options.vertexTable && listVertices(options.vertexTable, vertices.names.all(), ownLabels);
  if (listing && 'unlisted' in listing)
    return scanLines(file, format, new GraphBuilder(source.copy(), { ...options, ...listing }, STREAMED_LIMITS));
  const [ofVertices, { others }] = [builder.vertexValues(), builder.weights];
  const attributes = builder.attributeNames(weightFrom).map((name, i) => ({ ...name, values: ofVertices.at(i) }));
  for (const each of others) each.isHeld = true;
  const labels = listing ? listing.labels : ownLabels;
  return {
    ...{ format: format.name, declaresArcs, weightFrom, weightChoices, columns, labels, edges },
    notices: [...file.notices, ...source.notices, ...(listing?.notices ?? [])],
    directed: builder.isDirected,
    attributes: listing ? attributesAfter(attributes, listing) : attributes,
    vertices: (listing ?? vertices).names.length,
    nameOf: (vertex) => (listing ? listing.names[vertex] : vertices.names.at(vertex)),
    shownLabels: labels && shownLabels(listing?.names ?? vertices.names.all(), labels),
    async *batches() {
      for await (const batch of repeats && !builder.isDirected ? repeats.without(listed()) : listed()) {
        const [sources, targets] = [batch.sources, batch.targets].map((ends) =>
          listing ? ends.map((end) => listing.places[end]) : ends,
        );
        yield { ...batch, sources, targets, values: others.map((each) => each.at(batch.entries ?? [])) };
      }
    },
  };
}

/** Runs a reader to its end, gives it the parts that it asks for, and yields what it has read of each. */
async function* readInParts(file: PartedFile, format: LineFormat, builder: GraphBuilder): AsyncGenerator<Edges> {
  builder.startAgain();
  const reading = format.readLines(builder);
  let parts = file.parts();
  try {
    for (let step = reading.next(); !step.done; step = reading.next((await parts.next()).value as Part)) {
      yield builder.held();
      builder.forget();
      if (step.value > 1) continue;
      // The source keeps the first part, so a new look at the file starts with the second.
      await parts.return();
      await (parts = file.parts()).next();
    }
    yield builder.held();
    builder.forget();
  } finally {
    await parts.return();
  }
}
