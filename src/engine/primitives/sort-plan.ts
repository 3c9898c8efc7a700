import { ampleRows } from './blocks';
import { blocksFor, bufferRows, roomBeside, type Machine } from './session';

/** The shape of an external sort, which follows from public sizes alone. */
export interface SortPlan {
  /** Rows in a full run. */
  readonly runRows: number;
  /** How many parts each run is dealt into. */
  readonly parts: number;
  /** How many runs are merged at once. With more runs than this, the sort takes more than three passes. */
  readonly fanIn: number;
  /**
   * Set if the sort takes three passes. The last pass reads a multiple of so many blocks from each merged part at a
   * time, so they can be sealed as one stripe.
   */
  readonly stripe?: number;
}

/** A sort of so many rows, of which the first `kept` are wanted. */
export interface SortSize {
  readonly rows: number;
  readonly kept?: number;
}

/** The share of private memory that a last pass makes do with if it can. The rest is for the next sort's first pass. */
const WINDOW_SHARE = 1 / 3;

/** Whether the rows can be sorted all at once, when their input needs `inputRoom` rows of memory to give them. */
export function fitsInMemory(machine: Machine, rows: number, inputRoom = bufferRows(machine)): boolean {
  return rows <= machine.memory - Math.max(inputRoom, bufferRows(machine));
}

/** For rows that do not fit in memory. */
export function planSort(machine: Machine, rows: number, inputRoom = bufferRows(machine)): SortPlan {
  const { block, memory } = machine;
  const mergeRoom = roomBeside(machine, 1);
  const runRowsFor = (parts: number, beside: number): number =>
    parts * block * Math.floor((memory - beside) / block / parts);

  // Shorter runs leave the input a longer buffer, and so save round trips.
  const parts = Math.max(2, Math.ceil(rows / roomBeside(machine, 0)));
  const roomy = Math.max(inputRoom, Math.min(ampleRows(machine), memory / 3));
  for (const runRows of [runRowsFor(parts, roomy), runRowsFor(parts, inputRoom)]) {
    const fanIn = Math.ceil(rows / runRows);
    if (windowRows(machine, { parts, fanIn }) > mergeRoom) continue;
    const stripe = Math.max(1, Math.floor((WINDOW_SHARE * memory - lagOf(parts, fanIn)) / (parts * block)));
    return { runRows, parts, fanIn, stripe };
  }

  // The window must now share memory with the buffer that takes its output, or with a block for each part dealt.
  const fits = (f: number): boolean =>
    windowRows(machine, { parts: f, fanIn: f }) + Math.max(f * block, bufferRows(machine)) <= mergeRoom &&
    runRowsFor(f, inputRoom) > 0;
  let fanIn = 2;
  while (fits(fanIn + 1)) fanIn++;
  return { runRows: runRowsFor(fanIn, inputRoom), parts: fanIn, fanIn };
}

/** How far from home a row can be when the merged parts are read side by side. */
export function lagOf(parts: number, runs: number): number {
  return (runs - 1) * parts;
}

/** The least private memory that the last pass works in. */
export function windowRows({ block }: Machine, { parts, fanIn, stripe = 1 }: Omit<SortPlan, 'runRows'>): number {
  return lagOf(parts, fanIn) + stripe * parts * block;
}

/** The blocks at the start of each merged part that hold all its share of the first `kept` rows. */
export function keptBlocks(machine: Machine, { parts, fanIn, stripe }: SortPlan, kept: number): number {
  // Each run deals its first rows evenly, to within one.
  return stripe ? blocksFor(machine, (kept + fanIn * (parts - 1)) / parts) : Infinity;
}

/**
 * Whether a sort of so many rows should take them straight from a last pass that needs `inputRoom`, which saves
 * writing and reading them. It should unless the memory that is left for its runs would cost it more passes.
 */
export function canShareMemory(machine: Machine, rows: number, inputRoom: number): boolean {
  if (fitsInMemory(machine, rows)) return fitsInMemory(machine, rows, inputRoom);
  return planSort(machine, rows, inputRoom).stripe !== undefined;
}

/** Block I/Os to sort a table into another, padding aside. For choosing between plans; never shown as a result. */
export function sortCost(machine: Machine, rows: number, kept = rows): number {
  return sortsCost(machine, [{ rows, kept }]);
}

/** The same for sorts of which each takes what the one before it gives, and perhaps other rows. */
export function sortsCost(machine: Machine, sorts: readonly SortSize[]): number {
  let cost = 0;
  /** What the sort before could hand on without the server. */
  let waiting: { blocks: number; room: number } | undefined;
  for (const { rows, kept = rows } of sorts) {
    const [blocks, wanted] = [blocksFor(machine, rows), blocksFor(machine, Math.min(rows, kept))];
    const handed = waiting && canShareMemory(machine, rows, waiting.room) ? waiting : undefined;
    cost += blocks + wanted - 2 * (handed?.blocks ?? 0);
    waiting = undefined;
    if (fitsInMemory(machine, rows)) continue;
    const plan = planSort(machine, rows, handed?.room);
    if (plan.stripe) {
      cost += 2 * blocks + 2 * Math.min(blocks, plan.parts * keptBlocks(machine, plan, kept));
      waiting = { blocks: wanted, room: windowRows(machine, plan) };
    } else {
      const levels = Math.max(1, Math.ceil(Math.log(Math.ceil(rows / plan.runRows)) / Math.log(plan.fanIn) - 1e-9));
      cost += 2 * levels * (levels + 1) * blocks;
    }
  }
  return cost;
}
