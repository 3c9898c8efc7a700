/** Streams a result to JSON and to an export. Without a sink, each makes the same requests and writes nothing. */
import type { Cell } from '../base/csv-cell';
import type { AttributeName, VertexName } from '../base/graph';
import { attributeTable } from '../catalog/context/attributes';
import type { Columns, List, Listing, Result } from '../catalog/result';
import { MirrorBalance } from '../formats/builder/mirrors';
import { firstIn, graphWriter, type ExportFormat } from '../formats/write';
import { float, type Row } from '../primitives/layout';
import { range, type Rows, type Table } from '../primitives/table';
import { exportedAttributes, type Names, type OpenGraph, type Pause, type RunSetup } from './input-graph';
import { TextOutput, type JsonSink, type TextSink } from './sinks';

type Visit = (row: Row, name: (field: string) => string | null, names: Names) => void;

function eachRow(graph: OpenGraph, listing: Listing, out: { pause: Pause } | undefined, visit: Visit): Promise<void> {
  let current: Names = [];
  const name = (field: string): string | null => current[listing.named.indexOf(field)]?.name ?? null;
  return graph.eachNamed(
    listing,
    (row, names) => out && visit(row, name, (current = names)),
    async () => out?.pause(),
  );
}

/** The report of `run --json`, as far as its `result`. `endReport` adds what is known only when the run is over. */
export async function beginReport(setup: RunSetup, graph: OpenGraph, result: Result, out?: JsonSink): Promise<void> {
  const { algorithm, input, parameters } = setup;
  out?.open('{');
  for (const [key, value] of Object.entries({ algorithm: algorithm.name, graph: input.reading, parameters }))
    out?.add(value, key);
  if (input.part) out?.add(input.part, 'part');

  const labels = input.labelled ? out : undefined;
  labels?.open('{', 'labels');
  await graph.eachName(
    (read) => {
      const vertex = labels && read();
      if (vertex?.label) labels?.add(vertex.label, vertex.name);
    },
    async () => out?.pause(),
  );
  labels?.close();

  if (result.numbersVertices) {
    out?.open('[', 'names');
    await graph.eachName(
      (read) => out?.add(read().name),
      async () => out?.pause(),
    );
    out?.close();
  }

  out?.open('{', 'result');
  for (const [key, value] of Object.entries(result.figures ?? {})) out?.add(value, key);
  for (const [key, list] of Object.entries(result.json())) await writeList(graph, key, list, out);
  out?.close();
}

async function writeList(graph: OpenGraph, key: string, list: List, out?: JsonSink): Promise<void> {
  const { items, groupBy } = list;
  let group: number | undefined;
  out?.open('[', key);
  await eachRow(graph, list, out, (row, name) => {
    if (groupBy !== undefined && row[groupBy] !== group) {
      if (group !== undefined) out?.close();
      out?.open('[');
      group = row[groupBy];
    }
    for (const item of items(row, name)) out?.add(item);
  });
  if (group !== undefined) out?.close();
  out?.close();
}

/** The whole graph with the result's columns, in a form that reads back with the same names, edges and weights. */
export function writeExport(
  { algorithm, input, parameters }: RunSetup,
  graph: OpenGraph,
  result: Result,
  { format, sink, caveat }: { readonly format: ExportFormat; readonly sink?: TextSink; readonly caveat?: string },
): Promise<void> {
  const session = graph.resultSession;
  const out = sink && new TextOutput(sink);
  return session.scope(async () => {
    // Edges that pair off would be read back as listed both ways, so those are all written with their lesser end first.
    const mirrors = new MirrorBalance();
    const { edges, vertices, ofEdges, ofVertices } = await session.round('arrange', async () => {
      const edges = await graph
        .signedEdges()
        .map(['#u', '#v', float('#weight'), '#sign', '#id'], (edge) => {
          if (edge.u !== edge.v) mirrors.add(edge.u, edge.v, edge.weight);
          edge['#u'] = edge.u;
          edge['#v'] = edge.v;
          edge['#weight'] = edge.weight;
          edge['#sign'] = edge.sign;
          edge['#id'] = edge.id;
        })
        .save('edges');
      const all = format === 'csv' ? onEdges(edges, parameters.vertices) : range(session, parameters.vertices, '#on');
      const vertices = await all
        .counted('#vertex')
        .filter((vertex) => vertex['#vertex'] < input.reading.vertices)
        .save('vertices');
      const attributes = exportedAttributes(algorithm, input);
      return {
        ...{ edges, vertices },
        ofEdges: await withAttributes(
          graph,
          await result.edgeColumns?.(),
          attributes.filter(({ of }) => of === 'edge'),
        ),
        ofVertices: await withAttributes(
          graph,
          await result.vertexColumns?.(),
          attributes.filter(({ of }) => of === 'vertex'),
        ),
      };
    });
    const headingOf = (columns?: Columns): string[] => Object.keys(columns?.columns ?? {});
    const heading = { edges: headingOf(ofEdges), vertices: headingOf(ofVertices), labelled: input.labelled };
    const writer = graphWriter(format, { ...heading, directed: input.directed, caveat });

    function writeAll(
      table: Table<string>,
      named: readonly string[],
      columns: Columns | undefined,
      textOf: (row: Row, names: readonly VertexName[], cells: Cell[]) => string,
    ): Promise<void> {
      const cells = Object.values(columns?.columns ?? {});
      const listing = { rows: table.zip(columns?.rows), named: [...named, ...(columns?.named ?? [])] };
      return eachRow(graph, listing, out, (row, name, names) => {
        const values = columns ? cells.map((cell) => cell(row, name)) : [];
        out?.write(textOf(row, names as VertexName[], values));
      });
    }
    const parts = [
      () =>
        writeAll(edges as Table<string>, ['#u', '#v'], ofEdges, (edge, names, cells) => {
          const first = !input.directed && mirrors.isEven && edge['#u'] > edge['#v'] ? 1 : 0;
          return writer.edge(names[first], names[1 - first], edge['#sign'] * Math.abs(edge['#weight']), cells);
        }),
      () =>
        writeAll(vertices as Table<string>, ['#vertex'], ofVertices, (vertex, names, cells) =>
          writer.vertex(names[0], cells, vertex['#on'] === 1),
        ),
    ];
    const [first, second] = firstIn(format) === 'edges' ? parts : parts.reverse();
    out?.write(writer.start);
    await first();
    out?.write(writer.middle);
    await second();
    out?.write(writer.end);
    out?.send();
    await out?.pause();
  });
}

/** The result's columns, and then the graph's own. One that has a name of the result's gets a prefix. */
async function withAttributes(
  graph: OpenGraph,
  own: Columns | undefined,
  attributes: readonly AttributeName[],
): Promise<Columns | undefined> {
  const wanted = attributes.map((attribute, i) => ({ attribute, field: `#value${i}`, known: `#known${i}` }));
  const table = await attributeTable(graph, graph.resultSession, wanted);
  if (!table) return own;
  const taken = Object.keys(own?.columns ?? {}).map((name) => name.toLowerCase());
  const more = wanted.map(({ attribute, field, known }) => {
    const { of, name, isText } = attribute;
    const cell = (row: Row): Cell =>
      row[known] !== 1
        ? null
        : isText
          ? (graph.textOf?.(attribute, row[of === 'edge' ? '#id' : '#vertex']) ?? null)
          : row[field];
    return [taken.includes(name.toLowerCase()) ? `given_${name}` : name, cell] as const;
  });
  return {
    rows: own ? await table.zip(own.rows).save('columns') : table,
    named: own?.named ?? [],
    columns: { ...own?.columns, ...Object.fromEntries(more) },
  };
}

/** By vertex: `#on` is 1 if it is on an edge. */
function onEdges(edges: Rows<'#u' | '#v'>, size: number): Rows<'#on'> {
  const touch = (_: unknown, vertex: Row<'#on'>): number => (vertex['#on'] = 1);
  return edges.group({ size, fields: ['#on'], by: { '#u': touch, '#v': touch } });
}
