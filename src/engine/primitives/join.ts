import { Reader, type Span } from './blocks';
import { chunkCount, chunkRows, PENDING, probed, type Matchers } from './chunks';
import { DUMMY, NONE, type Layout } from './layout';
import { sortedOffsets } from './private-sort';
import { blankRow, copier, loader, storer } from './row-code';
import { emitting, Pipeline, type Emit, type Then } from './scan';
import type { Step } from './scan-kernel';
import { blocksFor, bufferRows, type Machine } from './session';
import { sorted, sortedForNext } from './sort';
import { sortsCost, type SortSize } from './sort-plan';

/** How to join, from public sizes. */
export interface JoinPlan {
  /** The sorts that it consists of, if it does. */
  readonly sorts: readonly SortSize[];
  /** Block I/Os, for choosing between plans. */
  readonly cost: number;
  /** Lets each row meet the rows of `table` that its keys number. */
  join<T>(rows: Pipeline, table: Span, on: Matchers, then: Then<T>): Promise<T>;
}

/**
 * The cheapest way to join so many rows with a table. Real rows keep their order, unless a sort is to follow: then a
 * join by sorting spares its own last sort, and leaves a dummy among the rows for each row of the table.
 */
export function planJoin(
  machine: Machine,
  rows: number,
  tableRows: number,
  keys: number,
  sortFollows = false,
): JoinPlan {
  if (tableRows === 0) return { sorts: [], cost: 0, join: (input, _table, _on, then) => then(input) };
  const [rowBlocks, tableBlocks] = [blocksFor(machine, rows), blocksFor(machine, tableRows)];
  const sorts: SortSize[] = Array.from({ length: keys }, () => ({ rows: rows + tableRows }));
  if (!sortFollows) sorts.push({ rows: rows + tableRows, kept: rows });
  const plans = [{ sorts, cost: sortsCost(machine, sorts), join: sortFollows ? joinInAnyOrder : joinBySorting }];
  if (machine.shortcuts)
    plans.push({ sorts: [], cost: 2 * chunkCount(machine, tableRows) * rowBlocks + tableBlocks, join: joinByChunks });
  if (machine.shortcuts && keys === 1)
    plans.push({ sorts: [], cost: chunkCount(machine, rows) * tableBlocks + 2 * rowBlocks, join: joinByHolding });
  return plans.reduce((a, b) => (b.cost < a.cost ? b : a));
}

/** Block I/Os, for choosing between plans. */
export function joinCost(machine: Machine, rows: number, tableRows: number, keys = 1): number {
  return planJoin(machine, rows, tableRows, keys).cost;
}

/** Block I/Os of a join and of the sorts that take its rows at once, the first of which may have to take more. */
export function joinAndSortsCost(
  machine: Machine,
  rows: number,
  tableRows: number,
  keys: number,
  [first, ...others]: readonly SortSize[],
): number {
  const { sorts, cost } = planJoin(machine, rows, tableRows, keys, true);
  if (sorts.length === 0) return cost + sortsCost(machine, [first, ...others]);
  return sortsCost(machine, [...sorts, { rows: sorts[0].rows, kept: first.kept ?? rows }, ...others]);
}

/** For few rows and a long table: holds a memory-load of the rows, and scans the table past them. */
function joinByHolding<T>(input: Pipeline, table: Span, on: Matchers, then: Then<T>): Promise<T> {
  const { session, layout, length } = input;
  const [[key, meet]] = Object.entries(on);
  const keyAt = layout.offsetOf(key);
  const [row, match] = [blankRow(layout), blankRow(table.layout)];
  const [load, store, loadMatch] = [loader(layout), storer(layout, layout, session.onChanged), loader(table.layout)];

  async function scanPast(words: Int32Array, count: number): Promise<void> {
    const asking = session.dryRun ? [] : sortedOffsets(words, count, layout.width, [keyAt]).slice();
    let next = 0;
    using reader = new Reader(session, table);
    for (let first = 0; first < table.length; first += reader.ready) {
      await reader.refill();
      for (; next < asking.length && words[asking[next] + keyAt] < first + reader.ready; next++) {
        const index = words[asking[next] + keyAt] - first;
        const at = reader.at + index * reader.stride;
        if (index < 0 || reader.words[at] === DUMMY) continue;
        load(words, asking[next], row);
        loadMatch(reader.words, at, match);
        meet(row, match);
        store(row, words, asking[next]);
      }
    }
  }

  const room = Math.min(length, chunkRows(session, input.room));
  const pump = (emit: Emit): Promise<void> =>
    input.run(async (words, count) => {
      await scanPast(words, count);
      await emitting(emit, layout)(words, count);
    }, room);
  return then(Pipeline.from(session, { length, layouts: [layout], pump }));
}

/** Holds a memory-load of the table, and scans the rows past it. */
async function joinByChunks<T>(input: Pipeline, table: Span, on: Matchers, then: Then<T>): Promise<T> {
  const { session, layout } = input;
  const room = chunkRows(session, Math.max(bufferRows(session), input.room));
  using reader = new Reader(session, table, false, room);
  let rows = table.length + (table.start % session.block) > room ? input.map(layout.plus([PENDING])) : input;
  let saved: Span | undefined;
  for (let first = 0; ; first += reader.ready) {
    await reader.refill();
    const { words, at, stride, ready: count } = reader;
    const pass = probed(rows, { words, at, stride, layout: table.layout, first, count }, on);
    if (first + count === table.length) return await then(pass.map(layout));
    saved = await pass.saveForScans('joining', saved);
    rows = Pipeline.read(session, [saved]);
  }
}

const KEY = '#key';
/** A row's place in the input, or NONE for a row of the table, which thus sorts before the rows that ask for it. */
const PLACE = '#place';

/** One sort for each key, and one that restores the order. */
async function joinBySorting<T>(input: Pipeline, table: Span, on: Matchers, then: Then<T>): Promise<T> {
  const { session, layout, length } = input;
  const met = await meetBySorting(input, table, on, layout.plus([PLACE]), (rows) =>
    rows.handOver('joining', rows.length),
  );
  return session.round('sort', () => sorted(met, [PLACE], (rows) => then(rows.map(layout)), { length }));
}

function joinInAnyOrder<T>(input: Pipeline, table: Span, on: Matchers, then: Then<T>): Promise<T> {
  return meetBySorting(input, table, on, input.layout, then);
}

/** Sorts the table's rows among the others by each key in turn. They end as dummies, and the others with `fields`. */
async function meetBySorting<T>(input: Pipeline, table: Span, on: Matchers, fields: Layout, then: Then<T>): Promise<T> {
  const { session, layout } = input;
  const keys = Object.keys(on);
  const carried = table.layout.renamed((name) => `#table.${name}`);
  keys.forEach((key) => layout.offsetOf(key));

  let place = 0;
  const takeFirstKey = copier([keys[0]], [KEY]);
  const asking = input.map(layout.plus([KEY, PLACE]), (row) => {
    row[PLACE] = place++;
    takeFirstKey(row, row);
  });
  const offered = Pipeline.read(session, [table.as(carried)], { index: KEY });

  const meeting = (key: string, nextKey?: string): Step => {
    const match = blankRow(table.layout);
    const remember = copier(carried.fields, table.layout.fields);
    const takeNextKey = nextKey === undefined ? undefined : copier([nextKey], [KEY]);
    const meet = on[key];
    let matchKey = NaN;
    return (row) => {
      if (row[PLACE] === NONE) {
        matchKey = row[KEY];
        remember(row, match);
        return takeNextKey !== undefined;
      }
      if (row[KEY] === matchKey) meet(row, match);
      takeNextKey?.(row, row);
    };
  };

  let rows = asking.concat(offered);
  for (let k = 0; k + 1 < keys.length; k++) {
    const step = meeting(keys[k], keys[k + 1]);
    rows = await sortedForNext(rows, [KEY, PLACE], (met) => met.map(met.layout, step), 'joining', rows.length);
  }
  const last = meeting(keys[keys.length - 1]);
  return session.round('sort', () => sorted(rows, [KEY, PLACE], (met) => then(met.map(fields, last))));
}
