import type { Cell } from '../../src/engine/base/csv-cell';
import type { Graph } from '../../src/engine/base/graph';
import { exactMirrors } from '../../src/engine/formats/builder/mirrors';
import { firstIn, graphWriter, type ExportFormat } from '../../src/engine/formats/write';
import type { Run } from '../../src/engine/runs/run';
import { JsonTree } from '../../src/engine/runs/sinks';

/** The `result` of `run --json`, for a graph that the client holds. Undefined if the run failed. */
export async function resultOf({ write }: Pick<Run, 'write'>) {
  const json = new JsonTree();
  await write?.({ json });
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each algorithm's has its own shape
  return json.value.result as any;
}

export async function exportOf({ write }: Pick<Run, 'write'>, format: ExportFormat) {
  let text = '';
  await write?.({ export: { format, sink: (more) => void (text += more) } });
  return text;
}

/** Columns by name, each indexed by vertex or by edge. */
export interface Attributes {
  vertices?: Record<string, ArrayLike<Cell>>;
  edges?: Record<string, ArrayLike<Cell>>;
  labels?: readonly (string | undefined)[];
}

/** What an export should be, made plainly from arrays. */
export function writeGraph(format: ExportFormat, graph: Graph, { vertices = {}, edges = {}, labels }: Attributes = {}) {
  const { names, sources, targets, weights } = graph;
  const writer = graphWriter(format, {
    vertices: Object.keys(vertices),
    edges: Object.keys(edges),
    labelled: !!labels,
  });
  const named = names.map((name, vertex) => ({ name, label: labels?.[vertex] }));
  const cells = (columns: typeof edges, at: number) => Object.values(columns).map((values) => values[at] ?? null);
  // Edges that pair off in opposite directions would be read back as listed both ways.
  const pairOff = exactMirrors(graph);
  const edgeTexts = Array.from(sources, (source, edge) => {
    const [u, v] = pairOff && source > targets[edge] ? [targets[edge], source] : [source, targets[edge]];
    return writer.edge(named[u], named[v], weights[edge], cells(edges, edge));
  });
  const onEdges = new Set([...sources, ...targets]);
  const vertexTexts = named.map((each, vertex) => writer.vertex(each, cells(vertices, vertex), onEdges.has(vertex)));
  const [first, second] = firstIn(format) === 'edges' ? [edgeTexts, vertexTexts] : [vertexTexts, edgeTexts];
  return writer.start + first.join('') + writer.middle + second.join('') + writer.end;
}
