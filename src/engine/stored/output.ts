/** Streams a result to JSON and to exports. The client holds a buffer of rows and one of text. */
import type { Cell } from '../base/csv-cell';
import { mix } from '../formats/builder/mirrors';
import { graphWriter, type ExportFormat } from '../formats/write';
import { float, type Row } from '../primitives/layout';
import { range, type Rows, type Table } from '../primitives/table';
import type { Columns, List, Listing, StoredAnswer } from './answer';
import type { Contents, VertexName } from './layout';
import { eachNamed, type Names } from './naming';
import type { StoredArrays } from './stored-arrays';

/** Takes text in order. The run waits for the promise before it fetches more. */
export type Sink = (text: string) => Promise<void> | void;

const CHUNK_LENGTH = 2 ** 16;

/** Gathers small texts into chunks. Without a sink it drops them. */
export class TextOutput {
  private text = '';
  private sent: Promise<void> | void = undefined;

  constructor(private readonly sink?: Sink) {}

  get wanted(): boolean {
    return this.sink !== undefined;
  }

  write(text: string): void {
    if ((this.text += text).length >= CHUNK_LENGTH) this.send();
  }

  readonly pause = async (): Promise<void> => await this.sent;

  end(): Promise<void> {
    this.send();
    return this.pause();
  }

  private send(): void {
    this.sent = this.sink?.(this.text);
    this.text = '';
  }
}

/** Calls `write` on each real row if anyone wants the text, and makes the same requests if not. */
function writeRows(
  stored: StoredArrays,
  listing: Listing,
  out: TextOutput,
  write: (row: Row, name: (field: string) => string | null, names: Names) => string,
): Promise<void> {
  let current: Names = [];
  const name = (field: string): string | null => current[listing.named.indexOf(field)]?.name ?? null;
  return eachNamed(
    stored,
    listing,
    (row, names) => out.wanted && out.write(write(row, name, (current = names))),
    out.pause,
  );
}

/** The members `labels` and `result` of the report, each with a comma before it. */
export async function writeResult(
  stored: StoredArrays,
  graph: Contents,
  answer: StoredAnswer,
  out: TextOutput,
): Promise<void> {
  let labels = 0;
  const writeLabel = (_: number, read: () => VertexName): void => {
    const { name, label } = graph.labelled ? read() : { name: '', label: '' };
    if (label) out.write(`${labels++ > 0 ? ',' : ''}${JSON.stringify(name)}:${JSON.stringify(label)}`);
  };
  if (graph.labelled) out.write(',"labels":{');
  await stored.eachName(graph.vertices, writeLabel, out.pause);
  out.write(`${graph.labelled ? '}' : ''},"result":{`);
  for (const [i, [key, value]] of Object.entries(answer.result()).entries()) {
    out.write(`${i > 0 ? ',' : ''}${JSON.stringify(key)}:`);
    if (typeof value === 'number') out.write(JSON.stringify(value));
    else await writeList(stored, value, out);
  }
  out.write('}');
}

async function writeList(stored: StoredArrays, list: List, out: TextOutput): Promise<void> {
  const { items, groupBy } = list;
  let [isEmpty, group] = [true, NaN];
  out.write('[');
  await writeRows(stored, list, out, (row, name) => {
    const opens = groupBy !== undefined && row[groupBy] !== group;
    const before = isEmpty ? (opens ? '[' : '') : opens ? '],[' : ',';
    isEmpty = false;
    if (opens) group = row[groupBy];
    return before + JSON.stringify(items(row, name)).slice(1, -1);
  });
  out.write(groupBy !== undefined && !isEmpty ? ']]' : ']');
}

/** The whole graph with the result's columns, as `writeGraph` would write it. */
export function writeExport(
  stored: StoredArrays,
  graph: Contents,
  answer: StoredAnswer,
  format: ExportFormat,
  out: TextOutput,
): Promise<void> {
  const { session } = stored;
  return session.scope(async () => {
    const mirrors = new MirrorCount();
    const { edges, vertices, ofEdges, ofVertices } = await session.round('arrange', async () => {
      const edges = await stored
        .edges()
        .map(['#u', '#v', float('#weight'), '#sign'], (edge) => {
          mirrors.add(edge.u, edge.v, edge.weight);
          edge['#u'] = edge.u;
          edge['#v'] = edge.v;
          edge['#weight'] = edge.weight;
          edge['#sign'] = edge.sign;
        })
        .save('edges');
      const vertices = await (format === 'csv' ? onEdges(edges, stored) : range(session, stored.shape.vertices, '#on'))
        .counted('#vertex')
        .filter((vertex) => vertex['#vertex'] < graph.vertices)
        .save('vertices');
      return { edges, vertices, ofEdges: await answer.edgeColumns?.(), ofVertices: await answer.vertexColumns?.() };
    });
    const headingOf = (columns?: Columns): string[] => Object.keys(columns?.columns ?? {});
    const writer = graphWriter(format, {
      edges: headingOf(ofEdges),
      vertices: headingOf(ofVertices),
      labelled: graph.labelled,
    });

    function writeAll(
      table: Table<string>,
      named: readonly string[],
      columns: Columns | undefined,
      write: (row: Row, names: readonly VertexName[], cells: Cell[]) => string,
    ): Promise<void> {
      const cells = Object.values(columns?.columns ?? {});
      const listing = { rows: table.zip(columns?.rows), named: [...named, ...(columns?.named ?? [])] };
      return writeRows(stored, listing, out, (row, name, names) =>
        write(
          row,
          names as VertexName[],
          cells.map((cell) => cell(row, name)),
        ),
      );
    }
    const parts = [
      () =>
        writeAll(edges as Table<string>, ['#u', '#v'], ofEdges, (edge, names, cells) => {
          const first = mirrors.pairOff && edge['#u'] > edge['#v'] ? 1 : 0;
          return writer.edge(names[first], names[1 - first], edge['#sign'] * Math.abs(edge['#weight']), cells);
        }),
      () =>
        writeAll(vertices as Table<string>, ['#vertex'], ofVertices, (vertex, names, cells) =>
          writer.vertex(names[0], cells, vertex['#on'] === 1),
        ),
    ];
    const [first, second] = writer.first === 'edges' ? parts : parts.reverse();
    out.write(writer.start);
    await first();
    out.write(writer.middle);
    await second();
    out.write(writer.end);
  });
}

/** By vertex: `#on` is 1 if it is on an edge. */
function onEdges(edges: Rows<'#u' | '#v'>, { shape }: StoredArrays): Rows<'#on'> {
  const touch = (_: unknown, vertex: Row<'#on'>): number => (vertex['#on'] = 1);
  return edges.group({ size: shape.vertices, fields: ['#on'], by: { '#u': touch, '#v': touch } });
}

/**
 * Tells in constant space whether the edges pair off in opposite directions, which a reader would take for a list of
 * each edge both ways. By a chance of about 2⁻⁶⁴ it says so wrongly, and then some edges are only written end first.
 */
class MirrorCount {
  private readonly sums = new Int32Array(2);
  private readonly weight = new Float64Array(1);
  private readonly halves = new Int32Array(this.weight.buffer);

  get pairOff(): boolean {
    return this.sums[0] === 0 && this.sums[1] === 0;
  }

  add(u: number, v: number, weight: number): void {
    const { sums, halves } = this;
    this.weight[0] = weight + 0;
    for (let i = 0; i < sums.length; i++)
      sums[i] += Math.sign(v - u) * mix(mix(mix(mix(i + 1, Math.min(u, v)), Math.max(u, v)), halves[0]), halves[1]);
  }
}
