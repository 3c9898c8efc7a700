import { Reader, type Span } from './blocks';
import { chunkCount, chunkRows, PENDING, probed, type Matchers } from './chunks';
import { DUMMY, NONE, type Row } from './layout';
import { sortedOffsets } from './private-sort';
import { blankRow, copier, loader, storer } from './row-code';
import { emitting, Pipeline, type Emit, type Then } from './scan';
import { blocksFor, type Machine } from './session';
import { sorted } from './sort';
import { sortCost } from './sort-plan';

type Way = <T>(rows: Pipeline, table: Span, on: Matchers, then: Then<T>) => Promise<T>;

/** The cheapest way to join so many rows with a table, and its block I/Os. */
function cheapest(machine: Machine, rows: number, tableRows: number, keys: number): { way: Way; cost: number } {
  const [rowBlocks, tableBlocks] = [blocksFor(machine, rows), blocksFor(machine, tableRows)];
  const ways = [{ way: joinBySorting, cost: (keys + 1) * sortCost(machine, rows + tableRows) }];
  if (machine.shortcuts)
    ways.push({ way: joinByChunks, cost: 2 * chunkCount(machine, tableRows) * rowBlocks + tableBlocks });
  if (machine.shortcuts && keys === 1)
    ways.push({ way: joinByHolding, cost: chunkCount(machine, rows) * tableBlocks + 2 * rowBlocks });
  return ways.reduce((a, b) => (b.cost < a.cost ? b : a));
}

/** Block I/Os, for choosing between plans. */
export function joinCost(machine: Machine, rows: number, tableRows: number, keys = 1): number {
  return cheapest(machine, rows, tableRows, keys).cost;
}

/** Lets each row meet the rows of `table` that its keys number. Real rows keep their order. */
export function joined<T>(rows: Pipeline, table: Span, on: Matchers, then: Then<T>): Promise<T> {
  if (table.length === 0) return then(rows);
  return cheapest(rows.session, rows.length, table.length, Object.keys(on).length).way(rows, table, on, then);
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

  const room = Math.min(length, chunkRows(session, input.readers));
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
  const room = chunkRows(session, Math.max(1, input.readers));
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

async function joinBySorting<T>(input: Pipeline, table: Span, on: Matchers, then: Then<T>): Promise<T> {
  const { session, layout } = input;
  const keys = Object.keys(on);
  const carried = table.layout.renamed((name) => `#table.${name}`);
  const takeKey = (key: string, row: Row): void => {
    if (row[PLACE] !== NONE) row[KEY] = row[key];
  };
  keys.forEach((key) => layout.offsetOf(key));

  let place = 0;
  const asking = input.map(layout.plus([KEY, PLACE]), (row) => {
    row[PLACE] = place++;
    takeKey(keys[0], row);
  });
  const offered = Pipeline.read(session, [table.as(carried)], { index: KEY });

  let rows = asking.concat(offered);
  let saved: Span | undefined;
  for (const [k, key] of keys.entries()) {
    const match = blankRow(table.layout);
    const remember = copier(carried.fields, table.layout.fields);
    const last = k === keys.length - 1;
    let matchKey = NaN;
    const pass = sorted(rows, [KEY, PLACE]).map(last ? layout.plus([PLACE]) : rows.layout, (row) => {
      if (row[PLACE] === NONE) {
        matchKey = row[KEY];
        remember(row, match);
        return !last;
      }
      if (row[KEY] === matchKey) on[key](row, match);
      if (!last) takeKey(keys[k + 1], row);
    });
    saved = await session.round('sort', () => pass.saveForScans('joining', saved));
    rows = Pipeline.read(session, [saved]);
  }
  return session.round('sort', () => then(sorted(rows, [PLACE]).truncate(input.length).map(layout)));
}
