/** The rearrangements that several answers need. */
import type { Cell } from '../../base/csv-cell';
import type { EdgeStyle, LegendEntry } from '../../catalog/styles';
import { float, NONE, type Row } from '../../primitives/layout';
import type { Rows, Table } from '../../primitives/table';
import { columnsOf, listOf, rowsOf, type Columns, type List, type OfRow, type ResultRows } from '../answer';
import type { StoredEdge } from '../stored-arrays';

/** The rows, each with the ends and the weight of the edge `id`. */
export function withEdges<F extends string>(rows: Rows<F | 'id'>, edges: Table<StoredEdge>): Rows<F | StoredEdge> {
  return rows.with(['u', 'v', float('weight')]).join(edges, {
    id(row: Row<StoredEdge>, edge) {
      row.u = edge.u;
      row.v = edge.v;
      row.weight = edge.weight;
    },
  });
}

/** `size` rows, in which `marked` is 1 if some row has that number in the field `key`, and otherwise 0. */
export function marks<K extends string>(rows: Rows<K>, key: K, size: number): Promise<Table<'marked'>> {
  return rows
    .map(['#key'], (row) => void (row['#key'] = row[key]))
    .group({ size, fields: ['marked'], initial: { marked: 0 }, by: { '#key': (_, each) => (each.marked = 1) } })
    .save('marks');
}

/** The column `inTree`, from the ids in the field `key`. */
export async function inTree<K extends string>(rows: Rows<K>, key: K, edges: number): Promise<Columns> {
  return columnsOf({
    rows: await marks(rows, key, edges),
    named: [],
    columns: { inTree: (edge) => edge.marked === 1 },
  });
}

export interface Classes<F extends string> {
  /** Class by class, and within each by `item`. */
  readonly members: Table<F | 'item' | 'class'>;
  readonly count: number;
  readonly largest: number;
}

/** Numbers the values of `class` from 0, in order of their least items. */
export async function classesOf<F extends string>(rows: Rows<F | 'item' | 'class'>): Promise<Classes<F>> {
  let [label, least] = [NaN, NONE];
  let [current, count, size, largest] = [NaN, 0, 0, 0];
  const members = await rows
    .sort('class', 'item')
    .update((row: Row<'item' | 'class'>) => {
      if (row.class !== label) [label, least] = [row.class, row.item];
      row.class = least;
    })
    .sort('class', 'item')
    .update((row: Row<'class'>) => {
      if (row.class !== current) [current, count, size] = [row.class, count + 1, 0];
      largest = Math.max(largest, ++size);
      row.class = count - 1;
    })
    .save('classes');
  return { members, count, largest };
}

export function edgeList<F extends string>(rows: Rows<F | 'u' | 'v' | 'weight'>, groupBy?: F): List {
  return listOf({
    rows: rows.map(groupBy ? ['u', 'v', 'weight', groupBy] : ['u', 'v', 'weight']),
    named: ['u', 'v'],
    items: ({ weight }, name) => [{ source: name('u'), target: name('v'), weight }],
    groupBy,
  });
}

export function vertexList<F extends string>(rows: Rows<F>, vertex: NoInfer<F>, groupBy?: NoInfer<F>): List {
  return listOf({ rows, named: [vertex], items: (_, name) => [name(vertex)], groupBy });
}

export function edgeRows<F extends string>(
  rows: Rows<F | StoredEdge>,
  legend: readonly LegendEntry[],
  style: (row: Row<NoInfer<F>>) => EdgeStyle,
  more: Record<string, OfRow<Cell, NoInfer<F>>> = {},
): ResultRows {
  return rowsOf<F | StoredEdge>({
    rows,
    named: ['u', 'v'],
    columns: {
      source: (_, name) => name('u'),
      target: (_, name) => name('v'),
      weight: (edge: Row<'weight'>) => edge.weight,
      ...more,
    },
    mark: (edge: Row<F | 'id'>) => ({ edge: { id: edge.id, style: style(edge) } }),
    legend,
  });
}
