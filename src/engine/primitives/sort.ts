/**
 * The oblivious external sort: an (l, m)-merge sort.
 *
 * Deal each of l sorted runs round-robin into m parts, merge the same part of every run, and read the m results side
 * by side. No row is then more than (l - 1)·m places from home, so a sliding window finishes. That is three passes
 * while the window and one merged part fit in memory. Beyond that the merges recurse, for O((N/B) log²(N/B)) I/Os with
 * logarithms to the base M/B. Rows are compared in private memory only, so no request depends on a key.
 *
 * Two things make it cheaper in use. The window is small, so the last pass can run within the first pass of the next
 * sort. And if only the first rows are wanted, the second pass writes only the start of each part: a compaction.
 */
import { STORAGE } from '../storage/arrays';
import type { Extent } from '../storage/block-store';
import { Span, RowWriter, writerTo, type Drain } from './blocks';
import { DUMMY, type Layout } from './layout';
import { PrivateSorter } from './private-sort';
import { emitting, Pipeline, TRUNCATED, type Then } from './scan';
import { blocksFor, roomBeside, type Session } from './session';
import { fitsInMemory, keptBlocks, lagOf, planSort, windowRows, type SortPlan } from './sort-plan';

/** Only so many rows are wanted, and `overflow` is the failure if more are real. */
export interface Cut {
  readonly length: number;
  readonly overflow?: string;
}

/** The rows in ascending order of `keys`, dummies last. Ties fall in no particular order. */
export async function sorted<T>(input: Pipeline, keys: readonly string[], then: Then<T>, cut: Cut = input): Promise<T> {
  const { session, layout, length } = input;
  const keyWords = layout.keyWords(keys);
  const sorterFor = (rows: number): Sorter =>
    session.dryRun ? { sort: (words) => words } : new PrivateSorter(rows, layout.width, keyWords);
  const finish: Then<T> = (rows) => then(rows.truncate(cut.length, cut.overflow));
  if (!fitsInMemory(session, length, input.room)) {
    const plan = planSort(session, length, input.room);
    return await finish(await new MergeSort(session, layout, plan, sorterFor).sort(input, cut));
  }
  using all = new RowWriter(session, layout, length, () => {}, length);
  await input.fill(all, session.privateMemory.available - input.room);
  const inOrder = sorterFor(length).sort(all.words, length);
  return await finish(
    Pipeline.from(session, {
      length,
      layouts: [layout],
      room: 0,
      pump: async (emit) => emitting(emit, layout)(inOrder, length),
    }),
  );
}

/** Sorts in a round of its own, passes the rows through `change`, and hands them over to a sort of `nextSort` rows. */
export function sortedForNext(
  input: Pipeline,
  keys: readonly string[],
  change: (rows: Pipeline) => Pipeline,
  name: string,
  nextSort: number,
): Promise<Pipeline> {
  return input.session.round('sort', () => sorted(input, keys, (rows) => change(rows).handOver(name, nextSort)));
}

type Sorter = Pick<PrivateSorter, 'sort'>;

/** A sorted sequence dealt into parts of equal length, or the merges of such parts. Each part is sorted. */
type Parts = readonly Extent[];

class MergeSort {
  constructor(
    private readonly session: Session,
    private readonly layout: Layout,
    private readonly plan: SortPlan,
    /** Each pass takes a scratch copy of its own size, so two passes that share memory take no more than one would. */
    private readonly sorterFor: (rows: number) => Sorter,
  ) {}

  /** Makes all passes but the last, which is made when the result is run. */
  async sort(input: Pipeline, cut: Cut): Promise<Pipeline> {
    const { session, layout, plan } = this;
    const { recorder } = session;
    recorder.enter('deal runs');
    let runs = await this.dealRuns(input);
    recorder.leave();

    recorder.enter('merge parts');
    while (runs.length > plan.fanIn) {
      const longer: Parts[] = [];
      for (let i = 0; i < runs.length; i += plan.fanIn)
        longer.push(await this.mergeAndDeal(runs.slice(i, i + plan.fanIn)));
      await this.free(runs);
      runs = longer;
    }
    const merged = await this.mergeParts(runs, cut);
    await this.free(runs);
    recorder.leave();

    const length = Math.min(input.length, totalBlocks(merged) * session.block);
    return Pipeline.from(session, {
      length,
      layouts: [layout],
      room: windowRows(session, plan),
      waitsIn: plan.stripe && merged[0].array,
      pump: async (emit) => {
        recorder.enter('interleave');
        await this.interleave(merged, runs.length, length, emitting(emit, layout));
        recorder.leave();
      },
    });
  }

  /** Pass 1. */
  private async dealRuns(input: Pipeline): Promise<Parts[]> {
    const { session, plan } = this;
    const array = await session.allocate('runs', this.layout, plan.parts * this.partBlocks(input.length));
    const runs: Parts[] = [];
    const sorter = this.sorterFor(plan.runRows);
    const deal: Drain = (words, rows) => {
      const count = this.partBlocks(rows);
      const padded = count * plan.parts * session.block;
      const start = (runs.length * plan.runRows) / session.block;
      runs.push(this.split(array, start, count));
      const dealt = sorter.sort(words, padded, plan.parts);
      return session[STORAGE].write([{ array, start, count: count * plan.parts }], dealt, plan.stripe && count);
    };
    await input.run(deal, plan.runRows, session.privateMemory.available - plan.runRows - input.room);
    return runs;
  }

  /** Pass 2. What a `cut` leaves no room for must be dummies. */
  private async mergeParts(runs: readonly Parts[], cut?: Cut): Promise<Parts> {
    const { session, layout, plan } = this;
    const part = (p: number): Extent[] => runs.map((run) => run[p]);
    const whole = totalBlocks(part(0));
    const count = cut ? Math.min(whole, keptBlocks(session, plan, cut.length)) : whole;
    const merged = await this.allocateParts('merged parts', count);
    const rows = whole * session.block;
    if (rows > roomBeside(session, plan.stripe ? 0 : 1)) {
      for (const [p, target] of merged.entries()) await this.mergeLong(part(p), target);
      return merged;
    }
    using buffer = session.privateMemory.lease(rows, layout.width);
    const sorter = this.sorterFor(rows);
    for (const [p, target] of merged.entries()) {
      await session[STORAGE].read(part(p), buffer.words, plan.stripe && runs[0][p].count);
      const inOrder = sorter.sort(buffer.words, rows);
      if (count < whole && !session.dryRun && inOrder[count * session.block * layout.width] !== DUMMY)
        session.fail(cut?.overflow ?? TRUNCATED);
      await session[STORAGE].write([target], inOrder, plan.stripe);
    }
    return merged;
  }

  /** Pass 3: passes on the first `rows` rows in order, and frees `merged`. */
  private async interleave(merged: Parts, runs: number, rows: number, output: Drain): Promise<void> {
    const { session, layout, plan } = this;
    const lag = lagOf(merged.length, runs);
    const rowsPerStep = merged.length * session.block;
    const length = merged[0].count;
    const { stripe = 1 } = plan;
    const stripes = Math.floor((session.privateMemory.available - lag) / rowsPerStep / stripe);
    const step = Math.min(length, Math.max(1, stripes) * stripe);
    using window = session.privateMemory.lease(lag + step * rowsPerStep, layout.width);
    const sorter = this.sorterFor(lag + step * rowsPerStep);
    for (let done = 0, held = 0; done < length; done += step) {
      const count = Math.min(step, length - done);
      await session[STORAGE].read(slices(merged, done, count), window.words.subarray(held * layout.width), stripe);
      held += count * rowsPerStep;
      const inOrder = sorter.sort(window.words, held);
      const settled = done + count === length ? held : Math.max(0, held - lag);
      window.words.set(inOrder.subarray(settled * layout.width, held * layout.width));
      held -= settled;
      const wanted = Math.min(settled, rows);
      rows -= wanted;
      await output(inOrder, wanted);
    }
    await this.free([merged]);
  }

  /** Merges sorted sequences that do not fit in private memory into `target`, by the same three steps. */
  private async mergeLong(sequences: readonly Extent[], target: Extent): Promise<void> {
    const { session, layout } = this;
    const rows = target.count * session.block;
    const runs: Parts[] = [];
    for (const sequence of sequences)
      runs.push(await this.deal(sequence.count, (dealer) => this.read(sequence).run(dealer)));
    const merged = await this.mergeParts(runs);
    await this.free(runs);
    using writer = new RowWriter(session, layout, rows, writerTo(session, target.array, target.start));
    await this.interleave(merged, runs.length, rows, (words, count) => writer.append(words, count));
  }

  private async mergeAndDeal(runs: readonly Parts[]): Promise<Parts> {
    const merged = await this.mergeParts(runs);
    const blocks = totalBlocks(merged);
    return this.deal(blocks, (dealer) => this.interleave(merged, runs.length, blocks * this.session.block, dealer));
  }

  /** Deals a sorted sequence of so many blocks, which `fill` provides, into parts: a block to each at a time. */
  private async deal(blocks: number, fill: (dealer: Drain) => Promise<void>): Promise<Parts> {
    const { session, plan } = this;
    const { width } = this.layout;
    const hand = plan.parts * session.block;
    const parts = await this.allocateParts('runs', Math.ceil(blocks / plan.parts));
    using buffer = session.privateMemory.lease(hand, width);
    let dealt = 0;
    await fill(async (words, count) => {
      for (let row = 0; row < count;) {
        const first = dealt % hand;
        const rows = Math.min(count - row, hand - first);
        if (first === 0) buffer.words.fill(DUMMY);
        for (let i = 0; i < rows && !session.dryRun; i++) {
          const to = ((first + i) % plan.parts) * session.block + Math.floor((first + i) / plan.parts);
          for (let word = 0; word < width; word++) buffer.words[to * width + word] = words[(row + i) * width + word];
        }
        row += rows;
        dealt += rows;
        if (first + rows === hand || dealt === blocks * session.block) {
          await session[STORAGE].write(slices(parts, Math.ceil(dealt / hand) - 1, 1), buffer.words);
        }
      }
    });
    return parts;
  }

  private read({ array, start, count }: Extent): Pipeline {
    const { session, layout } = this;
    return Pipeline.read(session, [new Span(array, layout, start * session.block, count * session.block)]);
  }

  private partBlocks(rows: number): number {
    return Math.ceil(blocksFor(this.session, rows) / this.plan.parts);
  }

  private async allocateParts(name: string, count: number): Promise<Parts> {
    return this.split(await this.session.allocate(name, this.layout, this.plan.parts * count), 0, count);
  }

  private split(array: number, start: number, count: number): Parts {
    return Array.from({ length: this.plan.parts }, (_, p) => ({ array, start: start + p * count, count }));
  }

  private async free(runs: readonly Parts[]): Promise<void> {
    for (const [{ array }] of runs) await this.session[STORAGE].free(array);
  }
}

function totalBlocks(extents: readonly Extent[]): number {
  return extents.reduce((sum, extent) => sum + extent.count, 0);
}

/** The same stretch of every part. */
function slices(parts: Parts, offset: number, count: number): Extent[] {
  return parts.map(({ array, start }) => ({ array, start: start + offset, count }));
}
