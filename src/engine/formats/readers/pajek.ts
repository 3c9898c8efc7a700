import type { GraphBuilder } from '../builder/graph-builder';
import { addMatrixEntry } from '../builder/matrix-entry';
import type { VertexLookup } from '../builder/vertices';
import type { LineFormat } from '../format';
import { lineRows } from '../text/line-scanner';
import { plainNumber, wholeNumber } from '../text/numbers';
import type { Row } from '../text/row';
import { ONLY_FIRST_GRAPH, STOP, type Span } from '../text/source';
import { miscount } from '../text/messages';

/** A project file has these after the network, each with a `*Vertices` of its own. */
const OTHER_OBJECTS = new Set(['*partition', '*vector', '*permutation', '*cluster', '*hierarchy']);
/** What may follow an edge's ends in place of a weight: a drawing parameter, or its times in brackets. */
const PARAMETER = /^(?:[wcpsal]|ap|lp|lr|lphi|lc|la|fos|font|[hak][12]|\[.*)$/i;

interface Network {
  readonly vertex: VertexLookup;
  readonly size: number;
  /** In a two-mode network, how many vertices are of the first kind. */
  readonly firstMode?: number;
}

interface Section {
  read(row: Row): void;
  finish?(): void;
}

/** Pajek's `.net`, and the first network of a `.paj` project. */
export const pajek: LineFormat = {
  name: 'pajek',
  title: 'Pajek',
  extensions: ['.net', '.paj', '.pajek'],
  *readLines(builder) {
    const { source } = builder;
    let network: Network | undefined;
    let section: Section | undefined;
    let isPastNetwork = false;
    yield* lineRows(source, { comments: ['%', '#', '/*'], quotes: '"' }).each((row) => {
      const keyword = row.at(0).initial === '*' ? row.at(0).text.toLowerCase() : undefined;
      if (network && (keyword === '*network' || (keyword === '*vertices' && !isPastNetwork))) {
        source.notice(ONLY_FIRST_GRAPH, row);
        return STOP;
      }
      isPastNetwork ||= keyword !== undefined && OTHER_OBJECTS.has(keyword);
      if (isPastNetwork || keyword === '*network') return undefined;
      if (keyword) source.marks?.add('other', row);
      if (keyword === '*vertices') {
        network = networkOf(builder, row);
        section = vertexSection(builder, network);
      } else if (!network) throw source.expected('*Vertices', row.at(0));
      else if (keyword) {
        section?.finish?.();
        section = edgeSection(builder, network, row);
      } else section?.read(row);
      return undefined;
    });
    section?.finish?.();
  },
};

function networkOf({ source, vertices }: GraphBuilder, header: Row): Network {
  const size = source.count(header.at(1), 'vertices');
  const firstMode = wholeNumber(header.at(2).text);
  if (firstMode > size) throw source.error('The first mode has more vertices than the whole network.', header);
  return { vertex: vertices.addRange(1, size, header), size, firstMode: firstMode > 0 ? firstMode : undefined };
}

function vertexSection({ source, vertices }: GraphBuilder, network: Network): Section {
  return {
    read(row) {
      const vertex = network.vertex(row.at(0));
      vertices.declare(vertex, row);
      vertices.label(vertex, row.at(1).text);
      source.marks?.add('other', row);
      vertices.place(vertex, plainNumber(row.at(2).text), plainNumber(row.at(3).text));
    },
  };
}

function edgeSection(builder: GraphBuilder, network: Network, header: Row): Section {
  const keyword = header.at(0).text.toLowerCase();
  builder.areArcs = keyword.startsWith('*matrix') ? undefined : keyword.startsWith('*arc');
  if (/^\*(?:edges|arcs|links)(?::|$)/.test(keyword)) return pairSection(builder, network, header);
  if (/^\*(?:edges?|arcs?)list(?::|$)/.test(keyword)) return listSection(builder, network);
  if (/^\*matrix(?::|$)/.test(keyword)) return matrixSection(builder, network, builder.source.keep(header));
  throw builder.source.expected('*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix', header.at(0));
}

function pairSection(builder: GraphBuilder, { vertex }: Network, header: Row): Section {
  const before = builder.entries;
  // Pajek writes no count here, but other programs do.
  const declared = header.width === 2 ? wholeNumber(header.at(1).text) : -1;
  const at = builder.source.keep(header);
  return {
    read(row) {
      // `2: 5 7` is an edge of relation 2.
      const first = row.at(0).text.endsWith(':') ? 1 : 0;
      builder.addEdge(vertex(row.at(first)), vertex(row.at(first + 1)), row);
      const weight = row.at(first + 2);
      if (weight.text !== '' && !PARAMETER.test(weight.text)) builder.setAttribute('weight', weight);
    },
    finish() {
      const found = builder.entries - before;
      if (declared >= 0 && declared !== found) throw builder.source.error(miscount(declared, found, 'edge'), at);
    },
  };
}

function listSection(builder: GraphBuilder, { vertex }: Network): Section {
  return {
    read(row) {
      const from = vertex(row.at(0));
      for (let i = 1; i < row.width; i++) builder.addEdge(from, vertex(row.at(i)), row.at(i));
    },
  };
}

/** Row by row, however the lines break. A two-mode network has its first kind down the side and its second on top. */
function matrixSection(builder: GraphBuilder, { size, firstMode }: Network, header: Span): Section {
  const width = size - (firstMode ?? 0);
  const expected = (firstMode ?? size) * width;
  let found = 0;
  return {
    read(row) {
      for (let i = 0; i < row.width; i++, found++) {
        if (found < expected) {
          addMatrixEntry(builder, Math.floor(found / width), size - width + (found % width), row.at(i), 'weight');
        }
      }
    },
    finish() {
      if (found !== expected) throw builder.source.error(miscount(expected, found, 'entry', 'entries'), header);
    },
  };
}
