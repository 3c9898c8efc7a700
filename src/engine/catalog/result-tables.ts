/** The rearrangements, lists and tables that several results need. */
import type { WeightedEdge } from '../graphs/edge-table';
import { NONE, type Row } from '../primitives/layout';
import { dummies, type Rows, type Table } from '../primitives/table';
import { columns, list, markedRows, type Cells, type Columns, type List, type MarkedRows } from './result';
import type { EdgeStyle, LegendEntry, VertexStyle } from './styles';

/** `size` rows, in which `marked` is 1 if some row has that number in the field `key`, and otherwise 0. */
export function marks<K extends string>(rows: Rows<K>, key: K, size: number): Promise<Table<'marked'>> {
  return rows
    .map(['#key'], (row) => void (row['#key'] = row[key]))
    .group({ size, fields: ['marked'], initial: { marked: 0 }, by: { '#key': (_, each) => (each.marked = 1) } })
    .save('marks');
}

/** The column `inTree`, from the ids in the field `key`. */
export async function inTree<K extends string>(rows: Rows<K>, key: K, edges: number): Promise<Columns> {
  return columns(await marks(rows, key, edges), { inTree: (edge) => edge.marked === 1 });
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
  return list({
    rows: rows.map(groupBy ? ['u', 'v', 'weight', groupBy] : ['u', 'v', 'weight']),
    named: ['u', 'v'],
    items: ({ weight }, name) => [{ source: name('u'), target: name('v'), weight }],
    groupBy,
  });
}

export function vertexList<F extends string>(rows: Rows<F>, vertex: NoInfer<F>, groupBy?: NoInfer<F>): List {
  return list({ rows, named: [vertex], items: (_, name) => [name(vertex)], groupBy });
}

/** The column of an algorithm that goes by the weights. For any other it would only crowd out the answer. */
export const WEIGHT = { weight: (edge: Row<'weight'>) => edge.weight };

export function edgeRows<F extends string>(
  rows: Rows<F | WeightedEdge>,
  legend: readonly LegendEntry[],
  style: (row: Row<NoInfer<F>>) => EdgeStyle,
  more: Cells<NoInfer<F>>,
): MarkedRows {
  return markedRows<F | WeightedEdge>({
    rows,
    named: ['u', 'v'],
    columns: {
      source: (_, name) => name('u'),
      target: (_, name) => name('v'),
      ...more,
    },
    mark: (edge: Row<F | 'id'>) => ({ edge: { id: edge.id, style: style(edge) } }),
    legend,
  });
}

/** `named` are the other fields that hold vertices. */
export function vertexRows<F extends string>(
  rows: Rows<F | 'vertex'>,
  legend: readonly LegendEntry[],
  style: (row: Row<NoInfer<F>>) => VertexStyle,
  more: Cells<NoInfer<F>>,
  named: readonly NoInfer<F>[] = [],
): MarkedRows {
  return markedRows<F | 'vertex'>({
    rows,
    named: ['vertex', ...named],
    columns: { vertex: (_, name) => name('vertex'), ...more },
    mark: (row: Row<F | 'vertex'>) => ({ vertex: { id: row.vertex, style: style(row) } }),
    legend,
  });
}

/** A row for each vertex, in their order and padded to `size`. */
export function byVertex<F extends string>(rows: Rows<F | 'vertex'>, size: number): Promise<Table<F | 'vertex'>> {
  const padding = dummies<'vertex'>(rows.session, Math.max(0, size - rows.length), ['vertex']);
  return rows.concat(padding).sort('vertex').truncate(size).save('by vertex');
}
