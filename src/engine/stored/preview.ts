/** The first rows of a result, for a summary or a panel. Every scan goes on to its end, however early they were found. */
import type { Cell } from '../base/csv-cell';
import { NONE, type Row } from '../primitives/layout';
import { MENTIONS, type Mark, type ResultRows } from './answer';
import type { VertexName } from './layout';
import type { StoredArrays, StoredEdge } from './stored-arrays';

export interface PreviewSize {
  readonly rows: number;
  /** For a picture: how many other edges among the rows' vertices to fetch. */
  readonly edges?: number;
}

export interface Preview extends Pick<ResultRows, 'legend'> {
  readonly columns: readonly string[];
  readonly rows: readonly (Mark & { readonly cells: Cell[] })[];
  /** The rows of the whole result. */
  readonly length: number;
  /** By number, the vertices of the rows and of the edges, and those that the texts mention. */
  readonly names: ReadonlyMap<number, VertexName>;
  readonly edges: readonly Row<StoredEdge>[];
  /** The texts that were given, with labels in place of their mentions. */
  readonly texts: readonly string[];
}

export async function previewOf(
  stored: StoredArrays,
  table: ResultRows,
  size: PreviewSize,
  texts: readonly string[],
): Promise<Preview> {
  const { session } = stored;
  const rows: Row[] = [];
  const edges: Row<StoredEdge>[] = [];
  const shown = new Set<number>();
  let length = 0;
  await session.round('download', async () => {
    await table.rows.forEach((row) => void (length++ < size.rows && rows.push({ ...row })));
    for (const row of rows) for (const field of table.named) shown.add(row[field]);
    if (size.edges === undefined) return;
    const marked = new Set(rows.map((row) => table.mark(row).edge?.id));
    let room = size.edges;
    await stored.edges().forEach(({ u, v, id, weight }) => {
      if (marked.has(id) || (shown.has(u) && shown.has(v) && room-- > 0)) edges.push({ u, v, id, weight });
    });
    for (const { u, v } of edges) shown.add(u).add(v);
  });
  shown.delete(NONE);

  const mentioned = new Set(
    texts.flatMap((text) => Array.from(text.matchAll(MENTIONS), ([, vertex]) => Number(vertex))),
  );
  const names = new Map<number, VertexName>();
  await stored.eachName(stored.shape.vertices, (vertex, read) => {
    if (shown.has(vertex) || mentioned.has(vertex)) names.set(vertex, read());
  });
  return {
    columns: Object.keys(table.columns),
    rows: rows.map((row) => ({
      ...table.mark(row),
      cells: Object.values(table.columns).map((cell) => cell(row, (field) => names.get(row[field])?.shown ?? null)),
    })),
    length,
    legend: table.legend,
    names,
    edges,
    texts: texts.map((text) => text.replace(MENTIONS, (_, vertex) => names.get(Number(vertex))?.shown ?? '')),
  };
}
