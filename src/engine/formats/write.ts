/** The text of a graph with columns of results, as CSV, DOT or JSON. */
import { csvCell, type Cell } from '../base/csv-cell';
import type { Graph } from '../base/graph';

export const EXPORT_FORMATS = ['csv', 'dot', 'json'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The names of the columns of results, and whether the graph has labels. */
export interface Heading {
  readonly vertices: readonly string[];
  readonly edges: readonly string[];
  readonly labelled: boolean;
  readonly directed?: boolean;
  /** What narrows or bounds the results. */
  readonly caveat?: string;
}

export interface NamedVertex {
  readonly name: string;
  readonly label?: string;
}

/** The text of a graph, a piece at a time: `start`, all of the kind that is `firstIn` its format, `middle`, all of the other, and `end`. */
export interface GraphWriter {
  readonly start: string;
  readonly middle: string;
  readonly end: string;
  edge(source: NamedVertex, target: NamedVertex, weight: number, cells: readonly Cell[]): string;
  vertex(vertex: NamedVertex, cells: readonly Cell[], isOnEdge: boolean): string;
}

export const firstIn = (format: ExportFormat): 'edges' | 'vertices' => (format === 'csv' ? 'edges' : 'vertices');

/** Names that the readers give a meaning to. An attribute with such a name is written with a prefix. */
const RESERVED = /^(?:source|target|weight|id)$/i;

export function graphWriter(format: ExportFormat, { vertices, edges, labelled, ...rest }: Heading): GraphWriter {
  const edgeColumns = edges.map((name) => (RESERVED.test(name) ? `edge_${name}` : name));
  const taken = new Set(format === 'csv' ? edgeColumns.map((name) => name.toLowerCase()) : []);
  const vertexColumns = vertices.map((name) =>
    RESERVED.test(name) || taken.has(name.toLowerCase()) ? `vertex_${name}` : name,
  );
  // In CSV a column by vertex costs a row for each, so labels alone do not bring one.
  const withLabel = labelled && (format !== 'csv' || vertices.length > 0);
  if (withLabel) vertexColumns.push(vertices.includes('label') ? 'vertex_label' : 'label');
  const writer = WRITERS[format]({ vertices: vertexColumns, edges: edgeColumns, labelled, ...rest });
  if (!withLabel) return writer;
  return {
    ...writer,
    vertex: (vertex, cells, isOnEdge) => writer.vertex(vertex, [...cells, labelOf(vertex)], isOnEdge),
  };
}

const labelOf = ({ name, label }: NamedVertex): string => label ?? name;

/** A row for each edge; then a row with no target for each vertex that has attributes or is on no edge. */
function csvWriter({ vertices, edges, labelled, caveat }: Heading): GraphWriter {
  // CSV has no comments, so a caveat is a last column, and stays with any row that is picked out.
  const [headingEnd, rowEnd] = caveat === undefined ? ['\n', '\n'] : [',caveat\n', `,${csvCell(caveat)}\n`];
  const edgeColumns = ['weight', ...edges, ...(labelled ? ['source_label', 'target_label'] : [])];
  const more = (cells: readonly Cell[]): string => cells.reduce<string>((text, cell) => `${text},${csvCell(cell)}`, '');
  const [edgeEnd, noEdge] = [','.repeat(vertices.length) + rowEnd, ','.repeat(1 + edgeColumns.length)];
  return {
    start: `source,target${more([...edgeColumns, ...vertices])}${headingEnd}`,
    middle: '',
    end: '',
    edge(source, target, weight, cells) {
      const labels = labelled ? more([labelOf(source), labelOf(target)]) : '';
      return `${csvCell(source.name)},${csvCell(target.name)},${csvCell(weight)}${more(cells)}${labels}${edgeEnd}`;
    },
    vertex: ({ name }, cells, isOnEdge) =>
      isOnEdge && vertices.length === 0 ? '' : `${csvCell(name)}${noEdge}${more(cells)}${rowEnd}`,
  };
}

function dotWriter({ vertices, edges, directed, caveat }: Heading): GraphWriter {
  const listOf = (values: [string, Cell][]): string => {
    const pairs = values.map(
      ([name, value]) => `${dotId(name)}=${dotId(typeof value === 'string' ? value : csvCell(value))}`,
    );
    return pairs.length > 0 ? ` [${pairs.join(', ')}]` : '';
  };
  return {
    start: `${directed ? 'digraph' : 'graph'} {\n${caveat === undefined ? '' : `  label=${dotId(caveat)};\n`}`,
    middle: '',
    end: '}\n',
    edge: (source, target, weight, cells) =>
      `  ${dotId(source.name)} ${directed ? '->' : '--'} ${dotId(target.name)}${listOf([['weight', weight], ...valuesOf(edges, cells)])};\n`,
    vertex: ({ name }, cells) => `  ${dotId(name)}${listOf(valuesOf(vertices, cells))};\n`,
  };
}

/** The node-link form, which d3 and networkx read. */
function jsonWriter({ vertices, edges, directed = false, caveat }: Heading): GraphWriter {
  const written = { nodes: 0, edges: 0 };
  const itemOf = (list: keyof typeof written, fields: [string, Cell][]): string => {
    const pairs = fields.map(
      ([name, value]) => `${JSON.stringify(name)}: ${Object.is(value, -0) ? '-0' : JSON.stringify(value)}`,
    );
    return `${written[list]++ > 0 ? ',' : ''}\n    { ${pairs.join(', ')} }`;
  };
  return {
    start: `{\n  "directed": ${directed},\n  "multigraph": true,\n  "graph": ${JSON.stringify({ caveat })},\n  "nodes": [`,
    middle: '\n  ],\n  "edges": [',
    end: '\n  ]\n}\n',
    edge: (source, target, weight, cells) =>
      itemOf('edges', [
        ['source', source.name],
        ['target', target.name],
        ['weight', weight],
        ...valuesOf(edges, cells),
      ]),
    vertex: ({ name }, cells) => itemOf('nodes', [['id', name], ...valuesOf(vertices, cells)]),
  };
}

const WRITERS = { csv: csvWriter, dot: dotWriter, json: jsonWriter };

function valuesOf(columns: readonly string[], cells: readonly Cell[]): [string, Cell][] {
  return columns.map((name, i): [string, Cell] => [name, cells[i]]).filter(([, value]) => value !== null);
}

function dotId(text: string): string {
  if (/^(?:-?\d+(?:\.\d+)?|(?!(?:strict|graph|digraph|subgraph|node|edge)$)[a-z_]\w*)$/i.test(text)) return text;
  // A quoted string cannot hold a lone backslash before a quote, a line break or its end. An HTML string can.
  const escaped = text.replace(/\\\\|\\(?=["\r\n]|$)|"/g, (match) =>
    match === '"' ? '\\"' : match === '\\' ? '" + <\\> + "' : match,
  );
  return `"${escaped}"`;
}

/** With a header, so that it reads back with the same vertex numbers and so gives the same trace. */
export function asEdgeList({ names, sources, targets, weights }: Graph): string {
  const lines = Array.from(sources, (source, edge) => `${source} ${targets[edge]} ${weights[edge]}`);
  return [names.length, sources.length, ...lines, ''].join('\n');
}
