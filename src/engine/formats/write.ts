import type { Graph } from '../base/graph';
import type { GraphFile } from './graph-file';
import { exactMirrors } from './builder/mirrors';
import { csvCell, type Cell } from '../base/csv-cell';

export type ExportFormat = 'csv' | 'dot' | 'json';

/** Columns of results, by name. Each is indexed by vertex or by edge; null leaves a value out. */
export interface Attributes {
  vertices?: Record<string, ArrayLike<Cell>>;
  edges?: Record<string, ArrayLike<Cell>>;
  /** By vertex, where the graph's own file has any. */
  labels?: GraphFile['labels'];
}

type Columns = [name: string, values: ArrayLike<Cell>][];

/** Edge columns begin with the weight. */
type Writer = (graph: Graph, vertexColumns: Columns, edgeColumns: Columns) => string[];

/** Names that the readers give a meaning to. An attribute with such a name is written with a prefix. */
const RESERVED = /^(?:source|target|weight|id)$/i;

/** Writes a graph so that `readGraph` gives back the same names, edges and weights. */
export function writeGraph(format: ExportFormat, graph: Graph, attributes: Attributes = {}): string {
  const edgeColumns = columnsOf('edge', attributes.edges, new Set());
  const taken = new Set(format === 'csv' ? edgeColumns.map(([name]) => name.toLowerCase()) : []);
  const vertexColumns = columnsOf('vertex', attributes.vertices, taken);
  const written = withoutMirrors(graph);
  const labels = attributes.labels && graph.names.map((name, vertex) => attributes.labels?.[vertex] ?? name);
  if (labels && format === 'csv') {
    const at = (ends: Int32Array): string[] => Array.from(ends, (vertex) => labels[vertex]);
    edgeColumns.push(['source_label', at(written.sources)], ['target_label', at(written.targets)]);
  }
  // In CSV a column by vertex costs a row for each, so labels alone do not bring one.
  if (labels && (format !== 'csv' || vertexColumns.length > 0))
    vertexColumns.push([attributes.vertices?.label ? 'vertex_label' : 'label', labels]);
  const lines = WRITERS[format](written, vertexColumns, [['weight', graph.weights], ...edgeColumns]);
  return `${lines.join('\n')}\n`;
}

function columnsOf(kind: string, columns: Attributes['edges'] = {}, taken: Set<string>): Columns {
  return Object.entries(columns).map(([name, values]) => {
    return [RESERVED.test(name) || taken.has(name.toLowerCase()) ? `${kind}_${name}` : name, values];
  });
}

/** Parallel edges that happened to pair off in opposite directions would be read back as listed both ways. */
function withoutMirrors(graph: Graph): Graph {
  if (!exactMirrors(graph)) return graph;
  const { sources, targets } = graph;
  return {
    ...graph,
    sources: sources.map((u, edge) => Math.min(u, targets[edge])),
    targets: targets.map((v, edge) => Math.max(v, sources[edge])),
  };
}

/** A row for each edge; then a row with no target for each vertex that has attributes or is on no edge. */
const writeCsv: Writer = ({ names, sources, targets }, vertexColumns, edgeColumns) => {
  const cells = (columns: Columns, at: number): Cell[] => columns.map(([, values]) => values[at] ?? null);
  const rowOf = (row: Cell[]): string => row.map(csvCell).join(',');
  const lines = [rowOf(['source', 'target', ...[...edgeColumns, ...vertexColumns].map(([name]) => name)])];
  const isOnEdge = new Uint8Array(names.length);
  sources.forEach((u, edge) => {
    isOnEdge[u] = isOnEdge[targets[edge]] = 1;
    lines.push(rowOf([names[u], names[targets[edge]], ...cells(edgeColumns, edge)]) + ','.repeat(vertexColumns.length));
  });
  names.forEach((name, vertex) => {
    if (isOnEdge[vertex] && vertexColumns.length === 0) return;
    lines.push(rowOf([name, null, ...edgeColumns.map(() => null), ...cells(vertexColumns, vertex)]));
  });
  return lines;
};

const writeDot: Writer = ({ names, sources, targets }, vertexColumns, edgeColumns) => {
  const ids = names.map(dotId);
  const listOf = (columns: Columns, at: number): string => {
    const pairs = valuesAt(columns, at).map(
      ([name, value]) => `${dotId(name)}=${dotId(typeof value === 'string' ? value : csvCell(value))}`,
    );
    return pairs.length > 0 ? ` [${pairs.join(', ')}]` : '';
  };
  return [
    'graph {',
    ...ids.map((id, vertex) => `  ${id}${listOf(vertexColumns, vertex)};`),
    ...Array.from(sources, (u, edge) => `  ${ids[u]} -- ${ids[targets[edge]]}${listOf(edgeColumns, edge)};`),
    '}',
  ];
};

/** The node-link form, which d3 and networkx read. */
const writeJson: Writer = ({ names, sources, targets }, vertexColumns, edgeColumns) => {
  const objectOf = (fields: [string, Cell][]): string => {
    const pairs = fields.map(
      ([name, value]) => `${JSON.stringify(name)}: ${Object.is(value, -0) ? '-0' : JSON.stringify(value)}`,
    );
    return `\n    { ${pairs.join(', ')} }`;
  };
  const nodes = names.map((name, vertex) => objectOf([['id', name], ...valuesAt(vertexColumns, vertex)]));
  const edges = Array.from(sources, (u, edge) =>
    objectOf([['source', names[u]], ['target', names[targets[edge]]], ...valuesAt(edgeColumns, edge)]),
  );
  return [
    '{',
    '  "directed": false,',
    '  "multigraph": true,',
    '  "graph": {},',
    `  "nodes": [${nodes.join(',')}\n  ],`,
    `  "edges": [${edges.join(',')}\n  ]`,
    '}',
  ];
};

const WRITERS: Record<ExportFormat, Writer> = { csv: writeCsv, dot: writeDot, json: writeJson };

function valuesAt(columns: Columns, at: number): [string, Cell][] {
  return columns
    .map(([name, values]): [string, Cell] => [name, values[at] ?? null])
    .filter(([, value]) => value !== null);
}

function dotId(text: string): string {
  if (/^(?:-?\d+(?:\.\d+)?|(?!(?:strict|graph|digraph|subgraph|node|edge)$)[a-z_]\w*)$/i.test(text)) return text;
  // A quoted string cannot hold a lone backslash before a quote, a line break or its end. An HTML string can.
  const escaped = text.replace(/\\\\|\\(?=["\r\n]|$)|"/g, (match) =>
    match === '"' ? '\\"' : match === '\\' ? '" + <\\> + "' : match,
  );
  return `"${escaped}"`;
}
