import { chunkCount, chunkRows, matcher, type Matchers } from './chunks';
import { Layout, type Row } from './layout';
import { blankRow, copier, storer } from './row-code';
import { emitting, Pipeline, type Then } from './scan';
import type { Step } from './scan-kernel';
import { blocksFor, type Machine } from './session';
import { sorted, sortedForNext } from './sort';
import { sortsCost } from './sort-plan';

export interface Grouping {
  /** Keys run from 0 to `size - 1`; rows with any other key are ignored. */
  readonly size: number;
  readonly layout: Layout;
  /** What a group holds before it has seen a row. */
  readonly initial: Row;
  /** For each key field, how a row changes the group that the key numbers. */
  readonly by: Matchers;
}

/** How to group, from public sizes. */
export interface GroupPlan {
  /** The length of the sort that takes the rows as they come, if one does. */
  readonly firstSort?: number;
  /** Block I/Os, for choosing between plans. */
  readonly cost: number;
  /** One real row per key, in order of key. The rows of a group reach it in no particular order. */
  group<T>(rows: Pipeline, grouping: Grouping, then: Then<T>): Promise<T>;
}

export function planGroup(machine: Machine, rows: number, size: number, keys: number): GroupPlan {
  const all = keys * rows + size;
  const bySorting = sortsCost(machine, [{ rows: all }, { rows: all, kept: size }]);
  const byChunks = chunkCount(machine, size) * blocksFor(machine, rows) + blocksFor(machine, size);
  if (machine.shortcuts && byChunks <= bySorting) return { cost: byChunks, group: groupByChunks };
  return { cost: bySorting, group: groupBySorting, firstSort: keys === 1 ? all : undefined };
}

/** Block I/Os, for choosing between plans. */
export function groupCost(machine: Machine, rows: number, size: number, keys = 1): number {
  return planGroup(machine, rows, size, keys).cost;
}

/** A pipeline's callbacks may keep state, so rows that are needed more than once are stored first. */
async function repeatable(rows: Pipeline): Promise<Pipeline> {
  return rows.stored ? rows : Pipeline.read(rows.session, [await rows.saveForScans('grouping')]);
}

async function groupByChunks<T>(input: Pipeline, { size, layout, initial, by }: Grouping, then: Then<T>): Promise<T> {
  const { session } = input;
  const rows = size > chunkRows(session, input.room) ? await repeatable(input) : input;
  const room = Math.min(size, chunkRows(session, rows.room));
  const start = Object.assign(blankRow(layout), initial);
  const store = storer(layout, layout, session.onChanged);
  return then(
    Pipeline.from(session, {
      length: size,
      layouts: [layout],
      async pump(emit) {
        using groups = session.privateMemory.lease(room, layout.width);
        const { words } = groups;
        for (let first = 0; first < size; first += room) {
          const count = Math.min(room, size - first);
          for (let i = 0; i < count && !session.dryRun; i++) store(start, words, i * layout.width);
          const gather = matcher(
            session,
            rows.layout,
            { words, at: 0, stride: layout.width, layout, first, count },
            by,
            'match',
          );
          await rows.run(session.dryRun ? () => {} : gather);
          await emitting(emit, layout)(words, count);
        }
      },
    }),
  );
}

const KEY = '#key';
/** Which key a copy of a row stands for. Each group ends with a blank row that takes the group's result. */
const ROLE = '#role';

async function groupBySorting<T>(input: Pipeline, { size, layout, initial, by }: Grouping, then: Then<T>): Promise<T> {
  const { session } = input;
  const keys = Object.keys(by);
  const gatherers = Object.values(by);
  keys.forEach((key) => input.layout.offsetOf(key));
  const rows = keys.length > 1 ? await repeatable(input) : input;
  const closing = Pipeline.read(session, [], { length: size, index: KEY }).map(new Layout([KEY, ROLE]), (row) => {
    row[ROLE] = keys.length;
  });
  const copies = keys.map((key, role) =>
    rows.map(rows.layout.plus([KEY, ROLE]), (row) => {
      row[KEY] = row[key];
      row[ROLE] = role;
      return row[KEY] >= 0 && row[KEY] < size;
    }),
  );

  const carried = layout.renamed((name) => `#group.${name}`);
  const start = Object.assign(blankRow(layout), initial);
  const group = Object.assign(blankRow(layout), initial);
  const [publish, reset] = [copier(layout.fields, carried.fields), copier(layout.fields)];
  const all = [...copies, closing].reduce((a, b) => a.concat(b));
  const gather: Step = (row) => {
    if (row[ROLE] < keys.length) {
      gatherers[row[ROLE]](row, group);
      return false;
    }
    publish(group, row);
    reset(start, group);
  };
  const results = await sortedForNext(
    all,
    [KEY, ROLE],
    (met) => met.map(carried.plus([KEY]), gather),
    'grouping',
    all.length,
  );
  const unpack = copier(carried.fields, layout.fields);
  const named: Then<T> = (groups) => then(groups.map(layout, (row) => unpack(row, row)));
  return session.round('sort', () => sorted(results, [KEY], named, { length: size }));
}
